"""Surfaces made of rows and columns of vertices: grids, turned profiles and swept tubes."""

import numpy as np
from numpy.typing import ArrayLike

from viewer.geometry.mesh import Mesh, edge_products
from viewer.geometry.vectors import Array, length, unit


def grid(positions: Array, normals: Array) -> Mesh:
    """A mesh from (rows, columns, 3) arrays. Seen from outside, columns run right and rows up."""
    rows, columns = positions.shape[:2]
    index = np.arange(rows * columns).reshape(rows, columns)
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    # Both halves of a cell end on the same corner, so GL_FLAT gives the cell one colour.
    triangles = np.stack([a, b, c, d, a, c], axis=-1).reshape(-1, 3)
    points = positions.reshape(-1, 3)
    has_area = length(edge_products(points, triangles))[:, 0] > 1e-14  # none at a pole
    texcoords = np.stack(np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows)), axis=-1)
    normals = unit(np.broadcast_to(normals, positions.shape)).reshape(-1, 3)
    return Mesh(points, triangles[has_area], normals, texcoords.reshape(-1, 2))


def circle(steps: int) -> tuple[Array, Array]:
    """Cosines and sines once round, from -180°. The last equals the first exactly."""
    angles = np.linspace(-np.pi, np.pi, steps + 1)
    return np.cos(angles).round(15), np.sin(angles).round(15)


def lathe(profile: Array, tangents: Array, slices: int) -> Mesh:
    """A profile of (radius, y) points, from the bottom up, turned about the y axis."""
    cos, sin = circle(slices)

    def turn(radius: Array, y: Array) -> Array:
        x, z = np.outer(radius, sin), np.outer(radius, cos)
        return np.stack([x, np.broadcast_to(y[:, None], x.shape), z], axis=-1)

    tangents = np.broadcast_to(tangents, profile.shape)
    return grid(turn(profile[:, 0], profile[:, 1]), turn(tangents[:, 1], -tangents[:, 0]))


def sweep(path: Array, tangents: Array, sides: int, facing: Array | None = None) -> Mesh:
    """A tube along a curve in the xy plane.

    A row of `path` is x, y, the tube's radius in that plane, and its radius along z. A row
    of `tangents` is the rate of change of those four. The rings are square to the curve, or
    all square to the direction `facing`.
    """
    cos, sin = (part[None, :, None] for part in circle(sides))
    flat = np.zeros(len(path))
    centre = np.stack([path[:, 0], path[:, 1], flat], axis=-1)[:, None]
    velocity = np.stack([tangents[:, 0], tangents[:, 1], flat], axis=-1)[:, None]
    out = np.array([0.0, 0.0, 1.0])
    ahead = unit(velocity if facing is None else [*facing, 0])
    across = np.cross(out, ahead)
    wide, deep = path[:, 2, None, None], path[:, 3, None, None]
    positions = centre + wide * cos * across + deep * sin * out
    around = -wide * sin * across + deep * cos * out
    along = velocity + tangents[:, 2, None, None] * cos * across
    along = along + tangents[:, 3, None, None] * sin * out
    normals = np.cross(around, along)
    return grid(positions, np.where(length(normals) > 0, normals, ahead))  # where it closes


def bezier(controls: ArrayLike, steps: int) -> tuple[Array, Array]:
    """Points and tangents along cubic Bézier curves that share their end points."""
    points = np.asarray(controls, dtype=float)
    curves = (len(points) - 1) // 3
    place = np.linspace(0, curves, curves * steps + 1)
    curve = np.minimum(place.astype(int), curves - 1)
    t = (place - curve)[:, None]
    s = 1 - t
    a, b, c, d = (points[3 * curve + k] for k in range(4))
    on_curve = s**3 * a + 3 * s**2 * t * b + 3 * s * t**2 * c + t**3 * d
    return on_curve, 3 * (s**2 * (b - a) + 2 * s * t * (c - b) + t**2 * (d - c))
