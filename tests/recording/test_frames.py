"""What programs draw, and the state that they draw it in. The program's own picture is the truth."""

import numpy as np
import pytest

import viewer
from tests.helpers import assert_same
from tests.recording.mistakes import AXES, LENS, LOOK, OVERLAY, PLACE, TRACK, paint
from tests.recording.programs import SIZE, here, line_of, program
from viewer import load_scene, probe, render_scene, save_scene
from viewer.analysis.probe.worksheet import worked_text
from viewer.scene.view import view_matrix

BITMAP = "glWindowPos2i(70, 50); glBitmap(32, 8, 0, 0, 0, 0, bytes([0xF0] * 32))"
FAN = """
    glShadeModel({shading})
    glEnable(GL_COLOR_MATERIAL)
    glPointSize(5)
    glBegin({mode})
    for n in range(12):
        glColor3ub(255 - 20 * n, 90 * (n % 3), 20 * n)
        glNormal3d(sin(n) / 2, 0, 0.8)
        angle = n * pi / 6
        glVertex2f(*((n // 2 / 2 - 1.3, n % 2 * (1 + n / 9)) if {is_strip} else (cos(angle), sin(angle))))
    glEnd()
"""
MODES = "POINTS LINES LINE_STRIP LINE_LOOP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON"
CORNERS = "(ctypes.c_float * 24)(0,0,1, -1,-1,0, .6,0,.8, 1,-1,0, 0,.6,.8, 1,1,0, -.6,0,.8, -1,1,0)"
LISTED = (
    "shapes = glGenLists(1)\nglNewList(shapes, GL_COMPILE)\n{}\nglEndList()\nglCallList(shapes)"
)
RED, BLUE = paint("DIFFUSE", (1, 0, 0, 1)), paint("DIFFUSE", (0, 0, 1, 1))
PAIR = f"{RED}\nglTranslatef(-1, 0, 0)\ncube()\n{{}}\nglTranslatef(2, 0, 1)\nball()"
GRID = "[[[x - 1.5, y - 1.5, (x in (1, 2) and y in (1, 2)) * 1.5] for y in range(4)] for x in range(4)]"
TEXTURED = "image({})\n{}\nsheet()"
DRAWINGS = {
    **{
        f"{mode}, {shading}": FAN.format(mode=f"GL_{mode}", shading=f"GL_{shading}", is_strip="STRIP" in mode)
        for mode in MODES.split()
        for shading in ("SMOOTH", "FLAT")
    },
    "vertex arrays": f"""
        corners = {CORNERS}
        glInterleavedArrays(GL_N3F_V3F, 0, corners)
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, bytes([1, 2, 3, 0]))
        glTranslatef(1, 0, -1)
        glDrawArrays(GL_TRIANGLE_FAN, 0, 4)
        glTranslatef(-2, 1, 0)
        glBegin(GL_TRIANGLES); glArrayElement(0); glArrayElement(1); glArrayElement(2); glEnd()
    """,
    "buffer objects": f"""
        glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
        glBufferData(GL_ARRAY_BUFFER, 96, {CORNERS}, GL_STATIC_DRAW)
        glEnableClientState(GL_VERTEX_ARRAY); glEnableClientState(GL_NORMAL_ARRAY)
        glNormalPointer(GL_FLOAT, 24, None); glVertexPointer(3, GL_FLOAT, 24, ctypes.c_void_p(12))
        glDrawArrays(GL_QUADS, 0, 4)
    """,
    "a list that changes state": LISTED.format(PAIR.format(f"{BLUE}\nglShadeModel(GL_FLAT)")),
    "lists in lists": LISTED.format("ball(0.5)\nglTranslatef(1, 0, 0)")
        + "\nglNewList(shapes + 9, GL_COMPILE_AND_EXECUTE)\nglCallLists([shapes, shapes])\n"
        "glTranslatef(-5, 0, 0)\ncube()\nglEndList()",
    "smooth quads in a list": LISTED.format(
        FAN.format(mode="GL_QUADS", shading="GL_SMOOTH", is_strip=False).replace("\n    ", "\n")),
    "quadrics": """
        shape = gluNewQuadric()
        gluCylinder(shape, 1, 0.3, 2, 12, 3)
        gluPartialDisk(shape, 1, 2, 9, 2, 30, 200)
        gluQuadricDrawStyle(shape, GLU_LINE)
        gluSphere(shape, 1.8, 8, 6)
    """,
    "nurbs": f"""
        glEnable(GL_AUTO_NORMAL)
        surface, knots = gluNewNurbsRenderer(), [0, 0, 0, 0, 1, 1, 1, 1]
        gluBeginSurface(surface)
        gluNurbsSurface(surface, knots, knots, {GRID}, GL_MAP2_VERTEX_3)
        gluEndSurface(surface)
    """,
    "evaluators": f"""
        glEnable(GL_AUTO_NORMAL); glEnable(GL_MAP2_VERTEX_3)
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 1, {GRID})
        glMapGrid2f(8, 0, 1, 8, 0, 1)
        glEvalMesh2(GL_FILL, 0, 8, 0, 4)
        glBegin(GL_LINE_STRIP)
        for n in range(9): glEvalCoord2f(n / 8, 0.8)
        glEnd()
    """,
    "wireframe quads": "glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)\ncube()",
    "culled wireframe": "glEnable(GL_CULL_FACE)\nglPolygonMode(GL_FRONT_AND_BACK, GL_LINE)\ncube()",
    "a wireframe quadric": "glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)\n"
        "gluSphere(gluNewQuadric(), 1.8, 9, 7)",
    "wide axes": AXES.replace("glBegin", "glLineWidth(3); glBegin"),
    "an overlay": OVERLAY,
    "a bitmap on top": f"ball()\n{BITMAP}",
    "a bitmap that hides what comes later": f"{BITMAP}\nball()",
    "a bitmap in a list": LISTED.format(f"ball()\n{BITMAP}"),
    "a bitmap alone": BITMAP,
    "materials between faces": "cube(lambda n: (glNormal3fv(n), " + paint("DIFFUSE", "n + [1]") + "))",
    "lights that change": PAIR.format("glLightfv(GL_LIGHT0, GL_POSITION, (-3, 0, 1, 1))\nglEnable(GL_LIGHT3)"),
    "fog for one": "glEnable(GL_FOG)\nglFogf(GL_FOG_DENSITY, 0.2)\n" + PAIR.format("glDisable(GL_FOG)"),
    "blending": PAIR.format(
        "glEnable(GL_BLEND)\nglBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)\n"
        + paint("DIFFUSE", (0, 1, 0, 0.4))),
    "two viewports": """
        glViewport(0, 0, 80, 120)
        cube()
        glViewport(80, 30, 80, 60); glScissor(80, 30, 80, 60); glEnable(GL_SCISSOR_TEST)
        glClearColor(0, 0.2, 0.4, 1); glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
        ball()
        glDisable(GL_SCISSOR_TEST); glClearColor(0, 0, 0, 1)
    """,
    "depth cleared between": PAIR.format("glClear(GL_DEPTH_BUFFER_BIT)\nglTranslatef(-1, 0, -4)"),
    "a flattened shadow": "ball()\nglDisable(GL_LIGHTING)\nglTranslatef(0, -1, 0)\nglScalef(1, 0, 1)\ncube()",
    "integer normals": "glEnable(GL_NORMALIZE)\ncube(glNormal3iv)",
    "a model in tiny units": "glEnable(GL_NORMALIZE)\nglScalef(1e-7, 1e-7, 1e-7)\nball(1e7)",
    "a mirror image": "glScalef(-1, 1, 1)\nglRotatef(180, 1, 1, 0)\ncube()",
    "two sides": "glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)\nglRotatef(180, 0, 1, 0)\n"
        "glMaterialfv(GL_BACK, GL_DIFFUSE, (0, 1, 0, 1))\nsheet()",
    "numbers that are none": "ball()\nglBegin(GL_POINTS); glVertex2f(1e39, 1e30); glEnd()\n"
        "glScalef(float('nan'), 1, 1)\ncube()",
    "modulate": TEXTURED.format("", ""),
    "decal": TEXTURED.format("GL_RGBA", "glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL)"),
    "luminance": TEXTURED.format("GL_LUMINANCE", ""),
    "an incomplete texture": TEXTURED.format("GL_RGB, GL_LINEAR_MIPMAP_LINEAR", ""),
    "mipmaps": TEXTURED.format("GL_RGB, GL_LINEAR_MIPMAP_LINEAR", "glGenerateMipmap(GL_TEXTURE_2D)\n"
        "glMatrixMode(GL_TEXTURE); glLoadIdentity(); glScalef(30, 30, 1); glMatrixMode(GL_MODELVIEW)"),
    "clamped": TEXTURED.format("", "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP)"),
}  # fmt: skip


