"""Which way to go, where the target can only be imitated: the one change that helps most."""

from collections.abc import Callable, Iterator

from viewer.course.labs.lab import CHANNELS
from viewer.scene.edit import edit_scene
from viewer.scene.record import KeyPath
from viewer.scene.table import Light, Numbers, Scene

Nudge = tuple[str, KeyPath, Numbers]  # the advice, and the key's new value
FACTORS = (0.2, 0.4, 0.7, 1.3, 2, 4)  # of a colour's brightness
STEP = 0.1  # of a colour
TILT = 0.4  # of a light's longest coordinate
LEAST_GAIN = 0.01  # the share of the error that a change must take away


def changed(numbers: Numbers, index: int, value: float) -> Numbers:
    return (*numbers[:index], value, *numbers[index + 1 :])


def color_nudges(name: str, path: KeyPath, color: Numbers) -> Iterator[Nudge]:
    for factor in FACTORS:
        word = "brighter" if factor > 1 else "dimmer"
        yield f"Make {name} {word}.", path, tuple(level * factor for level in color[:3])
    for index, channel in enumerate(CHANNELS):
        for word, step in (("more", STEP), ("less", -STEP)):
            level = max(color[index] + step, 0)
            yield f"Give {name} {word} {channel}.", path, changed(color, index, level)


def light_nudges(light: Light) -> Iterator[Nudge]:
    name, path, position = f"GL_LIGHT{light.number}", ("lights", light.number), light.position
    yield from color_nudges(f"the GL_DIFFUSE of {name}", (*path, "diffuse"), light.diffuse)
    if max(light.ambient[:3]):
        yield from color_nudges(f"the GL_AMBIENT of {name}", (*path, "ambient"), light.ambient)
    where, reach = (*path, "position"), max(map(abs, position[:3]))
    if not reach:
        return
    if not light.is_directional:
        yield f"Make {name} a far light, with w = 0.", where, changed(position, 3, 0)
    for index, axis in enumerate("xyz"):
        other_side = changed(position, index, -position[index])
        yield f"{name} is on the wrong side: change the sign of its {axis}.", where, other_side
        for sign, way in ((1, "+"), (-1, "-")):
            tilted = changed(position, index, position[index] + sign * TILT * reach)
            yield f"Move {name} towards {way}{axis}.", where, tilted


def nudges(scene: Scene, start: Scene) -> Iterator[Nudge]:
    """Only of what the student has changed, so that the task's own lights are left alone."""
    if scene.light_model.ambient != start.light_model.ambient:
        path = ("light_model", "ambient")
        yield from color_nudges("GL_LIGHT_MODEL_AMBIENT", path, scene.light_model.ambient)
    for light in scene.lights:
        if light.enabled and light not in start.lights:
            yield from light_nudges(light)


def best_nudge(scene: Scene, start: Scene, error_of: Callable[[Scene], float]) -> str:
    """Nothing, if none helps."""
    best, least = "", (1 - LEAST_GAIN) * error_of(scene)
    for advice, path, value in nudges(scene, start):
        if (error := error_of(edit_scene(scene, {path: list(value)}))) < least:
            best, least = advice, error
    return best
