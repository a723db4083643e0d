"""Whether a predicted level is right, and which slip of the pencil gives a wrong one."""

from dataclasses import replace

from viewer.analysis.compare.slips.pencil import pencil_results
from viewer.analysis.probe.pixel import Probe, probe_pixel
from viewer.course.labs.lab import CHANNELS, Exercise
from viewer.errors import LabError
from viewer.memo import memo
from viewer.render.renderer import Renderer
from viewer.scene.view import DEFAULT_SIZE, pixel_of

# What one writes without working anything out. These must be right to a level.
ROUND_FIGURES = (0, 127, 127.5, 128, 255)
TRACED_SAMPLES = 4096  # of the one pixel, so that noise decides no mark


def prediction_hint(exercise: Exercise, value: float | None, renderer: Renderer) -> str | None:
    """None if `value` is the level at the exercise's point."""
    level, slipped = memo(exercise, "levels", renderer, lambda: levels_of(exercise, renderer))
    if value is None:
        return "Work it out with a pencil, and return the number."
    if abs(value - level) <= (1 if value in ROUND_FIGURES else exercise.tolerance):
        return None
    if abs(value * 255 - level) <= exercise.tolerance:
        return "That is the right share of full brightness. The answer is a level from 0 to 255."
    if abs(value * 2.55 - level) <= 1.5 and level > 10:
        return "That is right as a percentage. The answer is a level from 0 to 255."
    if (value > 255 and level == 255) or (value < 0 and level == 0):
        return "A level runs from 0 to 255: OpenGL clamps the colour."
    for message, wrong in slipped:
        if abs(value - wrong) <= (1.5 if value >= 1 else 0.05) and abs(level - wrong) > 1.5:
            return f"That is what one mistake gives: {message}"
    if 0 < value < 1:
        rest = prediction_hint(exercise, max(value * 255, 1), renderer)
        return f"The answer is a level from 0 to 255, so multiply by 255. Even then: {rest}"
    way = "high" if value > level else "low"
    way += "" if 0 <= value <= 255 else ", and not a level from 0 to 255"
    x, y = pixel_of(exercise.target.camera, exercise.target.size, exercise.at)
    where = f"For phonglab probe, it is at {int(x)} {int(y)}."
    return f"Too {way}. Probe the marked point, and compare the terms. {where}"


def levels_of(exercise: Exercise, renderer: Renderer) -> tuple[int, list[tuple[str, int]]]:
    """The right level, and each slip's message with the level that it gives."""
    scene, channel = exercise.target, CHANNELS.index(exercise.channel)
    x, y = pixel_of(scene.camera, DEFAULT_SIZE, exercise.at)
    is_in_view = 0 <= x < DEFAULT_SIZE[0] and 0 <= y < DEFAULT_SIZE[1]
    side = exercise.renderer
    probe: Probe | None = None
    if is_in_view and side == "traced":
        from viewer.analysis.probe.traced import probe_traced

        if 1 < scene.traced.samples < TRACED_SAMPLES:  # 1 is one ray through the centre
            scene = replace(scene, traced=replace(scene.traced, samples=TRACED_SAMPLES))
        probe = probe_traced(scene, DEFAULT_SIZE, int(x), int(y))
    elif is_in_view:
        probe = probe_pixel(renderer, scene, DEFAULT_SIZE, int(x), int(y), side)
    if not (probe and probe.hit):
        raise LabError(f"{exercise.script}: {exercise.name}: no object is seen at {exercise.at}.")
    if side == "traced" and probe.shaded:
        local = round(255 * float(probe.shaded.color[0, channel]))
        return probe.predicted[channel], [("It is OpenGL's answer, with no rays.", local)]
    results = pencil_results(scene, probe.hit, *probe.style)
    slipped = [(message, int(levels[channel])) for message, levels in results]
    return int(probe.predicted[channel]), slipped