@pytest.mark.parametrize("name", DRAWINGS)
def test_the_scene_gives_the_programs_picture_also_from_its_file(take, folder, name):
    capture = take(program("ball()", DRAWINGS[name]))
    assert capture.pixels_covered > 60
    named = [each.source.call for each in capture.not_captured]
    assert capture.is_reproduced, capture.summary
    assert named == (["glBitmap"] if "bitmap" in name else [])
    save_scene(capture.scene, folder / "out" / "frame.toml")
    again = load_scene(folder / "out" / "frame.toml")
    assert_same(render_scene(again), render_scene(capture.scene), levels=0)


LEFT_OUT = {
    "the stencil test": "glEnable(GL_STENCIL_TEST)",
    "a clip plane": "glClipPlane(GL_CLIP_PLANE2, (1, 0, 0, 0)); glEnable(GL_CLIP_PLANE2)",
    "the alpha test": "glEnable(GL_ALPHA_TEST)",
    "a colour mask": "glColorMask(1, 0, 1, 1)",
    "bitmap text, beyond the pixels that it paints,": BITMAP,
    "an image drawn as pixels": "glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(16))",
    "generated texture coordinates": "image(); glEnable(GL_TEXTURE_GEN_S)",
    "a material for each vertex": "glBegin(GL_TRIANGLES); glVertex2f(0, 0); " + RED + "; "
    "glVertex2f(2, 0); glVertex2f(0, 2); glEnd()",
}


