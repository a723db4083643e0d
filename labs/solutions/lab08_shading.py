"""Lab 8, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def facets():
    glShadeModel(GL_FLAT)


def along_the_scan_line():
    left, right = (1 + 0) / 2, (1 + 0.6) / 2
    return (0.25 * left + 0.75 * right) * 255


def the_same_but_flat():
    return 0.6 * 255


def every_pixel():
    return {"shader.shading": "phong"}


def without_a_shader():
    return {"objects.panel.detail": 40}


if __name__ == "__main__":
    view(__file__)
