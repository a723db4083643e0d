"""Single vectors as plain floats, for the camera.

Between two frames the driver empties the processor's caches, and the first few numpy calls after
that take 0.4 ms: most of what a frame costs beyond the same frame in C.
"""

import math
from collections.abc import Sequence

Triple = Sequence[float]


def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(a: Triple) -> Triple:
    """The zero vector stays zero."""
    length = max(math.sqrt(dot(a, a)), 1e-300)
    return a[0] / length, a[1] / length, a[2] / length


def minus(a: Triple, b: Triple) -> Triple:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def blend(share_of_a: float, a: Triple, share_of_b: float, b: Triple) -> tuple[float, ...]:
    return tuple(share_of_a * x + share_of_b * y for x, y in zip(a, b, strict=True))