@pytest.mark.parametrize("what", LEFT_OUT)
def test_what_a_scene_cannot_hold_is_named_with_its_line(take, what):
    path = program("ball()", f"{LEFT_OUT[what]}\nball()")
    [omission] = take(path).not_captured
    assert (omission.what, omission.source.line) == (what, line_of(path, LEFT_OUT[what]))


def test_a_bitmap_becomes_the_pixels_that_its_bits_stand_for(folder):
    path = program("ball()", f"glDisable(GL_LIGHTING); glColor3f(1, 0, 1)\n{BITMAP}")
    scene, expected = here(path).scene, np.zeros((120, 160, 3), np.uint8)
    for left in (70, 78, 86, 94):  # the high four bits of each byte
        expected[120 - 58 : 120 - 50, left : left + 4] = 255, 0, 255
    assert_same(render_scene(scene, SIZE), expected, levels=0)
    assert [each.name for each in scene.objects] == [f"draw:{line_of(path, BITMAP)}"]


def test_probe_does_not_explain_a_pixel_that_the_scene_gets_wrong(folder):
    capture = here(program("ball()", f"{LEFT_OUT['a clip plane']}\nball()"))
    assert not capture.is_reproduced
    cut_away, kept = (probe(capture.scene, x, 60) for x in (57, 95))
    assert cut_away.as_json()["predicted"] is None
    assert "not explained" in worked_text(cut_away)
    assert "a clip plane" in worked_text(cut_away)
    assert abs(np.subtract(kept.predicted, capture.picture[60, 95])).max() <= 1


def test_probe_gives_the_line_of_each_value(folder):
    path = program("ball()", PAIR.format(BLUE))
    data = probe(here(path).scene, 50, 60).as_json()
    lines = {name: source["line"] for name, source in data["sources"].items()}
    assert (data["file"], data["line"]) == ("homework.py", line_of(path, "def cube") + 1)
    assert lines["material diffuse"] == line_of(path, RED)
    assert lines["light 0 position"] == line_of(path, PLACE)


def test_a_popped_value_has_the_line_that_set_it_before_the_push(folder):
    path = program("ball()", f"{RED}\nglPushAttrib(GL_LIGHTING_BIT)\n{BLUE}\nglPopAttrib()\nball()")
    assert probe(here(path).scene, 80, 60).sources["material diffuse"].line == line_of(path, RED)


def test_the_camera_and_light_are_the_ones_that_were_written(folder):
    scene = here(program("ball()", "glTranslatef(1, 0, 0)\nglRotatef(30, 0, 1, 0)\ncube()")).scene
    assert scene.camera.settings() == {"eye": (2, 1.5, 5), "fov": 45, "near": 1, "far": 20}
    assert scene.lights[0].settings() == {"position": (1, 2, 3, 0)}
    assert (scene.size, scene.objects[0].translate) == (SIZE, (1, 0, 0))
    assert scene.objects[0].rotate == pytest.approx((30, 0, 1, 0), abs=1e-3)


def test_a_camera_is_found_without_glulookat(folder):
    moves = "glTranslatef(0, 0, -6)\nglRotatef(90, 0, 1, 0)"
    both = "for x in -1, 1:\n    glPushMatrix(); glTranslatef(0, 0, x); ball(); glPopMatrix()"
    scene = here(program(LOOK, moves, "ball()", both)).scene
    assert scene.camera.eye == pytest.approx((-6, 0, 0), abs=1e-4)
    assert scene.camera.target == pytest.approx((0, 0, 0), abs=0.1)
    assert (scene.lights[0].space, scene.lights[0].position) == ("world", (1, 2, 3, 0))


def test_a_light_set_before_the_camera_is_in_eye_space(folder):
    light = here(program(PLACE, "", LOOK, f"{PLACE}\n{LOOK}")).scene.lights[0]
    assert (light.space, light.position) == ("eye", (1, 2, 3, 0))


