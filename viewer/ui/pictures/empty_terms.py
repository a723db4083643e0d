"""Why a picture of one term, or of one light, is black or nearly so."""

import numpy as np

from viewer.geometry.vectors import Array
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import LIGHT_COLORS, Numbers, Scene

LETTERS = {"ambient": "ka", "diffuse": "kd", "specular": "ks"}
FAINT = 0.15  # a projector shows less as black


def is_dark(color: Numbers) -> bool:
    return max(color[:3]) <= 0


def reflects(part: Part, term: str) -> bool:
    """Whether the part's material has any of the term. An unlit colour counts as emission."""
    if not part.state.lighting:
        return term == "emission"
    if term in (*part.tracked("front"), *part.tracked("back")):
        return part.mesh.colors is not None or not is_dark(part.color)
    return not all(is_dark(getattr(material, term)) for material in (part.front, part.back))


def ambient_light(scene: Scene, solo: int | None) -> Array:
    """All of it, as if none of it faded with distance."""
    if solo is not None:
        return np.array(scene.lights[solo].ambient[:3])
    colors = [scene.light_model.ambient, *(x.ambient for x in scene.lights if x.enabled)]
    return np.sum(colors, axis=0)[:3]


def greatest_ka(part: Part) -> Array:
    if "ambient" not in (*part.tracked("front"), *part.tracked("back")):
        return np.maximum(part.front.ambient[:3], part.back.ambient[:3])
    colors = [part.color] if part.mesh.colors is None else part.mesh.colors
    return np.max(colors, axis=0)[:3]


def why_faint(scene: Scene, term: str | None, solo: int | None) -> str:
    """The ambient term is the first that is shown alone, and is most often too dark to see."""
    if term != "ambient" or scene.layers:
        return ""
    lit = [part for part in parts_of(scene) if part.state.lighting]
    most = max((max(greatest_ka(part) * ambient_light(scene, solo)) for part in lit), default=0)
    if not 0 < most < FAINT:
        return ""
    return f"The ambient term is faint: at most {most:.2g} here, where white is 1."


def why_black(scene: Scene, term: str | None, solo: int | None) -> str:
    """The reason, or "" if there may be something to see."""
    parts = parts_of(scene)
    lights = [x for x in scene.lights if (x.enabled if solo is None else x.number == solo)]
    if term == "emission" and solo is not None:
        return "Emission comes from no light, so one light alone has none."
    if term == "emission":
        is_seen = any(reflects(part, term) for part in parts)
        return "" if is_seen else "Nothing here glows: every material's emission is 0."
    if not any(part.state.lighting for part in parts):
        return "Lighting is off, so there is nothing here but each object's own colour."
    if term is None:
        is_seen = any(not is_dark(getattr(x, key)) for x in lights for key in LIGHT_COLORS)
        return "" if is_seen else f"Light {solo} adds nothing: its three colours are 0."
    if not any(reflects(part, term) for part in parts):
        return f"There is no {term} term here: {LETTERS[term]} is 0 in every material."
    colors = [getattr(light, term) for light in lights]
    if term == "ambient" and solo is None:
        colors.append(scene.light_model.ambient)
    if all(map(is_dark, colors)):
        whose = "no light that is on has any" if solo is None else f"light {solo} has no"
        return f"There is no {term} term here: {whose} {term} colour."
    return ""
