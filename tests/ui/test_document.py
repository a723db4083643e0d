import gc

import pytest
from PIL import Image

from viewer import edit_scene
from viewer.render.gl import GL
from viewer.ui.documents.document import Document
from viewer.ui.options import ViewOptions
from viewer.ui.preferences import Preferences
from viewer.ui.window.state import WindowState

TEXT = "[[lights]]\ndiffuse = 0.5\n[[objects]]\n"


@pytest.fixture
def document(folder, renderer):
    (folder / "s.toml").write_text(TEXT)
    document = Document(folder / "s.toml", renderer)
    document.edit({("lights", 0, "diffuse"): 0.25})
    return document


def level(document):
    return document.scene.lights[0].diffuse[0]


def test_saving_does_not_overwrite_a_change_that_was_not_noticed_yet(document):
    document.path.write_text(TEXT.replace("0.5", "0.75"))
    assert document.save() is None and "0.75" in document.path.read_text()
    document.settle_conflict(keep_mine=True)
    assert document.save() == document.path and "0.25" in document.path.read_text()


def test_a_new_comment_on_disk_is_no_conflict(document):
    document.path.write_text(f"# a note\n{TEXT}")
    document.reload()
    assert (document.conflict, level(document), document.is_dirty) == (None, 0.25, True)


def test_a_file_that_is_broken_on_disk_is_not_saved_over(document):
    document.path.write_text("half done [")
    assert document.save().name == "s-2.toml" and level(document) == 0.25
    assert document.path.with_name("s.toml").read_text() == "half done ["


def test_a_conflict_ends_when_the_file_is_put_back(document):
    for text in (TEXT.replace("0.5", "0.75"), TEXT):
        document.path.write_text(text)
        document.reload()
    assert (document.conflict, level(document)) == (None, 0.25)


def test_the_version_not_chosen_outlasts_another_reload(document):
    document.path.write_text(TEXT.replace("0.5", "0.75"))
    document.reload()
    document.settle_conflict(keep_mine=False)
    document.reload()
    document.undo()
    assert level(document) == 0.25


def test_the_command_line_is_not_saved_and_does_not_undo_what_is(document, renderer):
    flags = {"lights.0.diffuse": 0.125, "shader.shading": "phong"}
    document = Document(document.path, renderer, lambda scene: edit_scene(scene, flags))
    document.edit({("objects", 0, "detail"): 5})
    assert document.save().read_text() == TEXT + "detail = 5\n" and level(document) == 0.125
    document.edit({("lights", 0, "diffuse"): 0.875})
    document.save()
    document.reload()
    assert (level(document), document.scene.shader.shading) == (0.875, "phong")


def test_a_broken_shader_does_not_stop_the_scene_being_saved(document, folder):
    (folder / "a.frag").write_text("void main() { gl_FragColor = vec4(1); }")
    document.edit({("shader", "fragment"): "a.frag"})
    document.save()
    document.edit({("objects", 0, "detail"): 5})
    (folder / "a.frag").write_text("oops")
    assert (
        document.save().name == "s.toml" and not document.is_dirty and "a.frag:1" in document.error
    )


def test_a_dropped_model_opens_once_changes_are_settled(document, folder, renderer):
    (folder / "m.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    state = WindowState(document, renderer, lambda: None, ViewOptions(), Preferences())
    state.open(folder / "m.obj")
    assert state.document is document
    state.decide("discard")
    assert (
        state.document.scene.objects[0].mesh == "m.obj" and state.document.save().name == "m.toml"
    )
    state.open(folder / "gone.obj")
    assert "no such file" in state.message and state.document.path.name == "m.toml"


@pytest.mark.slow
def test_a_thousand_reloads_leak_no_gl_objects(folder, renderer):
    def alive():
        gc.collect()
        renderer.picture(document.scene, (4, 4))
        tests = (GL.glIsBuffer, GL.glIsTexture, GL.glIsProgram, GL.glIsShader, GL.glIsList)
        return [sum(bool(is_one(name)) for name in range(1, 12000)) for is_one in tests]

    text = "lights = [{ diffuse = %g }]\nobjects = [{ mesh = 'm.obj', texture = 't.png' }]"
    (path := folder / "s.toml").write_text("")
    document, counts = Document(path, renderer), []
    for number in range(1100):
        path.write_text(text % (number / 1000))
        (folder / "m.obj").write_text(f"v 0 0 0\nv {number + 1} 0 0\nv 0 1 0\nf 1 2 3\n")
        Image.new("L", (2, 2), number % 256).save("t.png")
        document.reload()
        for side in ("fixed", "shader"):
            renderer.picture(document.scene, (4, 4), side)
        counts += [alive()] if number in (99, 1099) else []
    assert document.error == "" and counts[0][0] > 0
    assert all(after <= before for before, after in zip(*counts, strict=True))
