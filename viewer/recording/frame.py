"""A recorded frame, read back: each draw with the whole state that it was made in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from viewer.geometry.vectors import Array
from viewer.recording.recorder.enums import E
from viewer.scene.origin import Omission, Source
from viewer.scene.view import Size


def matrix_of(numbers: Any) -> Array:
    return np.array(numbers, float).reshape(4, 4).T


@dataclass(frozen=True, eq=False)
class Step:
    """One call that changed a matrix."""

    before: "Step | None"
    source: Source
    args: tuple[float, ...]
    matrix: Array | None  # after it; None inside a display list
    level: int  # how many glPushMatrix were open


def chain(step: Step | None) -> list[Step]:
    """The calls that made a matrix, from the first. A glLoadIdentity is left out."""
    steps = []
    while step:
        steps.append(step)
        step = step.before
    return [each for each in reversed(steps) if each.source.call != "glLoadIdentity"]


@dataclass(frozen=True, eq=False)
class Setter:
    """The call that last set a piece of state."""

    source: Source
    tick: int  # the same as a draw's, if it was made since the draw before that
    numbers: tuple[float, ...]  # that it was given
    step: Step | None  # the modelview's last, at the time


@dataclass(frozen=True, eq=False)
class Clear:
    source: Source
    bits: int
    state: dict[str, Any]

    @property
    def is_of_color(self) -> bool:
        return bool(self.bits & E.COLOR_BUFFER_BIT)

    @property
    def is_of_depth(self) -> bool:
        return bool(self.bits & E.DEPTH_BUFFER_BIT and self.state["GL_DEPTH_WRITEMASK"])


@dataclass(frozen=True, eq=False)
class Draw:
    source: Source
    callers: tuple[Source, ...]  # the program's own lines that led here, from the innermost
    tick: int
    state: dict[str, Any]  # by name: "GL_NORMALIZE", "GL_LIGHT0 GL_DIFFUSE"
    setters: dict[str, Setter]  # by the same names, or a function's: "glShadeModel", "glColor"
    step: Step | None  # the modelview's last
    projection_step: Step | None
    vertices: Array  # (n, 13): x, y, z, w; the normal; r, g, b, a; s, t
    blocks: tuple[tuple[int, int], ...]  # a primitive mode, and the vertex at which it ends
    facts: dict[str, Any]  # label, args, arrays, is_listed, is_cut: see recorder/drawing/draws.py
    clears: tuple[Clear, ...] = ()  # made since the draw before

    @cached_property
    def modelview(self) -> Array:
        return matrix_of(self.state["GL_MODELVIEW_MATRIX"])

    @property
    def scales(self) -> list[Step]:
        """The glScale calls in its modelview, in order."""
        return [step for step in chain(self.step) if step.source.call.startswith("glScale")]

    @property
    def is_lit(self) -> bool:
        return bool(self.state["GL_LIGHTING"])

    @property
    def is_bitmap(self) -> bool:
        return bool(self.facts.get("is_bitmap"))

    def is_fresh(self, key: str) -> bool:
        """Whether `key` was set for this draw, and not left from an earlier one."""
        return key in self.setters and self.setters[key].tick >= self.tick

    def source_of(self, *keys: str) -> Source | None:
        """The call that set the first of `keys` that any call has set."""
        return next((self.setters[key].source for key in keys if key in self.setters), None)


@dataclass(frozen=True)
class Refusal:
    """A call that OpenGL refused."""

    source: Source
    args: tuple[str, ...]
    code: int  # glGetError's, or one of our own from recorder/enums.py
    name: str


@dataclass(frozen=True)
class ShortArray:
    source: Source
    name: str  # such as GL_POSITION
    numbers: tuple[float, ...]
    needed: int


@dataclass(eq=False)
class Frame:
    size: Size
    picture: Array | None = None  # (height, width, 3) bytes, top row first
    draws: list[Draw] = field(default_factory=list)
    clears: list[Clear] = field(default_factory=list)
    omitted: list[Omission] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    short_arrays: list[ShortArray] = field(default_factory=list)
    blobs: list[bytes] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)  # depth_bits, samples, first_tick, is_shown
    pushes: list[Source] = field(default_factory=list)  # each glPushMatrix that is still open
    bitmaps: list[Draw] = field(default_factory=list)  # the pixels that each painted, as quads
    next: "Frame | None" = None  # the frame after it, with no vertices, if the program drew one

    @classmethod
    def of(
        cls, data: dict[str, Any], blobs: list[bytes], shown: Callable[[str], str] = str
    ) -> "Frame":
        """From what `Recorder.finish` gives. `shown` turns a file's name into one for messages."""
        reader, (width, height) = Reader(data, blobs, shown), data["size"]
        picture = None
        if data["picture"] is not None and blobs:
            picture = np.frombuffer(blobs[data["picture"]], np.uint8).reshape(height, width, 3)[
                ::-1
            ]
        draws = list(reader.draws())
        return cls(
            (width, height),
            picture,
            [draw for draw in draws if not draw.is_bitmap],
            reader.clears,
            [Omission(reader.source(call, place), what) for call, place, what in data["omitted"]],
            refusals_in(data, shown),
            [
                ShortArray(reader.source(call, place), name, tuple(numbers), needed)
                for place, call, name, numbers, needed in data["short"]
            ],
            blobs,
            {key: value for key, value in data.items() if isinstance(value, int | float)},
            [reader.source("glPushMatrix", place) for place in data["pushes"]],
            [draw for draw in draws if draw.is_bitmap],
        )


