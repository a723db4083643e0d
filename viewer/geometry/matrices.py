"""The 4x4 matrices of OpenGL, acting on column vectors. Angles are in degrees."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from viewer.geometry import triples
from viewer.geometry.triples import Triple
from viewer.geometry.vectors import Array, unit


def translation(offset: ArrayLike) -> Array:
    """glTranslate."""
    matrix = np.eye(4)
    matrix[:3, 3] = offset
    return matrix


def scaling(factors: Sequence[float]) -> Array:
    """glScale."""
    return np.diag([*factors, 1.0])


def rotation(angle: float, axis: ArrayLike) -> Array:
    """glRotate: anticlockwise when the axis points at you."""
    matrix = np.eye(4)
    if angle:
        x, y, z = unit(axis).tolist()
        across = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        radians = math.radians(angle)
        matrix[:3, :3] += math.sin(radians) * across + (1 - math.cos(radians)) * across @ across
    return matrix


def look_at(eye: Triple, target: Triple, up: Triple) -> Array:
    """gluLookAt: from world space to eye space, where the camera looks down -z."""
    back = triples.unit(triples.minus(eye, target))
    right = triples.unit(triples.cross(up, back))
    axes = right, triples.cross(back, right), back
    return np.array([*((*axis, -triples.dot(axis, eye)) for axis in axes), (0, 0, 0, 1)]) + 0.0


def frustum(right: float, top: float, near: float, far: float) -> Array:
    """glFrustum, centred on the line of sight."""
    matrix = np.diag([near / right, near / top, (far + near) / (near - far), 0.0])
    matrix[2, 3], matrix[3, 2] = 2 * far * near / (near - far), -1
    return matrix


def ortho(right: float, top: float, near: float, far: float) -> Array:
    """glOrtho, centred on the line of sight."""
    matrix = np.diag([1 / right, 1 / top, 2 / (near - far), 1.0])
    matrix[2, 3] = (far + near) / (near - far)
    return matrix


def is_flattening(matrix: Array) -> bool:
    """Whether it has no inverse. The determinant cannot tell that from a very small scale."""
    stretches = np.linalg.svd(np.nan_to_num(matrix), compute_uv=False)
    return bool(stretches[-1] <= 1e-7 * stretches[1])


def normal_matrix(modelview: Array) -> Array:
    """The 3x3 that keeps a normal at right angles to its surface: the inverse transpose.

    The whole 4x4 is inverted, as Mesa does. That matters only if it holds a projection.
    """
    return np.linalg.inv(modelview)[..., :3, :3].swapaxes(-1, -2)


def rescale_factor(normal_matrix: Array) -> Array:
    """What GL_RESCALE_NORMAL multiplies by: 1 over the length of the inverse's third row."""
    return 1 / np.linalg.norm(normal_matrix[..., 2], axis=-1)


def transform(matrix: Array, points: ArrayLike) -> Array:
    """Points (x, y, z) through a 4x4, as (x, y, z, w)."""
    return np.asarray(points) @ matrix[:, :3].T + matrix[:, 3]
