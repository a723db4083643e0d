"""Slips that mix object, world and eye space.

The equation is worked in eye space. A shader that works in world space, with one thing in eye
space by mistake, gives what this would with that thing sent through the view matrix twice.
"""

from viewer.analysis.compare.slips.arrays import Z_AXIS, moved, turned, unit
from viewer.analysis.compare.slips.equation import Equation
from viewer.analysis.compare.slips.slip import slip
from viewer.geometry.vectors import Array

EYE_SPACE = "OpenGL has them all in eye space."


def world_position(e: Equation) -> Array:
    return moved(e.s.model, e.s.position)


def world_normal(e: Equation) -> Array:
    return turned(e.s.inverse_view, turned(e.s.normal_matrix, e.object_normal))


def world_lamp(e: Equation) -> Array:
    return moved(e.s.inverse_view, e.s.lamp, e.s.is_point)


def camera_in_world(e: Equation) -> Array:
    return e.s.inverse_view[:3, 3, None, None]


SPACES = (
    slip(
        "mixed-spaces",
        f"The light is in world space, but not the position and the normal. {EYE_SPACE} "
        "Multiply the light by the view matrix.",
        lamp=world_lamp,
    ),
    slip(
        "mixed-spaces",
        "The light and its spot direction are in world space, but not the position and the "
        f"normal. {EYE_SPACE}",
        lamp=world_lamp,
        aim=lambda e: unit(turned(e.s.inverse_view, e.s.spot_direction)),
    ),
    slip(
        "mixed-spaces",
        f"The position is left in object space, but not the light and the normal. {EYE_SPACE}",
        vertex_position=lambda e: e.s.position,
    ),
    slip(
        "mixed-spaces",
        f"The position is in world space, but not the light and the normal. {EYE_SPACE}",
        vertex_position=world_position,
    ),
    slip(
        "mixed-spaces",
        f"The position is taken after the projection, as gl_Position is. {EYE_SPACE}",
        vertex_position=lambda e: moved(e.s.projection, moved(e.s.modelview, e.s.position)),
    ),
    slip(
        "mixed-spaces",
        f"The normal is in world space, but not the light and the position. {EYE_SPACE}",
        eye_normal=world_normal,
    ),
    slip(
        "mixed-spaces",
        f"The position and the normal are in world space, but not the light. {EYE_SPACE}",
        vertex_position=world_position,
        eye_normal=world_normal,
    ),
    slip(
        "mixed-spaces",
        f"The position and the normal are left in object space, but not the light. {EYE_SPACE}",
        vertex_position=lambda e: e.s.position,
        eye_normal=lambda e: e.object_normal,
    ),
    slip(
        "mixed-spaces",
        "The light is multiplied by the modelview matrix, though it is in eye space already.",
        lamp=lambda e: moved(e.s.modelview, e.s.lamp, e.s.is_point),
    ),
    slip(
        "mixed-spaces",
        "The light is in eye space while the position and the normal are in world space, or it "
        "goes through the view matrix twice.",
        lamp=lambda e: moved(e.s.view, e.s.lamp, e.s.is_point),
    ),
    slip(
        "mixed-spaces",
        "The light and its spot direction are in eye space, while the position and the normal "
        "are in world space.",
        lamp=lambda e: moved(e.s.view, e.s.lamp, e.s.is_point),
        aim=lambda e: unit(turned(e.s.view, e.s.spot_direction)),
    ),
    slip(
        "mixed-spaces",
        "The position is left in object space, while the light and the normal are in world space.",
        vertex_position=lambda e: moved(e.s.view, e.s.position),
    ),
    slip(
        "mixed-spaces",
        "The position is in eye space, while the light and the normal are in world space.",
        vertex_position=lambda e: moved(e.s.view, moved(e.s.modelview, e.s.position)),
    ),
    slip(
        "mixed-spaces",
        "The normal is in eye space, while the light and the position are in world space.",
        eye_normal=lambda e: turned(e.s.view, turned(e.s.normal_matrix, e.object_normal)),
    ),
    slip(
        "mixed-spaces",
        "The spot's direction is in eye space, and L in world space.",
        aim=lambda e: unit(turned(e.s.view, e.s.spot_direction)),
    ),
    slip(
        "mixed-spaces",
        "The light is multiplied by the normal matrix, though it is in eye space already.",
        lamp=lambda e: turned(e.s.normal_matrix, e.s.lamp),
    ),
    slip(
        "mixed-spaces",
        "The light goes through each object's own matrix, and so moves with it. It needs the "
        "view matrix alone.",
        lamp=lambda e: moved(e.s.modelview, world_lamp(e), e.s.is_point),
    ),
    slip(
        "mixed-spaces",
        "A light's direction goes through the view matrix as a point. Its w must stay 0.",
        lamp=lambda e: moved(e.s.view, world_lamp(e)),
    ),
    slip(
        "mixed-spaces",
        "V is (0, 0, 1) in world space. That points at the viewer only in eye space.",
        v=lambda e: turned(e.s.view, Z_AXIS),
    ),
    slip(
        "mixed-spaces",
        "V points at the world's origin. Minus the position points at the eye only in eye space.",
        v=lambda e: unit(e.s.view[:3, 3, None, None] - e.position),
    ),
    slip(
        "mixed-spaces",
        "V is made from the camera's place in the world. In eye space, it is at the origin.",
        v=lambda e: unit(camera_in_world(e) - e.position),
    ),
    slip(
        "mixed-spaces",
        "The spot's direction is in world space, and L in eye space. Multiply the direction by "
        "the view matrix, with w = 0.",
        aim=lambda e: unit(turned(e.s.inverse_view, e.s.spot_direction)),
    ),
    slip(
        "mixed-spaces",
        "The spot's direction goes through the view matrix as a point. Its w must be 0.",
        aim=lambda e: unit(e.s.spot_direction + e.s.view[:3, 3, None, None]),
    ),
)
