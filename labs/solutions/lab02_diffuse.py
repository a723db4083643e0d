"""Lab 2, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def paint_it():
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, [0.2, 0.7, 0.4, 1])


def aim_the_sun():
    glLightfv(GL_LIGHT0, GL_POSITION, [-1, 1, 1, 0])


def sixty_degrees():
    return (0.7 * 0.2 + 0.7 * 0.5) * 255


def the_missing_blue():
    glLightfv(GL_LIGHT0, GL_DIFFUSE, [0, 0, 1, 1])


if __name__ == "__main__":
    view(__file__)
