"""Pictures that are too bright or too dark."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.check.finding import Edits, Finding, about_light, light_call, tidy
from viewer.analysis.check.survey import Survey
from viewer.geometry.vectors import Array
from viewer.scene.kinds import toml_text
from viewer.scene.record import KeyPath, path_text
from viewer.scene.table import ATTENUATIONS, LIGHT_COLORS, MATERIAL_COLORS, Numbers

BYTE_LIKE = 10  # a colour this large was most likely meant out of 255
BURNT = 1.25


def colors_in_use(survey: Survey) -> Iterator[tuple[KeyPath, Numbers, str]]:
    """Each colour that reaches the picture, and its GL call with a gap for the value."""
    scene = survey.scene
    yield (
        ("light_model", "ambient"),
        scene.light_model.ambient,
        "glLightModelfv(GL_LIGHT_MODEL_AMBIENT, {})",
    )
    for light in scene.lights:
        if not (light.enabled and survey.lit):
            continue
        # A lamp that fades fast is rightly much brighter than 1.
        fade = np.median(np.concatenate([p.light(light.number).attenuation for p in survey.lit]))
        for key in LIGHT_COLORS:
            if max(color := getattr(light, key)) * fade > 4:
                call = f"glLightfv(GL_LIGHT{light.number}, GL_{key.upper()}, {{}})"
                yield ("lights", light.number, key), color, call
    for name in dict.fromkeys(key for part in survey.parts for key in part.material_keys):
        if material := scene.materials.get(name or ""):
            for key in material.given & {*MATERIAL_COLORS, "ambient_and_diffuse"}:
                call = f"glMaterialfv(GL_FRONT_AND_BACK, GL_{key.upper()}, {{}})"
                yield ("materials", str(name), key), getattr(material, key), call
    for index, obj in {part.index: part.source for part in survey.parts}.items():
        yield ("objects", index, "color"), obj.color, "glColor4fv({})"


def color_range(survey: Survey) -> Iterator[Finding]:
    for path, color, call in sorted(colors_in_use(survey), key=lambda each: str(each[0])):
        if (top := max(color[:3])) >= BYTE_LIKE:
            scaled = tidy(np.divide(color[:3], max(top, 255)))
            message = (
                f"{path_text(path)} is {toml_text(color[:3])}. OpenGL's colours run from 0 to 1, "
                "not to 255, so nearly all of it is cut off."
            )
            gl = call.format(toml_text((*scaled, 1)))
            yield Finding("color-range", path_text(path[:-1]), message, {path: scaled}, gl, path)


def attenuation_too_strong(survey: Survey) -> Iterator[Finding]:
    for light in survey.scene.lights:
        if not (light.enabled and survey.receivers) or light.orbit:
            continue
        terms = [patch.light(light.number) for patch in survey.receivers]
        best = max(float(each.attenuation.max()) for each in terms)
        brightness = max(*light.diffuse[:3], *light.ambient[:3]) or max(light.specular[:3])
        # Beside others, a faint lamp may be there for a touch of colour.
        is_alone = sum(each.enabled for each in survey.scene.lights) == 1
        least_share, least_light = (0.15, 0.15) if is_alone else (0.1, 0.05)
        if best < least_share and best * brightness < least_light:
            distance = min(float(each.distance.min()) for each in terms)
            predicate = (
                f"is {distance:.3g} from the nearest surface in view, where attenuation "
                f"{light.attenuation} leaves {best:.1%} of it."
            )
            weaker = tidy(np.multiply(light.attenuation, best / 0.8), 2)
            values = {key: value for key, value in zip(ATTENUATIONS, weaker, strict=True) if value}
            values = values or {ATTENUATIONS[0]: 1.0, ATTENUATIONS[1]: 0.0, ATTENUATIONS[2]: 0.0}
            call = " and ".join(light_call(light.number, *pair) for pair in values.items())
            yield about_light(light.number, "attenuation-too-strong", predicate, values, call)


def fog_hides(survey: Survey) -> Iterator[Finding]:
    fog, shaded = (
        survey.scene.fog,
        [patch.by_vertex for patch in survey.patches if survey.scene.fog],
    )
    if not (fog and shaded) or (best := max(each.visibility.max() for each in shaded)) > 0.05:
        return
    depth = min(float(each.depth.min()) for each in shaded)
    message = (
        f"The nearest surface is {depth:.3g} deep, where only {best:.1%} shows through the fog."
    )
    if fog.mode == "linear":
        values = dict(zip(("start", "end"), tidy([depth * 0.8, depth * 3], 2), strict=True))
    else:
        values = {"density": tidy(0.4 / depth, 2)[0]}
    call = " and ".join(f"glFogf(GL_FOG_{key.upper()}, {value:g})" for key, value in values.items())
    yield Finding("fog-hides", "the fog", message, {("fog", k): v for k, v in values.items()}, call)


def changes_hue(colors: Array) -> Array:
    """Each channel is cut off for itself, so the weaker ones catch up: pink turns white."""
    clamped = colors.clip(0, 1)
    in_proportion = colors.clip(0) / colors.max(axis=1, keepdims=True).clip(1)
    has_lost_a_gap = np.sort(colors, axis=1)[:, 1] > 1  # two channels are cut to the same level
    return has_lost_a_gap & (abs(clamped - in_proportion).max(axis=1) > 0.1)


def saturated(survey: Survey) -> Iterator[Finding]:
    """A small clipped highlight is sound. A quarter of an object with no shading left is not, nor
    is one whose colour has gone."""
    scene, worst, names, effect = survey.scene, 0.0, [], "the shading is lost"
    first: KeyPath = ()
    for patch in survey.receivers:
        shaded = patch.by_vertex
        assert shaded.terms
        total = shaded.blend(shaded.terms.total).max(axis=1)
        burnt = float((total > BURNT).mean())
        paled = float(changes_hue(shaded.blend(shaded.terms.total - shaded.terms.specular)).mean())
        if len(patch) >= 30 and max(burnt, paled) > 0.25:
            worst = max(worst, float(np.percentile(total, 95)))
            names.append(f'{max(burnt, paled):.0%} of "{patch.part.name}"')
            effect = effect if burnt > 0.25 or first else "the colour changes"
            first = first or ("objects", patch.part.index)
    if not names:
        return
    edits: Edits = {}
    records = [(("lights", x.number), x, LIGHT_COLORS) for x in scene.lights if x.enabled]
    for path, record, keys in [*records, (("light_model",), scene.light_model, ("ambient",))]:
        for key in keys:
            color = getattr(record, key)[:3]
            if any(color) and (record.has(key) or key != "ambient" or not records):
                edits[(*path, key)] = tidy(np.divide(color, worst), 2)
    message = (
        f"The light adds up to {worst:.3g} and is cut off at 1, so {effect} on "
        f"{' and '.join(names[:3])}."
    )
    call = f"each glLightfv colour divided by {worst:.3g}"
    yield Finding("saturated", "the scene", message, edits, call, first)
