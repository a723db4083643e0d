"""The built-in shapes, with unit normals and texture coordinates."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from viewer.geometry.matrices import rotation
from viewer.geometry.mesh import Mesh, join
from viewer.geometry.surfaces import circle, grid, lathe
from viewer.geometry.teapot import teapot
from viewer.geometry.vectors import Array

# The terrain is a sum of waves: height, frequency along x, frequency along z, phase.
WAVES = ((0.17, 2.3, 1.1, 0.4), (0.13, -1.7, 3.1, 2.0), (0.05, 6.1, 4.3, 1.0), (0.025, -11, 9, 3))


def square(detail: int) -> tuple[Array, ...]:
    steps = np.linspace(-1, 1, detail + 1)
    return tuple(np.meshgrid(steps, steps))


def plane(detail: int) -> Mesh:
    """-1..1 in x and y, facing +z."""
    x, y = square(detail)
    return grid(np.stack([x, y, np.zeros_like(x)], axis=-1), np.array([0.0, 0.0, 1.0]))


def cube(detail: int) -> Mesh:
    """-1..1 on each axis."""
    face = plane(detail)
    turns = [rotation(angle, (0, 1, 0)) for angle in (0, 90, 180, 270)]
    turns += [rotation(angle, (1, 0, 0)) for angle in (90, 270)]
    faces = []
    for turn in turns:
        axes = turn[:3, :3].T.round()
        normals = np.broadcast_to(axes[2], face.positions.shape)
        faces.append(replace(face, positions=face.positions @ axes + normals, normals=normals))
    return join(faces)


def sphere(detail: int) -> Mesh:
    """Radius 1: `detail` bands from pole to pole, and twice as many slices."""
    bands = max(detail, 2)
    latitude = np.linspace(-np.pi / 2, np.pi / 2, bands + 1)
    cos, sin = np.cos(latitude).round(15), np.sin(latitude).round(15)
    return lathe(np.stack([cos, sin], axis=1), np.stack([-sin, cos], axis=1), 2 * bands)


def turned_polyline(corners: list[tuple[int, int]], detail: int) -> Mesh:
    """Straight stretches between (radius, y) corners, turned about y. The corners stay sharp."""
    return join(
        [
            lathe(np.linspace(a, b, max(detail // 2, 1) + 1), np.subtract(b, a), max(2 * detail, 4))
            for a, b in zip(corners, corners[1:], strict=False)
        ]
    )


def cylinder(detail: int) -> Mesh:
    """Radius 1, from y = -1 to 1, closed at both ends."""
    return turned_polyline([(0, -1), (1, -1), (1, 1), (0, 1)], detail)


def cone(detail: int) -> Mesh:
    """A base of radius 1 at y = -1, and the tip at y = 1."""
    return turned_polyline([(0, -1), (1, -1), (0, 1)], detail)


def torus(detail: int) -> Mesh:
    """A ring about the y axis: outer radius 1, and a tube of radius 0.3."""
    cos, sin = circle(max(detail * 3 // 2, 3))
    profile = np.stack([0.7 + 0.3 * cos, 0.3 * sin], axis=1)
    return lathe(profile, np.stack([-sin, cos], axis=1), max(2 * detail, 4))


def terrain(detail: int) -> Mesh:
    """Hills over -1..1 in x and z, with y up."""
    x, minus_z = square(detail)
    z = -minus_z
    y, slope_x, slope_z = np.zeros((3, *x.shape))
    for height, along_x, along_z, phase in WAVES:
        angle = along_x * x + along_z * z + phase
        y += height * np.sin(angle)
        slope_x += height * along_x * np.cos(angle)
        slope_z += height * along_z * np.cos(angle)
    normals = np.stack([-slope_x, np.ones_like(y), -slope_z], axis=-1)
    return grid(np.stack([x, y, z], axis=-1), normals)


# Each shape's builder, and about how many triangles it makes for each detail squared.
SHAPES: dict[str, tuple[Callable[[int], Mesh], int]] = {
    "sphere": (sphere, 4),
    "cube": (cube, 12),
    "plane": (plane, 2),
    "cylinder": (cylinder, 6),
    "cone": (cone, 4),
    "torus": (torus, 6),
    "teapot": (teapot, 19),
    "terrain": (terrain, 2),
}


def estimate_triangles(name: str, detail: int) -> int:
    """About how many triangles a shape has, without building it."""
    return SHAPES[name][1] * detail**2


@lru_cache(maxsize=32)
def shape(name: str, detail: int) -> Mesh:
    return SHAPES[name][0](detail)
