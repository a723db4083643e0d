"""Lab 5, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def make_a_spot():
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, [0, -1, 0])
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 35)


def soften_it():
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 11)  # cos(20 degrees)^11 = 0.504


def take_aim():
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, [1 - -2, 0 - 3, 0 - 1])  # target - position


def thirty_degrees_out():
    return (0.5 * 0.2 + 0.866**4 * 0.8 * 0.866) * 255  # spot, kd, N.L


def the_vanished_pool():
    return {"objects.floor.detail": 100}


if __name__ == "__main__":
    view(__file__)
