"""Keeping a result with the immutable thing it was computed from."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def memo(owner: object, name: str, key: object, compute: Callable[[], T]) -> T:
    """`compute()`, kept on `owner` under `name` until it is asked for with another `key`.

    The result goes when its owner does, so a large mesh never outlives its scene.
    """
    kept = owner.__dict__.get(name)
    if kept is None or kept[0] != key:
        kept = owner.__dict__[name] = key, compute()
    result: T = kept[1]
    return result
