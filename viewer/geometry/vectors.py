"""Vector arithmetic over the last axis, so that one vector and a million read alike."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def dot(a: ArrayLike, b: ArrayLike) -> Array:
    """a·b. The last axis stays, with length 1, so that the result can scale a vector."""
    return np.einsum("...i,...i->...", np.asarray(a), np.asarray(b))[..., None]


def length(a: ArrayLike) -> Array:
    return np.sqrt(dot(a, a))


def unit(a: ArrayLike) -> Array:
    """`a` scaled to length 1. The zero vector stays zero."""
    return np.asarray(a) / np.maximum(length(a), 1e-300, dtype=np.float64)
