import numpy as np
import pytest

from tests.helpers import SPHERE, assert_same, scene_with
from viewer import load_scene, render_scene
from viewer.geometry.vectors import dot, unit
from viewer.lighting import reflectance
from viewer.lighting.eye_space import surface
from viewer.lighting.raster import reference_picture
from viewer.scene.parts import isolate
from viewer.scene.table import MODEL, SHADING, Material

L, V = unit(np.random.default_rng(1).uniform((-1, -1, 0.05), 1, (2, 200, 3)))  # above the surface
N = np.tile([0.0, 0, 1], (200, 1))
ROUGH = Material(roughness=0.4, roughness_across=0.15, fresnel=(0.9, 0.5, 0.3, 1))


@pytest.mark.parametrize(
    "brdf",
    [
        lambda l, v: reflectance.cook_torrance(N, l, v, surface(ROUGH)),
        lambda l, v: reflectance.cook_torrance(N, l, v, surface(Material(distribution="gaussian"))),
        lambda l, v: reflectance.ward(N, l, v, surface(ROUGH)),
        lambda l, v: reflectance.oren_nayar(N, l, v, 0.6),
    ],
)
def test_reciprocity(brdf):
    assert brdf(L, V) == pytest.approx(brdf(V, L)) and np.ptp(brdf(L, V)) > 0.05


def test_oren_nayar_at_no_roughness_is_lambert():
    assert reflectance.oren_nayar(N, L, V, 0) == pytest.approx(1)


def test_oren_nayar_is_the_formula_in_angles():
    angles = np.arccos([L[:, 2], V[:, 2]])
    azimuth = np.arctan2(L[:, 1], L[:, 0]) - np.arctan2(V[:, 1], V[:, 0])
    backwards = np.cos(azimuth).clip(0) * np.sin(angles.max(axis=0)) * np.tan(angles.min(axis=0))
    wanted = 1 - 0.5 / 1.33 + 0.45 / 1.09 * backwards
    assert reflectance.oren_nayar(N, L, V, 1)[:, 0] == pytest.approx(wanted)


def test_fresnel_head_on_at_brewsters_angle_and_grazing():
    copper = np.array([0.95, 0.55, 0.36])
    assert reflectance.fresnel(copper, 1.0) == pytest.approx(copper)
    assert reflectance.fresnel(copper, 1e-7) == pytest.approx(1, abs=1e-3)
    # Glass, n = 1.5: at Brewster's angle one polarisation is gone, and the other gives this.
    wanted = ((1.5**2 - 1) / (1.5**2 + 1)) ** 2 / 2
    assert reflectance.fresnel(np.array(0.04), np.cos(np.arctan(1.5))) == pytest.approx(wanted)


@pytest.mark.parametrize("m", [0.1, 0.5])
def test_beckmanns_facets_cover_the_surface_once(m):
    angle = (np.arange(20000) + 0.5) * (step := np.pi / 2 / 20000)
    projected = reflectance.slopes(np.cos(angle), m, False) * np.cos(angle)
    assert (projected * 2 * np.pi * np.sin(angle) * step).sum() == pytest.approx(1, abs=1e-3)


def test_the_mirror_direction_keeps_its_angle():
    assert dot(reflectance.mirror(N, L), N) == pytest.approx(dot(L, N))


@pytest.mark.parametrize("distribution", ["beckmann", "gaussian"])
@pytest.mark.parametrize("shading", SHADING.words)
@pytest.mark.parametrize("model", MODEL.words)
def test_glsl_agrees_with_numpy(model, shading, distribution):
    material = {"specular": 0.4, "shininess": 9, "roughness": 0.4, "roughness_across": 0.2}
    changes = {
        "camera": {"eye": [0.21, 0.33, 2.1], "fov": 30},  # the ball fills the picture
        "light_model.local_viewer": True,
        "lights.0.position": [2, 1, 2, 1],
        "materials.m": material | {"fresnel": [0.9, 0.5, 0.1], "distribution": distribution},
        "objects.0": {"material": "m", "detail": 12},
        "shader": {"model": model, "shading": shading},
    }
    scene = scene_with(changes, SPHERE)
    drawn, reference = (
        render_scene(scene, (24, 24), "shader"),
        reference_picture(scene, (24, 24), True),
    )
    assert_same(drawn, reference)


def test_a_metals_highlight_is_coloured_and_a_plastics_is_white():
    highlights = render_scene(isolate(load_scene("copper"), "specular"), (320, 240), "shader")
    added = (highlights.astype(int) - highlights[0, 0]).clip(0)
    metal, plastic = (half.sum(axis=(0, 1)) for half in np.hsplit(added, 2))
    assert metal[0] > 2 * metal[2] and plastic[0] < 1.3 * plastic[2]
