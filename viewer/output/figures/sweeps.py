"""Sweeps: one key of a scene taken through several values."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from viewer import limits
from viewer.errors import PhonglabError, SceneError, did_you_mean
from viewer.output.figures.shots import TERMS, Shot
from viewer.scene.edit import edit_scene, parse_setting, resolve_path
from viewer.scene.kinds import Number, toml_text
from viewer.scene.layers import in_layer
from viewer.scene.parts import TRACED_TERMS
from viewer.scene.record import KeyPath, parameters
from viewer.scene.table import LIGHT_COLORS, Scene, table_at

LONGEST_LOOP = 60  # seconds
HOW = "Write KEY=FROM:TO, as in lights.0.spot_cutoff=40:10, or list the values: KEY=A:B:C."
# What a lecture calls a material's keys.
SYMBOLS = {"ambient": "ka", "diffuse": "kd", "specular": "ks", "ambient_and_diffuse": "ka = kd"}
UNITS = {"spot_cutoff": "°", "fov": "°", "time": " s"}
NAMES = {"flat": "Flat", "gouraud": "Gouraud", "phong": "Phong"}


@dataclass(frozen=True)
class Sweep:
    """`path` is a key of the scene, or one of ("time",), ("term",) and ("light",)."""

    text: str  # as it was typed, for messages
    path: KeyPath
    values: tuple[Any, ...]
    light: int | None = None  # whose key it is, where a caption needs that

    def applied(self, shot: Shot, index: int) -> Shot:
        value = self.values[index]
        if self.path == ("time",):
            return replace(shot, scene=replace(shot.scene, time=float(value)))
        if self.path == ("term",):
            return replace(shot, term=None if value == "sum" else value)
        if self.path == ("light",):
            return replace(shot, light=None if value == "sum" else value)
        changes = {self.path: value}
        if self.path in (("shader", "shading"), ("shader", "model")):  # as --shading and --model
            changes |= {("objects", n, self.path[1]): None for n in range(len(shot.scene.objects))}
        try:
            return replace(shot, scene=edit_scene(shot.scene, changes))
        except SceneError as error:
            raise SceneError(*(f"--sweep {self.text}: {each}" for each in error.problems)) from None

    def captions(self, in_full: bool = False) -> list[str]:
        """`in_full` also names the light, material or object, for keys that would read alike."""
        if self.path in (("term",), ("light",)):
            return sum_captions(self.values)
        if self.path == ("shader", "shading"):
            return [NAMES.get(value, str(value)) for value in self.values]
        last = max(n for n, step in enumerate(self.path) if isinstance(step, str))
        key = str(self.path[last])
        name = SYMBOLS.get(key, key) if self.path[0] == "materials" else key
        name = name.replace("_", " ") + "".join(f"[{n}]" for n in self.path[last + 1 :])
        if self.path[:2] == ("light_model", "ambient"):
            name = f"global {name}"
        elif self.light is not None and self.path[0] == "lights":
            name = f"light {self.light}: {name}"
        elif (in_full or self.light is not None) and last:
            name = f"{'.'.join(map(str, self.path[:last]))}: {name}"
        for digits in range(3, 10):  # as few as tell the values apart
            texts = [value_text(value, digits) for value in self.values]
            if len(set(texts)) == len(set(map(repr, self.values))):
                break
        return [f"{name} = {text}{UNITS.get(key, '')}" for text in texts]


def sum_captions(values: Sequence[Any]) -> list[str]:
    """Parts that end with their sum read as an equation."""
    names = [f"Light {value}" if isinstance(value, int) else value.title() for value in values]
    if values[-1] != "sum" or len(values) < 3:
        return names
    return [names[0], *(f"+ {name}" for name in names[1:-1]), "= Sum"]


def value_text(value: Any, digits: int) -> str:
    if isinstance(value, list):
        return "(" + ", ".join(value_text(each, digits) for each in value) + ")"
    if isinstance(value, float):
        return f"{float(f'{value:.{digits}g}') + 0.0:.10g}"
    return value if isinstance(value, str) else toml_text(value)


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= limits.MAGNITUDE


def is_numeric(value: Any) -> bool:
    return all(map(is_number, value)) if isinstance(value, list) else is_number(value)


def parse_sweep(scene: Scene, text: str, frames: int | None, usual: int) -> Sweep:
    """Two numbers, or two lists of them, are the ends of `frames` even steps, or else of the
    `usual` number. Any other values are taken as they are listed."""
    key, _, written = text.partition("=")
    words = [word.strip() for word in written.split(":")]
    if not key.strip() or len(words) < 2 or not all(words):
        raise PhonglabError(f"--sweep {text}: {HOW}")
    try:
        path = resolve_path(scene, key)
    except SceneError as error:
        raise SceneError(f"--sweep {text}: {error}") from None
    values = [parse_setting(f"{key}={word}")[1] for word in words]
    sweep = Sweep(text, path, tuple(values), light_to_name(scene, path))
    check_values(scene, sweep)
    if len(values) > 2 or not all(map(is_numeric, values)):
        return sweep
    try:
        first, last = np.broadcast_arrays(*values)
    except ValueError:
        raise PhonglabError(f"--sweep {text}: give FROM and TO as many numbers each.") from None
    is_whole = takes_whole_numbers(path)
    count = frames or (min(usual, int(abs(last - first).max()) + 1) if is_whole else usual)
    steps = np.linspace(first, last, count).round(12)
    return replace(sweep, values=tuple((steps.round().astype(int) if is_whole else steps).tolist()))


def light_to_name(scene: Scene, path: KeyPath) -> int | None:
    """The key's light, if the key could be taken for a material's, an object's or another's."""
    layer, own = (str(path[1]), path[2:]) if path[0] == "layers" else (None, path)
    if len(own) < 3 or own[0] != "lights":
        return None
    is_unclear = own[2] in (*LIGHT_COLORS, "position") or len(in_layer(scene, layer).lights) > 1
    return int(own[1]) if is_unclear else None


def takes_whole_numbers(path: KeyPath) -> bool:
    parameter = parameters(table_at(path)).get(str(path[-1]))
    if parameter and isinstance(parameter.kind, Number):
        return parameter.kind.whole
    return path == ("light",)


def check_values(scene: Scene, sweep: Sweep) -> None:
    for index, value in enumerate(sweep.values):
        if sweep.path == ("time",) and not is_number(value):
            raise PhonglabError(f"--sweep {sweep.text}: time takes seconds, as in time=0:4.")
        if sweep.path == ("term",) and value not in (legal := (*TERMS, *TRACED_TERMS, "sum")):
            raise PhonglabError(
                f"--sweep {sweep.text}: term takes {', '.join(legal)}."
                + did_you_mean(str(value), legal)
            )
        is_light = type(value) is int and 0 <= value < len(scene.lights)
        if sweep.path == ("light",) and not is_light and value != "sum":
            raise PhonglabError(
                f"--sweep {sweep.text}: light takes sum, or a light's number. The scene has "
                f"{len(scene.lights)} lights, numbered from 0."
            )
        sweep.applied(Shot(scene), index)


def captions_of(sweeps: Sequence[Sweep]) -> list[list[str]]:
    keys = [sweep.path[-1] for sweep in sweeps]
    return [sweep.captions(in_full=keys.count(sweep.path[-1]) > 1) for sweep in sweeps]


def shot_at(shot: Shot, sweeps: Sequence[Sweep], indices: Iterable[int]) -> Shot:
    for sweep, index in zip(sweeps, indices, strict=True):
        shot = sweep.applied(shot, index)
    return shot


def loop_seconds(scene: Scene) -> tuple[float, bool]:
    """How long it takes until all that turns is back where it began, and whether it then is.

    Where that would be very long, it is the time of the slowest turn. 0 means that nothing turns.
    """
    lights = [*scene.lights, *(x for layer in scene.layers.values() for x in layer.lights or ())]
    turnings = [light.orbit for light in lights] + [obj.spin for obj in scene.objects]
    speeds = [abs(turning[0]) for turning in turnings if turning and turning[0]]
    if not speeds:
        return 0, True
    slowest = min(speeds)
    turns = math.lcm(*(Fraction(x / slowest).limit_denominator(1000).denominator for x in speeds))
    if turns > 1 and turns * 360 / slowest > LONGEST_LOOP:
        return 360 / slowest, False
    return turns * 360 / slowest, True


def time_sweep(scene: Scene, seconds: float, frames: int) -> Sweep:
    """One loop. It stops a step short of its end, which is its start."""
    times = scene.time + seconds * np.arange(frames) / frames
    return Sweep("time", ("time",), tuple(times.tolist()))
