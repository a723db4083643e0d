"""Light that comes straight from a source: from OpenGL's lights, and from things that glow."""

from dataclasses import dataclass, replace

import numpy as np

from viewer.geometry.vectors import Array, dot, length
from viewer.lighting.equation import light_terms
from viewer.tracing.hits import Hits
from viewer.tracing.rays import GLOWING_FACE, ON_FACE, Dice, columns, normalized, rows
from viewer.tracing.transport.shadows import arriving, lamp_share
from viewer.tracing.world import Style


@dataclass(frozen=True)
class Lit:
    """The terms of the equation, summed over the lights. Shadows fall on the last two."""

    ambient: Array
    diffuse: Array
    specular: Array


def from_lamps(hits: Hits, dice: Dice, path: Array, depth: int) -> Lit:
    """`depth` is how many surfaces the rays have met before."""
    lit = Lit(*(np.zeros_like(hits.position) for _ in range(3)))
    for style, at in hits.by_style():
        if style.lamps or not hits.world.settings.bounces:
            some = in_one_style(hits.only(at), style, dice, path[at], depth)
            if len(at) == len(hits):
                return some
            lit.ambient[at], lit.diffuse[at], lit.specular[at] = vars(some).values()
    return lit


def in_one_style(hits: Hits, style: Style, dice: Dice, path: Array, depth: int) -> Lit:
    world, light_model = hits.world, style.scene.light_model
    matte = hits.of_face(world.matte)
    material = replace(
        style.surface,
        ambient=matte * hits.material("ambient"),
        diffuse=matte * hits.material("diffuse"),
        specular=hits.material("specular"),
        shininess=hits.of_face(world.shininess),  # type: ignore[arg-type]
    )
    v = -hits.direction
    if depth == 0:  # the camera sees what it sees in OpenGL
        v = normalized(-hits.position) if light_model.local_viewer else 0 * v + columns((0, 0, 1))
    ambient = material.ambient * columns(light_model.ambient[:3])
    diffuse, specular = np.zeros_like(ambient), np.zeros_like(ambient)
    for lamp in style.lamps:
        terms = light_terms(hits.position, hits.n, v, material, lamp.light, style.model)
        share = lamp_share(hits, lamp, terms, dice, path, depth)[0] if world.settings.shadows else 1
        ambient += columns(terms.ambient)
        diffuse += share * columns(terms.diffuse)
        specular += share * columns(terms.specular)
    return Lit(ambient, diffuse, specular)


# Light from a glowing surface can be found in two ways: by aiming a ray at it, which suits a small
# one, or by a bounce that happens on it, which suits a large or a near one. Both are done, and
# each counts by how likely it was to find that light. The two shares add up to 1.


def share_of(mine: Array, other: Array) -> Array:
    """Veach's power heuristic, for the densities of the two ways."""
    return 1 / (1 + np.minimum(other / np.maximum(mine, 1e-12), 1e12) ** 2)


def aiming_density(source: Hits, distance: Array) -> Array:
    """How likely aiming was to choose the direction in which `source` is seen."""
    slant = np.maximum(-dot(source.side, source.direction), 1e-6)
    return np.minimum(
        rows(source.world.source_density, source.triangle) * distance**2 / slant, 1e20
    )


def from_glowing(hits: Hits, dice: Dice, path: Array, depth: int) -> Array:
    """What the hits scatter of the light from one point of one glowing triangle."""
    world = hits.world
    which, _ = dice.pair(path, depth, GLOWING_FACE)
    triangle = world.sources.take(
        np.searchsorted(world.source_odds, which[:, 0], "right"), mode="clip"
    )
    a, b = (each[:, 0] for each in dice.pair(path, depth, ON_FACE))
    source = Hits(world, triangle, np.sqrt(a) * (1 - b), np.sqrt(a) * b, hits.direction)
    towards = source.position - hits.position
    distance, source.direction = length(towards), normalized(towards)

    bouncing = np.maximum(dot(hits.normal, source.direction), 0) / np.pi
    aiming = np.maximum(aiming_density(source, distance), 1e-12)
    glow = source.glow() * source.gives_light()
    light = hits.albedo * glow * (bouncing / aiming * share_of(aiming, bouncing))
    # Stop short of the source, which would otherwise be in its own way.
    towards = towards + source.step - hits.step
    reach = length(towards) * (bouncing > 0)
    return light * arriving(hits, normalized(towards), reach, None)[0]
