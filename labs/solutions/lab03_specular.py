"""Lab 3, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def make_it_shine():
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, [0.7, 0.1, 0.1, 1])
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.8, 0.8, 0.8, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 40)


def halfway():
    return 0.866**8 * 255  # H is 30 degrees from N


def find_the_highlight():
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE)


def match_phong():
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, [0.7, 0.1, 0.1, 1])
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.8, 0.8, 0.8, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 40)  # about four times Phong's


if __name__ == "__main__":
    view(__file__)
