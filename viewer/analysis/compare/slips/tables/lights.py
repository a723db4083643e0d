"""Slips in which lights count, and in how much of each arrives: attenuation and the spot."""

import numpy as np

from viewer.analysis.compare.slips.arrays import ONE, ZERO, dot, length, positive, total, unit
from viewer.analysis.compare.slips.equation import Equation, Formula
from viewer.analysis.compare.slips.slip import Slip, slip
from viewer.geometry.vectors import Array

CONE_IS = "The test is -L·direction >= cos(radians(cutoff))."


def light_number(e: Equation) -> Array:
    """Counted from 1, among those that are on."""
    return e.s.is_on.cumsum(axis=1) * e.s.is_on


def cone_of(e: Equation, degrees: Array) -> Array:
    return e.cos_angle >= np.cos(np.radians(degrees))


def without_backs(e: Equation) -> Array:
    """The spot factor, if every light is dark behind its spot direction."""
    return np.where(e.s.is_spot, e.in_cone, e.cos_angle > 0) * e.beam


def attenuation(what: str, **formulas: Formula) -> Slip:
    message = f"Attenuation {what}. It is 1 / (kc + kl·d + kq·d²)."
    return slip("attenuation-formula", message, **formulas)


COUNTED = (
    slip("one-light", "Only the first light counts.", share=lambda e: light_number(e) == 1),
    slip(
        "one-light",
        "Only the last light counts: each one replaces the sum, and is not added to it.",
        share=lambda e: light_number(e) == total(e.s.is_on),
    ),
    slip(
        "light-sum",
        "The last light is left out.",
        share=lambda e: e.s.is_on * (light_number(e) < np.maximum(total(e.s.is_on), 2)),
    ),
    slip(
        "light-sum",
        "The lights are averaged. OpenGL adds them.",
        share=lambda e: e.s.is_on / np.maximum(total(e.s.is_on), 1),
    ),
    slip(
        "light-sum",
        "The scene's ambient light is added once for each light. It belongs outside the loop.",
        scene_ambient=lambda e: e.ka * e.s.scene_ambient * total(e.s.is_on),
    ),
    slip(
        "light-sum",
        "The scene's ambient light is added twice. The built-in sceneColor has it already.",
        scene_ambient=lambda e: 2 * e.ka * e.s.scene_ambient,
    ),
    slip(
        "light-sum",
        "The emission is added once for each light. It belongs outside the loop.",
        emission=lambda e: e.of_material(3) * total(e.s.is_on),
    ),
)

ATTENUATION = (
    slip(
        "no-attenuation",
        "Attenuation is missing: the lights do not fade with distance.",
        attenuation=lambda e: ONE,
    ),
    slip(
        "no-attenuation",
        "The highlight does not fade with distance. Attenuation multiplies all three terms.",
        specular=lambda e: e.spot * e.shine * e.ks * e.s.light_specular,
    ),
    attenuation("is not inverted, so it grows with distance", fade=lambda e: e.divisor),
    attenuation("is squared, or applied twice", fade=lambda e: e.divisor**-2),
    attenuation("has a square root", fade=lambda e: e.divisor**-0.5),
    attenuation("uses the square of the distance for d", d=lambda e: dot(e.to_lamp, e.to_lamp)),
    attenuation("uses the root of the distance for d", d=lambda e: length(e.to_lamp) ** 0.5),
    attenuation("takes d from L once that is 1 long", d=lambda e: ONE),
    attenuation("takes d to the eye, not to the lamp", d=lambda e: length(e.position)),
    attenuation("takes d from the lamp's position alone", d=lambda e: length(e.lamp)),
    attenuation("has kq·d, of the wrong power", divisor=lambda e: e.s.kc + (e.s.kl + e.s.kq) * e.d),
    attenuation(
        "has kl·d², of the wrong power", divisor=lambda e: e.s.kc + (e.s.kl + e.s.kq) * e.d**2
    ),
    attenuation(
        "has kq·d³, of the wrong power", divisor=lambda e: e.s.kc + e.s.kl * e.d + e.s.kq * e.d**3
    ),
    attenuation("has kl and kq swapped", divisor=lambda e: e.s.kc + e.s.kq * e.d + e.s.kl * e.d**2),
    attenuation("has kc and kq swapped", divisor=lambda e: e.s.kq + e.s.kl * e.d + e.s.kc * e.d**2),
    attenuation("lacks kq·d²", divisor=lambda e: e.s.kc + e.s.kl * e.d),
    attenuation("lacks kl·d", divisor=lambda e: e.s.kc + e.s.kq * e.d**2),
    attenuation("lacks kc", divisor=lambda e: e.s.kl * e.d + e.s.kq * e.d**2),
    attenuation("has 1 for kc", divisor=lambda e: 1 + e.s.kl * e.d + e.s.kq * e.d**2),
    attenuation("is 1 / d²", divisor=lambda e: e.d**2),
    attenuation("is 1 / d", divisor=lambda e: e.d),
    attenuation("lacks its brackets", fade=lambda e: 1 / e.s.kc + e.s.kl * e.d + e.s.kq * e.d**2),
    slip(
        "attenuation-formula",
        "A light with w = 0 fades. It has no distance, so OpenGL does not attenuate it.",
        attenuation=lambda e: e.fade,
    ),
    slip(
        "ambient-unattenuated",
        "A light's ambient term is outside its attenuation and its spot. Both multiply it too.",
        ambient_reach=lambda e: ONE,
    ),
    slip(
        "ambient-unattenuated",
        "A light's ambient term does not fade with distance. Attenuation multiplies it too.",
        ambient_reach=lambda e: e.spot,
    ),
    slip(
        "ambient-unattenuated",
        "A light's ambient term reaches outside its cone. The spot factor multiplies it too.",
        ambient_reach=lambda e: e.attenuation,
    ),
    slip(
        "attenuation-formula",
        "The scene's ambient light fades with the lamp. It belongs to no lamp.",
        scene_ambient=lambda e: e.ka * e.s.scene_ambient * e.reach[:, :1],
    ),
)

