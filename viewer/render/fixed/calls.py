"""GL calls as data, so that the same sequence can be run, shown and exported."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from viewer.geometry.mesh import Mesh
from viewer.scene.record import KeyPath


class Enum(str):
    """The name of a GL constant, or several joined by " | "."""


class Offset(int):
    """A place in the bound buffer, which GL takes as a pointer."""


class Angle(float):
    """The present angle of something that turns `rate` degrees a second."""

    rate: float


@dataclass(frozen=True)
class Buffer:
    """The buffer object that holds a mesh's "vertices" or its "indices"."""

    mesh: Mesh
    content: str


@dataclass(frozen=True)
class Call:
    name: str
    args: tuple[object, ...]  # the types above, a Texture, a number, or a tuple of floats
    path: KeyPath | None = None  # the scene key that its floats, or else the whole call, come from
    note: str = ""

    @property
    def numbers(self) -> list[float]:
        """The floats among the arguments, in order."""
        flat = [n for arg in self.args for n in (arg if isinstance(arg, tuple) else (arg,))]
        return [n for n in flat if isinstance(n, float)]


@dataclass(frozen=True, eq=False)
class Block:
    """The calls for one light, one object, the camera, and so on."""

    title: str
    calls: tuple[Call, ...]
    topic: str = "object"  # or "clear", "switches", "lighting", "camera", "placement"


def call(name: str, *args: object, path: KeyPath | None = None, note: str = "") -> Call:
    """A Call. A string stands for the GL constant of that name."""
    return Call(name, tuple(Enum(a) if isinstance(a, str) else a for a in args), path, note)


def enum(word: str) -> str:
    """The constant for a word of the scene format: "flat" is GL_FLAT."""
    return f"GL_{word.upper()}"


def clear_mask(color: bool, depth: bool) -> str:
    """The argument of glClear."""
    bits = {"GL_COLOR_BUFFER_BIT": color, "GL_DEPTH_BUFFER_BIT": depth}
    return " | ".join(name for name, is_wanted in bits.items() if is_wanted)


def turning(rate_and_axis: tuple[float, ...], time: float) -> Call:
    angle = Angle(rate_and_axis[0] * time % 360)
    angle.rate = rate_and_axis[0]
    return call("glRotatef", angle, *map(float, rate_and_axis[1:]))


def number_text(value: float) -> str:
    """The shortest decimal that is the same 32-bit float."""
    return str(np.float32(value + 0.0))


def python_argument(arg: object) -> str:
    if isinstance(arg, tuple):
        return f"[{', '.join(map(number_text, arg))}]"
    if isinstance(arg, float):
        return number_text(arg)
    if isinstance(arg, Buffer):
        return arg.content
    return str(arg) if isinstance(arg, str | int) else "texture"


def call_text(each: Call, argument: Callable[[object], str] = python_argument) -> str:
    return f"{each.name}({', '.join(map(argument, each.args))})"


def listing_text(blocks: list[Block]) -> str:
    """The calls as a student would type them in Python."""
    paragraphs = (
        [f"# {' '.join(block.title.split())}"]
        + [call_text(c) + (f"  # {c.note}" if c.note else "") for c in block.calls]
        for block in blocks
    )
    return "\n\n".join(map("\n".join, paragraphs)) + "\n"
