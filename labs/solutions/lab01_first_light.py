"""Lab 1, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def switch_it_on():
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)


def wireframe():
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glDisable(GL_LIGHTING)


def blue_sky():
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, [0.1, 0.3, 0.9, 1])


def ambient_level():
    return 0.8 * (0.2 + 0.3) * 255


def light_the_lamp():
    glLightfv(GL_LIGHT0, GL_POSITION, [-2, 1.5, 1, 1])
    glEnable(GL_LIGHT0)


if __name__ == "__main__":
    view(__file__)
