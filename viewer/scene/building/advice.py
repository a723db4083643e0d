"""A second sentence for the mistakes that beginners make most."""

from viewer.errors import did_you_mean
from viewer.scene.kinds import canonical
from viewer.scene.record import parameters, spellings
from viewer.scene.table import LISTS, NAMED, TABLES, Light, Material, Scene, SceneObject

OTHER_NAMES: dict[type, dict[str, str]] = {
    Light: {
        "color": "diffuse",
        "intensity": "diffuse",
        "direction": "spot_direction",
        "angle": "spot_cutoff",
    },
    Material: {"color": "ambient_and_diffuse", "ka": "ambient", "kd": "diffuse", "ks": "specular"},
    SceneObject: {"position": "translate", "type": "shape", "size": "scale", "radius": "scale"},
}


def header(table: str) -> str:
    """How a table's header is written."""
    if table in LISTS:
        return f"[[{table}]]"
    return f"[{table}.NAME]" if table in NAMED else f"[{table}]"


def about_key(table: type, key: str) -> str:
    """What to do about a key that `table` does not have."""
    word = canonical(key)
    known = [*parameters(table), *(TABLES if table is Scene else ())]
    if word in OTHER_NAMES.get(table, {}):
        return f" Did you mean {OTHER_NAMES[table][word]}?"
    if homes := [header(name) for name, other in TABLES.items() if word in spellings(other)]:
        return f" It belongs under {' or '.join(homes)}."
    if word in parameters(Scene):
        return " It belongs at the top of the file, before the first table."
    close = did_you_mean(word.removeprefix("light_model_"), known)
    return close or f" The keys here are {', '.join(known)}."


def about_value(table: type, key: str, raw: object) -> str:
    """Why a value may have been written as it was, and what to write instead."""
    if table is Light and key == "position" and isinstance(raw, list | tuple) and len(raw) == 3:
        return "Add w: 1 for a lamp at that point, or 0 for a far light in that direction."
    if isinstance(raw, list | tuple) and len(raw) > 4 and all(type(item) is int for item in raw):
        return "If those are decimal commas, write points: 0.5, not 0,5."
    if isinstance(raw, bool) or not isinstance(raw, int | float):
        return ""
    if key == "spot_cutoff" and 90 < raw < 180:
        return f"It is the half angle: for a {raw:g}° beam, write {raw / 2:g}."
    if key == "shininess" and 128 < raw <= 1000:
        return f"An MTL file's Ns runs to 1000: for Ns {raw:g}, write {raw * 0.128:.3g}."
    return ""
