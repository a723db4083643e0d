"""A program for each finding, and the same program with the offered fix made."""

import pytest

from tests.helpers import phonglab, refusal
from tests.recording.programs import here, line_of, program
from viewer import limits
from viewer.analysis.check.report import check_scene
from viewer.scene.codes import FINDING_CODES, NOTE_CODES

LOOK = "gluLookAt(2, 1.5, 5, 0, 0, 0, 0, 1, 0)"
PLACE = "glLightfv(GL_LIGHT0, GL_POSITION, (1, 2, 3, 0))"
LENS = "gluPerspective(45, 4 / 3, 1, 20)"
CLEAR = "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)"
LAMP = "glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, 2, 1))\n"
SHINY = "glMaterialfv(GL_FRONT, GL_SPECULAR, (0.6, 0.6, 0.6, 1))\n"
TRACK = "glEnable(GL_COLOR_MATERIAL)"
NORMALIZE = "glEnable(GL_NORMALIZE)"
BLEND = "glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)"
SPOT = LAMP + "glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 25)\n"


def paint(name, color):
    return f"glMaterialfv(GL_FRONT, GL_{name}, {color})"


def light(name, value):
    return f"glLightf{'v' * isinstance(value, tuple)}(GL_LIGHT0, GL_{name}, {value})"


def instead(calls, at, fix, mended):
    """`calls` stand in place of ball(). The cause is on the line that holds `at`. The offered fix
    must contain `fix`, and `mended` is the text to replace, and with what, to make it."""
    return ("ball()", calls), at, fix, mended


def first(call):
    return PLACE, f"{PLACE}\n{call}"


