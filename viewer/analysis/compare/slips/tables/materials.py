"""Slips in the material, and in how the colour replaces part of it."""

import numpy as np

from viewer.analysis.compare.slips.arrays import ONE
from viewer.analysis.compare.slips.equation import Equation
from viewer.analysis.compare.slips.slip import slip
from viewer.geometry.vectors import Array


def tracking(*tracks: bool) -> Array:
    """Whether the colour replaces ambient, diffuse, specular and emission."""
    return np.reshape(tracks, (4, 1, 1, 1, 1))


def own_tracks(e: Equation) -> Array:
    return np.where(e.has_back_material, e.s.back_tracks, e.s.front_tracks)


COLOR_MATERIAL = (
    slip(
        "no-color-material",
        "The colour is ignored. This scene has GL_COLOR_MATERIAL on, so the colour replaces "
        "part of the material.",
        tracks=lambda e: tracking(False, False, False, False),
    ),
    slip(
        "no-color-material",
        "The vertices' colours are ignored. Under GL_COLOR_MATERIAL they replace part of the "
        "material, and gl_FrontMaterial does not follow them: read the colour itself.",
        color=lambda e: e.s.current_color,
    ),
    slip(
        "no-color-material",
        "The colour replaces the diffuse material alone. This scene's glColorMaterial differs.",
        tracks=lambda e: tracking(False, True, False, False) & own_tracks(e).any(axis=0),
    ),
    slip(
        "no-color-material",
        "The colour replaces ambient and diffuse. This scene's glColorMaterial differs.",
        tracks=lambda e: tracking(True, True, False, False) & own_tracks(e).any(axis=0),
    ),
    slip(
        "no-color-material",
        "The colour multiplies the material. Under GL_COLOR_MATERIAL it replaces it.",
        tracks=lambda e: tracking(False, False, False, False),
        primary=lambda e: (e.rest + e.highlights) * e.color,
    ),
    slip(
        "no-color-material",
        "The colour is used as the material, where this scene leaves GL_COLOR_MATERIAL off.",
        tracks=lambda e: tracking(True, True, False, False) & (e.s.color != 1).any(),
    ),
)

MATERIAL = (
    slip("missing-material", "The diffuse light is not multiplied by kd.", kd=lambda e: ONE),
    slip("missing-material", "The ambient light is not multiplied by ka.", ka=lambda e: ONE),
    slip("missing-material", "The highlight is not multiplied by ks.", ks=lambda e: ONE),
    slip(
        "missing-material",
        "The scene's ambient light is not multiplied by ka.",
        scene_ambient=lambda e: e.s.scene_ambient,
    ),
    slip(
        "missing-material",
        "Each light's own ambient term is not multiplied by ka.",
        ambient=lambda e: e.ambient_reach * e.s.light_ambient,
    ),
    slip(
        "missing-material",
        "The lights are not multiplied by the material: ka, kd and ks are all left out.",
        ka=lambda e: ONE,
        kd=lambda e: ONE,
        ks=lambda e: ONE,
    ),
    slip("missing-material", "The ambient light is multiplied by kd, not ka.", ka=lambda e: e.kd),
    slip("missing-material", "The highlight is multiplied by kd, not ks.", ks=lambda e: e.kd),
    slip(
        "missing-material",
        "The highlight is multiplied by kd as well as ks.",
        ks=lambda e: e.kd * e.of_material(2),
    ),
    slip(
        "missing-material",
        "kd counts twice. gl_FrontLightProduct has the material in it already.",
        kd=lambda e: e.of_material(1) ** 2,
    ),
    slip(
        "light-color",
        "The diffuse term is not multiplied by the light's diffuse colour.",
        diffuse=lambda e: e.reach * e.lambert * e.kd,
    ),
    slip(
        "light-color",
        "The highlight is not multiplied by the light's specular colour.",
        specular=lambda e: e.reach * e.shine * e.ks,
    ),
    slip(
        "light-color",
        "The highlight has the light's diffuse colour. OpenGL's lights have a specular one too.",
        specular=lambda e: e.reach * e.shine * e.ks * e.s.light_diffuse,
    ),
    slip(
        "light-color",
        "ka is added as it is. It should multiply the scene's ambient light.",
        scene_ambient=lambda e: e.ka,
    ),
)
