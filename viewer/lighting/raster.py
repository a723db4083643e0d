"""Which triangle is seen at each pixel, and where in it, worked out without OpenGL."""

from dataclasses import dataclass

import numpy as np

from viewer.geometry.matrices import transform
from viewer.geometry.vectors import Array
from viewer.lighting.pipeline import Fragments, shade_fragments, to_levels
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import Scene
from viewer.scene.view import Size, projection_matrix, view_matrix

BATCH = 400_000  # pairs of a triangle and a pixel tested at a time
Box = tuple[int, int, int, int]  # left, top, right and bottom pixel, all included


def to_pixel_space(scene: Scene, part: Part, size: Size) -> Array:
    """The part's vertices as (x·w, y·w, z·w, w): x and y in pixels from the top left."""
    width, height = size
    viewport = np.eye(4)
    viewport[:2] = (width / 2, 0, 0, width / 2), (0, -height / 2, 0, height / 2)
    matrix = viewport @ projection_matrix(scene.camera, size) @ view_matrix(scene.camera)
    return transform(matrix @ part.matrix, part.mesh.positions)


def triangles_near(points: Array, triangles: Array, box: Box) -> Array:
    """The triangles that do not lie wholly beyond one side of `box` or of the depth range."""
    x, y, z, w = points.T
    left, top, right, bottom = box
    beyond = (x < left * w, y < top * w, x > (right + 1) * w, y > (bottom + 1) * w, z < -w, z > w)
    sides = np.packbits(beyond, axis=0)[0][triangles]  # a bit for each side, at each corner
    return np.flatnonzero(sides[:, 0] & sides[:, 1] & sides[:, 2] == 0)


def edge_planes(corners: Array) -> tuple[Array, Array]:
    """For (n, 3, 4) corners: rows that give each corner's weight at a pixel (x, y, 1), and a
    determinant whose sign is the winding. This holds behind the camera too, so nothing is clipped.
    """
    flat = corners[..., [0, 1, 3]]
    planes = np.cross(np.roll(flat, -1, axis=1), np.roll(flat, -2, axis=1))
    return planes, np.einsum("nk,nk->n", planes[:, 0], flat[:, 0])


def faces_back(part: Part, determinant: Array) -> Array:
    return (determinant > 0) == (part.state.front_face == "ccw")  # y runs down the picture


@dataclass(frozen=True)
class Coverage:
    """For each pixel, row by row: the nearest part or -1, its triangle, and where in that."""

    parts: list[Part]
    part: Array
    triangle: Array
    weights: Array
    is_back: Array

    def fragments(self, parts: list[Part]) -> list[tuple[Array, Fragments]]:
        """The pixels and fragments of each side of each part. `parts` may differ in lighting."""
        side = self.part * 2 + self.is_back
        order = np.argsort(side, kind="stable")
        sides, starts = np.unique(side[order], return_index=True)
        return [
            (at, Fragments(parts[n // 2], self.triangle[at], self.weights[at], bool(n % 2)))
            for n, at in zip(sides, np.split(order, starts[1:]), strict=True)
            if n >= 0
        ]


def rasterize(scene: Scene, size: Size, cull: bool = True) -> Coverage:
    """A depth buffer in numpy. Every polygon mode counts as filled."""
    width, height = size
    count = width * height
    seen = Coverage(
        parts_of(scene),
        np.full(count, -1),
        np.zeros(count, int),
        np.zeros((count, 3)),
        np.zeros(count, bool),
    )
    nearest = np.ones(count)
    for number, part in enumerate(seen.parts):
        points = to_pixel_space(scene, part, size)
        chosen = triangles_near(points, part.mesh.triangles, (0, 0, width - 1, height - 1))
        low, span = pixel_boxes(points, part.mesh.triangles[chosen], size)
        area = span[:, 0] * span[:, 1]
        chosen, low, span, area = (each[area > 0] for each in (chosen, low, span, area))
        corners = points[part.mesh.triangles[chosen]]
        planes, determinant = edge_planes(corners)
        is_back = faces_back(part, determinant)
        drawn = determinant != 0
        if cull and part.state.cull_face != "none":
            drawn &= is_back != (part.state.cull_face == "back")
        drawn = np.flatnonzero(drawn)
        breaks = np.flatnonzero(np.diff(np.cumsum(area[drawn]) // BATCH)) + 1
        for batch in np.split(drawn, breaks):
            each = np.repeat(batch, area[batch])
            place = np.arange(len(each)) - np.repeat(
                np.cumsum(area[batch]) - area[batch], area[batch]
            )
            y, x = np.divmod(place, span[each, 0])
            x, y = x + low[each, 0], y + low[each, 1]
            centre = np.stack([x + 0.5, y + 0.5, np.ones(len(x))], axis=1)
            weights = np.einsum("nck,nk->nc", planes[each], centre) / determinant[each, None]
            depth = np.einsum("nc,nc->n", weights, corners[each, :, 2])
            pixel = y * width + x
            inside = np.flatnonzero(
                (weights >= 0).all(axis=1) & (depth >= -1) & (depth < nearest[pixel])
            )
            np.minimum.at(nearest, pixel[inside], depth[inside])
            won = inside[depth[inside] == nearest[pixel[inside]]][
                ::-1
            ]  # of equals, the first drawn
            at = pixel[won]
            seen.part[at], seen.triangle[at], seen.is_back[at] = (
                number,
                chosen[each[won]],
                is_back[each[won]],
            )
            seen.weights[at] = weights[won] / weights[won].sum(axis=1, keepdims=True)
    return seen


def pixel_boxes(points: Array, triangles: Array, size: Size) -> tuple[Array, Array]:
    """The first pixel whose centre each triangle may cover, and how many across and down."""
    in_front = points[:, 3:] > 1e-9
    pixel = points[:, :2] / np.where(in_front, points[:, 3:], 1) - 0.5
    first = np.where(in_front, np.ceil(pixel), 0).clip(0, size).astype(np.int32)
    after = np.where(in_front, np.floor(pixel) + 1, size).clip(0, size).astype(np.int32)
    a, b, c = triangles.T
    low = np.minimum(np.minimum(first[a], first[b]), first[c])
    return low, (np.maximum(np.maximum(after[a], after[b]), after[c]) - low).clip(0)


def reference_picture(scene: Scene, size: Size, as_shader: bool = False) -> Array:
    """The picture that the specification gives: the fixed one, or that of the scene's shader."""
    seen = rasterize(scene, size)
    colors = np.tile(scene.background[:3], (len(seen.part), 1))
    for pixels, fragments in seen.fragments(seen.parts):
        style = (fragments.part.shading, fragments.part.model) if as_shader else ()
        colors[pixels] = shade_fragments(scene, fragments, *style).color
    return to_levels(colors).reshape(size[1], size[0], 3)