@pytest.mark.parametrize(
    "lens", ["glOrtho(-1, 3, -2, 1, -9, 9)", "glFrustum(-0.2, 0.7, -0.5, 0.4, 1, 9)"]
)
def test_a_view_that_is_off_centre_needs_no_matrix(folder, lens):
    capture = here(program(LENS, lens))
    assert capture.is_reproduced
    assert capture.scene.camera.projection is None
    assert view_matrix(capture.scene.camera)[2, 3] == pytest.approx(-(31.25**0.5))


def test_vertices_of_unequal_w_are_named_where_they_change_the_picture(folder):
    def remarks(w):
        drawn = f"""
            {TRACK}
            glBegin(GL_TRIANGLES)
            glColor3f(1, 0, 0); glVertex4f(-1, -1, 0, 1)
            glColor3f(0, 1, 0); glVertex4f(1, -1, 0, 1)
            glColor3f(0, 0, 1); glVertex4f(0, {w}, 0, {w})
            glEnd()"""
        return here(program("ball()", drawn)).remarks()[1:]

    assert remarks(1) == []
    [said] = remarks(4)
    assert said.startswith(f"homework.py:{line_of(folder / 'homework.py', 'GL_TRIANGLES')}: ")
    assert "w is not captured" in said


def test_faces_that_a_scale_of_0_puts_in_one_place_are_named(folder):
    path = program("ball()", "glScalef(1, 1, 0)\nball()")
    assert (
        f"homework.py:{line_of(path, 'gluSphere')}: gluSphere: its matrix flattens it"
        in (here(path).remarks()[-1])
    )


def test_the_draws_of_one_loop_are_one_object_named_after_its_line(folder):
    loop = f"{TRACK}\nsheet(6)\nfor n in range(5):\n    glColor3f(n / 4, 0, 1)\n"
    path = program("ball()", loop + "    glTranslatef(0.3, 0, 0.3)\n    ball(0.2)\nball(0.3)")
    sheet, ball = (line_of(path, text) for text in ("glBegin", "gluSphere"))
    names = [obj.name for obj in here(path).scene.objects]
    assert names == [f"sheet:{sheet}", f"ball:{ball}", f"ball:{ball} (2)"]


def test_a_saved_frame_says_which_call_set_each_key_and_keeps_big_data_beside_it(folder):
    path = program("ball()", "image()\nball()")
    save_scene(here(path).scene, folder / "frame.toml")
    text = (folder / "frame.toml").read_text("utf-8")
    assert f"position = [1, 2, 3, 0]  # glLightfv, homework.py:{line_of(path, PLACE)}" in text
    assert len(text) < 2000
    assert sorted(each.suffix for each in (folder / "frame_data").iterdir()) == [".csv", ".png"]


def test_probe_is_right_even_with_the_projection_on_the_modelview(folder):
    capture = here(program(LENS, "pass", LOOK, f"{LENS}\n{LOOK}", "(1, 2, 3, 0)", "(1, 2, -3, 1)"))
    results = [probe(capture.scene, x, 55) for x in range(60, 100, 6)]
    assert max(abs(np.subtract(each.predicted, each.pixel)).max() for each in results) <= 1
    assert max(each.pixel[0] for each in results) > 20


def test_gluts_letters_and_strings_are_reproduced(screen):
    text = """
        ball()
        glWindowPos2i(5, 60)
        for letter in b"W@gj": glutBitmapCharacter(GLUT_BITMAP_TIMES_ROMAN_24, letter)
        glWindowPos2i(5, 30)
        glutBitmapString(GLUT_BITMAP_9_BY_15, b"A long first line\\nand more")
    """
    taken = viewer.capture(program("ball()", text, window="glut"))
    assert taken.pixels_over == 0
    assert [each.source.call for each in taken.not_captured] == [
        "glutBitmapCharacter",
        "glutBitmapString",
    ]
    assert taken.picture[:, :30].any()  # where the ball is not


def test_a_target_at_the_origin_has_the_line_of_its_call_too(folder):
    path = program()
    assert here(path).scene.sources["camera", "target"].line == line_of(path, LOOK)


def test_a_flattened_things_normals_are_lit_as_mesa_lights_them(folder, mesa):
    """It leaves (0, 0, 1) as it is in eye space, where that points at the eye."""
    flat = "ball(0.3)\nglScalef(2, 2, 0)\nsheet(1, 0.5)"
    capture = here(program(LOOK, "gluLookAt(5, 0, 3, 0, 0, 0, 0, 1, 0)", "ball()", flat))
    assert capture.is_reproduced
    assert capture.scene.objects[1].normals[0] == pytest.approx(np.divide((5, 0, 3), 34**0.5))
