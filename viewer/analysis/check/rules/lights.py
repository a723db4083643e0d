"""Lights that are off, black, or in the wrong place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from viewer.analysis.check.finding import (
    Edits,
    Finding,
    about,
    about_light,
    light_call,
    switch_edit,
    tidy,
)
from viewer.analysis.check.survey import Patch, Survey, main_sides
from viewer.geometry.mesh import encloses
from viewer.geometry.vectors import Array, dot, length, unit
from viewer.lighting.eye_space import eye_light, light_matrix
from viewer.scene.kinds import toml_text
from viewer.scene.table import ATTENUATIONS, Light, Numbers

DARK = 0.02  # five levels


def lighting_off(survey: Survey) -> Iterator[Finding]:
    """An unlit object is sound if it is there to show a colour of its own, or a wireframe."""
    scene = survey.scene
    has_lights = any(light.enabled for light in scene.lights)
    for patch in main_sides(survey.patches):
        part = patch.part
        if part.state.lighting:
            continue
        is_colored = part.source.has("color") or part.mesh.colors is not None or part.texture
        is_plain = not is_colored and part.state.polygon_mode == "fill"
        if (
            part.front.given
            or is_plain
            or (has_lights and not survey.lit and part.state.polygon_mode == "fill")
        ):
            fill = f"glColor, {tidy(part.color[:3])}"
            if part.texture or part.mesh.colors is not None:
                fill = "texture" if part.texture else "vertices' colours"
            predicate = (
                "is drawn with lighting off, so lights and materials are ignored and it is filled "
                f"with its {fill}."
            )
            edits = switch_edit(scene, part, "lighting", True)
            yield about(part, "lighting-off", predicate, edits, "glEnable(GL_LIGHTING)")


def no_light(survey: Survey) -> Iterator[Finding]:
    """A scene lit by a strong ambient light, or by its own glow, needs no lamp."""
    scene = survey.scene
    ambient = max(scene.light_model.ambient[:3])
    if any(light.enabled for light in scene.lights) or ambient > 0.5:
        return
    if any(patch.glow < 0.1 for patch in survey.lit):
        message = f"No light is on, so there is only the scene's ambient light of {ambient:g}."
        edits: Edits = {("lights", 0, "enabled"): True} if scene.lights else {("lights", 0): {}}
        yield Finding("no-light", "the scene", message, edits, "glEnable(GL_LIGHT0)")


def room_for(survey: Survey, lights: list[Light]) -> float:
    """How bright these dark lights can be made before they burn out what is lit already."""
    room = [1.0]
    for patch in survey.receivers:
        shaded = patch.by_pixel
        assert shaded.terms
        # Colours out of 255 and long normals are mistakes of their own, and no reason for dimness.
        if np.max(shaded.material.ambient) > 1:
            continue
        terms = [patch.light(light.number) for light in lights]
        reach = sum(each.n_dot_l.clip(0, 1) * each.attenuation for each in terms)
        added = np.maximum(reach * np.minimum(shaded.material.diffuse, 1), 1e-9)
        room.append(float(np.percentile(((1 - shaded.terms.total) / added).min(axis=1), 2)))
    return tidy(max(min(room), 0.2 / len(lights)), 2)[0]


def is_black(light: Light) -> bool:
    # A white highlight that light 0 has by default does not make up for the rest.
    shine = light.specular[:3] if light.has("specular") or not any(light.diffuse[:3]) else ()
    return max(map(abs, (*light.ambient[:3], *light.diffuse[:3], *shine))) < DARK


def is_shaded_by(patch: Patch, light: Light) -> bool:
    """Whether it gets more than ambient light, to which no normal or direction matters."""
    shine = light.specular[:3] if patch.by_vertex.material.specular.any() else ()
    return light.enabled and max((*light.diffuse[:3], *shine)) > DARK


def has_only_a_lost_highlight(survey: Survey, light: Light) -> bool:
    """It was given a specular colour and no diffuse one, and nothing here is shiny."""
    if not light.enabled or is_black(light) or light.has("diffuse") or light.number == 0:
        return False
    is_dull = all(not patch.by_vertex.material.specular.any() for patch in survey.lit)
    return bool(survey.lit) and is_dull and max(light.ambient[:3]) < DARK


def black_light(survey: Survey) -> Iterator[Finding]:
    dark = [light for light in survey.scene.lights if light.enabled and is_black(light)]
    dark += [light for light in survey.scene.lights if has_only_a_lost_highlight(survey, light)]
    level = room_for(survey, dark) if dark else 1
    for light in dark:
        why = "" if light.has("diffuse") else " Only GL_LIGHT0 starts white."
        most = max(*light.ambient[:3], *light.diffuse[:3])
        predicate = (
            f"is on, but its diffuse colour is {f'only {most:.2g}' if most else 'black'}.{why}"
        )
        call = f"{light_call(light.number, 'diffuse', (level,) * 3 + (1,))}"
        values = {"diffuse": level, "specular": level}
        call += "" if survey.frame else ", and the same for GL_SPECULAR"
        yield about_light(light.number, "black-light", predicate, values, call)


def light_calls(light: Light, values: dict[str, Any]) -> str:
    return " and ".join(light_call(light.number, *pair) for pair in values.items())


def as_a_lamp(survey: Survey, light: Light) -> dict[str, Any]:
    """Keys that make a directional light a lamp: on the same side, clear of things, and not dim."""
    if not survey.receivers:
        return {"position": (*light.position[:3], 1.0)}
    points = np.concatenate([patch.by_pixel.position for patch in survey.receivers])
    middle = points.mean(axis=0)
    radius = float(length(points - middle).max())
    towards = unit(eye_light(survey.scene, light).position)
    position: Numbers = (*light.position[:3], 1.0)
    place = eye_light(survey.scene, replace(light, position=position)).position
    if ((place - points) @ towards).min() < radius:
        place = middle + towards * (((points - middle) @ towards).max() + 2 * radius)
        position = tidy(np.round(as_written(survey, light, "position", np.append(place, 1)), 4))
    values: dict[str, Any] = {"position": position}
    fade = np.polyval(light.attenuation[::-1], length(place - points).min())
    if fade > 2:
        weaker = tidy(np.multiply(light.attenuation, 1.25 / fade), 2)
        values |= {key: value for key, value in zip(ATTENUATIONS, weaker, strict=True) if value}
    return values


def attenuation_ignored(survey: Survey) -> Iterator[Finding]:
    for light in survey.scene.lights:
        if light.enabled and light.is_directional and light.attenuation != (1, 0, 0):
            predicate = (
                f"has attenuation {toml_text(light.attenuation)}, but its position has w = 0. "
                "A directional light has no distance, so it does not fade."
            )
            values = as_a_lamp(survey, light)
            call = light_calls(light, values)
            yield about_light(light.number, "attenuation-ignored", predicate, values, call)


def standing_lights(survey: Survey) -> list[Light]:
    """The lights that are on and stay where they are, if there is anything to light."""
    lights = [light for light in survey.scene.lights if light.enabled and not light.orbit]
    return lights if survey.receivers else []


def as_written(survey: Survey, light: Light, key: str, eye_vector: Array) -> Numbers:
    """An eye-space (x, y, z, w), in the space that the light's `key` is read in once it is set."""
    matrix = light_matrix(survey.scene, replace(light, given=light.given | {key}), key)
    return tidy(np.linalg.solve(matrix, eye_vector), 4)


