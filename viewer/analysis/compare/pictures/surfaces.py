"""Which triangle the driver drew at every pixel, and so where the picture has edges."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from viewer.geometry.mesh import Mesh, in_order
from viewer.geometry.vectors import Array, dot, length, unit
from viewer.lighting.pipeline import CURRENT_NORMAL, Fragments
from viewer.lighting.raster import edge_planes, faces_back, to_pixel_space
from viewer.render.fixed.calls import Call
from viewer.render.fixed.objects import object_calls
from viewer.render.picking import PLAIN, redrawn
from viewer.render.renderer import Renderer
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import BLACK, Scene
from viewer.scene.view import Size

BYTES = np.array([0, 8, 16])  # a number's three bytes are drawn as red, green and blue
CREASE = 0.94  # the cosine of 20 degrees
NEIGHBOURS = ((0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (-1, 1), (1, -1), (1, 1))


def spread(mask: Array, most: int) -> Array:
    """Up to `most` pixels of a mask, evenly spread, as indices into its flattened form."""
    stride = max(int(np.count_nonzero(mask)) // (20 * most), 1) | 1
    found = np.flatnonzero(mask.ravel()[::stride]) * stride  # a huge mask is thinned first
    if len(found) <= most:
        return found
    return np.sort(np.random.default_rng(0).choice(found, most, replace=False))


class Surfaces:
    """Triangles are numbered from 1, through all the parts. 0 is the background."""

    def __init__(self, renderer: Renderer, scene: Scene, size: Size) -> None:
        self.renderer, self.scene, self.size = renderer, scene, size
        self.parts = parts_of(scene)
        self.starts = 1 + np.cumsum([0, *(len(part.mesh.triangles) for part in self.parts)])

    @cached_property
    def picture(self) -> Array:
        starts = iter(self.starts)

        def numbered(part: Part) -> tuple[Call, ...]:
            mesh = part.mesh
            used = mesh.triangles[:, : mesh.corners].ravel()
            numbers = next(starts) + np.arange(len(used)) // mesh.corners
            colors = (numbers[:, None] >> BYTES & 255).astype(np.float32) / 255
            positions, triangles = mesh.positions[used], in_order(len(used), mesh.corners)
            drawn = Mesh(positions, triangles, colors=colors, corners=mesh.corners)
            source = replace(part.source, given=part.source.given | set(PLAIN), **PLAIN)
            return object_calls(replace(part, source=source, texture=None), drawn, False)

        layers = {
            name: replace(layer, fog=None, background=BLACK if layer.background else None)
            for name, layer in self.scene.layers.items()
        }
        plain = replace(self.scene, background=BLACK, fog=None, layers=layers)
        redrawn(self.renderer, plain, self.size, (0, 0), numbered)
        return self.renderer.scratch.read()

    @cached_property
    def covered(self) -> Array:
        red, green, blue = np.moveaxis(self.picture, 2, 0)
        return (red | green | blue) > 0

    def numbers(self, y: Array, x: Array) -> Array:
        return self.picture[y, x] @ (1 << BYTES)

    def part_of(self, numbers: Array) -> Array:
        """Indices into `parts`; -1 for the background."""
        return np.searchsorted(self.starts, numbers, side="right") - 1

    def by_part(self, numbers: Array) -> list[tuple[Part, Array, Array]]:
        """Each part that is among `numbers`, where in them it is, and which triangles of it."""
        parts = self.part_of(numbers)
        order = np.argsort(parts, kind="stable")
        found, starts = np.unique(parts[order], return_index=True)
        return [
            (self.parts[index], at, numbers[at] - self.starts[index])
            for index, at in zip(found, np.split(order, starts[1:]), strict=False)
            if index >= 0
        ]

    def fragments(self, y: Array, x: Array) -> list[tuple[Array, Fragments]]:
        """For each side of each part: which of these pixels show it, and their fragments."""
        found = []
        for part, at, triangles in self.by_part(self.numbers(y, x)):
            corners = to_pixel_space(self.scene, part, self.size)[part.mesh.triangles[triangles]]
            centres = np.stack([x[at] + 0.5, y[at] + 0.5, np.ones(len(at))], axis=1)
            planes, determinant = edge_planes(corners)
            with np.errstate(all="ignore"):
                if part.mesh.corners == 3 and part.state.polygon_mode == "fill":
                    weights = np.einsum("nck,nk->nc", planes, centres)
                else:
                    weights = on_outline(corners, centres, part.state.polygon_mode == "point")
                weights = np.nan_to_num(weights / weights.sum(axis=1, keepdims=True))
            is_back = faces_back(part, determinant) & (part.mesh.corners == 3)
            for side in np.unique(is_back):
                own = is_back == side
                found.append((at[own], Fragments(part, triangles[own], weights[own], bool(side))))
        return found

    def is_edge(self, y: Array, x: Array) -> Array:
        """Whether each pixel is on an outline, a crease, or the side of a flat face."""
        width, height = self.size
        here = self.numbers(y, x)
        beside = np.array(
            [
                self.numbers((y + down).clip(0, height - 1), (x + right).clip(0, width - 1))
                for down, right in NEIGHBOURS
            ]
        )
        is_edge = self.part_of(beside) != self.part_of(here)
        undecided = ~is_edge & (beside != here)
        ours, theirs = np.broadcast_to(here, beside.shape)[undecided], beside[undecided]
        breaks = np.zeros(len(ours), bool)
        for part, at, triangles in self.by_part(ours):
            breaks[at] = is_break(part, triangles, triangles + theirs[at] - ours[at])
        is_edge[undecided] = breaks
        return is_edge.any(axis=0)


def is_break(part: Part, first: Array, second: Array) -> Array:
    """Whether the colour can jump between two of a part's triangles that meet on screen."""
    mesh = part.mesh
    if part.state.shade_model == "flat" or part.state.polygon_mode != "fill" or mesh.corners < 3:
        return np.ones(len(first), bool)
    a, b = mesh.triangles[first], mesh.triangles[second]
    gaps = length(mesh.positions[a][:, :, None] - mesh.positions[b][:, None]).reshape(-1, 9)
    rows, nearest = np.arange(len(a)), gaps.argmin(axis=1)
    a, b = a[rows, nearest // 3], b[rows, nearest % 3]  # the two vertices that are closest
    touches = gaps.min(axis=1) < 1e-6 * gaps.max(axis=1)
    normals = np.broadcast_to(
        CURRENT_NORMAL if mesh.normals is None else mesh.normals, mesh.positions.shape
    )
    cosine = dot(unit(normals[a]), unit(normals[b]))[:, 0]
    # Triangles smaller than a pixel do not touch, though the surface goes on.
    is_far = gaps.min(axis=1) > 0.03 * length(np.ptp(mesh.bounds, axis=0))
    breaks = is_far | (cosine < np.where(touches, 0.9999, CREASE))
    if mesh.colors is not None:
        breaks |= abs(mesh.colors[a] - mesh.colors[b]).max(axis=1) > np.where(touches, 0.004, 0.1)
    return breaks


def on_outline(corners: Array, centres: Array, is_point: bool) -> Array:
    """The corners' weights at the nearest point of each triangle's outline, or nearest corner."""
    starts = corners[..., :2] / corners[..., 3:] - centres[:, None, :2]
    along = np.roll(starts, -1, axis=1) - starts
    share = (-dot(starts, along) / np.maximum(dot(along, along), 1e-12)).clip(0, 1)
    share = share * (not is_point)
    rows, edge = np.arange(len(corners)), length(starts + share * along)[..., 0].argmin(axis=1)
    weights = np.zeros((len(corners), 3))
    weights[rows, edge] = 1 - share[rows, edge, 0]
    weights[rows, (edge + 1) % 3] = share[rows, edge, 0]
    return weights / corners[..., 3]
