"""Slips in where the equation is worked, and in its vectors: N, L, V and H."""

import numpy as np

from viewer.analysis.compare.slips.arrays import (
    LAST_CORNER,
    Z_AXIS,
    dot,
    length,
    moved,
    turned,
    unit,
)
from viewer.analysis.compare.slips.equation import Equation
from viewer.analysis.compare.slips.slip import slip
from viewer.geometry.vectors import Array


def mirrored(e: Equation) -> Array:
    """R: where a mirror would send the light."""
    return 2 * e.n_dot_l * e.n - e.l


def from_vertices(e: Equation, at_vertices: Array) -> Array:
    """A direction that is made 1 long at the vertices, and again at each pixel."""
    return unit(e.at_sites(unit(at_vertices)))


def normal_as_point(e: Equation) -> Array:
    return moved(e.s.modelview, e.object_normal)


PER_PIXEL = slip(
    "per-pixel",
    "The shader lights each pixel. The fixed pipeline lights the vertices and blends the colours.",
    shading=lambda e: "pixel",
)
PER_FACE = slip(
    "per-face",
    "The shader lights each face once, at its centre. The fixed pipeline lights the vertices.",
    shading=lambda e: "face",
)
PHONG_SPECULAR = slip(
    "phong-specular",
    "The highlight uses R·V. OpenGL uses N·H, which is wider for the same exponent.",
    lobe=lambda e: dot(mirrored(e), e.v),
)
LOCAL_VIEWER = slip(
    "local-viewer",
    "V points at the eye. Without GL_LIGHT_MODEL_LOCAL_VIEWER, OpenGL takes V as (0, 0, 1).",
    v=lambda e: unit(-e.position),
)

# Ways to light each pixel that are as good as the twin's. They change nothing at a vertex.
PER_PIXEL_STYLES = (
    slip(
        "per-pixel",
        "",
        site_normal=lambda e: (
            unit(e.at_sites(e.eye_normal)) if e.shading == "pixel" else e.at_sites(e.vertex_normal)
        ),
    ),
    slip("per-pixel", "", l=lambda e: from_vertices(e, e.lamp - e.vertex_position * e.is_point)),
    slip(
        "per-pixel",
        "",
        h=lambda e: (
            from_vertices(
                e,
                unit(e.lamp - e.vertex_position * e.is_point)
                + np.where(e.s.local_viewer, unit(-e.vertex_position), Z_AXIS),
            )
            if e.shading == "pixel"
            else unit(e.l + e.v)
        ),
    ),
    slip(
        "per-pixel",
        "",
        v=lambda e: np.where(e.s.local_viewer, from_vertices(e, -e.vertex_position), Z_AXIS),
    ),
)

SHADING = (
    slip(
        "shade-model",
        "The colours are blended across each triangle, but this scene has GL_FLAT. Declare the "
        "colour flat in both shaders.",
        weights=lambda e: e.s.weights,
    ),
    slip(
        "shade-model",
        "Each triangle has the colour of its last vertex, but this scene has GL_SMOOTH.",
        weights=lambda e: LAST_CORNER,
    ),
    PER_FACE,
)

LIGHT_VECTOR = (
    slip(
        "light-vector",
        "L points from the light to the surface. It should point at the light.",
        l=lambda e: -unit(e.to_lamp),
    ),
    slip("light-vector", "L is not normalised.", l=lambda e: e.to_lamp),
    slip(
        "light-vector",
        "L is made from the lamp's position alone. Take the surface's position from it.",
        l=lambda e: unit(e.lamp),
    ),
    slip(
        "light-vector",
        "A light with w = 0 is taken for a lamp at that point. Its position is L itself.",
        to_lamp=lambda e: e.lamp - e.position,
    ),
    slip(
        "light-vector",
        "Every light is taken for a direction. With w = 1 it is a lamp at that point.",
        is_point=lambda e: np.zeros_like(e.s.is_point),
    ),
    slip(
        "light-vector",
        "A light with w = 0 is taken to shine along its position. That points at the light.",
        to_lamp=lambda e: np.where(e.is_point, e.lamp - e.position, -e.lamp),
    ),
    slip(
        "light-vector",
        "L is reversed for a lamp. It is the lamp's position less the surface's.",
        to_lamp=lambda e: np.where(e.is_point, e.position - e.lamp, e.lamp),
    ),
    slip(
        "light-vector",
        "The interpolated L is not normalised again: a blend of unit vectors is shorter.",
        l=lambda e: e.at_sites(unit(e.lamp - e.vertex_position * e.is_point)),
    ),
)