TWO = "glTranslatef(-1.2, 0, 0)\nball()\nglTranslatef(2.4, 0, 0)\n{}\nball(0.9)"
CASES = {
    "out-of-view, by a scale of 0": instead(
        "glScalef(0, 0, 0)\nball()", "glScalef", "give it 1", ("Scalef(0, 0, 0)", "Scalef(1, 1, 1)")),
    "out-of-view, with no size": instead("ball(1 // 2)", "gluSphere", "size above 0", ("1 // 2", "1")),
    "out-of-view, by an empty viewport": instead(
        "glViewport(0, 0, 160, 0)\nball()", "glViewport", "width and height", ("160, 0)", "160, 120)")),
    "out-of-view, by a material's alpha": instead(
        f"{BLEND}\n{paint('DIFFUSE', (1, 0, 0, 0))}\nball()", "GL_DIFFUSE", "fourth number 1",
        ("1, 0, 0, 0", "1, 0, 0, 1")),
    "out-of-view, by a colour's alpha": instead(
        f"{BLEND}\n{TRACK}\nglColor4f(1, 0, 0, 0)\nball()", "glColor4f", "fourth number 1",
        ("1, 0, 0, 0", "1, 0, 0, 1")),
    "depth-not-cleared, for the depth function": instead(
        "glDepthFunc(GL_GREATER)\nball()", "glDepthFunc", "glDepthFunc(GL_LESS)", ("GREATER", "LESS")),
    "black-material, by integer colours": instead(
        f"{TRACK}\nglColor3i(255, 0, 0)\nball()", "glColor3i", "reads 2,147,483,647 as 1",
        ("glColor3i", "glColor3ub")),
    "unnormalized-normals, by integers": instead(
        "cube(glNormal3iv)", "normal([", "use glNormal3f", ("glNormal3iv", "glNormal3fv")),
    "wrong-normals, by a floor that is scaled to 0": instead(
        "glEnable(GL_CULL_FACE)\nglScalef(2, 0, 2)\ncube()", "glScalef", "0.01 in place of 0",
        ("glScalef(2, 0, 2)", f"{NORMALIZE}; glScalef(2, 0.01, 2)")),
    "wrong-normals, by a rectangle with no scale in z": instead(
        "glScalef(2, 2, 0)\nglRectf(-1, -1, 1, 1)", "glScalef", "0.01 in place of 0",
        ("glScalef(2, 2, 0)", f"{NORMALIZE}; glScalef(2, 2, 0.01)")),
    "short-array": (
        ("(1, 2, 3, 0)", "(1, 2, 3)"), "GL_POSITION", "[1, 2, 3, 1]", ("(1, 2, 3)", "(1, 2, 3, 1)")),
    "short-array, in a call with no suffix": instead(
        "glMaterial(GL_FRONT, GL_AMBIENT, (0, 0.6, 0.2))\nball()", "glMaterial(", "[0, 0.6, 0.2, 1]",
        ("0.6, 0.2)", "0.6, 0.2, 1)")),
    "never-shown, but wiped": (
        (CLEAR, "", "ball()", f"ball()\n{CLEAR}"), "glClear(", "move it before",
        (CLEAR, "", LOOK, f"{CLEAR}\n{LOOK}")),
    "projection-on-modelview": (
        (LENS, "pass", LOOK, f"{LENS}\n{LOOK}"), "gluPerspective", "glMatrixMode(GL_PROJECTION)",
        (LENS, "", "pass", LENS)),
    "camera-on-projection": (
        (LOOK, "pass", LENS, f"{LENS}\n{LOOK}"), "gluLookAt", "move this call to the modelview",
        (LOOK, "", "pass", LOOK)),
    "projection-on-modelview, and wiped out": (
        ("glMatrixMode(GL_PROJECTION)", ""), "gluPerspective", "glMatrixMode(GL_PROJECTION)",
        (LENS, f"glMatrixMode(GL_PROJECTION); {LENS}")),
    "camera-on-projection, in place of the lens": (
        ("glMatrixMode(GL_MODELVIEW)", ""), "glLoadIdentity", "glMatrixMode(GL_MODELVIEW)",
        ("glLoadIdentity()", "glMatrixMode(GL_MODELVIEW); glLoadIdentity()")),
    "no-projection": (
        (LENS, "pass", LOOK, "", "ball()", "ball(0.8)"), "gluSphere", "glOrtho(-1, 1, -1, 1, -1, 1)",
        ("pass", "glOrtho(-1, 1, -1, 1, -1, 1)")),
    "depth-not-cleared": (
        (CLEAR, "glClear(GL_COLOR_BUFFER_BIT)"), "glClear(", CLEAR,
        ("glClear(GL_COLOR_BUFFER_BIT)", CLEAR)),
    "depth-not-cleared, but once": (
        (CLEAR, "glClear(GL_COLOR_BUFFER_BIT)", LENS, f"{LENS}\n{CLEAR}"), "glClear(", CLEAR,
        ("glClear(GL_COLOR_BUFFER_BIT)", CLEAR)),
    "out-of-view": (("1, 20)", "1, 3)"), "gluPerspective", "far planes", ("1, 3)", "1, 13)")),
    "out-of-view, looking along up": (
        ("2, 1.5, 5,", "0, 5, 0,"), "gluLookAt", "0, 0, -1", ("0, 0, 0, 0, 1, 0)", "0, 0, 0, 0, 0, -1)")),
    "out-of-view, with near 0": (("1, 20)", "0, 20)"), "gluPerspective", "0.1", ("0, 20)", "0.1, 20)")),
    "out-of-view, with aspect 0": (("4 / 3", "3 // 4"), "gluPerspective", "as floats", ("3 // 4", "3 / 4")),
    "out-of-view, with a lens that is not reached": (
        (LENS, f"if pressed: {LENS}"), "gluPerspective", "see that it runs", ("if pressed: ", "")),
    "no-depth-test": (
        ("glEnable(GL_DEPTH_TEST)", "pass", "ball()", "cube()"), "def cube", "glEnable(GL_DEPTH_TEST)",
        ("pass", "glEnable(GL_DEPTH_TEST)")),
    "state-leak": instead(
        paint("EMISSION", (0.9, 0.9, 0, 1)) + "\n" + paint("DIFFUSE", (1, 1, 0, 1)) + "\n"
        + TWO.format(paint("DIFFUSE", (0, 0, 1, 1))),
        "GL_EMISSION", "GL_EMISSION, [0, 0, 0, 1]",
        ("ball(0.9)", f"{paint('EMISSION', (0, 0, 0, 1))}\nball(0.9)")),
    "state-leak, into the next frame": instead(
        TWO.format(paint("DIFFUSE", (0, 0, 1, 1))), "GL_DIFFUSE", "[0.8, 0.8, 0.8, 1]",
        first(paint("DIFFUSE", (0.8, 0.8, 0.8, 1)))),
    "state-leak, of a switch": instead(
        TWO.format("glDisable(GL_LIGHTING)"), "glDisable", "glEnable(GL_LIGHTING)",
        first("glEnable(GL_LIGHTING)")),
    "state-leak, of a switch set too late": (
        ("glEnable(GL_LIGHTING)", "pass", "ball()", "ball()\nglEnable(GL_LIGHTING)"), "GL_LIGHTING",
        "move this call before", ("glEnable(GL_LIGHTING)", "", "ball()", "glEnable(GL_LIGHTING); ball()")),
    "spot-ignored, by a light with no place": (
        (PLACE, SPOT.replace("2, 1)", "2, 0)") + light("SPOT_DIRECTION", (0, 0, -1))), "GL_POSITION", "[0, 0, 2, 1]", ("2, 0)", "2, 1)")),
    "attenuation-too-strong, of the only lamp": (
        (PLACE, LAMP + light("QUADRATIC_ATTENUATION", 8)), "QUADRATIC", "GL_QUADRATIC_ATTENUATION",
        ("ATTENUATION, 8", "ATTENUATION, 0.5")),
    "state-leak, of a push": instead(
        "glPushMatrix()\nball()", "glPushMatrix", "glPopMatrix", ("ball()", "ball(); glPopMatrix()")),
    "state-leak, of a camera": (
        ("glLoadIdentity()", "pass"), "gluLookAt", "glLoadIdentity", ("pass", "glLoadIdentity()")),
    "state-leak, of a material set too late": instead(
        "for x in -1, 1:\n    glPushMatrix(); glTranslatef(x, 0, 0); gluSphere(gluNewQuadric(), 1, 40, 40); glPopMatrix()\n    "
        + paint("DIFFUSE", "(0.5 + x / 2, 0, 1, 1)"), "GL_DIFFUSE", "move this call before",
        (paint("DIFFUSE", "(0.5 + x / 2, 0, 1, 1)"), "pass", "glPushMatrix()", paint("DIFFUSE", "(0.5 + x / 2, 0, 1, 1)") + "; glPushMatrix()")),
    "wrong-winding, in a mirror": instead(
        "glEnable(GL_CULL_FACE)\n" + TWO.format("glScalef(-1, 1, 1)"), "glScalef", "glFrontFace(GL_CCW) after",
        ("ball(0.9)", "glFrontFace(GL_CW); ball(0.9); glFrontFace(GL_CCW)")),
    "incomplete-texture": instead(
        "image(GL_RGB, GL_NEAREST_MIPMAP_LINEAR)\nsheet()", "MIN_FILTER", "GL_LINEAR",
        ("GL_NEAREST_MIPMAP_LINEAR", "GL_LINEAR")),
    "light-behind, pointing nowhere": (
        ("(1, 2, 3, 0)", "(0, 0, 0, 0)", "ball()", "glTranslatef(-2, 0, -2)\nball()"), "GL_POSITION",
        "[0, 0, 0, 1]", ("(0, 0, 0, 0)", "(0, 0, 0, 1)")),
    "lighting-off": (
        ("glEnable(GL_LIGHTING)", "pass"), "gluSphere", "glEnable(GL_LIGHTING)",
        ("pass", "glEnable(GL_LIGHTING)")),
    "texture-replaces-lighting": instead(
        "image()\nglTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL)\nsheet()", "glTexEnvi",
        "GL_MODULATE", ("GL_DECAL", "GL_MODULATE")),
    "no-light": (
        ("glEnable(GL_LIGHT0)", "pass"), "GL_LIGHTING", "glEnable(GL_LIGHT0)",
        ("pass", "glEnable(GL_LIGHT0)")),
    "black-light": (
        ("glEnable(GL_LIGHT0)", "glEnable(GL_LIGHT1)"), "GL_LIGHT1", "GL_LIGHT1, GL_DIFFUSE",
        first("glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 1, 1, 1))")),
    "black-light, but for a highlight that nothing shows": instead(
        "glEnable(GL_LIGHT1); glLightfv(GL_LIGHT1, GL_SPECULAR, (1, 1, 1, 1))\nball()", "GL_LIGHT1",
        "GL_DIFFUSE", first("glLightfv(GL_LIGHT1, GL_DIFFUSE, (0.2, 0.2, 0.2, 1))")),
    "color-range": instead(
        paint("DIFFUSE", (204, 102, 51, 1)) + "\nball()", "GL_DIFFUSE", "[0.8, 0.4, 0.2, 1]",
        ("204, 102, 51", "0.8, 0.4, 0.2")),
    "wrong-winding": instead(
        "glEnable(GL_CULL_FACE)\nglFrontFace(GL_CW)\nball()", "gluSphere", "glFrontFace(GL_CCW)",
        ("GL_CW", "GL_CCW")),
    "missing-normals": instead("cube(len)", "def cube", "glNormal3f", ("cube(len)", "cube()")),
    "missing-normals, but for one that is left over": instead(
        "glNormal3f(0, 1, 0)\ncube(len)", "def cube", "glNormal3f", ("cube(len)", "cube()")),
    "flipped-normals": instead(
        "cube(lambda n: glNormal3f(-n[0], -n[1], -n[2]))", "glNormal3f(-n", "-x, -y, -z",
        ("-n[0], -n[1], -n[2]", "*n")),
    "wrong-normals": instead(
        "cube(lambda n: glNormal3f(n[1], n[2], n[0]))", "glNormal3f(n[1]", "right angles",
        ("n[1], n[2], n[0]", "*n")),
    "rescale-nonuniform": instead(
        "glEnable(GL_RESCALE_NORMAL)\nglScalef(2, 0.5, 1)\nball()", "gluSphere", NORMALIZE,
        first(NORMALIZE)),
    "unnormalized-normals": instead(
        "glScalef(2, 2, 2)\nball(0.5)", "gluSphere", NORMALIZE, first(NORMALIZE)),
    "color-ignored": instead("glColor3f(1, 0, 0)\nball()", "glColor3f", TRACK, first(TRACK)),
    "material-overridden": instead(
        f"{TRACK}\n{paint('DIFFUSE', (1, 0, 0, 1))}\nball()", "GL_DIFFUSE",
        "glDisable(GL_COLOR_MATERIAL)", (TRACK, "")),
    "black-material": instead(
        paint("DIFFUSE", (0, 0, 0, 1)) + "\nball()", "GL_DIFFUSE", "[0.8, 0.8, 0.8, 1]",
        ("(0, 0, 0, 1)", "(0.8, 0.8, 0.8, 1)")),
    "attenuation-ignored": instead(
        light("LINEAR_ATTENUATION", 0.1) + "\nball()", "ATTENUATION", "[1, 2, 3, 1]",
        ("3, 0))", "3, 1))")),
    "spot-ignored": instead(
        LAMP + light("SPOT_EXPONENT", 2) + "\nball()", "EXPONENT", "GL_SPOT_CUTOFF, 45",
        first(light("SPOT_CUTOFF", 45))),
    "spot-misses": instead(
        SPOT + light("SPOT_DIRECTION", (0, 1, 0)) + "\nsheet(40)", "DIRECTION", "GL_SPOT_DIRECTION",
        ("(0, 1, 0))", "(0, 0, -1))")),
    "light-behind": (
        ("(1, 2, 3, 0)", "(-2, -1.5, -5, 0)"), "GL_POSITION", "change this call to glLightfv",
        ("-2, -1.5, -5", "2, 3, 4")),
    "attenuation-too-strong": instead(
        LAMP + light("QUADRATIC_ATTENUATION", 90) + "\nball()", "ATTENUATION", "QUADRATIC",
        (", 90)", ", 0.1)")),
    "fog-hides": instead(
        "glEnable(GL_FOG)\nball()", "GL_FOG", "GL_FOG_DENSITY", first("glFogf(GL_FOG_DENSITY, 0.1)")),
    "shininess-zero": instead(
        SHINY + "ball()", "GL_SPECULAR", "GL_SHININESS, 32",
        first("glMaterialf(GL_FRONT, GL_SHININESS, 32)")),
    "coarse-mesh": instead(SPOT + "sheet()", "glBegin", "grid", ("sheet()", "sheet(40)")),
    "texture-dims-highlight": instead(
        SHINY + "glMaterialf(GL_FRONT, GL_SHININESS, 1)\n" + paint("DIFFUSE", (0.3, 0.3, 0.3, 1))
        + "\nimage()\nsheet()", "glBegin", "GL_SEPARATE_SPECULAR_COLOR",
        first("glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)")),
    "saturated": instead(
        light("DIFFUSE", (3, 3, 3, 1)) + "\nball()", "GL_DIFFUSE", "divide", ("3, 3, 3", "1, 1, 1")),
}  # fmt: skip
NOTES = {
    "light-not-enabled": (first("glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 0, 0, 1))"), "GL_LIGHT1"),
    "light-before-camera": ((PLACE, "", LOOK, f"{PLACE}\n{LOOK}"), "GL_POSITION"),
    "light-follows-object": ((LOOK, f"{LOOK}\nglRotatef(30, 0, 1, 0)"), "GL_POSITION"),
    "nothing-lit": (("glEnable(GL_LIGHTING)", "if pressed: glEnable(GL_LIGHTING)"), "if pressed"),
    "ambient-floor": (("glEnable(GL_LIGHT0)", TRACK), "GL_LIGHTING"),
}
AXES = """
    glDisable(GL_LIGHTING)
    glBegin(GL_LINES)
    for axis in (3, 0, 0), (0, 3, 0), (0, 0, 3):
        glColor3fv(axis); glVertex3f(0, 0, 0); glVertex3fv(axis)
    glEnd()
    glEnable(GL_LIGHTING)
    ball()
"""
OVERLAY = """
    ball()
    glPushAttrib(GL_ENABLE_BIT)
    glDisable(GL_LIGHTING); glDisable(GL_DEPTH_TEST)
    glMatrixMode(GL_PROJECTION); glPushMatrix(); glLoadIdentity(); gluOrtho2D(0, 160, 120, 0)
    glMatrixMode(GL_MODELVIEW); glLoadIdentity()
    glColor3f(1, 1, 0); glRectf(5, 5, 90, 50); glColor3f(0, 0, 1); glRectf(9, 9, 40, 20)
    glMatrixMode(GL_PROJECTION); glPopMatrix(); glMatrixMode(GL_MODELVIEW)
    glPopAttrib()
"""
AMBIENT = "glEnable(GL_LIGHT0)", "glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (1, 1, 1, 1))"
BLACK = paint("AMBIENT_AND_DIFFUSE", (0, 0, 0, 1))
GREY = paint("AMBIENT_AND_DIFFUSE", (0.6, 0.6, 0.6, 1))
MEANT = {
    "a flat sheet with a triangle of no area": ("ball()", """
        glBegin(GL_TRIANGLE_STRIP)
        for x, y in (-1, -1), (0, -1), (1, -1), (-1, 1), (1, 1): glVertex2f(x, y)
        glEnd()"""),
    "a shadow that is blended in": ("ball()",
        f"{GREY}\nball(0.4)\n{BLEND}\n"
        f"{BLACK.replace('1))', '0.4))')}\nglTranslatef(0, 0, -1); sheet()\nglDisable(GL_BLEND)"),
    "a shadow that is flattened": ("ball()",
        f"{GREY}\nball(0.4)\n{BLACK}\nglTranslatef(0, 0, -1)\n"
        "glMultMatrixf([5, 0, 0, 0, 0, 5, 0, 0, -1, -2, 0, -1, 0, 0, 0, 5]); ball()"),
    "a shadow that is scaled flat": ("ball()",
        f"{GREY}\nball(0.4)\n{paint('DIFFUSE', (0.1, 0.1, 0.1, 1))}\n"
        "glEnable(GL_CULL_FACE); glTranslatef(0, -1, 0); glScalef(1, 0, 1); cube()"),
    "no scale in z, seen from the front": (
        LOOK, "glTranslatef(0, 0, -5)", "ball()", "glScalef(2, 2, 0); sheet(1, 0.5)"),
    "a black eye, drawn without the fog": ("ball()",
        f"{GREY}\nglFogf(GL_FOG_DENSITY, 0.02); glEnable(GL_FOG); ball()\nglDisable(GL_FOG)\n"
        f"{BLACK}\nglTranslatef(0, 0, 1); ball(0.2)"),
    "the sound program": (),
    "unlit axes": ("ball()", AXES),
    "glass, with no depth writes": (
        "ball()", f"{TRACK}\nglEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)\n"
        "glDepthMask(0); glColor4f(0, 1, 1, 0.3); cube(); glDepthMask(1)"),
    "no projection, and a depth test that is off": (
        LENS, "", LOOK, "", "glEnable(GL_DEPTH_TEST)", "", "ball()", "ball(0.8)"),
    "materials, with a colour left over": (
        "ball()", f"glColor3f(0, 1, 0)\n{paint('DIFFUSE', (1, 0, 0, 1))}\n" + TWO.format(paint("DIFFUSE", (0, 0, 1, 1)))),
    "normalizing from the first thing that needs it": (
        "ball()", TWO.format(f"{NORMALIZE}\nglScalef(0.5, 0.5, 0.5)")),
    "a 2D overlay": ("ball()", OVERLAY),
    "no projection, and a light on the side that is seen": (
        LENS, "", LOOK, "", "(1, 2, 3, 0)", "(1, 2, -3, 0)", "ball()", "ball(0.8)"),
    "no projection, and a solid with a gap in it": (
        LENS, "", LOOK, "", "(1, 2, 3, 0)", "(1, 2, -3, 0)", "ball()",
        "glFrontFace(GL_CW); glRotatef(90, 1, 0, 0); gluCylinder(gluNewQuadric(), 0.8, 0.8, 0.8, 40, 9)"),
    "no normals, in ambient light alone": (*AMBIENT, "ball()", "cube(len)"),
    "any normals, in ambient light alone": (*AMBIENT, "ball()", "cube(lambda n: glNormal3f(n[1], n[2], n[0]))"),
    "inward normals, under a lamp with only ambient": ("ball()",
        f"{light('DIFFUSE', (0, 0, 0, 1))}\n{light('AMBIENT', (1, 1, 1, 1))}\n"
        "cube(lambda n: glNormal3f(-n[0], -n[1], -n[2]))"),
    "bitmap text": ("ball()", "glWindowPos2i(9, 9); glBitmap(32, 8, 0, 0, 0, 0, bytes([0xF0] * 32))\nball()"),
    "an orbiting lamp, behind for now": (
        PLACE, f"glPushMatrix()\nglRotatef(180, 0, 1, 0)\n{PLACE}\nglPopMatrix()"),
    "something off to the side": ("ball()", "ball()\nglTranslatef(30, 0, 0)\ncube()"),
    "something behind, with a wall in front": (
        LOOK, "gluLookAt(0, 0, 2, 0, 0, 0, 0, 1, 0)", "ball()", "sheet(1, 3)\nglTranslatef(0, 0, 9)\nball()"),
    "a black eye": ("ball()", f"{paint('DIFFUSE', (1, 1, 0, 1))}\nball()\nglTranslatef(0, 0, 1)\n"
                    f"{paint('DIFFUSE', (0, 0, 0, 1))}\nball(0.3)"),
    "a cube with normals at its corners": ("ball()", f"{NORMALIZE}\ncube(len)", "glVertex3fv(corner[-axis:] + corner[:-axis])",
        "for send in glNormal3fv, glVertex3fv: send(corner[-axis:] + corner[:-axis])"),
}  # fmt: skip


