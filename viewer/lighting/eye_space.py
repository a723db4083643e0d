"""Lights, normals and materials as the equation meets them: in eye space."""

from dataclasses import dataclass

import numpy as np

from viewer.geometry import matrices
from viewer.geometry.vectors import Array, unit
from viewer.scene.parts import Part
from viewer.scene.table import MATERIAL_COLORS, Light, Material, Numbers, Scene, State
from viewer.scene.view import view_matrix

Y_AXIS = np.array([0.0, 1.0, 0.0])
SMOOTHEST = 0.01  # a roughness of 0 is a mirror, whose highlight has no size


@dataclass(frozen=True, eq=False)
class EyeLight:
    number: int
    is_directional: bool
    position: Array  # or, for a directional light, the direction towards it
    ambient: Array
    diffuse: Array
    specular: Array
    spot_direction: Array  # length 1
    spot_cutoff: float
    spot_exponent: float
    attenuation: Numbers


@dataclass(frozen=True, eq=False)
class Surface:
    """A material. A colour is one RGB, or one for each point under colour material."""

    ambient: Array
    diffuse: Array
    specular: Array
    emission: Array
    shininess: float
    roughness: float
    roughness_across: float
    is_gaussian: bool
    fresnel: Array
    grain_axis: Array  # Ward's grooves run round this axis


def light_matrix(scene: Scene, light: Light, key: str) -> Array:
    """The modelview in force when the light's "position" or "spot_direction" is set."""
    matrix = view_matrix(scene.camera) if light.space_of(key) == "world" else np.eye(4)
    if light.orbit and light.has(key):
        matrix = matrix @ matrices.rotation(light.orbit[0] * scene.time, light.orbit[1:])
    return matrix


def eye_light(scene: Scene, light: Light) -> EyeLight:
    position = light_matrix(scene, light, "position") @ light.position
    direction = light_matrix(scene, light, "spot_direction")[:3, :3] @ light.spot_direction
    return EyeLight(
        number=light.number,
        is_directional=light.is_directional,
        position=position[:3] / (position[3] or 1),
        ambient=np.array(light.ambient[:3]),
        diffuse=np.array(light.diffuse[:3]),
        specular=np.array(light.specular[:3]),
        spot_direction=unit(direction),
        spot_cutoff=light.spot_cutoff,
        spot_exponent=light.spot_exponent,
        attenuation=light.attenuation,
    )


def eye_lights(scene: Scene) -> list[EyeLight]:
    """The lights that are on."""
    return [eye_light(scene, light) for light in scene.lights if light.enabled]


def eye_normals(normals: Array, modelview: Array, state: State) -> Array:
    """Normals through the inverse transpose. They keep that length, unless a switch is on."""
    matrix = matrices.normal_matrix(modelview)
    n = normals @ matrix.T
    if state.normalize:
        return unit(n)
    return n * matrices.rescale_factor(matrix) if state.rescale_normal else n


def surface(material: Material, grain_axis: Array = Y_AXIS, **tracked: Array) -> Surface:
    """`material` for the equation. `tracked` holds the colours that colour material replaces."""
    colors = {key: np.array(getattr(material, key)[:3]) for key in MATERIAL_COLORS} | tracked
    across = material.roughness if material.roughness_across is None else material.roughness_across
    return Surface(
        **colors,
        shininess=material.shininess,
        roughness=material.roughness,
        roughness_across=across,
        is_gaussian=material.distribution == "gaussian",
        fresnel=np.array(material.fresnel[:3]),
        grain_axis=grain_axis,
    )


def part_surface(part: Part, face: str, color: Array, modelview: Array) -> Surface:
    """The "front" or "back" material of a part, at points whose glColor is `color`."""
    tracked = dict.fromkeys(part.tracked(face), color)
    return surface(getattr(part, face), unit(modelview[:3, 1]), **tracked)
