"""The GL, GLU and GLUT functions that are watched, sorted by what they do."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from .enums import E

Args = tuple[Any, ...]
SUFFIX = r"(?:ARB|EXT)?"
PATTERNS = {
    # Watched only while a frame or a display list is recorded:
    "vertex": r"glVertex(?:[234][sifd]v?)?",
    "normal": r"glNormal(?:3[bsifd]v?)?",
    "color": r"glColor(?:[34]u?[bsifd]v?)?",
    "texcoord": r"gl(?:Multi)?TexCoord(?:[1234][sifd]v?)?(?:ARB)?",
    "evaluated": r"glEval(?:Coord[12][fd]v?|Point[12])|glArrayElement",
    "begin": "glBegin",
    "end": "glEnd",
    "arrays": rf"glDraw(?:Arrays|Elements|RangeElements|ElementsBaseVertex)(?:u[bsi])?{SUFFIX}",
    "shape": r"glu(?:Sphere|Cylinder|Disk|PartialDisk)|glut(?:Solid|Wire)\w+|glRect[sifd]v?|"
    rf"glutStroke(?:Character|String)|glEvalMesh[12]|gl(?:MultiDraw\w+|Draw\w+Instanced){SUFFIX}",
    "nurbs": r"glu(?:(?:Begin|End)(?:Surface|Curve|Trim)|Nurbs(?:Surface|Curve)|PwlCurve)",
    "pixels": r"glutBitmap(?:Character|String)|gl(?:Bitmap|DrawPixels\w*|CopyPixels|Accum)",
    # Watched always:
    "matrix": r"gl(?:LoadIdentity|(?:Load|Mult)(?:Transpose)?Matrix[fd]|Frustum|Ortho|"
    r"(?:Translate|Rotate|Scale)[fd]?)|glu(?:LookAt|Perspective|Ortho2D|PickMatrix)",
    "stack": r"gl(?:MatrixMode|PushMatrix|PopMatrix)",
    "attrib": r"gl(?:Push|Pop)Attrib",
    "clear": "glClear",
    "list": r"gl(?:NewList|EndList|CallLists?|DeleteLists|GenLists)",
    "state": r"glEnable|glDisable|"
    r"gl(?:(?:Light|LightModel|Material|Fog|TexEnv|TexParameter)(?:[fi]v?)?)",
}
IMAGE_CALLS = r"gl(?:Copy|Compressed)?Tex(?:Sub)?Image2D\w*|gluBuild2DMipmaps|glDeleteTextures"
# The other calls that set state, and the group of state that each changes.
SETTERS = {
    "material": "glColorMaterial",
    "switches": r"gl(?:ShadeModel|FrontFace|CullFace|PolygonMode|DepthFunc|DepthMask|LineWidth|"
    r"PointSize|PolygonOffset|BlendFunc(?:Separate)?|ClearColor|ClearDepth)",
    "rare": rf"gl(?:ColorMask|DepthRange|BlendEquation|RenderMode|UseProgram(?:Object)?){SUFFIX}",
    "texture": rf"glBindTexture|glGenerateMipmap{SUFFIX}|{IMAGE_CALLS}",
    "view": rf"glViewport|glScissor|glBindFramebuffer{SUFFIX}",
}
FREQUENT = frozenset(list(PATTERNS)[: list(PATTERNS).index("matrix")])
ANY = re.compile(
    "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in PATTERNS.items())
    + "|(?P<setter>"
    + "|".join(SETTERS.values())
    + ")"
)
FOUR_NUMBERS = {
    E.POSITION, E.AMBIENT, E.DIFFUSE, E.SPECULAR, E.EMISSION, E.AMBIENT_AND_DIFFUSE,
    E.LIGHT_MODEL_AMBIENT, E.FOG_COLOR,
}  # fmt: skip


@cache
def kind_of(name: str) -> str | None:
    """One of PATTERNS, or "setter"; None for a function that need not be watched."""
    found = ANY.fullmatch(name)
    return found.lastgroup if found else None


@cache
def family_of(name: str) -> str:
    """glLightfv is of the family glLight."""
    return re.sub(r"(?:[fi]v?|ARB|EXT|Separate)$", "", name)


@cache
def group_set_by(name: str) -> str:
    return next(group for group, pattern in SETTERS.items() if re.fullmatch(pattern, name))


@cache
def changes_an_image(name: str) -> bool:
    return bool(re.fullmatch(IMAGE_CALLS, name))


def numbers_in(value: object, most: int) -> list[float]:
    """The numbers of an array argument: a list, a numpy or ctypes array, a pointer, or a vector."""
    if hasattr(value, "ravel"):
        return list(map(float, value.ravel().tolist()[:most]))
    if hasattr(value, "contents"):
        return list(map(float, value[:most]))  # type: ignore[index]
    try:
        items = list(value)[:most]  # type: ignore[call-overload]
    except TypeError:
        return [float(getattr(value, "value", value))]  # type: ignore[arg-type]
    try:
        return list(map(float, items))
    except TypeError:  # a list of lists
        return [number for item in items for number in numbers_in(item, most)][:most]
