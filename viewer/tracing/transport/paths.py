"""Following light backwards from the camera: what a ray sees, and where it goes on."""

from dataclasses import dataclass, replace

import numpy as np

from viewer.geometry.vectors import Array, dot
from viewer.lighting.pipeline import fog_factor
from viewer.lighting.reflectance import mirror
from viewer.tracing.embree import Found
from viewer.tracing.hits import Hits, hits_of
from viewer.tracing.rays import (
    BOUNCE,
    SURVIVAL,
    Dice,
    Rays,
    above,
    brightest,
    columns,
    joined,
    matte_direction,
    normalized,
    refracted,
    rows,
)
from viewer.tracing.transport.lights import Lit, aiming_density, from_glowing, from_lamps, share_of
from viewer.tracing.transport.subsurface import walked
from viewer.tracing.world import World

MOST_MIRRORINGS = 24  # and refractions, along one path
# A ray that weighs less than this may be dropped, by chance. The first is for what the camera sees
# sharply, in mirrors and through glass, and the second for bounced light.
FAINT_IMAGE, FAINT_BOUNCE = 0.01, 0.35
DIRECT, INDIRECT, KA = range(3)


@dataclass(frozen=True)
class Sums:
    """For each of the camera's rays: its direct and indirect light, and the ka that it sees."""

    colors: Array  # (3 channels, 3 kinds, rays)

    def add(self, rays: Rays, kind: int | Array, color: Array) -> None:
        slot = rays.path + np.ravel(kind) * self.colors.shape[2]
        for total, channel in zip(self.colors, (rays.weight * color).T, strict=True):
            np.add.at(total.ravel(), slot, channel)


def trace(world: World, rays: Rays, found: Found, dice: Dice) -> Array:
    """`Sums.colors` for rays from the camera, which have `found` their first surfaces."""
    sums = Sums(np.zeros((3, 3, len(rays)), np.float32))
    met, hits = hits_of(world, found, rays.direction)
    first_met, first_hits = met, hits
    for depth in range(world.settings.bounces + MOST_MIRRORINGS + 2):
        add_background(sums, rays, found, world)
        rays = rays.only(met)
        add_glow(sums, rays, hits, found.distance[met, None])

        may_go_on = np.flatnonzero(rays.bounces <= world.settings.bounces)
        if not len(may_go_on):
            break
        rays, hits = rays.only(may_go_on), hits.only(may_go_on)
        onward = scattered(sums, rays, hits, dice, depth) + mirrored_and_refracted(rays, hits)
        if not onward:
            break
        rays = survivors(joined(onward), dice, depth)
        found = world.intersector.first(rays.origin, rays.direction)
        met, hits = hits_of(world, found, rays.direction)
    add_fog(sums, first_met, first_hits)
    return sums.colors


def add_background(sums: Sums, rays: Rays, found: Found, world: World) -> None:
    """It is a backdrop: it shows in mirrors, but it lights nothing."""
    escaped = np.flatnonzero((found.triangle < 0) & (rays.bounces[:, 0] == 0))
    if len(escaped):
        sums.add(rays.only(escaped), DIRECT, columns(world.scene.background[:3]))


def add_glow(sums: Sums, rays: Rays, hits: Hits, distance: Array) -> None:
    """Emission. It is direct where it is seen, and on the first matte surface that it falls on."""
    at = np.flatnonzero(hits.of_face(hits.world.can_glow))
    if not len(at):
        return
    rays, hits = rays.only(at), hits.only(at)
    is_seen = rays.bounces == 0
    was_aimed_at = rays.density > 0  # by from_glowing, which has taken its share
    share = np.where(was_aimed_at, share_of(rays.density, aiming_density(hits, distance[at])), 1)
    kind = np.where(is_seen | (was_aimed_at & (rays.bounces == 1)), DIRECT, INDIRECT)
    sums.add(rays, kind, (is_seen | hits.gives_light()) * share * hits.glow())


