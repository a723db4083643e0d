"""Antialiasing, sweeps and animations, through the command."""

import shlex
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image, ImageSequence

from tests.helpers import ROOT, assert_same, phonglab, picture_in, refusal, scene_with
from viewer import compare, edit_scene, load_scene, render_scene
from viewer.output import progress
from viewer.output.figures.grid import Grid
from viewer.output.figures.sheets import comparison_labels
from viewer.output.figures.style import THEMES
from viewer.output.figures.sweeps import captions_of, loop_seconds, parse_sweep

pytestmark = pytest.mark.usefixtures("folder")
SIZE = (48, 36)
SMALL = ("--size", "48x36")
ORBIT = ("--set", "lights.0.orbit=180,0,1,0")
SHEET = 'camera.ortho_height = 2\nobjects = [{ shape = "plane", lighting = false }]'


def place_of(picture, page):
    """Where `picture` stands in `page`, exactly, as (top, left)."""
    height, width = picture.shape[:2]
    middle = height // 2
    rows = np.lib.stride_tricks.sliding_window_view(page, width, axis=1)
    for y, x in np.argwhere((rows == picture[middle].T).all(axis=(2, 3))):
        if np.array_equal(page[y - middle : y - middle + height, x : x + width], picture):
            return y - middle, x
    pytest.fail("The picture is not in the figure.")


def highlight(changes, side="fixed"):
    return render_scene(edit_scene(load_scene("highlight"), changes), SIZE, side)


def frames_in(path):
    with Image.open(path) as image:
        assert image.info["loop"] == 0
        pairs = [
            (np.asarray(x.convert("RGB")), x.info["duration"])
            for x in ImageSequence.Iterator(image)
        ]
    return [picture for picture, _ in pairs], sum(duration for _, duration in pairs)


@pytest.mark.parametrize("side", ["fixed", "shader"])
@pytest.mark.parametrize(("axis", "covered"), [(0, 0.25), (0, 0.5), (1, 0.75)])
def test_an_edge_pixel_is_as_bright_as_it_is_covered(renderer, side, axis, covered):
    shift = np.eye(3)[axis] * (-1 + 0.2 * covered)  # a pixel is 0.2 across
    scene = scene_with({"objects.0.translate": shift.tolist()}, SHEET)
    picture = renderer.smooth_picture(scene, (10, 10), side, 16)[..., 0]
    line = picture[5, 4:7] if axis == 0 else picture[5:2:-1, 5]
    assert line.tolist() == [255, round(255 * covered), 0]


def test_a_line_in_a_layer_is_smoothed_and_keeps_its_width(renderer):
    line = {"shape": "lines", "vertices": [[-2, 0.07, 0], [2, 0.07, 0]], "lighting": False}
    changes = {
        "objects.0": line | {"line_width": 2, "layer": "a"},
        "layers.a.camera.ortho_height": 2,
    }
    column = renderer.smooth_picture(scene_with(changes, SHEET), (10, 10), "fixed", 16)[:, 5, 0]
    assert column.sum() == pytest.approx(2 * 255, abs=2) and np.count_nonzero(column) == 3


def test_one_sample_is_the_exact_picture_and_more_change_only_edges(renderer):
    for samples in (1, 9):
        phonglab(
            "render", "lambert", "-o", f"{samples}.png", "--size", "160x120", "--samples", samples
        )
    assert_same(picture_in("1.png"), exact := render_scene("lambert", (160, 120)), levels=0)
    gap = abs(picture_in("9.png").astype(int) - exact).max(axis=2)
    assert gap[40:80, 60:100].max() <= 1 and (gap > 20).sum() > 50
    assert "whole number" in refusal(
        renderer.smooth_picture, load_scene("lambert"), SIZE, "fixed", 0
    )


def test_a_strip_has_each_value_from_left_to_right():
    key = "materials.plastic.shininess"
    done = phonglab(
        "render",
        "highlight",
        "-o",
        "s.png",
        *SMALL,
        "--sweep",
        f"{key}=2:22",
        "--frames",
        3,
        "--json",
    )
    page = picture_in("s.png")
    tops, lefts = zip(*(place_of(highlight({key: n}), page) for n in (2, 12, 22)), strict=True)
    assert len(set(tops)) == 1 and list(lefts) == sorted(lefts)
    assert page[tops[0] + 38 :].max() > 200  # captions
    assert (done.json["width"], done.json["height"]) == page.shape[1::-1]


def test_the_first_sweep_of_a_grid_runs_across_and_the_second_down():
    n, ks = "materials.plastic.shininess", "materials.plastic.specular"
    sweeps = ("--sweep", f"{n}=2:8:32", "--sweep", f"{ks}=0.2:0.6", "--frames", 2)
    phonglab("render", "highlight", "-o", "g.png", *SMALL, *sweeps, "--theme", "light")
    page = picture_in("g.png")
    places = np.array(
        [[place_of(highlight({n: a, ks: b}), page) for a in (2, 8, 32)] for b in (0.2, 0.6)]
    )
    assert (np.sign(np.diff(places, axis=1)) == (0, 1)).all()
    assert (np.sign(np.diff(places, axis=0)) == (1, 0)).all()
    assert page[0, 0].tolist() == [255, 255, 255]


