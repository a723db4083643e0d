"""Lab 9, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def mist():
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glFogf(GL_FOG_START, 5)
    glFogf(GL_FOG_END, 30)
    glFogfv(GL_FOG_COLOR, [0.7, 0.75, 0.8, 1])


def four_deep():
    f = 0.368  # exp(-0.25 * 4)
    return (f * 1 + (1 - f) * 0.2) * 255


def black_teapots():
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_EXP2)
    glFogf(GL_FOG_DENSITY, 0.06)
    glFogfv(GL_FOG_COLOR, [0.7, 0.75, 0.8, 1])


def a_map():
    glDisable(GL_LIGHTING)
    return {"objects.land.height_colors": [[0, 0, 1], [0, 1, 0], [1, 1, 1]]}


if __name__ == "__main__":
    view(__file__)
