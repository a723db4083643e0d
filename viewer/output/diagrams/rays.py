"""The textbook's drawing of N, L, V, H and R over a patch of surface, at their true angles."""

from itertools import combinations

import numpy as np

from viewer.geometry.vectors import Array, dot, length, unit
from viewer.output.diagrams.svg import Drawing

TILTS = (16, 26)  # degrees from which the surface may be seen, above its own plane
# The angles that the equation takes the cosines of: two vectors, a name, and the arc's radius.
ANGLES = (("N", "L", "θ", 0.36), ("N", "H", "β", 0.62), ("R", "V", "α", 0.78))
TYPE = 22
SHORTEST_ARC = 8  # the name of a shorter one would seem to be its neighbour's


def angle_between(a: Array, b: Array) -> float:
    return float(np.degrees(np.arccos(np.clip(dot(unit(a), unit(b))[0], -1, 1))))


def best_view(vectors: dict[str, Array]) -> Array:
    """Rows that take a vector to (right, down) on the page, with N upright.

    Of the sides from which one may look, it takes that which shows the angles most truly.
    """
    n = vectors["N"]
    towards = [v - dot(v, n) * n for v in (*vectors.values(), np.eye(3)[0], np.eye(3)[1])]
    left = unit(next(each for each in towards if length(each) > 1e-3))  # the light's side
    ahead, rows = np.cross(n, left), np.array(list(vectors.values()))
    pairs = list(combinations(range(len(rows)), 2))
    truth = np.array([angle_between(rows[a], rows[b]) for a, b in pairs])
    if abs(rows @ ahead).max() < 0.03:  # they lie in one plane, which becomes the page
        return np.array([-left, -n])

    def view(turn: float, tilt: float) -> Array:
        right = -np.cos(turn) * left + np.sin(turn) * ahead
        return np.array([right, np.sin(tilt) * np.cross(right, n) - np.cos(tilt) * n])

    def fault(matrix: Array) -> float:
        flat = rows @ matrix.T
        seen = np.array([angle_between(flat[a], flat[b]) for a, b in pairs])
        askew = 1 + matrix[0] @ left  # L and R are best seen squarely, for their equal angles
        return float((abs(seen - truth) / (truth + 10)).mean() + 1 - length(flat).min() + askew)

    turns = np.radians(np.arange(-85, 90, 5))
    return min((view(turn, np.radians(tilt)) for turn in turns for tilt in TILTS), key=fault)


def free_place(wishes: Array, taken: list[Array], room: float) -> Array:
    """The first of `wishes` with `room` round it, or else the roomiest. It is then taken."""
    gaps = length(wishes[:, None] - np.vstack(taken)).min(axis=1)[:, 0]
    taken.append(wishes[np.minimum(gaps, room).argmax()])
    return taken[-1]


def label_places(foot: Array, tips: dict[str, Array], taken: list[Array]) -> dict[str, Array]:
    """Beyond each arrow's tip, and clear of the arrows and of each other."""
    taken += [np.linspace(foot, tip, 40) for tip in tips.values()]
    places = {}
    for name, tip in tips.items():
        heading = np.arctan2(*(tip - foot)[::-1])
        turns = heading + np.radians([0, -35, 35, -70, 70, -105, 105, -140, 140, 180])
        wishes = [tip + far * np.c_[np.cos(turns), np.sin(turns)] for far in (17, 28, 42)]
        places[name] = place = free_place(np.vstack(wishes), taken, 16)
        taken.append(place + 7 * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]))
    return places


def draw_surface(drawing: Drawing, foot: Array, reach: float, view: Array, n: Array) -> None:
    theme, depth = drawing.theme, np.sqrt(max(1 - (view[1] @ n) ** 2, 0))
    if depth < 0.01:
        ends = foot + reach * np.array([(-1.1, 0), (1.1, 0)])
        drawing.polygon([*ends, *(ends[::-1] + (0, 16))], theme.rule)
        drawing.line(ends, theme.ink, 1.6)
    else:
        turn = np.linspace(0, 2 * np.pi, 97)
        rim = foot + 1.02 * reach * np.c_[np.cos(turn), depth * np.sin(turn)]
        drawing.polygon(rim, theme.rule)
        drawing.line(rim, theme.faint)


def draw_rays(drawing: Drawing, vectors: dict[str, Array], corner: Array, size: Array) -> None:
    """Fill the box of `size` at `corner`. A vector of no length is left out."""
    theme = drawing.theme
    vectors = {name: unit(v) for name, v in vectors.items() if length(v) > 1e-9}
    if "N" not in vectors:
        drawing.text(corner + size / 2, "The normal is (0, 0, 0).", 16, anchor="middle")
        return
    n, view = vectors["N"], best_view(vectors)
    flat = {name: view @ v for name, v in vectors.items()}
    depth = np.sqrt(max(1 - (view[1] @ n) ** 2, 0))
    above, below = -flat["N"][1], max(depth, 0.08, *(y for _, y in flat.values()))
    above = max(above, *(-y for _, y in flat.values()))
    reach = min(size[0] / 2 - 44, (size[1] - 70) / (above + below))
    foot = corner + (size[0] / 2, size[1] / 2 + reach * (above - below) / 2 + 10)
    tips = {name: foot + reach * way for name, way in flat.items()}
    draw_surface(drawing, foot, reach, view, n)
    for name, v in vectors.items() if depth > 0.01 else ():  # each one's shadow shows its depth
        ground = foot + reach * view @ (v - dot(v, n) * n)
        drawing.line([tips[name], ground, foot], theme.arrows[name], 0.9, "3 4")

    taken: list[Array] = []
    arcs = {}
    for a, b, name, radius in ANGLES:
        if not (a in vectors and b in vectors and angle_between(vectors[a], vectors[b]) < 178):
            continue
        arc = foot + radius * reach * unit(np.linspace(vectors[a], vectors[b], 41)) @ view.T
        if length(arc[-1] - arc[0])[0] >= SHORTEST_ARC:
            arcs[name] = arc
            drawing.line(arc, theme.ink, 1.1)
            taken.append(arc)
    for name, place in label_places(foot, tips, taken).items():
        drawing.arrow(foot, tips[name], theme.arrows[name], 2.8)
        drawing.text(place + (0, 0.35 * TYPE), name, TYPE, theme.arrows[name], "middle", True)
    for name, arc in arcs.items():
        beside = arc[[20, 14, 26, 8, 32]]
        wishes = [beside + far * unit(beside - foot) for far in (13, -13, 24)]
        wishes += [arc[[end]] + 14 * unit(arc[end] - arc[20]) for end in (0, -1)]
        place = free_place(np.vstack(wishes), taken, 10)
        drawing.text(place + (0, 6), name, 18, anchor="middle")
    drawing.dot(foot, 4, theme.ink)