def test_a_sweep_of_shading_overrides_the_objects_own():
    words = (
        "--renderer",
        "shader",
        "--set",
        "objects.ball.detail=5",
        "--set",
        "objects.0.shading=flat",
    )
    phonglab(
        "render", "highlight", "-o", "s.png", *SMALL, *words, "--sweep", "shader.shading=flat:phong"
    )
    place_of(
        highlight({"objects.0.detail": 5, "shader.shading": "phong"}, "shader"), picture_in("s.png")
    )


@pytest.mark.parametrize(
    ("text", "frames", "captions"),
    [
        ("materials.plastic.specular=0:1", 4, "ks = 0|ks = 0.333|ks = 0.667|ks = 1"),
        ("lights[0].GL_SPOT_CUTOFF=40:10", 2, "spot cutoff = 40°|spot cutoff = 10°"),
        ("objects.ball.detail=2:9", 3, "detail = 2|detail = 6|detail = 9"),
        ("objects.ball.detail=2:3", None, "detail = 2|detail = 3"),
        (
            "lights.0.diffuse=1,0,0:0",
            2,
            "light 0: diffuse = (1, 0, 0)|light 0: diffuse = (0, 0, 0)",
        ),
        ("lights.0.position.1=1:2", 2, "light 0: position[1] = 1|light 0: position[1] = 2"),
        ("light_model.ambient=0:1", 2, "global ambient = 0|global ambient = 1"),
        ("camera.far=100:100.01", 2, "far = 100|far = 100.01"),
        ("light_model.local_viewer=false:true", None, "local viewer = false|local viewer = true"),
        ("time=-1:1", 3, "time = -1 s|time = 0 s|time = 1 s"),
        ("term=ambient:diffuse:sum", None, "Ambient|+ Diffuse|= Sum"),
        ("light=0:sum", None, "Light 0|Sum"),
    ],
)
def test_values_and_captions(text, frames, captions):
    assert parse_sweep(load_scene("highlight"), text, frames, 5).captions() == captions.split("|")


def test_keys_that_read_alike_are_named_in_full():
    sweeps = [
        parse_sweep(load_scene("three_lights"), f"lights.{n}.diffuse=0:1", 2, 2) for n in (0, 1)
    ]
    assert [each[0] for each in captions_of(sweeps)] == [
        "light 0: diffuse = 0",
        "light 1: diffuse = 0",
    ]
    keys = "camera.near", "objects.0.scale", "objects.1.scale"
    sweeps = [parse_sweep(load_scene("presets"), f"{key}=1:2", 2, 2) for key in keys]
    firsts = ["near = 1", "objects.0: scale = 1", "objects.1: scale = 1"]
    assert [each[0] for each in captions_of(sweeps)] == firsts


def test_one_of_several_lights_is_named():
    sweep = parse_sweep(load_scene("three_lights"), "lights.2.spot_cutoff=40:10", 2, 2)
    assert sweep.captions()[0] == "light 2: spot cutoff = 40°"


def test_a_comparison_names_both_of_its_pictures():
    assert comparison_labels(compare("lambert", size=(40, 30)))[0] == "Fixed function"
    against = compare("lambert", against="highlight", size=(40, 30))
    assert comparison_labels(against) == ("lambert.toml", "highlight")


def test_nothing_is_cut_off_by_tiny_pictures_and_long_words():
    grid = Grid(
        (4, 30), THEMES["light"], "A long title " * 30, ["a long caption = 1"] * 2, ["row = 2"]
    )
    page = grid.draw([np.zeros((30, 4, 3), np.uint8)] * 2)
    assert min(page[:2].min(), page[-2:].min(), page[:, :2].min(), page[:, -2:].min()) == 255


def test_an_animated_scene_gives_one_loop_at_its_own_speed():
    done = phonglab("render", "highlight", "-o", "a.webp", *SMALL, *ORBIT, "--frames", 6, "--json")
    frames, milliseconds = frames_in("a.webp")
    assert (len(frames), done.json["frames"], milliseconds) == (6, 6, 2000)
    for number, frame in enumerate(frames):
        angle = np.radians(60 * number)
        x, z = -2 * np.cos(angle) + 4 * np.sin(angle), 2 * np.sin(angle) + 4 * np.cos(angle)
        assert_same(frame, highlight({"lights.0.position": [float(x), 3, float(z), 0]}))


def test_a_gif_is_near_the_true_colours():
    phonglab("render", "highlight", "-o", "a.GIF", *SMALL, *ORBIT, "--frames", 3, "--duration", 1)
    frames, milliseconds = frames_in("a.GIF")
    assert (len(frames), milliseconds) == (3, 1000)
    assert_same(frames[0], highlight({}), levels=6)


