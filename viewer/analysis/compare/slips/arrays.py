"""GLSL's vector arithmetic, on arrays with the axes (component, light, corner, sample).

The components come first here, and last in geometry/vectors.py.
"""

import numpy as np

from viewer.geometry.vectors import Array

Z_AXIS = np.array([0, 0, 1], np.float32).reshape(3, 1, 1, 1)
LAST_CORNER = Z_AXIS.reshape(1, 1, 3, 1)
ONE, ZERO = np.ones((1, 1, 1, 1), np.float32), np.zeros((1, 1, 1, 1), np.float32)


def dot(a: Array, b: Array) -> Array:
    return (a * b).sum(axis=0, keepdims=True)


def length(a: Array) -> Array:
    return np.sqrt(dot(a, a))


def unit(a: Array) -> Array:
    return a / np.maximum(length(a), 1e-18)


def turned(matrix: Array, direction: Array) -> Array:
    """A direction through the upper 3x3 of a matrix, which has the axes (row, column, sample)."""
    x, y, z = (matrix[:3, k, None, None] * direction[k] for k in range(3))
    return x + y + z


def moved(matrix: Array, point: Array, w: Array = ONE) -> Array:
    return turned(matrix, point) + matrix[:3, 3, None, None] * w


def where(condition: Array, yes: Array, no: Array) -> Array:
    """np.where, which is skipped for a switch that is the same at every sample."""
    if condition.size == 1:
        return yes if condition.item() else no
    return np.where(condition, yes, no)


def positive(a: Array) -> Array:
    return np.maximum(a, 0)


def clamp(color: Array) -> Array:
    """To 0..1. What is not a number becomes 0, as it does in a framebuffer."""
    return np.minimum(np.fmax(color, 0), 1)


def total(of_lights: Array) -> Array:
    return of_lights if of_lights.shape[1] == 1 else of_lights.sum(axis=1, keepdims=True)
