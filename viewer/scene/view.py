"""The matrices of a scene's camera."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from viewer import limits
from viewer.errors import PhonglabError
from viewer.geometry import matrices
from viewer.geometry.vectors import Array, unit
from viewer.memo import memo
from viewer.scene.table import Camera

Size = tuple[int, int]  # width and height, in pixels
DEFAULT_SIZE = (800, 600)


def check_size(size: Size) -> None:
    if not 1 <= min(size) <= max(size) <= limits.PICTURE_SIDE:
        raise PhonglabError(
            f"The picture size is {size[0]}x{size[1]}; each side takes 1 to {limits.PICTURE_SIDE}."
        )


def view_matrix(camera: Camera) -> Array:
    """From world space to eye space."""
    return memo(
        camera, "view", None, lambda: matrices.look_at(camera.eye, camera.target, camera.up)
    )


def half_extent(camera: Camera, size: Size) -> tuple[float, float]:
    """Half the width and half the height of the view, at the near plane."""
    if camera.ortho_height is not None:
        top = camera.ortho_height / 2
    else:
        top = camera.near * math.tan(math.radians(camera.fov) / 2)
    return top * size[0] / size[1], top


def projection_matrix(camera: Camera, size: Size) -> Array:
    """From eye space to clip space."""
    project = matrices.frustum if camera.ortho_height is None else matrices.ortho
    return project(*half_extent(camera, size), camera.near, camera.far)


def orbited(camera: Camera, right: float, up: float) -> Camera:
    """The camera carried round its target, by degrees. It stops short of looking along `up`."""
    offset = np.subtract(camera.eye, camera.target)
    height = math.degrees(math.asin(np.clip(unit(offset) @ unit(camera.up), -1, 1)))
    rise = matrices.rotation(height - np.clip(height + up, -89, 89), view_matrix(camera)[0, :3])
    turned = (matrices.rotation(right, camera.up) @ rise)[:3, :3] @ offset
    return replace(camera, eye=tuple((camera.target + turned).tolist()))


def to_pixels(camera: Camera, size: Size, eye_points: Array) -> Array:
    """Where points in eye space fall in the picture, from the top left. NaN behind the camera."""
    clip = matrices.transform(projection_matrix(camera, size), eye_points)
    w = np.where(clip[..., 3:] > 1e-9, clip[..., 3:], np.nan)
    return (clip[..., :2] / w * (1, -1) + 1) / 2 * size


def pixel_of(camera: Camera, size: Size, world_point: ArrayLike) -> Array:
    return to_pixels(camera, size, matrices.transform(view_matrix(camera), world_point)[:3])
