"""Lab 7, solved. Each function answers the exercise of the same name."""

import numpy as np
from OpenGL.GL import *

from viewer import view

# The pyramid's corners, and its faces as three corners each, anticlockwise from outside.
CORNERS = np.array([[-1, 0, 1], [1, 0, 1], [1, 0, -1], [-1, 0, -1], [0, 1.5, 0]])
FACES = [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]


def unit(vector):
    return vector / np.linalg.norm(vector)


def face_normal(face):
    a, b, c = (CORNERS[corner] for corner in face)
    return unit(np.cross(b - a, c - a))


def burnt_out(draw):
    glEnable(GL_RESCALE_NORMAL)
    glScalef(0.5, 0.5, 0.5)
    draw("teapot")


def four_times_the_size():
    return (0.7 * 0.2 + 0.7 / 4) * 255


def stretched(draw):
    glEnable(GL_NORMALIZE)
    glScalef(1.5, 0.6, 0.6)
    draw("ball")


def face_normals():
    return {"objects.pyramid.normals": [face_normal(face) for face in FACES for _ in face]}


def vertex_normals():
    at_corner = [
        unit(sum(face_normal(face) for face in FACES if corner in face))
        for corner in range(len(CORNERS))
    ]
    return {"objects.pyramid.normals": [at_corner[corner] for face in FACES for corner in face]}


if __name__ == "__main__":
    view(__file__)
