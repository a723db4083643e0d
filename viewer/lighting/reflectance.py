"""How a surface shares out the light that falls on it. glsl/reflectance.glsl is the same in GLSL.

OpenGL leaves the 1/π out of Lambert's law, so a BRDF f enters its equation as π·f·(n·l).
"""

import numpy as np

from viewer.geometry.vectors import Array, dot, length, unit
from viewer.lighting.eye_space import SMOOTHEST, Surface

GRAZING = 1e-3  # the smallest cosine that is divided by


def reflect(model: str, n: Array, l: Array, v: Array, material: Surface) -> tuple[Array, Array]:
    """What multiplies the diffuse term, and what multiplies ks in the specular term."""
    matte = np.ones_like(n[:, :1])
    if model == "blinn":
        return matte, np.maximum(dot(n, halfway(l, v)), 0) ** material.shininess  # 0^0 is 1
    if model == "phong":
        return matte, np.maximum(dot(mirror(n, l), v), 0) ** material.shininess
    n = unit(n)
    if model == "oren_nayar":
        return oren_nayar(n, l, v, material.roughness), np.zeros_like(matte)
    brdf = cook_torrance if model == "cook_torrance" else ward
    return matte, np.pi * brdf(n, l, v, material) * np.maximum(dot(n, l), 0)


def halfway(l: Array, v: Array) -> Array:
    """h: the normal that would mirror the light straight at the viewer."""
    return unit(l + v)


def mirror(n: Array, l: Array) -> Array:
    """r: where a mirror would send the light."""
    return 2 * dot(n, l) * n - l


def cosine(a: Array, b: Array) -> Array:
    return np.clip(dot(a, b), GRAZING, 1)


def cook_torrance(n: Array, l: Array, v: Array, material: Surface) -> Array:
    """The BRDF of a surface of tiny mirrors."""
    h = halfway(l, v)
    n_dot_l, n_dot_v, n_dot_h, v_dot_h = cosine(n, l), cosine(n, v), cosine(n, h), cosine(v, h)
    d = slopes(n_dot_h, max(material.roughness, SMOOTHEST), material.is_gaussian)
    g = np.minimum(1, 2 * n_dot_h * np.minimum(n_dot_v, n_dot_l) / v_dot_h)  # masking, shadowing
    f = fresnel(material.fresnel, v_dot_h)
    return f * d * g / (4 * n_dot_l * n_dot_v)


def slopes(n_dot_h: Array, m: float, is_gaussian: bool) -> Array:
    """D: how many facets face along h. The Gaussian is scaled to Beckmann's peak."""
    if is_gaussian:
        return np.exp(-((np.arccos(n_dot_h) / m) ** 2)) / (np.pi * m**2)
    tan_squared = 1 / n_dot_h**2 - 1
    return np.exp(-tan_squared / m**2) / (np.pi * m**2 * n_dot_h**4)


def fresnel(head_on: Array, c: Array) -> Array:
    """F: the share that a facet mirrors, where c is the cosine of the angle of incidence."""
    root = np.sqrt(np.minimum(head_on, 0.98))
    index = (1 + root) / (1 - root)  # the refractive index that gives that share head on
    g = np.sqrt(index**2 + c**2 - 1)
    return ((g - c) / (g + c)) ** 2 * (1 + ((c * (g + c) - 1) / (c * (g - c) + 1)) ** 2) / 2


def oren_nayar(n: Array, l: Array, v: Array, sigma: float) -> Array:
    """Rough matte facets against Lambert's law: they throw more light back towards its source."""
    a = 1 - 0.5 * sigma**2 / (sigma**2 + 0.33)
    b = 0.45 * sigma**2 / (sigma**2 + 0.09)
    n_dot_l, n_dot_v = cosine(n, l), cosine(n, v)
    # cos(azimuth between l and v) · sin(larger angle) · tan(smaller angle), without the angles
    backwards = np.maximum(dot(l, v) - n_dot_l * n_dot_v, 0) / np.maximum(n_dot_l, n_dot_v)
    return a + b * backwards


def ward(n: Array, l: Array, v: Array, material: Surface) -> Array:
    """The BRDF of brushed metal, which is rougher across its grooves than along them."""
    along = np.cross(material.grain_axis, n)
    along = unit(np.where(length(along) > GRAZING, along, np.cross(n, (0.6, 0.0, 0.8))))
    across = np.cross(n, along)
    ax, ay = max(material.roughness, SMOOTHEST), max(material.roughness_across, SMOOTHEST)
    h = halfway(l, v)
    exponent = ((dot(h, along) / ax) ** 2 + (dot(h, across) / ay) ** 2) / cosine(n, h) ** 2
    return np.exp(-exponent) / (4 * np.pi * ax * ay * np.sqrt(cosine(n, l) * cosine(n, v)))