def report_on(capture):
    assert capture.is_reproduced, capture.summary
    return check_scene(capture.scene, capture.size)


def test_every_code_has_a_program():
    in_a_window = {"gl-error", "never-shown", "no-depth-buffer"}  # below
    assert {name.split(",")[0] for name in CASES} | in_a_window == set(FINDING_CODES)
    assert set(NOTES) == set(NOTE_CODES)


@pytest.mark.parametrize("name", CASES)
def test_a_mistake_is_found_at_its_line_and_the_fix_mends_it(take, name):
    changes, at, fix, mended = CASES[name]
    path = program(*changes)
    capture = take(path)
    findings = check_scene(capture.scene, capture.size).findings
    assert capture.is_reproduced or name == "short-array"  # whose w is garbage
    assert [finding.code for finding in findings] == [name.split(",")[0]]
    line = line_of(path, at) + (at == "def cube")
    assert (findings[0].file, findings[0].line) == ("homework.py", line)
    assert fix in findings[0].fix
    assert not any(
        word in findings[0].fix + findings[0].message for word in ("objects[", "lights[", '"')
    )
    assert report_on(take(program(*changes, *mended))).findings == []


@pytest.mark.parametrize("code", NOTES)
def test_what_may_be_meant_is_a_note(take, code):
    changes, at = NOTES[code]
    report = report_on(take(path := program(*changes)))
    assert [(note.code, note.line) for note in report.notes] == [(code, line_of(path, at))]
    assert [each.code for each in report.findings] == ["no-light"] * (code == "ambient-floor")


