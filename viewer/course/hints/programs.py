"""How a student's program differs from the reference, in sentences that begin with their line."""

from typing import Any

from viewer.scene.record import parameters
from viewer.scene.table import State


def in_words(key: str) -> str:
    """A key of a captured scene, less the numbers and names that capturing made up."""
    table, _, rest = key.partition(".")
    name = key.rpartition(".")[2]
    if table == "layers":
        return in_words(rest.partition(".")[2])
    if table.startswith("lights["):
        return (
            f"light {table[7:-1]}'s {name}"
            if rest not in ("", "enabled")
            else f"light {table[7:-1]}"
        )
    if table == "materials":
        return f"a material's {name}"
    if table.startswith("objects") and name == "vertices":
        return "an object's shape"
    if table.startswith("objects"):
        return f"an object's {name}" if rest else "the objects that are drawn"
    if table == "state" and name in parameters(State):
        return parameters(State)[name].gl
    return f"the {table.replace('_', ' ')}'s {name}" if rest else f"the {name}"


def difference_text(difference: dict[str, Any]) -> str:
    wanted, mine = (value_text(difference[side]) for side in ("first", "second"))
    place = f"{difference['second_place']}: " if difference["second_place"] else ""
    unset = "" if place or difference["second"] is None else " (no call sets it)"
    return f"{place}{in_words(difference['key'])} is {mine}{unset}; the reference has {wanted}."


def value_text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"({', '.join(map(value_text, value))})"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return f"{value:.4g}"
    return "none" if value is None else str(value)


def finding_text(finding: dict[str, Any]) -> str:
    place = f"{finding['file']}:{finding['line']}: " if finding.get("line") else ""
    return f"{place}{finding['code']}: {finding['message']} Fix: {finding['fix']}"
