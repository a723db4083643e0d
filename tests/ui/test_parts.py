"""The parts of the window that can be tried without opening one."""

import dataclasses
import json
from pathlib import Path

import numpy as np
import pytest

from tests.helpers import SPHERE, phonglab, refusal, scene_with
from viewer import load_scene, render_scene
from viewer.analysis.probe.pixel import probe_pixel
from viewer.scene.parts import isolate
from viewer.scene.table import Camera
from viewer.scene.toml.load import bundled_scenes
from viewer.scene.view import orbited, pixel_of, projection_matrix, view_matrix
from viewer.ui.documents.slider_keys import slider_warnings, sliders_of, with_slider_switched
from viewer.ui.lecture import bundled_topics, read_lecture
from viewer.ui.palettes import ARROWS, BLACK, PALETTES
from viewer.ui.panel.equation import columns_of
from viewer.ui.pictures.cameras import plain_camera
from viewer.ui.pictures.empty_terms import why_black, why_faint
from viewer.ui.pictures.kept_picture import Rect
from viewer.ui.pictures.panes import Panes
from viewer.ui.pictures.sides import Side
from viewer.ui.preferences import Preferences, load_preferences, preferences_file
from viewer.ui.window.placement import first_size, fitted
from viewer.ui.window.plain_layout import why_no_panel


def contrast(*colors):
    """As WCAG 2 defines it."""
    rgb = np.array(colors)[:, :3]
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    dark, light = sorted(linear @ (0.2126, 0.7152, 0.0722) + 0.05)
    return light / dark


@pytest.mark.parametrize("name", PALETTES)
def test_no_text_is_faint(name):
    p = PALETTES[name]
    for text in (p.text, p.dim, p.accent, p.good, p.bad, p.warm):
        assert min(contrast(text, x) for x in (p.paper, p.popup, p.field, p.hover)) >= 4.5
    assert contrast(p.text, p.chosen) >= 4.5
    assert min(contrast(color, BLACK) for color in ARROWS.values()) >= 7


@pytest.mark.parametrize(
    ("work", "frame", "inside"),
    [
        (Rect(0, 0, 1280, 672), (8, 31, 8, 8), (8, 31, 1264, 633)),  # 1080p at 150%, Windows
        (Rect(62, 0, 1304, 768), (8, 31, 8, 8), (74, 35, 1280, 720)),  # the taskbar at the left
        (Rect(0, 25, 1440, 805), (0, 28, 0, 0), (80, 81, 1280, 720)),  # macOS, with its Dock
        (Rect(-1920, 0, 1920, 1040), (1, 30, 1, 1), (-1760, 92, 1600, 884)),
    ],
)
def test_the_frame_fits_the_work_area(work, frame, inside):
    assert fitted(first_size(work.size), work, frame) == inside


def test_a_failed_import_keeps_its_cause_and_gets_fitting_advice():
    dll = ImportError("DLL load failed while importing slimgui_ext: The module could not be found.")
    said = why_no_panel(dll, "win32")
    assert "DLL load failed" in said and "MSVCP140.dll" in said and "pip" not in said
    said = why_no_panel(ImportError("version `GLIBCXX_3.4.29' not found"), "linux")
    assert "GLIBCXX_3.4.29" in said and "MSVCP" not in said and "not installed" not in said
    assert "not installed" in why_no_panel(ModuleNotFoundError(name="slimgui"), "win32")


@pytest.mark.parametrize(
    "text",
    [
        "", "[1]", "{", "[" * 5000, '{"theme": ["light"], "text_size": NaN, "size": [0, 9]}',
        '{"theme": "pink", "text_size": 40, "size": [1e9, 9], "antialias": "no"}',
    ],
    ids=range(6),
)  # fmt: skip
def test_spoilt_preferences_are_the_defaults(text, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "phonglab").mkdir()
    preferences_file().write_text(text)
    assert load_preferences() == Preferences()
    chosen = Preferences("light", 1.5, False, (900, 500))
    preferences_file().write_text(json.dumps(dataclasses.asdict(chosen)))
    assert load_preferences() == chosen


