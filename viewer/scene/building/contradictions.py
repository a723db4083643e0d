"""Keys that are each legal, but make no sense together."""

from collections.abc import Iterator

import numpy as np

from viewer.geometry.vectors import length, unit
from viewer.scene.record import Record
from viewer.scene.table import TYPED_SHAPES, Camera, Fog, Light, SceneObject
from viewer.scene.view import half_extent


def contradictions(record: Record) -> Iterator[tuple[str, str]]:
    """The key to blame, and why."""
    if isinstance(record, Camera):
        sight = np.subtract(record.target, record.eye)
        if length(sight)[0] < 1e-9:
            key = "target" if record.has("target") else "eye"
            yield key, "puts the camera on its own target. Move eye or target."
        elif length(np.cross(unit(sight), unit(record.up)))[0] < 1e-6:
            key = "up" if record.has("up") else "eye"
            yield (
                key,
                "makes the camera look along up. To look straight down, write up = [0, 0, -1].",
            )
        if record.near < 1e-9 and record.ortho_height is None:
            yield "near", f"is {record.near:g}; with perspective it must be above 0. Try 0.1."
        if np.float32(record.far) <= np.float32(record.near):
            yield "far", f"is {record.far:g}; it must be more than near, which is {record.near:g}."
        if max(map(abs, record.shift)) > 1e4 * min(half_extent(record, (1, 1))):
            yield "shift", "moves the view over 10,000 times its own size. Move eye and target."
        if not 0 < min(record.viewport[2:]) <= max(map(abs, record.viewport)) <= 100:
            yield (
                "viewport",
                "takes shares of the picture, such as [0, 0, 0.5, 1] for its left half.",
            )
        if record.modelview and abs(np.linalg.det(np.reshape(record.modelview, (4, 4)))) < 1e-18:
            yield "modelview", "flattens the scene, which leaves its normals undefined."
    elif isinstance(record, Light) and not any(record.attenuation):
        yield (
            "constant_attenuation",
            "is 0 like the other two, which divides by 0. Make one above 0.",
        )
    elif isinstance(record, Fog) and record.mode == "linear" and record.start == record.end:
        yield "end", "equals start, which divides by 0. Make end larger than start."
    elif isinstance(record, SceneObject):
        if record.mesh is not None and record.has("shape"):
            yield "mesh", "and shape are both given. Keep one of them."
        yield from vertex_contradictions(record)
        if record.matrix:
            matrix = np.reshape(record.matrix, (4, 4))
            if list(matrix[:, 3]) != [0, 0, 0, 1] or abs(np.linalg.det(matrix)) < 1e-18:
                yield "matrix", "must be invertible, with m3, m7 and m11 at 0 and m15 at 1."


def vertex_count(obj: SceneObject) -> int:
    if obj.loaded_vertices:
        return len(obj.loaded_vertices.positions)
    return 0 if isinstance(obj.vertices, str) else len(obj.vertices or ())


def vertex_contradictions(obj: SceneObject) -> Iterator[tuple[str, str]]:
    count, corners = vertex_count(obj), TYPED_SHAPES.get(obj.shape)
    if bool(corners) != bool(count):
        shape = obj.shape if corners else "triangles"
        yield "vertices", f'and shape = "{shape}" go together. Give both, or neither.'
    elif corners and count % corners:
        each = "two for each line" if corners == 2 else "three for each triangle"
        yield "vertices", f"has {count} points; it takes {each}."
    for key in ("normals", "colors", "texcoords"):
        entries = getattr(obj, key)
        if isinstance(entries, tuple) and len(entries) != count:
            yield key, f"has {len(entries)} entries and vertices {count}. Give one for each."
    if corners in (1, 2) and obj.subdivide:
        yield "subdivide", f"cuts triangles, and these are {obj.shape}. Remove it."
    if corners in (1, 2) and obj.normals == "face":
        yield "normals", f'is "face", but {obj.shape} have no faces. Give a list, or "none".'
