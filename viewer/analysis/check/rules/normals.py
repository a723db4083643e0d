"""Normals that are missing, point the wrong way, or have the wrong length."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.check.finding import Finding, about, on_object, tidy
from viewer.analysis.check.rules.lights import is_shaded_by
from viewer.analysis.check.survey import Patch, Survey, main_sides
from viewer.geometry.mesh import encloses
from viewer.geometry.normals import tilt_of
from viewer.geometry.vectors import Array, dot, length

VISIBLE = 4 / 255  # a smaller change of colour is not worth a finding
ALONG = 0.25  # the share of an object on which normals may lie along it
SEND_NORMALS = "a glNormal3f for each vertex"


def spread(patch: Patch) -> float:
    return tilt_of(patch.part.mesh)


def is_seen_from_outside(survey: Survey, patch: Patch) -> bool:
    """Whether all that is seen of it is the outside of a solid."""
    part, near = patch.part, survey.scene.camera.near
    hides_its_back = part.state.depth_test and part.state.depth_mask
    if not (patch.is_solid and hides_its_back) or part.state.cull_face != "none":
        return False
    vertices = survey.vertices(part)
    is_cut_open = -vertices[:, 2].max() < near and not survey.scene.camera.projection
    return not is_cut_open and (
        near < 0 or not encloses(vertices, part.mesh.triangles, np.zeros(3))
    )


def needing_normals(patches: list[Patch]) -> list[Patch]:
    return [x for x in patches if any(is_shaded_by(x, light) for light in x.scene.lights)]


def missing_normals(survey: Survey) -> Iterator[Finding]:
    for patch in main_sides(needing_normals(survey.lit)):
        part = patch.part
        if part.mesh.normals is None:
            # A flat sheet that faces +z is lit rightly by the normal that OpenGL starts with.
            tilt = tilt_of(part.mesh, np.array([0, 0, 1]))
            if tilt < 5:
                continue
            predicate = (
                f"sends no normals, so every vertex has (0, 0, 1), up to {tilt:.0f}° from its "
                "face's. It is lit as one flat sheet."
            )
        elif (part.mesh.normals == part.mesh.normals[0]).all() and spread(patch) > 30:
            predicate = (
                f"has the one normal {tidy(part.mesh.normals[0])} at every vertex, though its "
                f"faces turn by {spread(patch):.0f}°. It is lit as one flat sheet."
            )
            yield about(
                part, "missing-normals", predicate, on_object(part, normals="face"), SEND_NORMALS
            )
            continue
        elif (length(patch.by_vertex.n) < 1e-12).mean() > (0.2 if survey.frame else 0):
            predicate = "has normals of length 0, which catch no light."
        else:
            continue
        made = "face" if part.source.loaded_vertices and part.mesh.normals is not None else "smooth"
        yield about(part, "missing-normals", predicate, on_object(part, normals=made), SEND_NORMALS)


def lies_along(patch: Patch) -> Array:
    """At each sample, whether the normal is over 63° from straight out of its face, or in."""
    return abs(dot(patch.n, patch.face_normals)) < 0.45


def flipped_normals(survey: Survey) -> Iterator[Finding]:
    for patch in main_sides(needing_normals(survey.receivers)):
        part, share = patch.part, float((patch.facing < 0).mean())
        normals = part.source.normals
        # The back of an open surface rightly has normals that point away.
        if share < 0.8 or part.mesh.normals is None or lies_along(patch).mean() > ALONG:
            continue
        if (
            patch.fragments.is_back
            and normals != "flipped"
            and not is_seen_from_outside(survey, patch)
        ):
            continue
        if isinstance(normals, str):
            mended: object = "flipped" if normals == "smooth" else "smooth"
        else:
            mended = tuple(tidy(np.negative(normal), 9) for normal in normals)
        predicate = (
            f"has normals that point into it on {share:.0%} of what is seen, so N·L has the wrong "
            "sign and the side that faces a light is dark."
        )
        edits = on_object(part, normals=mended)
        yield about(part, "flipped-normals", predicate, edits, "glNormal3f(-x, -y, -z)")


def wrong_normals(survey: Survey) -> Iterator[Finding]:
    """Smooth normals lean by up to 55° at a cube's corner. These lie along the surface, or point
    in on some faces and out on others."""
    by_object: dict[int, list[Patch]] = {}
    for patch in needing_normals(survey.receivers):
        if patch.part.mesh.normals is not None and patch.part.source.vertices:
            by_object.setdefault(patch.part.index, []).append(patch)
    for patches in by_object.values():
        count, part = sum(map(len, patches)), patches[0].part
        if count < 30 or len(part.mesh.triangles) < 2:  # one triangle is an experiment
            continue
        cosines = np.concatenate([abs(dot(p.n, p.face_normals)) for p in patches])
        along = np.concatenate(list(map(lies_along, patches)))
        if (share := float(along.mean())) > ALONG:
            angle = np.degrees(np.arccos(cosines[along].mean()))
            wrong = f"are about {angle:.0f}° from straight out of the surface"
        else:
            share = sum(int((p.facing < -0.25).sum()) for p in patches) / count
            if share < 0.1 or not is_seen_from_outside(survey, patches[0]):
                continue
            wrong = "point into it"
        predicate = (
            f"has normals that {wrong} on {share:.0%} of what is seen, so the light falls wrongly."
        )
        fix = "a glNormal3f that is at right angles to the face and points out: (b - a) x (c - a)"
        yield about(part, "wrong-normals", predicate, on_object(part, normals="face"), fix)


def wrong_lengths(survey: Survey) -> Iterator[tuple[Patch, str, bool]]:
    """Where the normals' length shows: the patch, that length, and whether the scale is uneven."""
    for patch in main_sides(survey.lit):
        lengths = length(patch.by_vertex.n)
        if abs(lengths - 1).max() < 0.01:
            continue
        change = patch.with_state(normalize=True).by_vertex.color - patch.by_vertex.color
        if abs(change).max() >= VISIBLE:
            span = " to ".join(dict.fromkeys(f"{n:.3g}" for n in (lengths.min(), lengths.max())))
            stretches = np.linalg.svd(patch.part.matrix[:3, :3], compute_uv=False)
            yield patch, span, bool(stretches[0] > 1.001 * stretches[2])


def scale_text(patch: Patch) -> str:
    scale = tidy(length(patch.part.matrix[:3, :3].T))
    return f"{scale[0]:g}" if len(set(scale)) == 1 else str(scale)


def normalize_it(patch: Patch, code: str, predicate: str) -> Finding:
    edits = on_object(patch.part, normalize=True)
    return about(patch.part, code, predicate, edits, "glEnable(GL_NORMALIZE)")


def rescale_nonuniform(survey: Survey) -> Iterator[Finding]:
    for patch, span, is_uneven in wrong_lengths(survey):
        if is_uneven and patch.part.state.rescale_normal:
            predicate = (
                f"is scaled by {scale_text(patch)}. GL_RESCALE_NORMAL undoes only a uniform "
                f"scale, so its normals are {span} long."
            )
            yield normalize_it(patch, "rescale-nonuniform", predicate)


def unnormalized_normals(survey: Survey) -> Iterator[Finding]:
    for patch, span, _ in wrong_lengths(survey):
        scale = scale_text(patch)
        cause = "sends normals that" if scale == "1" else f"is scaled by {scale}, so its normals"
        predicate = f"{cause} are {span} long, and it gets {span} times the diffuse light."
        yield normalize_it(patch, "unnormalized-normals", predicate)
