"""Wax: light goes in at one place, wanders about, and comes out at another.

This is a short random walk, and no measured material. It scatters alike in all directions, does
not bend at the surface and absorbs nothing. A walk that has not come out after MOST_STEPS is
counted where it went in, so a thick part looks matte, and no light is lost.
"""

import numpy as np

from viewer.geometry.vectors import Array, dot
from viewer.tracing.hits import Hits, hits_of
from viewer.tracing.rays import (
    WALK_LENGTH,
    WALK_WAY,
    Dice,
    above,
    any_direction,
    brightest,
    matte_direction,
    rows,
)

MOST_STEPS = 24


def walked(hits: Hits, dice: Dice, path: Array, depth: int) -> tuple[Hits, Array]:
    """Where the light that is seen at `hits` went in, and the colour that it took on inside."""
    world, scatter = hits.world, hits.of_face(hits.world.scatter_distance)
    triangle, u, v, facing = (
        each.copy("F") for each in (hits.triangle, hits.u, hits.v, hits.direction)
    )
    going = np.flatnonzero(scatter)
    place = rows(hits.position - hits.step, going)
    way = -matte_direction(rows(hits.normal, going), *dice.pair(path[going], depth, WALK_WAY, 0))
    way = above(way, -rows(hits.side, going))
    for step in range(1, MOST_STEPS + 1):
        chance, _ = dice.pair(path[going], depth, WALK_LENGTH, step)
        stride = -scatter[going] * np.log1p(-chance)  # on average, scatter_distance
        met, wall = hits_of(world, world.intersector.first(place, way, stride), way)
        is_out = wall.part == hits.part[going[met]]
        out = going[met[is_out]]
        triangle[out], u[out], v[out] = wall.triangle[is_out], wall.u[is_out], wall.v[is_out]
        facing[out] = -wall.direction[is_out]  # so that the wall is seen from outside
        inside = np.delete(np.arange(len(going)), met)
        going, place = going[inside], rows(place + stride * way, inside)
        if not len(going):
            break
        way = any_direction(*dice.pair(path[going], depth, WALK_WAY, step))
    entry = Hits(world, triangle, u, v, facing)
    # Light that has gone right through takes the material's hue a second time.
    hue = hits.albedo / np.maximum(brightest(hits.albedo), 1e-9)
    through = np.clip(1 - dot(hits.normal, entry.normal), 0, 1) * (scatter > 0)
    return entry, 1 + through * (hue - 1)
