import json
import random

import numpy as np
import pytest

from tests.helpers import SPHERE, refusal, scene_with
from tests.random_scenes import random_scene
from viewer import probe
from viewer.analysis.probe.pixel import Probe
from viewer.analysis.probe.worksheet import worked_text
from viewer.render.picking import pick
from viewer.scene.edit import restyled

SIZE = (400, 300)
TEXTURED_BOUND = 3  # the driver filters a texture with 8-bit weights


@pytest.mark.slow
def test_predictions_match_real_pixels(renderer, mesa):
    gaps, kinds = {False: [], True: []}, set()
    for seed in range(120):
        scene, dice = random_scene(seed, fill_only=True), random.Random(seed)
        is_departure = scene.fog and scene.light_model.separate_specular
        side = "shader" if seed % 3 == 0 or is_departure else "fixed"
        scene = restyled(
            scene, dice.choice(["gouraud", "phong", "flat"]), dice.choice(["blinn", "phong"])
        )
        picture, covered = (
            renderer.picture(scene, SIZE, side),
            np.argwhere(renderer.covered()).tolist(),
        )
        for y, x in dice.sample(covered, min(14, len(covered))):
            result = Probe(scene, x, y, side, picture[y, x], pick(renderer, scene, SIZE, x, y))
            gap = int(abs(np.subtract(result.predicted, picture[y, x].tolist())).max())
            gaps[result.hit.part.texture is not None].append((gap, seed, x, y))
            traits = {"back": result.hit.is_back and scene.light_model.two_side, "fog": scene.fog}
            traits |= {"clipped": scene.camera.near > 1, "parallel": scene.camera.ortho_height}
            kinds |= {name for name, is_so in traits.items() if is_so}
    assert len(gaps[False]) >= 1000 and len(gaps[True]) >= 100 and len(kinds) == 4
    assert [each for each in gaps[False] if each[0] > 1] == []
    assert [each for each in gaps[True] if each[0] > TEXTURED_BOUND] == []


def test_the_terms_are_those_of_a_pencil():
    lamp = {"position": [0, 3, 4, 1], "linear_attenuation": 0.2, "ambient": 0.1}
    changes = {"lights.0": lamp, "shader.shading": "phong", "objects.0.material": "m"}
    scene = scene_with(changes | {"materials.m": {"specular": 1, "shininess": 2}})
    data = json.loads(json.dumps(probe(scene, 4, 4, (9, 9), "shader").as_json()))
    (terms,) = data["points"][0]["lights"]
    wanted = {"distance": 5, "attenuation": 0.5, "n_dot_l": 0.8, "n_dot_h": 0.9**0.5, "spot": 1}
    assert {key: terms[key] for key in wanted} == pytest.approx(wanted, abs=1e-5)
    assert [terms[key][0] for key in ("ambient", "diffuse", "specular")] == pytest.approx(
        [0.01, 0.32, 0.45]
    )
    assert (data["object"], data["predicted"]) == ("it", [209] * 3)  # 0.04 + the three, times 255


def test_eight_lights_stay_readable():
    lights = [{"position": [0, 1, 3 - n * 2, 0], "diffuse": 0.1} for n in range(8)]
    lines = worked_text(probe(scene_with({"lights": lights}, SPHERE), 400, 300)).split("\n")
    assert sum("adds nothing: N·L is -" in line for line in lines) == 6
    assert len(lines) < 45 and max(map(len, lines)) < 130 and lines[-1].startswith("Predicted")


def test_the_background_and_the_outside():
    result = probe(scene_with({"background": 0.2}), 0, 0)
    assert (result.object, result.pixel, result.predicted) == (None, (51,) * 3, (51,) * 3)
    assert "this is the background" in worked_text(result)
    assert "X takes 0 to 799" in refusal(probe, scene_with(), 800, 0)


@pytest.mark.parametrize("mode", ["line", "point"])
def test_lines_and_points_can_be_probed(renderer, mode):
    scene = scene_with({"state.polygon_mode": mode, "objects.0.detail": 3})
    renderer.picture(scene, (60, 60))
    y, x = np.argwhere(renderer.covered())[5].tolist()
    assert probe(scene, x, y, (60, 60)).predicted == (214,) * 3
