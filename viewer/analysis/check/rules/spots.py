"""Spotlights that have no cone, or whose cone misses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from viewer.analysis.check.finding import (
    Edits,
    Finding,
    about_light,
    tidy,
)
from viewer.analysis.check.rules.lights import (
    as_a_lamp,
    as_written,
    light_calls,
    middle_sample,
    standing_lights,
)
from viewer.analysis.check.rules.tessellation import refinement_after
from viewer.analysis.check.survey import Patch, Survey
from viewer.geometry.vectors import dot, unit
from viewer.lighting.eye_space import eye_light
from viewer.scene.edit import edit_scene
from viewer.scene.kinds import toml_text
from viewer.scene.layers import path_in
from viewer.scene.table import Light, Numbers


def aim_at(survey: Survey, light: Light, patch: Patch) -> Numbers:
    """The spot_direction that puts the beam where the patch faces both the lamp and the camera."""
    terms = patch.light(light.number)
    facing = terms.n_dot_l[:, 0].clip(0) * patch.facing.clip(0)
    is_curved = np.ptp(patch.by_pixel.n, axis=0).max() > 0.1
    sample = int(facing.argmax()) if is_curved and facing.any() else middle_sample(patch)
    direction = as_written(survey, light, "spot_direction", np.append(-terms.l[sample], 0))
    return tidy(direction[:3])


def spot_finding(
    survey: Survey, light: Light, code: str, predicate: str, values: dict[str, Any]
) -> Finding:
    """A beam's pool is round only on a fine mesh, so the fix may refine that too."""
    finding = about_light(light.number, code, predicate, values, light_calls(light, values))
    if not survey.receivers or survey.scene.origin:
        return finding
    finer = refinement_after(survey, finding.edits, max(survey.receivers, key=len).part)
    gl = f"{finding.gl}, with more vertices to show the pool" if finer else finding.gl
    return replace(finding, edits=finding.edits | finer, gl=gl)


def as_a_spot(survey: Survey, light: Light) -> dict[str, Any]:
    """Keys that give a light a cone. One that points elsewhere would turn the picture black."""
    values: dict[str, Any] = {"spot_cutoff": 45}
    if light.is_directional and not survey.frame:  # a program's fix is one call at a time
        lamp = as_a_lamp(survey, light)
        edits: Edits = {
            path_in(survey.whole, survey.layer, ("lights", light.number, key)): value
            for key, value in lamp.items()
        }
        survey = Survey(edit_scene(survey.whole, edits), survey.size, survey.layer)
        values, light = values | lamp, survey.scene.lights[light.number]
    if survey.receivers:
        patch, axis = max(survey.receivers, key=len), eye_light(survey.scene, light).spot_direction
        best = float((-patch.light(light.number).l @ unit(axis)).max())
        if best < np.cos(np.radians(40)) or best**light.spot_exponent < 0.5:
            values["spot_direction"] = aim_at(survey, light, patch)
    return values


def spot_ignored(survey: Survey) -> Iterator[Finding]:
    """Writing spot_cutoff = 180 says that no cone is meant."""
    for light in survey.scene.lights:
        if light.enabled and light.is_spot and light.is_directional:
            predicate = (
                f"has a cutoff of {light.spot_cutoff:g}°, but its position has w = 0. A light with "
                "no place has no cone: it lights everything, or nothing."
            )
            yield spot_finding(survey, light, "spot-ignored", predicate, as_a_lamp(survey, light))
        is_aimed = light.spot_exponent or light.spot_direction != light.default("spot_direction")
        if light.enabled and is_aimed and not light.has("spot_cutoff"):
            predicate = "has spot keys, but its cutoff is still 180, so they do nothing."
            yield spot_finding(survey, light, "spot-ignored", predicate, as_a_spot(survey, light))


def spot_misses(survey: Survey) -> Iterator[Finding]:
    slack = (
        survey.scene.camera.fov / survey.size[1] * 2
    )  # degrees: a thin beam may fall between samples
    for light in standing_lights(survey):
        if not light.is_spot:
            continue
        axis = eye_light(survey.scene, light).spot_direction
        nearest = max(dot(-patch.light(light.number).l, axis).max() for patch in survey.lit)
        angle = float(np.degrees(np.arccos(np.clip(nearest, -1, 1))))
        least = max(angle - slack, 0)
        if least <= light.spot_cutoff and np.cos(np.radians(least)) ** light.spot_exponent > 0.02:
            continue
        direction = aim_at(survey, light, max(survey.receivers, key=len))
        predicate = (
            f"points along {toml_text(light.spot_direction)}, which is {angle:.0f}° from the "
            f"nearest surface in view. Its cutoff is {light.spot_cutoff:g}°"
            + (f" and its exponent {light.spot_exponent:g}." if light.spot_exponent else ".")
        )
        yield spot_finding(survey, light, "spot-misses", predicate, {"spot_direction": direction})
