"""Against an image: another view, antialiasing, JPEG, and files that cannot be used."""

import numpy as np
import pytest
from PIL import Image

from tests.analysis.compare.helpers import SIZE, codes_against, picture_by
from tests.analysis.compare.slipped import scene_named
from tests.helpers import SPHERE, phonglab, picture_in, refusal, scene_with
from viewer import compare, edit_scene, load_scene, render_scene
from viewer.scene.toml.load import bundled_scenes

SCENE = scene_named("bulb")
BALL = scene_with({"lights.0.position": [1, 2, 2, 0], "objects.0.material": "jade"}, SPHERE)
NO_KD = {"diffuse": "$lambert * $Ld"}


def shifted(scene, right, down):
    """As a window that is cropped elsewhere would show it."""
    return render_scene(
        edit_scene(scene, {"camera.viewport": [right / 160, -down / 120, 1, 1]}), SIZE
    )


def changed(scene, changes):
    return render_scene(edit_scene(scene, changes), SIZE)


def framed(picture):
    return np.pad(picture, ((24, 2), (2, 2), (0, 0)), constant_values=200)


VIEWS = {
    "upside down": (SCENE, lambda: render_scene(SCENE, SIZE)[::-1]),
    "mirrored": (SCENE, lambda: render_scene(SCENE, SIZE)[:, ::-1]),
    "is the first upside down": (BALL, lambda: render_scene(BALL, SIZE)[::-1]),
    "shifted 9 pixels right and 4 pixels up": (SCENE, lambda: shifted(SCENE, 9, -4)),
    "shifted 1 pixel down": (BALL, lambda: shifted(BALL, 0, 1)),
    # tan(22.5°) / tan(30°) = 0.717, and over tan(15°) it is 1.546
    "at another size, 0.7": (BALL, lambda: changed(BALL, {"camera.fov": 60})),
    "at another size, 1.5": (SCENE, lambda: changed(SCENE, {"camera.fov": 30})),
    "0.50 times as large, and shifted 40 pixels left and 30 pixels down": (
        SCENE,
        lambda: changed(SCENE, {"camera.viewport": [0, 0, 0.5, 0.5]}),
    ),
    "1.3": (BALL, lambda: changed(BALL, {"camera.aspect": 1})),
    "background is (255, 255, 255)": (BALL, lambda: changed(BALL, {"background": 1})),
    "The objects themselves match": (SCENE, lambda: changed(SCENE, {"background": 0})),
    "outlines differ": (SCENE, lambda: changed(SCENE, {"camera.eye": [-3, 1, 4]})),
    "another, or the objects are": (SCENE, lambda: render_scene("highlight", SIZE)),
    "bar of 24 pixels": (BALL, lambda: framed(render_scene(BALL, SIZE))),
    "blank": (SCENE, lambda: np.zeros((120, 160, 3), np.uint8)),
}


@pytest.mark.parametrize("said", VIEWS)
def test_another_view_is_described_and_no_lighting_is_blamed(said):
    scene, make = VIEWS[said]
    (cause,) = compare(scene, against=make()).causes
    assert cause.code == "different-view" and said in cause.message


def test_another_view_is_told_though_the_lighting_is_wrong_too():
    (cause,) = compare(SCENE, against=picture_by(SCENE, holes=NO_KD)[::-1]).causes
    assert cause.code == "different-view" and "upside down" in cause.message


def test_another_view_is_told_where_no_background_shows():
    inside = edit_scene(load_scene("cornell_box"), {"camera.fov": 22})
    assert codes_against(inside, changed(inside, {"camera.fov": 18})) == ["different-view"]


def test_a_side_that_goes_black_on_black_is_lighting():
    picture = picture_by(BALL, holes={"scene_ambient": "vec3(0.0)"})
    assert codes_against(BALL, picture) == ["no-ambient"]


def test_an_srgb_framebuffer_is_gamma_though_it_changes_the_background():
    # IEC 61966-2-1. A large picture is drawn and encoded, as the framebuffer's blend unit would.
    scene = edit_scene(BALL, {"background": 0.2, "light_model.ambient": 1})
    linear = render_scene(scene, SIZE) / 255
    encoded = np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
    assert codes_against(scene, np.rint(255 * encoded).astype(np.uint8)) == ["gamma"]


def multisampled(scene, holes=None):
    return picture_by(edit_scene(scene, {"multisample": 4}), holes=holes)


def supersampled(scene, holes=None):
    large = picture_by(scene, holes=holes, size=(3 * SIZE[0], 3 * SIZE[1]))
    return np.asarray(Image.fromarray(large).reduce(3))


@pytest.mark.parametrize("draw", [multisampled, supersampled])
def test_antialiasing_is_allowed_for_and_said(draw):
    result = compare(SCENE, against=draw(SCENE))
    assert result.same and result.causes == [] and "antialiased" in result.as_text()
    assert [each["code"] for each in result.as_json()["allowances"]] == ["antialiasing"]
    assert codes_against(SCENE, draw(SCENE, {"specular": "vec3(0.0)"})) == ["no-specular"]


def test_a_rim_that_other_lighting_darkens_is_not_antialiasing():
    lit = scene_with({"lights.0.position": [3.5, 2, 2, 1]}, SPHERE)
    other = render_scene(edit_scene(lit, {"lights.0.position": [0, 2, 4, 1]}), (240, 240))
    assert compare(lit, against=other).allowances == []


