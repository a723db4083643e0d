"""OpenGL's lighting equation (OpenGL 2.1, section 2.14.1), for any number of points at once.

    colour = emission + ka·scene_ambient + Σ attenuation·spot·(ambient + diffuse + specular)

Every vector is in eye space: the camera is at the origin and looks down -z. An array has one
row for each point. glsl/lighting.glsl is the same page in GLSL, with the same names.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from viewer.geometry.vectors import Array, dot, length, unit
from viewer.lighting.eye_space import EyeLight, Surface
from viewer.lighting.reflectance import reflect
from viewer.scene.table import LightModel


@dataclass(frozen=True)
class LightTerms:
    """What one light does at each point. The three colours include attenuation and spot."""

    light: EyeLight
    l: Array  # towards the light
    distance: Array  # infinite for a directional light
    n_dot_l: Array
    attenuation: Array
    spot: Array
    ambient: Array
    diffuse: Array
    specular: Array


@dataclass(frozen=True)
class Terms:
    """Every term of the equation at each point."""

    v: Array  # towards the viewer
    emission: Array
    scene_ambient: Array
    lights: list[LightTerms]

    @property
    def specular(self) -> Array:
        return sum((each.specular for each in self.lights), np.zeros_like(self.emission))

    @property
    def total(self) -> Array:
        """The sum, before it is clamped to 0..1."""
        from_lights = sum(each.ambient + each.diffuse + each.specular for each in self.lights)
        return self.emission + self.scene_ambient + from_lights


def shade(
    position: Array,
    n: Array,
    material: Surface,
    lights: Sequence[EyeLight],
    light_model: LightModel,
    model: str = "blinn",
) -> Terms:
    """Light points with normals `n`. As in OpenGL, `n` is used at whatever length it has."""
    everywhere = np.ones_like(position)
    v = unit(-position) if light_model.local_viewer else everywhere * (0, 0, 1)
    return Terms(
        v=v,
        emission=everywhere * material.emission,
        scene_ambient=everywhere * material.ambient * light_model.ambient[:3],
        lights=[light_terms(position, n, v, material, light, model) for light in lights],
    )


def light_terms(
    position: Array, n: Array, v: Array, material: Surface, light: EyeLight, model: str
) -> LightTerms:
    if light.is_directional:
        l = np.broadcast_to(unit(light.position), position.shape)
        distance = np.full_like(position[:, :1], np.inf)
        attenuation = np.ones_like(distance)
    else:
        l = unit(light.position - position)
        distance = length(light.position - position)
        attenuation = attenuation_factor(light.attenuation, distance)
    spot = spot_factor(light.spot_cutoff, light.spot_exponent, dot(-l, light.spot_direction))

    n_dot_l = dot(n, l)
    # For OpenGL's own model, matte is 1 and highlight is max(n·h, 0)^shininess.
    matte, highlight = reflect(model, n, l, v, material)

    ambient = material.ambient * light.ambient
    diffuse = np.maximum(n_dot_l, 0) * matte * material.diffuse * light.diffuse
    specular = (n_dot_l > 0) * highlight * material.specular * light.specular

    reach = attenuation * spot
    return LightTerms(
        light, l, distance, n_dot_l, attenuation, spot,
        reach * ambient, reach * diffuse, reach * specular,
    )  # fmt: skip


def attenuation_factor(coefficients: Sequence[float], d: Array) -> Array:
    kc, kl, kq = coefficients
    return 1 / np.maximum(kc + kl * d + kq * d**2, 1e-30)


def spot_factor(cutoff: float, exponent: float, cos_angle: Array) -> Array:
    """How much of a spot's light goes out at an angle from its axis. Cutoff 180 is no cone."""
    if cutoff == 180:
        return np.ones_like(cos_angle)
    cos_angle = np.maximum(cos_angle, 0)
    return (cos_angle >= cos_degrees(cutoff)) * cos_angle**exponent


def cos_degrees(angle: float) -> float:
    """Rounded, so that the cosine of 90 is exactly 0."""
    return round(float(np.cos(np.radians(angle))), 15)