@pytest.mark.parametrize("name", MEANT)
def test_no_false_alarm(take, name):
    assert report_on(take(program(*MEANT[name]))).findings == []


def test_gl_equal_is_right_after_a_pass_that_lays_down_the_depths(folder):
    passes = "glDepthFunc(GL_LESS); glColorMask(0, 0, 0, 0); ball()\n"
    passes += "glDepthFunc(GL_EQUAL); glColorMask(1, 1, 1, 1); ball()"
    capture = here(program("ball()", passes))
    assert capture.picture.any()
    assert check_scene(capture.scene, capture.size).findings == []


def test_a_lamp_may_turn_with_its_own_shade(folder):
    shade = f"glPushMatrix(); glRotatef(40, 0, 1, 0)\n{LAMP}glTranslatef(0, 0, 2.2); ball(0.1)"
    assert report_on(here(program(PLACE, f"{shade}\nglPopMatrix()"))).notes == []


def test_a_turn_that_carries_the_floor_too_is_the_cameras(folder):
    def notes(drawn):
        path = program(LOOK, f"{LOOK}\nglRotatef(30, 0, 1, 0)", "ball()", drawn)
        return [each.code for each in report_on(here(path)).notes]

    floor = "glTranslatef(0, -1, 0); glRotatef(-90, 1, 0, 0); sheet(4, {})"
    assert notes(f"ball()\n{floor.format(4)}") == []
    assert notes(f"ball()\n{floor.format(0.9)}") == ["light-follows-object"]


