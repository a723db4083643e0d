"""What a scene that was captured from a program knows about that program."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from viewer.formats.images import Texture
from viewer.geometry.mesh import Mesh
from viewer.geometry.vectors import Array
from viewer.scene.record import KeyPath


class Source(NamedTuple):
    """One call in a program. In a trace with no line numbers, `line` is minus the call's number."""

    call: str  # such as "glLightfv"
    file: str
    line: int
    function: str = ""  # of the program, in which the call stands

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" if self.line > 0 else f"{self.file}: call {-self.line}"

    def seen_from(self, other: "Source") -> str:
        """Its place in a sentence about `other`: "line 38", or "line 38 of shapes.py"."""
        if self.line <= 0:
            return f"call {-self.line}"
        if self.file != other.file:
            return f"line {self.line} of {self.file}"
        return f"line {self.line}"

    def as_json(self) -> dict[str, Any]:
        where = {"line": self.line} if self.line > 0 else {"line": None, "call_number": -self.line}
        return {"call": self.call, "file": self.file} | where


class Omission(NamedTuple):
    """Something that a program does, and a scene cannot hold."""

    source: Source
    what: str  # such as "the stencil test"

    def as_text(self) -> str:
        return f"{self.source.place}: {self.source.call}: {self.what} is not captured."

    def as_json(self) -> dict[str, Any]:
        return self.source.as_json() | {"what": self.what}


@dataclass(frozen=True, eq=False)
class Origin:
    program: Path
    sources: dict[KeyPath, Source] = field(default_factory=dict)
    not_captured: tuple[Omission, ...] = ()
    picture: Array | None = None  # the program's own, for as long as the scene is not edited
    wrong: Array | None = None  # likewise: the pixels at which the scene's picture is not that
    frame: Any = None  # the recording.frame.Frame that the scene was made from
    draws: dict[str, list[Any]] = field(default_factory=dict)  # its Draws, by object name


class Attached(str):
    """The name of a file, with what it is to hold. Saving the scene writes it."""

    content: Mesh | Texture


def attached(name: str, content: Mesh | Texture) -> Attached:
    made = Attached(name)
    made.content = content
    return made
