"""What is wrong with the arguments of a lighting call.

PyOpenGL passes extra arguments over in silence, reads past the end of a short list, and words the
rest in terms of ctypes. So these calls are looked at before they are made.
"""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from viewer.render.fixed.calls import enum
from viewer.render.fixed.runner import constant
from viewer.scene.building import advice
from viewer.scene.kinds import Invalid, Number, Word
from viewer.scene.record import parameters
from viewer.scene.table import Fog, Light, LightModel, Material

TABLES = {"glLight": Light, "glMaterial": Material, "glLightModel": LightModel, "glFog": Fog}
FIRST = {  # the constants that come before the parameter's name
    "glLight": ("GL_LIGHT0 to GL_LIGHT7", [f"GL_LIGHT{number}" for number in range(8)]),
    "glMaterial": (
        "GL_FRONT, GL_BACK or GL_FRONT_AND_BACK",
        ["GL_FRONT", "GL_BACK", "GL_FRONT_AND_BACK"],
    ),
}
FOUR = (
    "GL_POSITION", "GL_AMBIENT", "GL_DIFFUSE", "GL_SPECULAR", "GL_EMISSION",
    "GL_AMBIENT_AND_DIFFUSE", "GL_LIGHT_MODEL_AMBIENT", "GL_FOG_COLOR",
)  # fmt: skip
NO_SWITCH = {  # constants that beginners give to glEnable, and the call that takes them
    "GL_FLAT": "glShadeModel({})",
    "GL_SMOOTH": "glShadeModel({})",
    "GL_LINE": "glPolygonMode(GL_FRONT_AND_BACK, {})",
    "GL_LIGHT_MODEL_TWO_SIDE": "glLightModeli({}, GL_TRUE)",
    "GL_LIGHT_MODEL_LOCAL_VIEWER": "glLightModeli({}, GL_TRUE)",
    "GL_SEPARATE_SPECULAR_COLOR": "glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, {})",
    "GL_LIGHT_MODEL_COLOR_CONTROL": "glLightModeli({}, ...)",
    "GL_LINEAR": "glFogi(GL_FOG_MODE, {})",
    "GL_EXP": "glFogi(GL_FOG_MODE, {})",
    "GL_EXP2": "glFogi(GL_FOG_MODE, {})",
}
FAMILY_OF = {family + end: family for family in TABLES for end in ("f", "i", "fv", "iv")}
NUMBERS = {"glColor3f": 3, "glColor4f": 4, "glScalef": 3, "glTranslatef": 3, "glRotatef": 4}
FACES = FIRST["glMaterial"][1]
CHOICES = {  # for each argument, the constants that it takes
    "glShadeModel": [["GL_FLAT", "GL_SMOOTH"]],
    "glPolygonMode": [FACES, ["GL_FILL", "GL_LINE", "GL_POINT"]],
    "glColorMaterial": [
        FACES,
        ["GL_AMBIENT_AND_DIFFUSE", "GL_AMBIENT", "GL_DIFFUSE", "GL_SPECULAR", "GL_EMISSION"],
    ],
}
WATCHED = (*FAMILY_OF, *NUMBERS, *CHOICES, "glEnable", "glDisable")


def complaint(function: str, args: Sequence[Any]) -> str | None:
    """What is wrong with this call of one of the WATCHED functions, if anything."""
    if function in FAMILY_OF:
        return about_parameter(function, FAMILY_OF[function], args)
    if function in CHOICES:
        return about_choices(function, args)
    if function not in NUMBERS:
        return about_switch(function, args)
    if len(args) < NUMBERS[function] or not all(map(is_number, args)):
        is_list = len(args) == 1 and np.size(args[0]) > 1
        fix = " Put * before a list, to spread it out." if is_list else ""
        return f"{function} takes {NUMBERS[function]} numbers, with commas between them.{fix}"
    return None


def is_number(value: Any) -> bool:
    return isinstance(getattr(value, "value", value), Real | np.bool_)  # .value: from ctypes


def name_of(value: Any, names: Sequence[str]) -> str | None:
    """The one of these constants that `value` is."""
    return next((name for name in names if is_number(value) and constant(name) == value), None)


def one_of(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} or {names[-1]}"