def test_automatic_normals_that_point_in_are_turned_by_the_order_of_the_points(folder):
    def findings(order):
        grid = f"[[(x, y, 1 - x * x - y * y) for y in {order}] for x in (-1, 0, 1)]"
        drawn = f"""
            glEnable(GL_AUTO_NORMAL); glEnable(GL_MAP2_VERTEX_3)
            glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 1, {grid})
            glMapGrid2f(12, 0, 1, 12, 0, 1); glEvalMesh2(GL_FILL, 0, 12, 0, 12)"""
        return report_on(here(program("ball()", drawn))).findings

    [finding] = findings((1, 0, -1))
    assert finding.fix == "list each row of its control points in the opposite order."
    assert findings((-1, 0, 1)) == []


def test_a_light_before_glloadidentity_is_not_called_a_headlight(folder):
    def note(*changes):
        return report_on(here(program(PLACE, "", *changes))).notes[0].message

    assert note(LOOK, f"{PLACE}\n{LOOK}").endswith("like a headlight.")
    assert note(CLEAR, f"{CLEAR}\n{PLACE}").endswith("gets the last frame's matrix.")


def test_a_light_of_all_zeros_is_told_as_black(folder):
    unused = "glEnable(GL_LIGHT1); glLightfv(GL_LIGHT1, GL_POSITION, (0, 0, 0, 0))"
    report = report_on(here(program(*first(unused))))
    assert [each.code for each in report.findings + report.notes] == ["black-light"]


