"""Vertices between glBegin and glEnd, noted as Python sends them."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any

from ..calls import numbers_in
from ..enums import E
from ..history import History, Place

Function = Callable[..., Any]
FULL = {"b": 127, "ub": 255, "s": 32767, "us": 65535, "i": 2**31 - 1, "ui": 2**32 - 1}
ATTRIBUTES = {
    "normal": "GL_CURRENT_NORMAL",
    "color": "GL_CURRENT_COLOR",
    "texcoord": "GL_CURRENT_TEXTURE_COORDS",
}
PADDING = (0.0, 0.0, 0.0, 1.0)  # what a short position, colour or texture coordinate ends with


class Immediate:
    """The current normal, colour and texture coordinate. None means as the draw found it."""

    def __init__(self, history: History, where: Callable[[], Place]) -> None:
        self.history, self.where = history, where
        self.normal: Sequence[float] | None = None
        self.color: Sequence[float] | None = None
        self.texcoord: Sequence[float] | None = None
        self.vertices: list[tuple[Any, ...]] = []
        self.evaluated: list[Function] = []  # calls whose vertices only the driver knows
        self.is_in_block = self.is_normal_placed = False
        self.setters = history.setters  # another, while a display list is compiled

    def restart(self) -> list[tuple[Any, ...]]:
        self.normal = self.color = self.texcoord = None
        self.vertices = []
        return self.vertices

    def wrap(self, kind: str, name: str, real: Function) -> Function:
        """These are called a great many times, so each does as little as it can."""
        numbers = reader_for(kind, name)

        def plain_vertex(*args: Any) -> None:
            real(*args)
            self.vertices.append((args, self.normal, self.color, self.texcoord))

        def vertex(*args: Any) -> None:
            count = len(self.vertices)
            real(*args)  # which may itself call a watched glVertex3d
            self.vertices[count:] = [(numbers(args), self.normal, self.color, self.texcoord)]

        def attribute(*args: Any) -> None:
            real(*args)
            setattr(self, kind, numbers(args))
            self.setters[key] = name, self.where(), self.history.tick, (), None

        def plain_normal(*args: Any) -> None:
            real(*args)
            self.normal = args
            if not self.is_normal_placed:  # the first of a block speaks for the rest
                self.is_normal_placed = self.is_in_block
                self.setters[key] = name, self.where(), self.history.tick, (), None

        def texcoord(*args: Any) -> None:
            real(*args)
            if "Multi" not in name:
                self.texcoord = numbers(args)
            elif args[0] == E.TEXTURE0:
                self.texcoord = numbers(args[1:])

        def evaluated(*args: Any) -> None:
            real(*args)
            self.evaluated.append(partial(real, *args))

        key = f"gl{kind.title()}"
        if kind == "vertex":
            return plain_vertex if re.search(r"\d[sifd]$", name) else vertex
        if name in ("glNormal3f", "glNormal3d"):
            return plain_normal
        return {"texcoord": texcoord, "evaluated": evaluated}.get(kind, attribute)


def full_value(name: str) -> int | None:
    """The integer that, say, glColor3ubv reads as 1. None for a call that takes floats."""
    found = re.search(r"\d(u?[bsi])", name)
    return FULL[found[1]] if found else None


def reader_for(kind: str, name: str) -> Callable[[tuple[Any, ...]], Sequence[float]]:
    """What gets the numbers from the arguments of, say, glColor3ubv."""
    found = re.search(r"(\d)(u?[bsifd])", name)
    count = int(found[1]) if found else 4
    full = full_value(name) if kind in ("normal", "color") else None
    is_unsigned = bool(found and "u" in found[2])

    def numbers(args: tuple[Any, ...]) -> Sequence[float]:
        if len(args) == 1 and not (type(args[0]) is tuple and len(args[0]) == count):
            args = tuple(numbers_in(args[0], count))
        elif len(args) == 1:
            args = args[0]
        if full and is_unsigned:
            return [int(n) % (full + 1) / full for n in args]
        if full:  # OpenGL 2.1, table 2.9: no signed integer stands for exactly 0
            return [(2 * float(n) + 1) / (2 * full + 1) for n in args]
        return args

    return numbers


def packed(vertices: list[tuple[Any, ...]], state: dict[str, Any]) -> bytes:
    """Thirteen floats a vertex, as transform feedback gives them."""
    floats = array("f", (*PADDING, 0, 0, 0, *PADDING, 0, 0)) * len(vertices)
    firsts = (PADDING, *(state[name] for name in ATTRIBUTES.values()))
    for which, (start, size) in enumerate(((0, 4), (4, 3), (7, 4), (11, 2))):
        rows = [vertex[which] or firsts[which] for vertex in vertices]
        if len(lengths := set(map(len, rows))) > 1:
            rows, lengths = [(*row, *PADDING[len(row) :]) for row in rows], {4}
        length = min(lengths, default=0)
        try:
            numbers = array("f", list(chain.from_iterable(rows)))
        except TypeError:  # such as ctypes numbers
            numbers = array("f", [numbers_in(each, 1)[0] for row in rows for each in row])
        for n in range(min(length, size)):
            floats[start + n :: 13] = numbers[n::length]
    return floats.tobytes()