SPOT = (
    slip("no-spot", "The spot's cone is missing: it shines every way.", spot=lambda e: ONE),
    slip("no-spot", "The spot's exponent is missing.", beam=lambda e: ONE),
    slip(
        "no-spot",
        "The highlight shows outside the cone. The spot factor multiplies all three terms.",
        specular=lambda e: e.attenuation * e.shine * e.ks * e.s.light_specular,
    ),
    slip(
        "spot-formula",
        f"The spot is dark everywhere: a cosine is compared with the cutoff in degrees, or the "
        f"cone has the wrong sign and points backwards. {CONE_IS}",
        in_cone=lambda e: ZERO,
    ),
    slip(
        "spot-formula",
        f"The cone has the wrong sign, and points backwards. {CONE_IS}",
        cos_angle=lambda e: dot(e.l, e.aim),
    ),
    slip(
        "spot-formula",
        f"The cutoff is in degrees, and cos() takes radians. {CONE_IS}",
        in_cone=lambda e: e.cos_angle >= np.cos(e.s.spot_cutoff),
    ),
    slip("no-spot", "The spot has no edge: its cutoff is missing.", in_cone=lambda e: ONE),
    slip(
        "spot-formula",
        f"An angle in radians is compared with the cutoff in degrees. {CONE_IS}",
        in_cone=lambda e: np.arccos(e.cos_angle.clip(-1, 1)) <= e.s.spot_cutoff,
    ),
)

RARER_SPOT = (
    slip(
        "spot-formula",
        f"A cosine is compared with the cutoff's angle in radians. {CONE_IS}",
        in_cone=lambda e: e.cos_angle >= np.radians(e.s.spot_cutoff),
    ),
    slip(
        "spot-formula",
        f"An angle is compared with the cutoff's cosine. {CONE_IS}",
        in_cone=lambda e: np.arccos(e.cos_angle.clip(-1, 1)) <= e.s.spot_cos_cutoff,
    ),
    slip(
        "spot-formula",
        "The cone's test is reversed: a smaller angle has a larger cosine.",
        in_cone=lambda e: e.cos_angle < e.s.spot_cos_cutoff,
    ),
    slip(
        "spot-formula",
        "The cone is half as wide. The cutoff is already the angle from the axis to the edge.",
        in_cone=lambda e: cone_of(e, e.s.spot_cutoff / 2),
    ),
    slip(
        "spot-formula",
        "The cone is twice as wide. The cutoff is the angle from the axis to the edge.",
        in_cone=lambda e: cone_of(e, e.s.spot_cutoff * 2),
    ),
    slip(
        "spot-formula", "The spot's direction is not normalised.", aim=lambda e: e.s.spot_direction
    ),
    slip(
        "spot-formula",
        "The cone's test uses an L that is not normalised.",
        cos_angle=lambda e: dot(-e.to_lamp, e.aim),
    ),
    slip(
        "spot-formula",
        "The spot's direction is taken for a point to aim at.",
        aim=lambda e: unit(e.s.spot_direction + e.s.view[:3, 3, None, None] - e.lamp),
    ),
    slip(
        "spot-formula",
        "The spot factor is the cosine itself, not its power.",
        beam=lambda e: positive(e.cos_angle),
    ),
    slip(
        "spot-formula",
        "A light with cutoff 180 is dark behind its spot direction. It has no cone: test for 180.",
        spot=without_backs,
    ),
)