@pytest.mark.parametrize(
    ("drawn", "fill"),
    [
        ("glColor3f(1, 0, 0); ball()", "glColor, (1.0, 0.0, 0.0)."),
        ("image(); sheet()", "texture."),
        ("cube(lambda n: (glNormal3fv(n), glColor3fv(n)))", "vertices' colours."),
    ],
)
def test_what_fills_an_unlit_object_is_named(folder, drawn, fill):
    [finding] = report_on(here(program("glEnable(GL_LIGHTING)", "", "ball()", drawn))).findings
    assert finding.code == "lighting-off" and finding.message.endswith(fill)


@pytest.mark.parametrize(
    ("drawn", "fix"),
    [
        ("gluDisk(gluNewQuadric(), 0, 2, 8, 1)", "slices and loops"),
        ("glutSolidTorus(0.7, 0.8, 3, 4)", "sides and rings"),
        ("glRotatef(25, 1, 1, 0); glutSolidSphere(1, 5, 4)", "slices and stacks"),
        ("glRotatef(45, 1, 1, 0); glutSolidOctahedron()", "grid"),
        ("glutSolidTeapot(1.5)", "fixed mesh"),
    ],
)
def test_a_finer_mesh_is_asked_for_in_the_words_of_its_call(screen, drawn, fix):
    narrow = SPOT.replace("25", "14").replace("(0, 0, 2, 1)", "(0.3, 0.3, 2, 1)")
    path = program(PLACE, narrow, "ball()", drawn, window="glut")
    report = phonglab("check", path, "--json").json
    [said] = [x for x in report["findings"] + report["notes"] if x["code"] == "coarse-mesh"]
    assert fix in said["fix"]


def test_too_many_triangles_are_refused_at_the_line_that_draws_most(folder, monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 100)
    path = program("ball()", "cube()\nsheet(7)")
    said = refusal(here, path)
    assert said.startswith(f"homework.py:{line_of(path, 'def sheet') + 4}: this glBegin draws 98 ")
    assert "frame's 110 triangles" in said and "subdivide" not in said


def test_the_scale_that_shortens_the_normals_is_named(folder):
    path = program("ball()", "glScalef(2, 2, 2)\nball(0.5)")
    finding = report_on(here(path)).findings[0]
    said = f"glScalef on line {line_of(path, 'glScalef')} makes these normals 0.5 long"
    assert finding.message.startswith(said)
    assert finding.fix == f"call glEnable(GL_NORMALIZE) before line {finding.line}."


def test_a_colour_that_is_given_as_one_number_needs_the_other_function(folder):
    path = program("ball()", "glMaterialf(GL_FRONT, GL_DIFFUSE, 1)\nball()")
    [finding] = report_on(here(path)).findings
    assert finding.line == line_of(path, "glMaterialf(") and "glMaterialfv" in finding.fix


def test_the_moves_of_one_object_do_not_go_with_the_camera(folder):
    placed = "glPushMatrix(); glTranslatef(1, 0, 0)\nball(0.5); glPopMatrix(); ball(0.4)"
    drawn = f"glMatrixMode(GL_PROJECTION); glPushMatrix()\n{LOOK}\nglRotatef(9, 0, 1, 0)\n{placed}"
    path = program(LOOK, "", "ball()", f"{drawn}\nglPopMatrix(); glMatrixMode(GL_MODELVIEW)")
    finding = report_on(here(path)).findings[0]
    assert finding.fix.endswith(f"in the same order, line {line_of(path, 'glRotatef(9')}.")