def test_every_bundled_scene_has_a_topic_and_sliders_that_exist():
    topics = bundled_topics()
    assert set(topics) == set(bundled_scenes()) and "More" not in topics.values()
    for name in topics:
        scene = load_scene(name)
        assert 1 <= len(scene.sliders) <= 4 and not slider_warnings(scene), name
    listed = phonglab("scenes").out
    assert listed.index("Diffuse\n  lambert ") < listed.index("Specular\n  highlight ")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_list_as_a_lecturer_types_it(folder, encoding):
    (folder / "week" / "mine").mkdir(parents=True)
    for name in ("café #2.toml", "fog.toml"):
        (folder / "week" / ("mine" if "#" in name else "") / name).write_text("")
    text = '# Week 3\r\nLambert\r\n\r\n [ Mine ] \r\n"mine\\café #2.toml"\r\nfog  # my own\r\n'
    (path := Path("week/list.txt")).write_bytes(text.encode(encoding))
    assert [(entry.topic, entry.path) for entry in read_lecture(path)] == [
        ("", bundled_scenes()["lambert"]),
        ("Mine", Path("week/mine/café #2.toml")),
        ("Mine", Path("week/fog.toml")),
    ]


def test_a_wrong_list_is_refused_by_its_lines(folder):
    (path := Path("list.txt")).write_text("lambert\nlambret\n\nnone/x.toml\n")
    said = refusal(read_lecture, path)
    assert "list.txt:2: lambret" in said and "lambert?" in said and "list.txt:4: " in said
    path.write_text("# nothing yet\n[Topic]\n")
    assert "names no scene" in refusal(read_lecture, path)
    assert phonglab("view", "--list", "absent.txt").status == 2


def test_a_step_passes_a_broken_scene_and_guards_changes_made_before_presenting(folder, state_on):
    Path("broken.toml").write_text("oops")
    Path("list.txt").write_text("lambert\nbroken.toml\nfog\nlambert\n")
    state = state_on(bundled_scenes()["lambert"], lecture=read_lecture(Path("list.txt")))
    state.step(1)
    assert "broken.toml:1" in state.message and state.document.path.stem == "lambert"
    state.step(1)
    state.edit({("fog", "start"): 2})
    state.switch_presenting()
    state.step(1)
    assert state.pending and state.document.path.stem == "fog"
    state.decide("discard")
    assert (state.place, state.document.path.stem) == (3, "lambert")


def test_sliders_that_name_nothing_are_reported_and_others_stand_in():
    named = ["objects.it.detail", "lights.3.diffuse", "objects.gone.detail", "fog.end", "lights.0"]
    scene = scene_with({"sliders": named}, SPHERE)
    assert sliders_of(scene) == [("objects", 0, "detail")] and len(slider_warnings(scene)) == 4
    assert with_slider_switched(scene, ("objects", 0, "detail")) == named[1:]
    assert ("materials", "gold", "shininess") in sliders_of(
        scene_with({"objects.0.material": "gold"})
    )


@pytest.mark.parametrize(
    ("changes", "term", "solo", "reason"),
    [
        ({}, "emission", None, "emission is 0"),
        ({}, "specular", None, "ks is 0"),
        ({"light_model.ambient": 0}, "ambient", None, "no light that is on has any ambient"),
        ({"lights.0.enabled": False}, "diffuse", None, "no light that is on has any diffuse"),
        ({"lights.1": {}}, None, 1, "its three colours are 0"),
        ({}, "ambient", 0, "light 0 has no ambient"),
        ({"state.lighting": False}, "diffuse", None, "Lighting is off"),
        ({}, "ambient", None, ""),
        ({"state.lighting": False}, "emission", None, ""),
        ({"objects.0.color_material": "specular"}, "specular", None, ""),
        ({"lights.0.enabled": False}, "diffuse", 0, ""),
    ],
)
def test_a_term_has_a_reason_just_when_it_is_black(changes, term, solo, reason):
    scene = scene_with(changes, SPHERE)
    said, is_black = (
        why_black(scene, term, solo),
        not render_scene(isolate(scene, term, solo), (16, 16)).any(),
    )
    assert reason in said and bool(said) == bool(reason) == is_black


