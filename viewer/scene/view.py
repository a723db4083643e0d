"""The matrices of a scene's camera."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from viewer import limits
from viewer.errors import PhonglabError
from viewer.geometry import matrices
from viewer.geometry.triples import blend, cross, dot, minus, unit
from viewer.geometry.vectors import Array
from viewer.memo import memo
from viewer.scene.table import Camera

Size = tuple[int, int]  # width and height, in pixels
DEFAULT_SIZE = (800, 600)


def size_of(picture: Array) -> Size:
    return picture.shape[1], picture.shape[0]


def check_size(size: Size) -> None:
    if not 1 <= min(size) <= max(size) <= limits.PICTURE_SIDE:
        raise PhonglabError(
            f"The picture size is {size[0]}x{size[1]}; each side takes 1 to {limits.PICTURE_SIDE}."
        )


def view_matrix(camera: Camera) -> Array:
    """From world space to eye space."""

    def compute() -> Array:
        look = matrices.look_at(camera.eye, camera.target, camera.up)
        return np.reshape(camera.modelview, (4, 4)).T @ look if camera.modelview else look

    return memo(camera, "view", None, compute)


def viewport_of(camera: Camera, size: Size) -> tuple[int, int, int, int]:
    """The arguments of glViewport: left, bottom, width and height, in pixels."""
    left, bottom, width, height = (round(n) for n in np.multiply(camera.viewport, [*size, *size]))
    return left, bottom, max(width, 1), max(height, 1)


def half_extent(camera: Camera, size: Size) -> tuple[float, float]:
    """Half the width and half the height of the view, at the near plane."""
    if camera.ortho_height is not None:
        top = camera.ortho_height / 2
    else:
        top = camera.near * math.tan(math.radians(camera.fov) / 2)
    if camera.aspect:
        return top * camera.aspect, top
    width, height = viewport_of(camera, size)[2:] if camera.has("viewport") else size
    return top * width / height, top


def projection_matrix(camera: Camera, size: Size) -> Array:
    """From eye space to clip space."""
    if camera.projection:
        return np.reshape(camera.projection, (4, 4)).T
    project = matrices.frustum if camera.ortho_height is None else matrices.ortho
    extent = half_extent(camera, size)
    matrix = project(*extent, camera.near, camera.far)
    matrix[:2] -= np.outer(np.divide(camera.shift, extent), matrix[3])
    return matrix


def pixel_matrix(camera: Camera, size: Size) -> Array:
    """From eye space to (x·w, y·w, z·w, w), with x and y in pixels from the top left."""
    left, bottom, width, height = viewport_of(camera, size)
    viewport = np.eye(4)
    viewport[0] = width / 2, 0, 0, left + width / 2
    viewport[1] = 0, -height / 2, 0, size[1] - bottom - height / 2
    return viewport @ projection_matrix(camera, size)


def orbited(camera: Camera, right: float, up: float) -> Camera:
    """The camera carried round its target, by degrees. It stops short of looking along `up`."""
    offset, top = minus(camera.eye, camera.target), unit(camera.up)
    side = unit(cross(top, offset))
    if not any(side):
        return camera
    level = cross(side, top)  # towards the eye, square to `up`
    height = math.degrees(math.atan2(dot(offset, top), dot(offset, level)))
    turn, rise = math.radians(right), math.radians(min(max(height + up, -89), 89))
    level = blend(math.cos(turn), level, math.sin(turn), side)
    towards_eye = blend(math.cos(rise), level, math.sin(rise), top)
    return replace(camera, eye=blend(1, camera.target, math.hypot(*offset), towards_eye))


def to_pixels(camera: Camera, size: Size, eye_points: Array) -> Array:
    """Where points in eye space fall in the picture, from the top left. NaN behind the camera."""
    points = matrices.transform(pixel_matrix(camera, size), eye_points)
    return points[..., :2] / np.where(points[..., 3:] > 1e-9, points[..., 3:], np.nan)


def pixel_of(camera: Camera, size: Size, world_point: ArrayLike) -> Array:
    return to_pixels(camera, size, matrices.transform(view_matrix(camera), world_point)[:3])