def test_a_light_that_would_follow_the_moved_camera_is_named(folder):
    path = program(LOOK, "", PLACE, "", LENS, f"{PLACE}\n{LENS}\n{LOOK}")
    [finding] = report_on(here(path)).findings
    assert f"Set GL_POSITION (line {line_of(path, 'GL_POSITION')}) after it" in finding.fix
    [finding] = report_on(here(program(LOOK, "", LENS, f"{LENS}\n{LOOK}"))).findings
    assert "GL_POSITION" not in finding.fix


def test_no_projection_and_no_depth_test_do_not_hide_each_other(folder):
    bare = LENS, "pass", LOOK, "", "glEnable(GL_DEPTH_TEST)", "", "(1, 2, 3, 0)", "(0, 0, 1, 0)"
    report = report_on(here(program(*bare, "ball()", "ball(0.8)")))  # GLU draws the -z end last
    [note] = report.notes
    assert note.code == "no-projection" and "switch the depth test on" in note.fix
    flat = report_on(here(program(*bare, "ball()", "sheet(1, 0.5)")))
    assert flat.findings + flat.notes == []


def test_a_fix_goes_before_the_call_of_a_function_that_draws_several_things(folder):
    sky = "image(); glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE)\nglDisable(GL_LIGHTING)"
    path = program(
        "ball()", f"{sky}\nsheet(1, 3)\nglEnable(GL_LIGHTING); glTranslatef(0, 0, 1)\nsheet(1, 1)"
    )
    [finding] = report_on(here(path)).findings
    assert finding.fix.endswith(f"GL_MODULATE) before line {line_of(path, 'sheet(1, 1)')}.")


@pytest.mark.parametrize(
    ("switch", "changes"),
    [
        ("GL_DEPTH_TEST", ("glEnable(GL_DEPTH_TEST)", "", " | GL_DEPTH_BUFFER_BIT", "")),
        ("GL_NORMALIZE", ("cube()\n", "glScalef(2, 2, 2); glTranslatef(0, 0, -1); cube()\n")),
    ],
)
def test_a_switch_for_everything_goes_before_the_first_draw(folder, switch, changes):
    two = "ball(0.5)\nglTranslatef(0, 0, -2)\ncube()\n"
    path = program("ball()", two, *changes)
    [finding] = report_on(here(path)).findings
    assert finding.fix.startswith(
        f"call glEnable({switch}) before line {line_of(path, 'gluSphere')}"
    )
    clearing = f"GL_DEPTH_BUFFER_BIT to the glClear on line {line_of(path, 'glClear(')}"
    assert (clearing in finding.fix) == (switch == "GL_DEPTH_TEST")


def test_a_depth_test_that_comes_too_late_is_moved_and_not_switched_off(folder):
    two = "ball(0.5)\nglTranslatef(0, 0, -2)\nglEnable(GL_DEPTH_TEST)\ncube()"
    path = program("glEnable(GL_DEPTH_TEST)", "", "ball()", two)
    report = report_on(here(path))
    assert [each.code for each in report.findings + report.notes] == ["state-leak"]
    assert report.findings[0].fix.startswith(
        f"move this call before line {line_of(path, 'gluSphere')}"
    )


def test_a_switch_is_put_back_after_glend_and_not_before_it(folder):
    quad = "glBegin(GL_TRIANGLES); glNormal3f(0, 0, 1)\nglVertex2f(0, 0); glVertex2f(0, 2); glVertex2f(2, 0)\nglEnd()"
    path = program("ball()", f"glEnable(GL_CULL_FACE)\nball(0.3)\n{quad}")
    [finding] = report_on(here(path)).findings
    assert finding.fix.endswith("and glFrontFace(GL_CCW) after its glEnd.")


PAINTED = f"""
def part(x, color):
    {paint("AMBIENT_AND_DIFFUSE", "color")}
    glTranslatef(x, 0, 0); ball(0.8)
part(-1, (0.5, 0.5, 0.5, 1))
part(2, (204, 51, 51, 1))
"""


def test_a_colour_out_of_255_is_traced_to_its_caller_and_dims_no_light(folder):
    path = program("glEnable(GL_LIGHT0)", "glEnable(GL_LIGHT1)", "ball()", PAINTED)
    report = report_on(here(path))
    black, color = report.findings
    # 0.2 of ambient and 1 of diffuse light bring the grey to 0.6.
    assert "GL_DIFFUSE, [1, 1, 1, 1]" in black.fix
    assert "ambient-floor" not in [each.code for each in report.notes]
    assert color.fix.startswith(f"for what line {line_of(path, '204')} draws, divide by 255")
    assert "[0.8, 0.2, 0.2, 1]" in color.fix and "GL_AMBIENT" not in color.fix


def test_one_missing_colour_material_is_one_finding(folder):
    red = "def red():\n    glColor3f(1, 0, 0); cube()\n"
    drawn = f"{red}glColor3f(0, 1, 0); ball()\nglTranslatef(-2, 0, -2); red()"
    [finding] = report_on(here(path := program("ball()", drawn))).findings
    assert finding.fix == f"call {TRACK} before line {line_of(path, 'gluSphere')}."