def about_choices(function: str, args: Sequence[Any]) -> str | None:
    lists = CHOICES[function]
    if len(args) >= len(lists) and all(map(name_of, args, lists)):
        return None
    return f"{function} takes {', and then '.join(map(one_of, lists))}."


def about_switch(function: str, args: Sequence[Any]) -> str | None:
    if len(args) != 1 or not is_number(args[0]):
        return f"{function} takes one constant. Call it for each."
    if name := name_of(args[0], list(NO_SWITCH)):
        return f"{name} is no switch. It is set with {NO_SWITCH[name].format(name)}."
    if args[0] == constant("GL_LIGHTING | GL_LIGHT0"):
        return f"{function} takes one constant; they cannot be joined with |. Call it for each."
    return None


def keys_of(family: str) -> dict[str, str]:
    """The scene key of each GL parameter that a family of calls sets."""
    return {p.gl: key for key, p in parameters(TABLES[family]).items() if p.gl.isupper()}


def about_parameter(function: str, family: str, args: Sequence[Any]) -> str | None:
    """For glLightf, glMaterialfv and their kin."""
    count = 3 if family in FIRST else 2
    form = f"{function}({f'{FIRST[family][1][0]}, ' if family in FIRST else ''}name, value)"
    if len(args) > count and all(map(is_number, args)) and len(args) - count >= 2:
        other = "" if function.endswith("v") else f", and call {family}fv"
        return f"{function} takes {count} arguments. Put the numbers in one list{other}."
    if len(args) != count:
        return f"{function} takes {count} arguments, and has {len(args)}. Write {form}."
    if family in FIRST and not name_of(args[0], FIRST[family][1]):
        return f"the first argument of {function} is {FIRST[family][0]}."
    name, value = name_of(args[-2], list(keys_of(family))), args[-1]
    if name is None:
        return about_stranger(family, args[-2])
    needed = 4 if name in FOUR else 1
    if name == "GL_SPOT_DIRECTION":
        needed = 3
    if needed > 1 and not function.endswith("v"):
        return f"{name} takes a list of {needed} numbers, and {function} sends one. Use {family}fv."
    if not function.endswith("v") and not is_number(value):
        return f"{name} takes one number, with no brackets or quotes round it."
    return about_values(TABLES[family], keys_of(family)[name], name, needed, value)


def about_stranger(family: str, value: Any) -> str | None:
    """For a parameter that belongs to another call. OpenGL judges any that we do not know."""
    if family == "glLight" and name_of(value, ["GL_AMBIENT_AND_DIFFUSE"]):
        return (
            "GL_AMBIENT_AND_DIFFUSE is for a material, with glMaterialfv. A light sets each alone."
        )
    if family == "glLightModel" and name_of(value, ["GL_AMBIENT"]):
        return "the scene's ambient light is called GL_LIGHT_MODEL_AMBIENT."
    for other in TABLES:
        if name := name_of(value, list(keys_of(other))):
            call = other + ("fv" if name in FOUR or name == "GL_SPOT_DIRECTION" else "f")
            return f"{family} has no {name}. That is set with {call}."
    return None


def about_values(table: type, key: str, name: str, needed: int, value: Any) -> str | None:
    try:
        numbers = np.ravel(np.asarray(getattr(value, "value", value), float))
    except (TypeError, ValueError):
        return f"{name} takes {'a number' if needed == 1 else 'a list of numbers, in [ ]'}."
    if len(numbers) < needed:
        last = "w: 1 for a point, 0 for a direction" if name == "GL_POSITION" else "alpha, 1"
        more = f" The fourth is {last}." if (needed, len(numbers)) == (4, 3) else ""
        return f"{name} takes {needed} numbers, and has {len(numbers)}.{more}"
    if not np.isfinite(numbers).all():
        return f"{name} is given {value}, which is no number. Is there a division by 0?"
    kind = parameters(table)[key].kind
    if isinstance(kind, Word) and not name_of(numbers[0], names := list(map(enum, kind.words))):
        return f"{name} takes {one_of(names)}."
    try:
        if isinstance(kind, Number):
            kind.parse(float(numbers[0]))
    except Invalid:
        more = advice.about_value(table, key, float(numbers[0])) if table is Light else ""
        return f"{name} is {numbers[0]:g}; OpenGL takes {kind.describe()}. {more}".strip()
    return None