VIEW_VECTOR = (
    LOCAL_VIEWER,
    slip(
        "local-viewer",
        "V is taken as (0, 0, 1), but this scene has a local viewer: V points at the eye.",
        v=lambda e: Z_AXIS,
    ),
    slip("half-vector", "H is not normalised.", h=lambda e: e.l + e.v),
    slip("half-vector", "H is (L + V) / 2, which is not 1 long.", h=lambda e: (e.l + e.v) / 2),
    slip(
        "half-vector",
        "H is made from an L that is not normalised, so it is not halfway.",
        h=lambda e: unit(e.to_lamp + e.v),
    ),
    slip(
        "half-vector",
        "H is made from a V that is not normalised, so it is not halfway.",
        h=lambda e: unit(e.l - e.position),
    ),
    slip(
        "half-vector",
        "H is the same everywhere, as gl_LightSource's halfVector is. That suits only a light "
        "with w = 0, and no local viewer.",
        h=lambda e: unit(unit(e.lamp) + Z_AXIS),
    ),
    slip(
        "view-vector",
        "V points away from the eye. In eye space it is minus the position.",
        v=lambda e: unit(e.position),
    ),
    slip("view-vector", "V is (0, 0, -1). It should point at the viewer.", v=lambda e: -Z_AXIS),
    slip(
        "view-vector",
        "V is normalised as a vec4, with w = 1. Take its first three components before that.",
        v=lambda e: -e.position / np.hypot(length(e.position), 1),
    ),
    slip("view-vector", "V is not normalised.", v=lambda e: -e.position),
    slip(
        "phong-specular",
        "The highlight uses R·V with R reversed: reflect() takes -L. OpenGL uses N·H.",
        lobe=lambda e: -dot(mirrored(e), e.v),
    ),
)

NORMAL = (
    slip(
        "normal-matrix",
        "Normals go through the modelview matrix. They need its inverse transpose.",
        eye_normal=lambda e: turned(e.s.modelview, e.object_normal),
    ),
    slip(
        "normal-matrix",
        "Normals are moved like points, with w = 1. They need the inverse transpose.",
        eye_normal=lambda e: unit(normal_as_point(e)),
    ),
    slip(
        "normal-matrix",
        "Normals are moved like points, with w = 1, and normalised with that w. They need the "
        "inverse transpose, and three components.",
        vertex_normal=lambda e: normal_as_point(e) / np.hypot(length(normal_as_point(e)), 1),
    ),
    slip(
        "normal-matrix",
        "Normals are left in object space, while the lights are in eye space.",
        eye_normal=lambda e: e.object_normal,
    ),
    slip(
        "normal-matrix",
        "Normals go through the inverse of the modelview matrix. It must be transposed too.",
        eye_normal=lambda e: turned(e.s.normal_matrix.swapaxes(0, 1), e.object_normal),
    ),
    slip(
        "normal-matrix",
        "Normals go through the transpose of the modelview matrix. It must be inverted too.",
        eye_normal=lambda e: turned(e.s.modelview.swapaxes(0, 1), e.object_normal),
    ),
    slip(
        "normal-matrix",
        "Normals are left in object space, while the lights are in world space.",
        eye_normal=lambda e: turned(e.s.view, e.object_normal),
    ),
    slip(
        "normal-matrix",
        "Normals go through the model matrix like points, with w = 1. They need its inverse "
        "transpose.",
        eye_normal=lambda e: turned(e.s.view, moved(e.s.model, e.object_normal)),
    ),
    slip(
        "no-renormalize",
        "The interpolated normal is not normalised again: a blend of unit vectors is shorter.",
        site_normal=lambda e: e.at_sites(e.vertex_normal),
    ),
    slip(
        "no-renormalize",
        "Normals are not brought back to length 1 after the normal matrix, as this scene asks.",
        vertex_normal=lambda e: e.eye_normal,
    ),
    slip(
        "no-renormalize",
        "The normal is not normalised again, after the normal matrix or after it is interpolated.",
        vertex_normal=lambda e: e.eye_normal,
        site_normal=lambda e: e.at_sites(e.eye_normal),
    ),
    slip(
        "always-normalize",
        "The shader normalises the normals. This scene leaves GL_NORMALIZE off.",
        vertex_normal=lambda e: unit(e.eye_normal),
    ),
)