def test_a_refused_shininess_is_not_also_told_as_too_much_light(screen):
    shiny = f"{SHINY}glMaterialf(GL_FRONT, GL_SHININESS, 200)\nball()"
    unchecked = "import OpenGL; OpenGL.ERROR_CHECKING = False\nimport ctypes"
    path = program("import ctypes", unchecked, "ball()", shiny)
    assert [x["code"] for x in phonglab("check", path, "--json").json["findings"]] == ["gl-error"]


def test_a_sun_that_leaks_its_glow_is_not_told_to_glow(folder):
    sun = f"{TRACK}\n{paint('EMISSION', (1, 1, 0, 1))}\nglColor3f(1, 1, 0); ball(0.5)"
    planet = "glTranslatef(-1.5, 0, -1); glColor3f(0, 0, 1)\nball(0.6)"
    report = report_on(here(program("(1, 2, 3, 0)", "(0, 0, 0, 1)", "ball()", f"{sun}\n{planet}")))
    assert [each.code for each in report.findings + report.notes] == ["state-leak"]


def test_lighting_that_the_last_frame_left_off_goes_on_before_the_first_draw(screen):
    floor = "glColor3f(1, 0, 0); sheet()"
    drawn = f"{floor}\n{paint('DIFFUSE', (0, 1, 0, 1))}\nball()\nglDisable(GL_LIGHTING)"
    path = program("ball()", drawn)
    [finding] = phonglab("check", path, "--frame", "3", "--json").json["findings"]
    first = line_of(path, "def sheet") + 4  # its glBegin
    assert finding["fix"] == f"call glEnable(GL_LIGHTING) before line {first}."


def test_a_new_place_for_a_light_is_in_the_space_of_its_call(folder):
    turned = f"glPushMatrix()\nglTranslatef(-8, -6, -20)\n{LAMP}glPopMatrix()"
    fix = report_on(here(program(PLACE, turned))).findings[0].fix
    call = fix.removeprefix("change this call to ").removesuffix(".")
    assert report_on(here(program(PLACE, turned, LAMP.strip(), call))).findings == []


GLUT_MODE = "GLUT_DOUBLE | GLUT_RGB | GLUT_DEPTH"
IN_A_WINDOW = {
    "no-depth-buffer": ((GLUT_MODE, "GLUT_DOUBLE", "ball()", "cube()"), "DisplayMode", "GLUT_DEPTH"),
    "never-shown": ((", glutSwapBuffers()", ""), "gluSphere", "glutSwapBuffers"),
    "gl-error": (("ball()", light("SPOT_CUTOFF", 120) + "\nball()"), "CUTOFF", "0 to 90"),
    "gl-error, before the window": (
        ("glutInit(sys.argv)", "glEnable(GL_NORMALIZE); glutInit(sys.argv)"), "glutInit(", "after the window"),
    "gl-error, with checking off": (
        ("import ctypes", "import OpenGL; OpenGL.ERROR_CHECKING = False; import ctypes",
         "ball()", "glMatrixMode(GL_MODELVIEW_MATRIX)\nball()"), "VIEW_MATRIX", "GL_MODELVIEW or"),
    "gl-error, inside glBegin": (
        ("ball()", "cube(lambda n: glShadeModel(GL_FLAT))"), "glShadeModel", "before that glBegin"),
}  # fmt: skip


@pytest.mark.parametrize("name", IN_A_WINDOW)
def test_mistakes_that_need_a_window(screen, name):
    changes, at, fix = IN_A_WINDOW[name]
    path = program(*changes, window="glut")
    done = phonglab("check", path, "--json")
    [finding] = done.json["findings"]
    assert (done.status, finding["code"]) == (1, name.split(",")[0])
    assert (finding["file"], finding["line"]) == ("homework.py", line_of(path, at))
    assert fix in finding["fix"] and "more are" not in finding["message"]


def test_a_glow_that_comes_round_from_the_last_frame_is_found_in_a_later_one(screen):
    lamp = f"{paint('DIFFUSE', (1, 1, 0, 1))}\n{paint('EMISSION', (1, 1, 0, 1))}"
    path = program("ball()", paint("DIFFUSE", (0, 0, 1, 1)) + "\n" + TWO.format(lamp))
    [finding] = phonglab("check", path, "--frame", 3, "--json").json["findings"]
    assert (finding["code"], finding["line"]) == ("state-leak", line_of(path, "GL_EMISSION"))


def test_lighting_in_a_core_profile_is_told_so(screen):
    hints = "CONTEXT_VERSION_MAJOR, 3", "CONTEXT_VERSION_MINOR, 3", "OPENGL_PROFILE, 0x32001"
    asked = "".join(f"; glfw.window_hint(glfw.{hint})" for hint in hints)
    [finding] = phonglab("check", program("glfw.init()", f"glfw.init(){asked}"), "--json").json[
        "findings"
    ]
    assert "core profile" in finding["message"]


def test_a_note_does_not_change_the_exit_status(screen):
    done = phonglab("check", program(*NOTES["light-before-camera"][0], window="glut"))
    assert done.status == 0
    assert "No findings." in done.out
    assert "light-before-camera  Note:" in done.out
    assert "reproduces the program's picture" in done.out
