"""Things that are not seen, or are seen from the wrong side."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from viewer.analysis.check.finding import Edits, Finding, about, on_object, switch_edit, tidy
from viewer.analysis.check.survey import Patch, Survey, main_sides
from viewer.geometry.matrices import transform
from viewer.geometry.mesh import encloses
from viewer.geometry.vectors import Array, length, unit
from viewer.lighting.raster import to_pixel_space, triangles_near
from viewer.scene.parts import Part
from viewer.scene.table import Scene
from viewer.scene.view import Size, view_matrix

FEW_OBJECTS = 10  # in a larger scene it is normal for some to be off to the side
MOSTLY = 0.8


def framing(survey: Survey, turn: bool) -> tuple[Edits, str]:
    """A camera that sees every object. `turn` moves it round, to see what is edge on."""
    camera = survey.scene.camera
    points = np.concatenate([transform(p.matrix, p.mesh.positions)[:, :3] for p in survey.parts])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = max(float(length(points - centre).max()), 1e-6)
    back = unit(np.array([0.6 * turn, 0.6 * turn, 1]) @ view_matrix(camera)[:3, :3])
    distance = 1.2 * radius / math.sin(math.radians(camera.fov / 2))
    digits = 3 + max(0, math.ceil(math.log10(1 + abs(centre).max() / radius)))
    eye, target = tidy(centre + back * distance, digits), tidy(centre, digits)
    values: dict[str, object] = {"eye": eye, "target": target}
    if not camera.near < distance - radius < distance + radius < camera.far:
        values["near"], values["far"] = tidy([(distance - radius) / 4, (distance + radius) * 2])
    if camera.ortho_height is not None:
        values["ortho_height"] = tidy(2.4 * radius)[0]
    numbers = ", ".join(f"{n:g}" for n in (*eye, *target, *camera.up))
    return {("camera", key): value for key, value in values.items()}, f"gluLookAt({numbers})"


def deeper(survey: Survey, part: Part, depth: Array) -> tuple[Edits, str] | None:
    """Near and far planes that bring a part into view, if those are enough."""
    scene, camera = survey.scene, survey.scene.camera
    near, far = tidy([min(camera.near, depth.min() / 2), max(camera.far, depth.max() * 2)], 2)
    moved = replace(scene, camera=replace(camera, near=near, far=far))
    if depth.min() <= 0 or not in_frustum(moved, part, survey.size):
        return None
    span = np.ptp(survey.vertices(part), axis=0).max()
    if camera.ortho_height is None and span < 0.05 * depth.min():
        return None  # it would be a speck: the camera has to come closer
    function = "glFrustum" if camera.ortho_height is None else "glOrtho"
    planes = {key: n for key, n in (("near", near), ("far", far)) if n != getattr(camera, key)}
    return {("camera", key): n for key, n in planes.items()}, f"{function}(..., {near:g}, {far:g})"


def out_of_view(survey: Survey) -> Iterator[Finding]:
    scene, camera = survey.scene, survey.scene.camera
    if survey.layer is not None or (scene.objects and not survey.parts):
        return  # a layer may have a camera for a purpose of its own
    if not survey.parts:
        message = "The scene has no objects, so there is only the background."
        yield Finding("out-of-view", "the scene", message, {("objects", 0): {}}, "drawing a sphere")
        return
    seen = {patch.part.index: patch for patch in main_sides(survey.unculled)}
    for index in dict.fromkeys(part.index for part in survey.parts):
        if index in seen:
            if is_around_camera(survey, seen[index]):
                predicate = "is all round the camera, which sees only its inside."
                yield about(seen[index].part, "out-of-view", predicate, *framing(survey, False))
            continue
        if seen and len(scene.objects) > FEW_OBJECTS:
            continue
        parts = [part for part in survey.parts if part.index == index]
        is_in_frustum = any(in_frustum(scene, part, survey.size) for part in parts)
        if is_in_frustum and (seen or parts[0].mesh.corners < 3 or scene.layers):
            continue  # it is hidden by another, or very small, or lines
        depth = -np.concatenate([survey.vertices(part)[:, 2] for part in parts])
        if is_in_frustum and encloses(
            survey.vertices(parts[0]), parts[0].mesh.triangles, np.zeros(3)
        ):
            predicate = "is all round the camera, and nearer than the near plane."
        elif is_in_frustum:
            predicate = "covers no pixel: it is edge on to the camera, or too small."
        elif depth.max() <= 0:
            predicate = f"is {-depth.max():.3g} behind the camera."
        elif depth.min() > camera.far:
            predicate = f"is {depth.min():.3g} away, beyond the far plane at {camera.far:g}."
        elif depth.max() < camera.near:
            predicate = f"ends {depth.max():.3g} away, before the near plane at {camera.near:g}."
        else:
            predicate = f"at {tidy(parts[0].matrix[:3, 3])} is outside the picture's edges."
        fix = not is_in_frustum and deeper(survey, parts[0], depth)
        yield about(parts[0], "out-of-view", predicate, *(fix or framing(survey, is_in_frustum)))
        if not seen:
            return  # one new camera mends them all


def in_frustum(scene: Scene, part: Part, size: Size) -> bool:
    points, (width, height) = to_pixel_space(scene, part, size), size
    return len(triangles_near(points, part.mesh.triangles, (0, 0, width - 1, height - 1))) > 0


def is_around_camera(survey: Survey, patch: Patch) -> bool:
    """A room whose normals point inwards is meant to be seen from inside, and does not count."""
    part, camera = patch.part, survey.scene.camera
    if camera.near < 0 or (camera.projection and camera.ortho_height):
        return False  # a parallel view also shows what is behind the eye
    looks_away = part.state.lighting and patch.fragments.is_back and patch.facing.max() < 0
    return bool(looks_away) and encloses(survey.vertices(part), part.mesh.triangles, np.zeros(3))


def wrong_winding(survey: Survey) -> Iterator[Finding]:
    """Winding does harm only through culling and two-sided lighting."""
    scene = survey.scene
    for patch in main_sides(survey.unculled):
        part, is_back = patch.part, patch.fragments.is_back
        is_culled = ("back" if is_back else "front") in part.state.cull_face
        if not (is_culled or (patch.is_reversed and part.state.lighting)):
            continue
        share = float(((patch.facing < 0) == patch.is_reversed).mean())  # of normals that face us
        if share > MOSTLY and is_back:
            other = "cw" if part.state.front_face == "ccw" else "ccw"
            way = "anticlockwise" if other == "ccw" else "clockwise"
            result = "culls them" if is_culled else "lights them with the normal reversed"
            predicate = (
                f"shows {share:.0%} of its normals to the camera, but those faces wind "
                f"{way}, so OpenGL takes them for backs and {result}."
            )
            fix = f"glFrontFace(GL_{other.upper()})"
            yield about(part, "wrong-winding", predicate, on_object(part, front_face=other), fix)
        elif is_culled and (share > MOSTLY or not survey.patches):
            side = "back" if is_back else "front"
            predicate = f"turns its {side} faces to the camera, and {side} faces are culled."
            edits = switch_edit(scene, part, "cull_face", "none")
            yield about(part, "wrong-winding", predicate, edits, "glDisable(GL_CULL_FACE)")
