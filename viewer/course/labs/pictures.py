"""Pictures of an exercise that are shown to people. No mark depends on them."""

from dataclasses import replace

import numpy as np

from viewer.course.labs.lab import Exercise
from viewer.geometry.vectors import Array
from viewer.render.renderer import Renderer
from viewer.scene.table import Scene
from viewer.scene.view import Size, pixel_of

MOST_SAMPLES = 16  # of a traced picture: a class's feedback has hundreds of those
RING = 7  # the radius of the mark, in pixels


def quick_picture(scene: Scene, size: Size, side: str, renderer: Renderer) -> Array:
    if side == "traced" and scene.traced.samples > MOST_SAMPLES:
        scene = replace(scene, traced=replace(scene.traced, samples=MOST_SAMPLES))
    return renderer.picture(scene, size, side)


def target_picture(exercise: Exercise, size: Size, renderer: Renderer) -> Array:
    """A prediction's has a ring round the point that is asked about."""
    picture = quick_picture(exercise.target, size, exercise.target_side, renderer)
    if exercise.at:
        x, y = pixel_of(exercise.target.camera, size, exercise.at)
        rows, columns = np.indices(picture.shape[:2]) + 0.5
        from_ring = abs(np.hypot(columns - x, rows - y) - RING)
        picture[from_ring < 2.2] = 0
        picture[from_ring < 1] = 255
    return picture
