"""Lab 6, solved. Each function answers the exercise of the same name."""

from OpenGL.GL import *

from viewer import view


def brass():
    glMaterialfv(GL_FRONT, GL_AMBIENT, [0.329, 0.224, 0.027, 1])
    glMaterialfv(GL_FRONT, GL_DIFFUSE, [0.780, 0.569, 0.114, 1])
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.992, 0.941, 0.808, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 27.9)


def three_grey_balls(draw):
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.6, 0.6, 0.6, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 40)
    glColorMaterial(GL_FRONT, GL_AMBIENT_AND_DIFFUSE)
    glEnable(GL_COLOR_MATERIAL)
    glColor3f(0.8, 0.1, 0.1)
    draw("left")
    glColor3f(0.8, 0.6, 0.1)
    draw("middle")
    glColor3f(0.1, 0.3, 0.8)
    draw("right")


def two_faces():
    glMaterialfv(GL_FRONT, GL_DIFFUSE, [0.9, 0.2, 0.15, 1])
    glMaterialfv(GL_BACK, GL_DIFFUSE, [0.15, 0.4, 0.9, 1])
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE)


def keep_the_highlight():
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)


def textbook_form():
    color = [0.2, 0.4, 1]
    glMaterialfv(GL_FRONT, GL_AMBIENT, [0.2 * c for c in color] + [1])
    glMaterialfv(GL_FRONT, GL_DIFFUSE, [0.5 * c for c in color] + [1])
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.3, 0.3, 0.3, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 24)


if __name__ == "__main__":
    view(__file__)
