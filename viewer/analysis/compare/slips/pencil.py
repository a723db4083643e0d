"""The slips of someone who works one pixel out by hand."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.compare.slips.arrays import positive, unit
from viewer.analysis.compare.slips.equation import Equation, Formula
from viewer.analysis.compare.slips.samples import gather
from viewer.analysis.compare.slips.slip import slip
from viewer.analysis.compare.slips.tables import lights, terms, vectors
from viewer.geometry.vectors import Array
from viewer.lighting.eye_space import part_surface
from viewer.lighting.pipeline import Fragments
from viewer.lighting.reflectance import reflect
from viewer.scene.layers import seen_by
from viewer.scene.table import Scene
from viewer.scene.view import DEFAULT_SIZE

SITES = {"gouraud": "vertex", "flat": "face", "phong": "pixel"}
PENCIL_SLIPS = (
    vectors.PHONG_SPECULAR,
    *terms.MISSING_TERMS,
    lights.ATTENUATION[0],
    *lights.SPOT[:2],
    slip(
        "always-normalize",
        "N is taken to be 1 long. Is it?",
        vertex_normal=lambda e: unit(e.eye_normal),
    ),
)


def pencil_results(
    scene: Scene, hit: Fragments, shading: str, model: str
) -> Iterator[tuple[str, Array]]:
    """For each slip, its message and the levels of red, green and blue that it gives at `hit`."""
    samples = gather(scene, DEFAULT_SIZE, [hit])
    style: dict[str, Formula] = {"shading": lambda e: SITES[shading]}
    if model != "blinn":
        modelview = hit.part.modelview(seen_by(scene, hit.part).camera)
        face = "back" if hit.is_back and samples.two_side.any() else "front"
        material = part_surface(hit.part, face, np.ones(3), modelview)

        def reflected(e: Equation, which: int) -> Array:
            directions = np.broadcast_arrays(e.n, e.l, e.v)
            n, l, v = (each.reshape(3, -1).T for each in directions)
            factor = reflect(model, n, l, v, material)[which]
            return factor.T.reshape(-1, *directions[0].shape[1:])

        style["lambert"] = lambda e: positive(e.n_dot_l) * reflected(e, 0)
        style["highlight"] = lambda e: reflected(e, 1)
    for each in PENCIL_SLIPS:
        if model == "blinn" or each is not vectors.PHONG_SPECULAR:
            yield each.message, Equation(samples, {**style, **each.formulas}).levels()[:, 0].round()