def refusals_in(data: dict[str, Any], shown: Callable[[str], str]) -> list[Refusal]:
    return [
        Refusal(
            Source(each["call"], shown(each["place"][0]), *each["place"][1:]),
            tuple(each["args"]),
            each["code"],
            each["name"],
        )
        for each in data.get("errors", ())
    ]


class Reader:
    def __init__(self, data: dict[str, Any], blobs: list[bytes], shown: Callable[[str], str]):
        self.data, self.blobs, self.shown = data, blobs, shown
        self.clears: list[Clear] = []
        self.steps: dict[int | None, Step | None] = {None: None}
        for number, (before, call, args, place, matrix, level) in enumerate(data["steps"]):
            after = matrix_of(matrix) if matrix else None
            source = self.source(call, place)
            self.steps[number] = Step(self.steps[before], source, tuple(args), after, level)
        self.arrays: dict[int, Array] = {}

    def source(self, call: str, place: Any) -> Source:
        return Source(call, self.shown(place[0]), place[1], place[2])

    def vertices(self, event: dict[str, Any]) -> Array:
        """Draws with the same vertices get the same array."""
        number = event.get("vertices", -1) if self.blobs else -1
        if number not in self.arrays:
            data = self.blobs[number] if number >= 0 else b""
            self.arrays[number] = np.frombuffer(data, np.float32).reshape(-1, 13)
        return self.arrays[number]

    def draws(self) -> Iterator[Draw]:
        state: dict[str, Any] = {}
        setters: dict[str, Setter] = {}
        seen = 0
        for event in self.data["events"]:
            source = self.source(event["call"], event["place"])
            if "bits" in event:
                self.clears.append(Clear(source, event["bits"], event["clearing"]))
                continue
            event["frame_tick"] = self.data["first_tick"]
            state, setters = state | event["state"], dict(setters)
            for key, entry in event["setters"].items():
                setters.pop(key, None)
                if entry:
                    call, place, tick, numbers, step = entry
                    setters[key] = Setter(
                        self.source(call, place), tick, tuple(numbers), self.steps[step]
                    )
            draw = Draw(
                source,
                tuple(self.source("", place) for place in event["callers"]),
                event["tick"],
                state,
                setters,
                self.steps[event["steps"][0]],
                self.steps[event["steps"][1]],
                self.vertices(event),
                tuple(map(tuple, event.get("blocks", ()))),
                event,
                tuple(self.clears[seen:]),
            )
            if not draw.is_bitmap:  # the next draw is told of the same clears
                seen = len(self.clears)
            yield from (
                self.by_material(draw, event["materials"]) if event.get("materials") else [draw]
            )

    def by_material(self, draw: Draw, changes: list[Any]) -> Iterator[Draw]:
        """A draw with glMaterial between its primitives, as one draw for each material."""
        start = 0
        for vertex, keys, numbers, place in [*changes, (len(draw.vertices), [], [], None)]:
            if vertex > start:
                blocks = [
                    (mode, min(end, vertex) - start) for mode, end in draw.blocks if end > start
                ]
                yield replace(draw, vertices=draw.vertices[start:vertex], blocks=tuple(blocks))
                draw, start = replace(draw, clears=()), vertex
            if keys:
                value = numbers[0] if "SHININESS" in keys[0] else [*numbers, 1, 1, 1][:4]
                setter = Setter(self.source("glMaterialfv", place), draw.tick, tuple(numbers), None)
                draw = replace(
                    draw,
                    state=draw.state | dict.fromkeys(keys, value),
                    setters=draw.setters | dict.fromkeys(keys, setter),
                )