def test_a_wireframe_is_all_edges_but_its_lighting_still_counts():
    wires = edit_scene(BALL, {"state.polygon_mode": "line", "objects.0.detail": 8})
    result = compare(wires, against=changed(wires, {"lights.0.diffuse": 0.6}))
    assert not result.same and result.allowances == []
    soft = compare(wires, against=changed(wires, {"multisample": 4}))
    assert soft.same and "can hide a slip" in soft.as_text()


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled_scenes())
def test_every_bundled_scene_is_the_same_as_its_screenshots(folder, mesa, name):
    scene, size = load_scene(name), (320, 240)
    soft = render_scene(edit_scene(scene, {"multisample": 4}), size)
    Image.fromarray(soft).save("a.jpg", quality=85)
    halved = np.asarray(Image.fromarray(render_scene(scene, (640, 480))).reduce(2))
    assert [compare(scene, against=each).same for each in (soft, halved, "a.jpg")] == [True] * 3


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.jpg", {"quality": 75}),
        pytest.param("a.JPEG", {"quality": 95, "subsampling": 0}, marks=pytest.mark.slow),
        pytest.param("a.jpg", {"quality": 50, "progressive": True}, marks=pytest.mark.slow),
        pytest.param("a.webp", {"quality": 85}, marks=pytest.mark.slow),
    ],
)
def test_a_lossy_file_is_allowed_for_and_said(folder, name, options):
    size = (320, 240)
    Image.fromarray(picture_by(SCENE, size=size)).save(name, **options)
    result = compare(SCENE, against=name)
    assert result.same and result.causes == [] and "JPEG noise" in result.as_text()
    Image.fromarray(picture_by(SCENE, holes=NO_KD, size=size)).save(name, **options)
    assert codes_against(SCENE, name) == ["missing-material"]
    Image.fromarray(picture_by(SCENE, size=size)[::-1]).save(name, **options)
    assert codes_against(SCENE, name) == ["different-view"]


@pytest.mark.parametrize("name", ["a.png", "a.bmp", "a.ppm", "a.tga", "a.tif", "a.webp"])
def test_a_lossless_file_gets_no_allowance(folder, name):
    Image.fromarray(render_scene(BALL, (50, 70))).save(name, lossless=True)
    result = compare(BALL, against=name)
    assert (result.max_diff, result.allowances, result.fixed.shape) == (0, [], (70, 50, 3))
    Image.fromarray(render_scene(BALL, (50, 70)) + np.uint8(3)).save(name, lossless=True)
    assert not compare(BALL, against=name).same


def test_a_framebuffers_alpha_is_ignored(folder):
    picture = render_scene(SCENE, SIZE)
    Image.fromarray(np.dstack([picture, 0 * picture[..., 0]])).save("a.png")
    assert compare(SCENE, against="a.png").max_diff == 0


@pytest.mark.parametrize("size", [(1, 1), (2, 3), (7, 1), (5, 40)])
def test_a_tiny_picture_is_compared_too(size):
    noise = np.random.default_rng(1).integers(0, 255, (size[1], size[0], 3), np.uint8)
    assert codes_against(SCENE, noise) in (["different-view"], ["unexplained"])


def test_the_command_writes_a_sheet_at_the_others_size(folder):
    phonglab(
        "render", "highlight", "--renderer=shader", "--shading=phong", "--size=300x90", "-oa.png"
    )
    done = phonglab("compare", "highlight", "--against=a.png", "--size=9x9", "-ob.png", "--json")
    assert done.status == 1 and [each["code"] for each in done.json["causes"]] == ["per-pixel"]
    assert done.json["differences"] == [] and "--size is not used" in done.err
    assert 900 < picture_in("b.png").shape[1] < 1000
    assert phonglab("compare", "highlight", "--against=a.png", "--shading=phong").status == 0
    done = phonglab("compare", "highlight", "--against=a.png", "--shading=phong", "--model=phong")
    assert "In the first picture only: The highlight uses R·V" in " ".join(done.out.split())
    assert "per-pixel" not in done.out


def test_what_cannot_be_compared_is_refused_by_name(folder):
    (folder / "broken.png").write_bytes(b"\x89PNG and no more")
    Image.new("RGB", (8193, 2)).save("wide.png")
    for name, said in (("broken.png", "damaged"), ("wide.png", "8192"), ("gone.jpg", "gone.jpg")):
        done = phonglab("compare", "lambert", "--against", name)
        assert done.status == 2 and name in done.err and said in done.err
    assert "after --against" in phonglab("compare", "wide.png", "--against", "lambert").err
    assert "uint8" in refusal(lambda: compare("lambert", against=np.zeros((4, 4, 3))))


def test_pixels_that_differ_outside_the_objects_count_as_covered():
    """The ball is in front of black, and nowhere near white: all 160 x 120 pixels differ."""
    dim = edit_scene(BALL, {"background": 0, "lights.0.diffuse": 0.3, "lights.0.specular": 0})
    result = compare(dim, against=np.full((120, 160, 3), 255, np.uint8))
    assert (result.pixels_over, result.pixels_covered) == (19200, 19200)
    assert "19,200 of 19,200 covered pixels" in result.summary
    assert result.mean_diff <= result.max_diff == 255