@pytest.mark.parametrize(
    ("changes", "solo", "most"),
    [
        ({}, None, "0.04"),  # OpenGL's initial ka and scene ambient are both 0.2
        ({"lights.0.ambient": 0.3}, None, "0.1"),
        ({"lights.0.ambient": 0.3}, 0, "0.06"),
        ({"objects.0.color_material": "ambient", "objects.0.color": [0, 0.4, 0]}, None, "0.08"),
        ({"light_model.ambient": 1}, None, None),
    ],
)
def test_an_ambient_term_that_is_too_faint_to_see_says_how_faint(changes, solo, most):
    said = why_faint(scene_with(changes, SPHERE), "ambient", solo)
    assert f"at most {most} here," in said if most else said == ""


def test_the_terms_on_show_are_those_of_the_specification(renderer):
    """Head on, N·L and N·H are 1, so each term is the product of two colours."""
    material = {"ambient": 0.5, "diffuse": 0.4, "specular": 0.7, "emission": 0.1}
    light = {"ambient": 0.2, "diffuse": 0.5}
    scene = scene_with({"objects.0.material": "m", "materials.m": material, "lights.0": light})
    probe = probe_pixel(renderer, scene, (65, 65), 32, 32, "fixed")
    columns = columns_of(Side("", scene, "fixed"), probe)
    assert {x.name.partition(":")[0]: round(x.value[0], 6) for x in columns} == {
        "colour": 1.2, "emission": 0.1, "ambient": 0.2, "diffuse": 0.2, "specular": 0.7,
        "clamped": 1,
    }  # fmt: skip


@pytest.mark.parametrize("name", ["showcase", "headlight", "terms", "local_viewer", "fog"])
def test_the_world_view_keeps_the_camera_in_view(name, state_on, renderer):
    state, panes = state_on(bundled_scenes()[name]), Panes(renderer)
    state.mode = "world"
    for turn in ((0, 0), (-30, 0), (150, 50), (60, -120)):
        state.camera = orbited(state.camera, *turn)
        panes.arrange(state, Rect(0, 0, 80, 30), 0)
        pixel = pixel_of(state.world_camera, (40, 30), state.camera.eye)
        assert 2 < pixel[0] < 38 and 2 < pixel[1] < 28


@pytest.mark.parametrize("stack", ["projection", "modelview"])
def test_the_world_view_finds_a_camera_on_the_wrong_stack(stack):
    true = Camera(eye=(3, 0, 4), fov=30)
    lens, look = projection_matrix(true, (2, 1)), view_matrix(true)
    whole, nothing = (tuple(x.T.ravel().tolist()) for x in (lens @ look, np.eye(4)))
    matrices = {"projection": nothing, stack: whole}
    found = plain_camera(Camera(eye=(0, 0, 0), target=(0, 0, -1), **matrices))
    assert np.allclose([*found.eye, found.fov, found.aspect], [3, 0, 4, 30, 2])
    assert np.allclose(view_matrix(found), look)


def test_a_dropped_model_opens_and_dropped_code_is_not_run(folder, state_on):
    Path("ran.py").write_text("open('ran', 'w')")
    Path("a.png").write_text("")
    Path("a.stl").write_text(
        "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n"
        "endloop\nendfacet\nendsolid\n"
    )
    state = state_on(bundled_scenes()["lambert"])
    state.drop([Path("ran.py")])
    assert "phonglab view ran.py" in state.message and state.document.path.stem == "lambert"
    state.drop([Path("a.png"), Path("a.stl")])
    assert state.document.scene.objects[0].mesh == "a.stl" and not Path("ran").exists()
    state.edit({("lights", 0, "diffuse"): 0.5})
    state.save()
    assert load_scene("a.toml").lights[0].diffuse[0] == 0.5