def scattered(sums: Sums, rays: Rays, hits: Hits, dice: Dice, depth: int) -> list[Rays]:
    """Add what the lighting equation gives at the hits. Returns the rays that bounce, if any."""
    world, lit = hits.world, from_lamps(hits, dice, rays.path, depth)
    # Diffuse light leaves a surface where it arrived, unless that is wax.
    entry, tint = hits, columns(1)
    wax = np.flatnonzero(hits.of_face(world.scatter_distance))
    if len(wax):
        entry, tint = walked(hits, dice, rays.path, depth)
        going_in = from_lamps(entry.only(wax), dice, rays.path[wax], depth)
        lit.diffuse[wax] = tint[wax] * going_in.diffuse
    if not world.settings.bounces:
        direct, ambient = as_in_opengl(hits, lit)
        sums.add(rays, DIRECT, direct)
        sums.add(rays, INDIRECT, ambient)  # OpenGL's stand-in for bounced light
        return []

    is_seen, light = rays.bounces == 0, hits.textured(lit.diffuse)
    if is_seen.any():
        # A highlight is for the camera alone. At a bounce, Phong's would make light from nothing.
        highlight = np.where(hits.is_separate, lit.specular, hits.textured(lit.specular))
        light = light + is_seen * highlight
        ka = hits.textured(hits.material("ambient")) * hits.of_face(world.matte)
        sums.add(rays, KA, is_seen * ka)
    if len(world.sources):
        light = light + tint * from_glowing(entry, dice, rays.path, depth)
    sums.add(rays, np.where(is_seen, DIRECT, INDIRECT), light)
    return [bounced(rays, entry, tint, dice, depth)]


def bounced(rays: Rays, hits: Hits, tint: Array, dice: Dice, depth: int) -> Rays:
    """Each ray goes on in one direction, chosen by chance. The samples try many between them."""
    way = matte_direction(hits.normal, *dice.pair(rays.path, depth, BOUNCE))
    # After its last bounce, a ray is still of use if it can find something that glows.
    goes_on = (rays.bounces < hits.world.settings.bounces) | (len(hits.world.sources) > 0)
    return Rays(
        path=rays.path,
        origin=hits.position + hits.step,
        direction=above(way, hits.side),
        weight=rays.weight * hits.albedo * (tint * goes_on),
        bounces=rays.bounces + 1,
        density=np.maximum(dot(way, hits.normal), 1e-6) / np.pi,
    )


def as_in_opengl(hits: Hits, lit: Lit) -> tuple[Array, Array]:
    """Direct and ambient light. The colour is clamped before a texture or a separate highlight."""
    if not (hits.texture or hits.world.is_separate.any()):
        return lit.diffuse + lit.specular, lit.ambient
    emission, apart = hits.material("emission"), lit.specular * hits.is_separate
    direct = emission + lit.diffuse + lit.specular - apart
    direct, whole = direct.clip(0, 1), (direct + lit.ambient).clip(0, 1)
    return hits.textured(direct - emission) + apart.clip(0, 1), hits.textured(whole - direct)


def mirrored_and_refracted(rays: Rays, hits: Hits) -> list[Rays]:
    world = hits.world
    if not len(at := np.flatnonzero(hits.of_face(world.matte) < 1)):
        return []
    rays, hits = replace(rays.only(at), density=np.zeros((len(at), 1), np.float32)), hits.only(at)
    n = np.where(dot(hits.normal, rays.direction) < 0, hits.normal, hits.side)
    index, clear = hits.of_face(world.refractive_index), hits.of_face(world.transparency)
    onward, fresnel = refracted(rays.direction, n, np.where(hits.is_inside, index, 1 / index))
    back = mirror(n, -rays.direction)
    shine = hits.of_face(world.mirror) + fresnel * brightest(clear)
    return [
        replace(
            rays, origin=hits.position + hits.step, direction=above(back, hits.side),
            weight=rays.weight * shine,
        ),
        replace(
            rays, origin=hits.position - hits.step, direction=above(normalized(onward), -hits.side),
            weight=rays.weight * clear * (1 - fresnel),
        ),
    ]  # fmt: skip


def survivors(rays: Rays, dice: Dice, depth: int) -> Rays:
    """Russian roulette: most faint rays are dropped, and the rest weigh more to make up for it."""
    faint = np.where(rays.bounces > 0, np.float32(FAINT_BOUNCE), np.float32(FAINT_IMAGE))
    odds = np.minimum(brightest(rays.weight) / faint, 1)
    at = np.flatnonzero(dice.pair(rays.path, depth, SURVIVAL)[0] < odds)
    rays = rays.only(at)
    return replace(rays, weight=rays.weight / rows(odds, at))


def add_fog(sums: Sums, met: Array, hits: Hits) -> None:
    """As in OpenGL, by the depth of the first surface. Its own colour counts as direct light."""
    for style, at in hits.by_style():
        if fog := style.scene.fog:
            colors, clear = sums.colors[..., met[at]], fog_factor(fog, abs(hits.position[at, 2]))
            if not hits.world.settings.bounces:  # clamped first
                whole = (colors[:, DIRECT] + colors[:, INDIRECT]).clip(0, 1)
                colors[:, DIRECT] = colors[:, DIRECT].clip(0, 1)
                colors[:, INDIRECT] = whole - colors[:, DIRECT]
            colors *= clear
            colors[:, DIRECT] += np.outer(fog.color[:3], 1 - clear)
            sums.colors[..., met[at]] = colors
