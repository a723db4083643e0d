"""Expected values from piglit, Mesa's test suite, at its tolerance of 0.01."""

import numpy as np
import pytest

from tests.helpers import scene_with
from viewer import render_scene
from viewer.lighting.raster import reference_picture

TWO_SIDED = {
    "light_model.two_side": True,
    "materials": {"f": {"ambient_and_diffuse": [0, 1, 0]}, "b": {"ambient_and_diffuse": [0, 0, 1]}},
    "objects.0.material": "f",
    "objects.0.back_material": "b",
}
REVERSED = {"objects.0.front_face": "cw", "objects.0.normals": "flipped"}
SEPARATE = {
    "light_model.color_control": "separate_specular_color",
    "materials.f.specular": [1, 0, 0],
    "materials.b.specular": [1, 0, 0],
    "objects.0.texture": "checker",  # the centre is moved to the middle of a white square
    "objects.0.translate": [-0.125, -0.125, 0],
}
SPOTS = [
    ((-1, 0, 0), 44, 1, (1, 0, 0)),
    ((0, 1, 0), 60, 0, (0, 1, 0)),
    ((1, 0, 0), 44, 5, (0, 0, 1)),
]


def material(**keys):
    return {"materials.m": keys, "objects.0.material": "m"}


def spot_case(x, y):
    """A small square at (x, y), with the camera over it."""
    keys = ("spot_direction", "spot_cutoff", "spot_exponent", "ambient")
    lights = [dict(zip(keys, spot, strict=True), position=[15, 15, 0, 1]) for spot in SPOTS]
    place = {"objects.0.translate": [x, y, 0], "objects.0.scale": [0.05, 0.05, 1]}
    camera = {"camera": {"eye": [x, y, 1], "target": [x, y, 0], "fov": 2}}
    return material(ambient=1, diffuse=0) | {"lights": lights} | place | camera


def fog_case(depth, **fog):
    camera = {"eye": [0, 0, 0], "target": [0, 0, -1], "ortho_height": 1, "near": -1, "far": 1}
    black = {"objects.0.color": 0, "state.lighting": False, "objects.0.translate": [0, 0, -depth]}
    return black | {"camera": camera, "fog": fog | {"color": 1}}


CASES = {
    "spot left": (spot_case(0, 15), (1, 0.2, 0.2)),
    "spot right": (spot_case(30, 15), (0.2, 0.2, 1)),
    "spot above": (spot_case(15, 30), (0.2, 1, 0.2)),
    "spot below": (spot_case(15, 0), (0.2, 0.2, 0.2)),
    "infinite spot": (
        material(ambient=1, diffuse=0)
        | {
            "light_model.ambient": 0,
            "lights.0": {
                "position": [0, 0, -1, 0],
                "spot_direction": [0.866025404, 0, 0.5],
                "spot_cutoff": 89,
                "spot_exponent": 1,
                "ambient": [1, 0, 0],
            },
        },
        (0.5, 0, 0),
    ),
    "rescale": (
        material(ambient=0, diffuse=1)
        | {"objects.0.scale": 100, "state.rescale_normal": True, "lights.0.diffuse": [0.01, 1, 0]},
        (0.01, 1, 0),
    ),
    "front": (TWO_SIDED, (0, 1, 0)),
    "back": (TWO_SIDED | REVERSED, (0, 0, 1)),
    "front, separate specular": (TWO_SIDED | SEPARATE, (1, 1, 0)),
    "back, separate specular": (TWO_SIDED | REVERSED | SEPARATE, (1, 0, 1)),
    "colour array": (
        {
            "lights.0.ambient": 1,
            "light_model.ambient": 0,
            "objects.0.color_material": "ambient_and_diffuse",
            "objects.0.height_colors": [[0, 0.4, 0]] * 2,
        },
        (0, 0.8, 0),
    ),
}
FOG = {
    "linear": (0, 0.2, 0.4, 0.6, 0.8),
    "exp": (0, 0.330, 0.551, 0.699, 0.798),
    "exp2": (0, 0.148, 0.473, 0.763, 0.923),
}
for mode, levels in FOG.items():
    for depth, level in zip(FOG["linear"], levels, strict=True):
        CASES[f"{mode} fog at {depth}"] = fog_case(depth, mode=mode, density=2), (level,) * 3


@pytest.mark.parametrize("witness", ["fixed", "shader", "numpy"])
@pytest.mark.parametrize("name", CASES)
def test_published_value(name, witness):
    changes, wanted = CASES[name]
    scene, size = scene_with(changes), (9, 9)
    picture = (
        reference_picture(scene, size) if witness == "numpy" else render_scene(scene, size, witness)
    )
    assert picture[4, 4] / 255 == pytest.approx(np.array(wanted), abs=0.01)