def test_sweeps_move_together_in_an_animation_under_a_caption():
    n, ks = "materials.plastic.shininess", "materials.plastic.specular"
    phonglab(
        "render",
        "highlight",
        "-o",
        "a.webp",
        *SMALL,
        "--sweep",
        f"{n}=1:101",
        "--sweep",
        f"{ks}=1:0",
        "--frames",
        3,
    )
    frames, _ = frames_in("a.webp")
    wanted = [highlight({n: a, ks: b}) for a, b in ((1, 1), (51, 0.5), (101, 0))]
    ((top, _),) = {place_of(*pair) for pair in zip(wanted, frames, strict=True)}
    assert (frames[0][top + 38 :] != frames[1][top + 38 :]).any()


def test_terms_can_be_animated_and_a_loop_can_be_a_strip():
    phonglab("render", "highlight", "-o", "a.webp", *SMALL, *ORBIT, "--frames", 2, "--terms")
    phonglab("render", "highlight", "-o", "a.png", *SMALL, *ORBIT, "--frames", 2)
    for page in frames_in("a.webp")[0][0], picture_in("a.png"):
        place_of(highlight({}), page)


@pytest.mark.parametrize(
    ("speeds", "loop"),
    [((90, 0), (4, True)), ((30, -45), (24, True)), ((2, 4), (180, True)), ((30, 31), (12, False))],
)
def test_a_loop_lasts_until_all_come_round_together(speeds, loop):
    turns = {"lights.0.orbit": [speeds[0], 0, 1, 0], "objects.0.spin": [speeds[1], 0, 1, 0]}
    assert loop_seconds(scene_with(turns)) == loop


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--samples 0", "1 to 65536"),
        ("--sweep camera.fov", "KEY=FROM:TO"),
        ("--sweep camera.fov=30", "KEY=FROM:TO"),
        ("--sweep camera.fov=30:", "KEY=FROM:TO"),
        ("--sweep camera.fob=30:40", "Did you mean fov?"),
        ("--sweep objects.bal.scale=1:2", "Did you mean ball?"),
        ("--sweep lights.0.spot_cutoff=30:120", "--sweep lights.0.spot_cutoff=30:120: "),
        ("--sweep lights.0.spot_cutoff=30:180", "0 to 90"),
        ("--sweep camera.fov=nan:40", "NaN"),
        ("--sweep lights.0.diffuse=1,0,0:0,0,1,1", "as many numbers"),
        ("--sweep time=a:b", "seconds"),
        ("--sweep term=difuse:sum", "Did you mean diffuse?"),
        ("--sweep light=0:3", "numbered from 0"),
        ("--sweep camera.fov=1:2:3 --frames 5", "lists its own"),
        ("--sweep camera.fov=1:2 --sweep camera.fov=3:4", "given twice"),
        ("--sweep camera.fov=1:2 --sweep time=3:4 --terms", "two sweeps"),
        ("--sweep camera.fov=1:2:3 --sweep time=3:4 -o a.gif", "move together"),
        ("--sweep camera.fov=1:2 --size 8000x8000", "smaller --size"),
        ("--sweep camera.fov=1:2 --size 8000x8000 -o a.gif", "smaller --size"),
        ("--frames 0", "1 to 1000"),
        ("-o a.gif", "Nothing in this scene moves"),
        ("-o a.svg", "--plots"),
        ("--duration 3", "goes with"),
        ("--term indirect", "--renderer traced"),
        ("--plots -o a.png", "End the name with .svg"),
        ("--plots --object bal", "Did you mean ball?"),
    ],
)
def test_bad_arguments_write_nothing(folder, words, said):
    done = phonglab("render", "highlight", *words.split())
    assert (done.status, done.out, list(folder.iterdir())) == (2, "", []) and said in done.err


@pytest.mark.parametrize("is_terminal", [False, True])
def test_only_long_work_shows_progress(monkeypatch, capsys, is_terminal):
    clock = SimpleNamespace(monotonic=iter([0, 0.9, 6.9, 6.91]).__next__)
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    with progress.Progress("Drawing") as report:
        report(0.1)  # then 15% takes 6 s, so the last 75% will take 30
        assert capsys.readouterr().err == ""
        report(0.25)
        report(0.26)
    said = capsys.readouterr().err
    assert said.count("%") == 1 and "25%, 30 s left" in said and said.endswith("\r") == is_terminal


def test_a_sweep_reports_its_progress(monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    done = phonglab("render", "highlight", *SMALL, "--sweep", "camera.fov=30:40", "--json")
    assert done.err.startswith("Drawing: 20%") and done.json["output"] == "highlight.png"


def test_the_lecture_script_makes_the_figures_of_the_manual(folder):
    lines = (ROOT / "docs" / "lecture.sh").read_text("utf-8").splitlines()
    for words in (shlex.split(line)[1:] for line in lines if line.startswith("phonglab ")):
        done = phonglab(*words, "--samples", 1)
        assert done.status == 0 and "warning" not in done.err
    made = sorted((folder / "figures").iterdir())
    assert len(made) == 5
    for path in made:
        assert f"(figures/{path.name})" in (ROOT / "docs" / "figures.md").read_text("utf-8")
        if path.suffix == ".png":
            kept = picture_in(ROOT / "docs" / "figures" / path.name)
            assert np.allclose(picture_in(path).shape, kept.shape, rtol=0.02)
            assert picture_in(path).mean() == pytest.approx(kept.mean(), abs=2)
