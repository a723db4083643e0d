"""A probe of the traced picture: which lights are blocked, and how much light is indirect."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from viewer.analysis.probe.pixel import Levels, Probe, check_pixel, plain, probe_pixel
from viewer.analysis.probe.sources import sources_of
from viewer.analysis.probe.worksheet import Row, figures, heading, worked_rows
from viewer.analysis.traced.ambient import AmbientFit, fit_ambient
from viewer.analysis.traced.blockers import Reach, reaches
from viewer.geometry.vectors import Array
from viewer.lighting.pipeline import Fragments, to_levels
from viewer.render.renderer import Renderer
from viewer.scene.layers import seen_by
from viewer.scene.table import Scene
from viewer.scene.view import Size
from viewer.terminal import plural
from viewer.tracing.hits import hits_of
from viewer.tracing.picture import camera_rays, summed, trace_picture
from viewer.tracing.rays import ROUND, Dice
from viewer.tracing.transport.paths import DIRECT, INDIRECT
from viewer.tracing.untraced import untraced_objects
from viewer.tracing.world import world_of

FIT_SIDE, FIT_SAMPLES = 64, 128  # the small picture that the best ambient is found from


@dataclass(eq=False, kw_only=True)
class TracedProbe(Probe):
    """`hit` is what the ray through the pixel's centre meets, and `shaded` is the equation there,
    with nothing in the way. The colours are the means of all the pixel's samples."""

    direct: Array
    indirect: Array
    lights: list[Reach] = field(default_factory=list)
    ambient_fit: AmbientFit | None = None
    covering: str | None = None  # an object that OpenGL draws over this pixel

    @property
    def style(self) -> tuple[str, str]:
        return "phong", self.hit.part.model if self.hit else "blinn"

    @property
    def predicted(self) -> Levels:
        return tuple(to_levels(self.direct + self.indirect).tolist())

    @property
    def indirect_share(self) -> float:
        whole = float((self.direct + self.indirect).sum())
        return float(self.indirect.sum()) / whole if whole > 0 else 0.0

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | {
            "direct": plain(self.direct),
            "indirect": plain(self.indirect),
            "indirect_share": round(self.indirect_share, 4),
            "shadows": [each.as_json() for each in self.lights],
            "best_ambient": self.ambient_fit and self.ambient_fit.as_json(),
            "covered_by": self.covering,
        }


def probe_traced(scene: Scene, size: Size, x: int, y: int) -> TracedProbe:
    """Needs no OpenGL, and so knows nothing of what OpenGL draws over the picture."""
    check_pixel(size, x, y)
    world, settings, pixel = world_of(scene), scene.traced, y * size[0] + x
    total = summed(world, size, range(pixel, pixel + 1), range(settings.samples))
    direct, indirect = (total[:, kind, 0] / settings.samples for kind in (DIRECT, INDIRECT))
    levels = tuple(to_levels(direct + indirect).tolist())
    probe = TracedProbe(scene, x, y, "traced", levels, None, direct=direct, indirect=indirect)

    # The ray through the centre, many times over, so that each can aim at another part of a lamp.
    path, pixels = np.arange(ROUND), np.full(ROUND, pixel)
    centred = Dice(replace(settings, samples=1), pixels, path)
    rays, found = camera_rays(world, size, pixels, centred)
    _, hits = hits_of(world, found, rays.direction)
    if len(hits):
        part, u, v = world.parts[hits.part[0]], float(hits.u[0]), float(hits.v[0])
        triangle = hits.triangle[:1] - np.searchsorted(world.part, hits.part[0])
        probe.hit = Fragments(
            part, triangle, np.array([[1 - u - v, u, v]]), bool(hits.is_back[0, 0])
        )
        probe.scene = seen_by(scene, part)
        probe.lights = reaches(hits, Dice(replace(settings, samples=ROUND), pixels, path), path)
    probe.sources = sources_of(scene, probe.hit)
    return probe


def probe_traced_in_full(
    renderer: Renderer, scene: Scene, size: Size, x: int, y: int
) -> TracedProbe:
    """Also with what is drawn over the pixel, and with the best ambient for the whole picture."""
    probe = probe_traced(scene, size, x, y)
    if left_out := untraced_objects(scene):
        picture = np.broadcast_to(probe.pixel, (size[1], size[0], 3))
        probe.pixel = tuple(renderer.with_untraced(scene, size, picture)[y, x].tolist())
        drawn = probe_pixel(renderer, scene, size, x, y, "fixed").hit
        probe.covering = drawn.part.name if drawn and drawn.part.index in left_out else None
    if scene.traced.bounces:
        width, height = (max(1, round(side * FIT_SIDE / max(size))) for side in size)
        settings = replace(scene.traced, samples=FIT_SAMPLES)
        probe.ambient_fit = fit_ambient(
            trace_picture(replace(scene, traced=settings), (width, height))
        )
    return probe


def traced_heading(probe: TracedProbe) -> str:
    return f"Pixel ({probe.x}, {probe.y}), traced:{heading(probe).partition(':')[2]}"


def traced_sentences(probe: TracedProbe) -> list[str]:
    """What the rays found, to follow the equation."""
    settings, said = probe.scene.traced, [each.as_text() for each in probe.lights]
    if not settings.shadows:
        said = ["Shadows are off, so no light is blocked."]
    if probe.hit:
        is_back = probe.hit.is_back and probe.scene.light_model.two_side
        material = probe.hit.part.back if is_back else probe.hit.part.front
        for verb, share in (("mirrors", material.mirror), ("refracts", material.transparency)):
            if max(share[:3]):
                said.append(f"The surface {verb} up to {max(share[:3]):.0%} of what it shows.")
        if material.scatter_distance:
            said.append("The diffuse light comes from under the surface, and went in nearby.")
    kind = "light that has bounced" if settings.bounces else "here, OpenGL's ambient terms"
    said.append(f"{probe.indirect_share:.0%} of the light is indirect ({kind}).")
    if probe.covering:
        said.append(f'OpenGL draws "{probe.covering}" over this pixel; that is not traced.')
    said.append(f"The traced pixel is {probe.pixel}.")
    if probe.ambient_fit:
        said.append(
            f"{probe.ambient_fit.as_text()} That is for the whole view, from a small picture."
        )
    return said


def traced_rows(probe: TracedProbe) -> Iterator[Row]:
    """The equation as OpenGL would work it per pixel, and then what the rays change."""
    for row in worked_rows(probe):
        yield replace(row, formula="with no rays") if row.label == "colour" else row
    samples = probe.scene.traced.samples
    yield Row(f"Traced, as the mean of {plural(samples, 'sample')}")
    yield Row("direct", [figures(probe.direct)], "emission, and light straight from a source")
    has_bounces = probe.scene.traced.bounces
    indirect = "by way of other surfaces, in place of ambient" if has_bounces else "ambient"
    yield Row("indirect", [figures(probe.indirect)], indirect)
    yield Row("sum", [figures(probe.direct + probe.indirect)], "times 255 is the pixel")
    yield from map(Row, traced_sentences(probe))
