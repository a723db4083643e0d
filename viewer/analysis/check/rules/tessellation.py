"""Light that falls between the vertices, where the fixed pipeline never looks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from viewer.analysis.check.finding import Edits, Finding, about, on_object
from viewer.analysis.check.survey import Patch, Survey
from viewer.errors import SceneError
from viewer.lighting.pipeline import Shaded
from viewer.scene.building.build import triangle_count
from viewer.scene.edit import edit_scene
from viewer.scene.parts import Part

NOTICEABLE = 0.1  # a dimmer peak is not worth a finding
# The share of a term that may go missing. A default sphere loses 0.42 of the sharpest highlight.
ALLOWED = {"diffuse": 0.3, "specular": 0.5}
VISIBLE = 0.04  # ten levels: a fix should leave no larger error than this
MOST_TRIANGLES = 200_000  # that a fix may give one object
ALL_TRIANGLES = 600_000  # and all the objects together


class Loss(NamedTuple):
    severity: float  # above 1 is a finding
    part: Part
    text: str


def gouraud(patch: Patch) -> Shaded:
    """Flat shading loses light on purpose, so the mesh is judged as if it were smooth."""
    is_smooth = patch.part.state.shade_model == "smooth"
    return (patch if is_smooth else patch.with_state(shade_model="smooth")).by_vertex


def losses(patch: Patch) -> Iterator[Loss]:
    """What each light's terms lose by being worked at the vertices: of their peak, or their sum."""
    blended, exact = gouraud(patch), patch.by_pixel
    assert blended.terms and exact.terms
    for at_vertices, at_pixels in zip(blended.terms.lights, exact.terms.lights, strict=True):
        for term, allowed in ALLOWED.items():
            wanted = getattr(at_pixels, term).clip(0, 1).max(axis=1)
            if wanted.max() < NOTICEABLE or (wanted > NOTICEABLE / 2).sum() < 4:
                continue
            got = blended.blend(getattr(at_vertices, term).clip(0, 1)).max(axis=1)
            missing = np.maximum(wanted - got, 0)
            of_peak, of_sum = 1 - got.max() / wanted.max(), missing.sum() / wanted.sum()
            name = f"light {at_pixels.light.number}'s {term} light"
            text = f"{name} reaches {wanted.max():.2f} between them, but only {got.max():.2f} shows"
            if of_sum > of_peak:
                text = f"{of_sum:.0%} of {name} falls between them and is lost"
            if missing.max() > NOTICEABLE:
                yield Loss(max(of_peak, of_sum) / allowed, patch.part, text)


def shows_the_mesh(patch: Patch) -> bool:
    """Whether the light has corners and streaks. It may lose nothing, and still be a hexagon.

    A spotlight's hard edge always has some, until the triangles are too small to see.
    """
    if len(np.unique(patch.fragments.triangle)) > 0.9 * len(patch):
        return False
    blended, exact = gouraud(patch), patch.by_pixel
    assert blended.terms and exact.terms
    error = blended.blend(blended.terms.total.clip(0, 1)) - exact.terms.total.clip(0, 1)
    return bool((abs(error).max(axis=1) > VISIBLE).sum() >= 4)


def telling_patches(survey: Survey) -> list[Patch]:
    """A side that is barely in view does not speak for its object."""
    largest: dict[int, int] = {}
    for patch in survey.receivers:
        largest[patch.part.index] = max(len(patch), largest.get(patch.part.index, 0))
    return [patch for patch in survey.receivers if 4 * len(patch) >= largest[patch.part.index]]


def finer(part: Part) -> Edits:
    """Four times the triangles."""
    obj = part.source
    if obj.mesh or obj.vertices:
        return on_object(part, subdivide=obj.subdivide + 1)
    return on_object(part, detail=obj.detail * 2)


def fine_enough(survey: Survey, coarse: dict[int, Part]) -> dict[int, Edits]:
    """For each object, the change that makes its picture like one that is lit per pixel."""
    fixes = {index: finer(part) for index, part in coarse.items()}
    scene, step = survey.scene, dict(fixes)
    while step:
        try:
            scene = edit_scene(scene, {k: v for each in step.values() for k, v in each.items()})
        except SceneError:
            break
        fixes |= step
        counts = {index: triangle_count(scene.objects[index]) for index in coarse}
        growing = [index for index in step if 4 * counts[index] <= MOST_TRIANGLES]
        if not growing or sum(counts.values()) > ALL_TRIANGLES / 4:
            break
        step = {
            patch.part.index: finer(patch.part)
            for patch in telling_patches(Survey(scene, survey.size))
            if patch.part.index in growing and shows_the_mesh(patch)
        }
    return fixes


def refinement_after(survey: Survey, edits: Edits, part: Part) -> Edits:
    """What `part` needs besides `edits` to show their light well, such as a round pool."""
    try:
        after = Survey(edit_scene(survey.scene, edits), survey.size)
    except SceneError:
        return {}
    patches = [patch for patch in telling_patches(after) if patch.part.index == part.index]
    if not any(map(shows_the_mesh, patches)):
        return {}
    return fine_enough(after, {part.index: part})[part.index]


def coarse_mesh(survey: Survey) -> Iterator[Finding]:
    found = [loss for patch in telling_patches(survey) for loss in losses(patch)]
    found.sort(key=lambda loss: loss.severity)
    worst = {loss.part.index: loss for loss in found if loss.severity > 1}
    fixes = fine_enough(survey, {index: loss.part for index, loss in worst.items()})
    for index, (_, part, text) in sorted(worst.items()):
        predicate = f"is lit only at its {len(part.mesh.positions):,} vertices: {text}."
        gl = "giving glDrawElements more vertices"
        yield about(part, "coarse-mesh", predicate, fixes[index], gl)
