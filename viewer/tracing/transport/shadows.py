"""Shadows: a second ray, from the surface to the light, finds what is in the way."""

import numpy as np

from viewer.geometry.vectors import Array, dot
from viewer.lighting.equation import LightTerms
from viewer.tracing.hits import Hits, hits_of
from viewer.tracing.rays import (
    ON_LAMP,
    Dice,
    above,
    brightest,
    columns,
    normalized,
    on_disc,
    refracted,
    rows,
)
from viewer.tracing.world import Lamp, World

MOST_LAYERS = 24  # of glass that light is followed through
NOTHING = -1  # in place of a part's number


def lamp_share(
    hits: Hits, lamp: Lamp, terms: LightTerms, dice: Dice, path: Array, depth: int
) -> tuple[Array, Array]:
    """The share of a lamp's light that arrives at each hit, and the part that is in the way.

    A lamp with a radius is a ball. Each sample aims at another point of the disc that it shows.
    """
    l, distance = columns(terms.l), columns(terms.distance)
    if lamp.radius and hits.world.settings.samples > 1:
        spread = columns(lamp.radius)  # the tangent of the angle from its middle to its outline
        if not lamp.light.is_directional:
            spread = spread / np.sqrt(np.maximum(distance**2 - lamp.radius**2, 1e-12))
            distance = distance - lamp.radius
        aim = l + spread * on_disc(l, *dice.pair(path, depth, ON_LAMP, lamp.light.number))
        # N·L has already dimmed a low lamp, so the part of it that has set is not taken off again.
        l = above(normalized(aim), hits.n)
    return arriving(hits, l, np.where(shines_on(terms), distance, 0), lamp)


def shines_on(terms: LightTerms) -> Array:
    return (terms.n_dot_l > 0) & (terms.spot > 0)


def arriving(hits: Hits, l: Array, distance: Array, lamp: Lamp | None) -> tuple[Array, Array]:
    """The same for any source, which is `distance` away along `l`."""
    start, reach = hits.position + hits.step, distance * 0.9999 - 2 * dot(hits.step, hits.side)
    share, blocker = passing(hits.world, start, l, reach, lamp)
    # A flat triangle of a smooth mesh may face away from a light that its normals face, and that
    # would show as steps. So where an object shades itself, ask again from the smooth surface.
    if len(again := np.flatnonzero(blocker == hits.part)):
        bulge, l = hits.only(again).bulge(), rows(l, again)
        start, reach = rows(start, again) + bulge, rows(reach, again) - dot(bulge, l)
        share[again], blocker[again] = passing(hits.world, start, l, reach, lamp)
    return share, blocker


def passing(
    world: World, start: Array, l: Array, reach: Array, lamp: Lamp | None
) -> tuple[Array, Array]:
    """A lamp shines out of its bulb, and straight through glass, which dims and colours it."""
    found = world.intersector.first(start, l, reach)
    share, blocker = np.ones_like(start), np.full(len(start), NOTHING)
    if lamp is None or not (lamp.bulbs.any() or world.transparency.any()):
        is_blocked = found.triangle >= 0
        blocker[is_blocked] = world.part[found.triangle[is_blocked]]
        return share * ~is_blocked[:, None], blocker
    going = np.arange(len(start))
    for _ in range(MOST_LAYERS):
        met, hits = hits_of(world, found, l)
        going, is_bulb = going[met], lamp.bulbs[hits.part]
        blocker[going[~is_bulb]] = hits.part[~is_bulb]
        index = hits.of_face(world.refractive_index)
        _, mirrored = refracted(hits.direction, hits.normal, 1 / index)
        through = np.where(is_bulb[:, None], 1, hits.of_face(world.transparency) * (1 - mirrored))
        share[going] *= through
        if not len(on := np.flatnonzero(brightest(through) > 0)):
            return share, blocker
        going, reach = going[on], (reach - found.distance[:, None])[met[on]]
        start, l = rows(hits.position - hits.step, on), rows(hits.direction, on)
        found = world.intersector.first(start, l, reach)
    return share, blocker
