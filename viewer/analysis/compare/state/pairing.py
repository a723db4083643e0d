"""Which part of one scene stands for which part of another, whatever their names and order."""

import numpy as np

from viewer.geometry.matrices import transform
from viewer.geometry.vectors import Array, length
from viewer.scene.layers import seen_by
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import Scene

Pair = tuple[Part | None, Part | None]
SAME_PLACE = 1e-3  # of the parts' size
LEAST_LIKENESS = 0.5
WINDOW = 200  # how far apart in the order of drawing a part's partner is looked for
BOX_CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T


def boxes(scene: Scene, space: str) -> Array:
    """For each part, the lowest and highest corner of its box in "world" or "eye" space."""
    found = []
    for part in parts_of(scene):
        matrix = part.matrix if space == "world" else part.modelview(seen_by(scene, part).camera)
        corners = transform(matrix, part.mesh.bounds[BOX_CORNERS, [0, 1, 2]])[:, :3]
        found.append([*corners.min(axis=0), *corners.max(axis=0)])
    return np.reshape(found, (-1, 6))


def gap(a: Array, b: Array) -> Array:
    """How far apart boxes are, as a share of their size."""
    size = length(a[..., 3:] - a[..., :3]) + length(b[..., 3:] - b[..., :3])
    return (length(a - b) / np.maximum(size, 1e-9))[..., 0]


def is_hidden(part: Part) -> bool:
    return part.state.depth_test and part.state.depth_func == "never"


def pair_parts(first: Scene, second: Scene) -> list[Pair]:
    """The first's parts in order, each with its partner or None; then the second's that are left.

    Parts are alike by their place, their mesh and their name. One that is hidden, as text is when
    it is graded, stands for one that shows only if their meshes are alike.
    """
    ours, theirs = parts_of(first), parts_of(second)
    places = [(boxes(first, space), boxes(second, space)) for space in ("world", "eye")]
    counts = np.array([len(part.mesh.triangles) for part in theirs])
    corners = np.array([part.mesh.corners for part in theirs])
    names = np.array([part.source.name for part in theirs], dtype=object)
    hidden = np.array([is_hidden(part) for part in theirs])
    options = []
    for i, part in enumerate(ours):
        near = np.arange(max(i - WINDOW, 0), min(i + WINDOW, len(theirs)))
        apart = np.minimum(*(gap(a[i], b[near]) for a, b in places))
        likeness = 2 * np.maximum(1 - 2 * apart, 0) + 0.1 / (1 + apart) - 1e-6 * abs(near - i)
        likeness += 0.6 * (counts[near] == len(part.mesh.triangles))
        likeness += 0.6 * (names[near] == (part.source.name or None))
        likeness += 0.6 * (len(ours) == len(theirs) == 1)
        likeness *= corners[near] == part.mesh.corners
        likeness *= (hidden[near] == is_hidden(part)) | (counts[near] == len(part.mesh.triangles))
        best = np.argsort(-likeness)[:8]
        options += [(-likeness[k], i, int(near[k])) for k in best if likeness[k] > LEAST_LIKENESS]

    partners: dict[int, Part] = {}
    left = dict(enumerate(theirs))
    for _, i, j in sorted(options):
        if i not in partners and j in left:
            partners[i] = left.pop(j)
    pairs: list[Pair] = [(part, partners.get(i)) for i, part in enumerate(ours)]
    return pairs + [(None, part) for part in left.values()]


def shares_only_eye_space(first: Scene, second: Scene, pairs: list[Pair]) -> bool:
    """Whether the scenes split the same modelview matrices differently into camera and object."""
    rows = [{part: row for row, part in enumerate(parts_of(each))} for each in (first, second)]
    ours = [rows[0][a] for a, b in pairs if a and b]
    theirs = [rows[1][b] for a, b in pairs if a and b]
    in_world, in_eye = (
        (gap(boxes(first, space)[ours], boxes(second, space)[theirs]) < SAME_PLACE).sum()
        for space in ("world", "eye")
    )
    return bool(in_eye > in_world)
