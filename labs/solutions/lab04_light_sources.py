"""Lab 4, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def a_lamp():
    glLightfv(GL_LIGHT0, GL_POSITION, [0, 0.6, 0, 1])


def who_moves(camera):
    glLightfv(GL_LIGHT1, GL_POSITION, [-0.6, 0.3, 0, 1])
    camera()
    glLightfv(GL_LIGHT0, GL_POSITION, [3, 2, 1, 1])


def four_away():
    return (0.2 * 0.2 + 0.9 / (0.4 + 0.05 * 4**2)) * 255


def mix_white():
    glLightfv(GL_LIGHT1, GL_DIFFUSE, [0, 1, 0, 1])
    glLightfv(GL_LIGHT2, GL_DIFFUSE, [0, 0, 1, 1])


def a_tube():
    for i in range(7):
        light = GL_LIGHT0 + i
        glEnable(light)
        glLightfv(light, GL_POSITION, [i - 3, 1, 0, 1])
        glLightfv(light, GL_DIFFUSE, [0.6, 0.6, 0.6, 1])
        glLightf(light, GL_QUADRATIC_ATTENUATION, 0.2)


if __name__ == "__main__":
    view(__file__)