def middle_sample(patch: Patch) -> int:
    points = patch.by_pixel.position
    return int(length(points - points.mean(axis=0)).argmin())


def lit_share(patches: list[Patch], number: int) -> float:
    facing = sum(int((patch.light(number).n_dot_l > 0.01).sum()) for patch in patches)
    return facing / sum(map(len, patches))


def faces_a_light(survey: Survey) -> bool:
    """Whether most of what is seen faces one of the lights."""
    lights = [light for light in survey.scene.lights if light.enabled and survey.receivers]
    return any(lit_share(survey.receivers, light.number) > 0.5 for light in lights)


def any_vertex_faces(survey: Survey, light: Light) -> bool:
    placed = eye_light(survey.scene, light)
    for part in {patch.part for patch in survey.receivers}:
        l = unit(placed.position - survey.vertices(part) * (not light.is_directional))
        if dot(unit(survey.normals(part)), l).max() > 0.01:
            return True
    return False


def container(survey: Survey, light: Light) -> Patch | None:
    """The object that a lamp is shut inside, if that leaves it dark."""
    position = eye_light(survey.scene, light).position
    for patch in [] if light.is_directional else main_sides(survey.receivers):
        part = patch.part
        if lit_share([patch], light.number) < 0.1 and encloses(
            survey.vertices(part), part.mesh.triangles, position
        ):
            return patch
    return None


def light_behind(survey: Survey) -> Iterator[Finding]:
    """Beside other lights, one that only catches a rim or the far side is sound."""
    lights = [
        x
        for x in standing_lights(survey)
        if any(is_shaded_by(patch, x) for patch in survey.receivers)
    ]
    shares = {light.number: lit_share(survey.receivers, light.number) for light in lights}
    is_dark = max(shares.values(), default=1) < 0.01
    for light in lights:
        share = shares[light.number]
        inside = container(survey, light)
        if not inside and (share >= 0.01 or (not is_dark and any_vertex_faces(survey, light))):
            continue
        patch = inside or max(survey.receivers, key=len)
        yield seen_from_behind(patch, light) or moved_into_view(survey, patch, light, bool(inside))


def seen_from_behind(patch: Patch, light: Light) -> Finding | None:
    """The camera and the light are both at the back of an open surface."""
    sample, number = middle_sample(patch), light.number
    is_unlit_back = patch.fragments.is_back and not patch.is_reversed and patch.facing[sample] < 0
    if not is_unlit_back or patch.light(number).n_dot_l[sample, 0] > -0.01:
        return None
    message = (
        f'Light {number} and the camera are both behind "{patch.part.name}": its normals point '
        "the other way, so N·L is below 0."
    )
    call = "glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE)"
    return Finding(
        "light-behind",
        f"light {number}",
        message,
        {("light_model", "two_side"): True},
        call,
        ("lights", number),
    )


def moved_into_view(survey: Survey, patch: Patch, light: Light, is_inside: bool) -> Finding:
    sample, number = middle_sample(patch), light.number
    point = patch.by_pixel.position[sample]
    out = unit(patch.by_pixel.n[sample] + 0.5 * patch.towards_camera[sample] + (0.2, 0.3, 0))
    place = [*out, 0] if light.is_directional else [*(point + out * length(point) * 0.8), 1]
    position = tidy(as_written(survey, light, "position", np.array(place)), 3)
    share = f"only {lit_share([patch], number):.0%}".replace("only 0%", "none")
    predicate = (
        f"at {toml_text(light.position)} is {'inside' if is_inside else 'behind'} "
        f'"{patch.part.name}": N·L is above 0 on {share} of what the camera sees of it.'
    )
    call = light_call(number, "position", position)
    return about_light(number, "light-behind", predicate, {"position": position}, call)
