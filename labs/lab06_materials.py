"""Lab 6. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    6,
    "Materials",
    """
    A material is four colours and an exponent, and OpenGL keeps one for front faces and one for
    back faces:

        I = emission + ka * Ia + kd * Ip * max(N.L, 0)
            + ks * Ip * max(N.H, 0)^n

    With lighting on, glColor is ignored. GL_COLOR_MATERIAL copies it into the part of the
    material that glColorMaterial names.

    Back faces are lit like front faces, until glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE)
    gives them the back material and the reversed normal. (You may see it misspelt TWO_SIZE.)

    A texture multiplies the lit colour, highlight and all, unless GL_LIGHT_MODEL_COLOR_CONTROL is
    GL_SEPARATE_SPECULAR_COLOR.
    """,
    things_to_try="""
    - phonglab view presets: what do the metals' highlights have that the plastics' lack?
    - In exercise 2, track GL_SPECULAR or GL_EMISSION instead.
    - phonglab view texture_highlight_lost, and phonglab view textbook_material.
    """,
)


@lab.match(
    "first_light",
    setup={"objects.teapot.material": "brass"},
    start={"objects.teapot.material": None},
)
def brass():
    """Make the teapot brass. The classic figures are ambient (0.329, 0.224, 0.027), diffuse
    (0.780, 0.569, 0.114), specular (0.992, 0.941, 0.808) and shininess 27.9."""
    # Your calls go here.


@lab.repair(
    "color_material",
    start={
        f"objects.{i}.{key}": None
        for i in range(3)
        for key in ("material", "color", "color_material")
    },
)
def three_grey_balls(draw):
    """Each ball is given a colour, and all three come out grey. Keep the glColor calls, and make
    them count. draw("left") draws that object with the state in force."""
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.6, 0.6, 0.6, 1])
    glMaterialf(GL_FRONT, GL_SHININESS, 40)
    glColor3f(0.8, 0.1, 0.1)
    draw("left")
    glColor3f(0.8, 0.6, 0.1)
    draw("middle")
    glColor3f(0.1, 0.3, 0.8)
    draw("right")


@lab.match(
    "two_sided",
    start={
        "light_model": None,
        **{f"objects.{i}.{key}": None for i in (0, 1) for key in ("material", "back_material")},
    },
)
def two_faces():
    """The right sheet shows its back. Light it, and give back faces the diffuse colour (0.15, 0.4,
    0.9)."""
    glMaterialfv(GL_FRONT, GL_DIFFUSE, [0.9, 0.2, 0.15, 1])


@lab.repair("texture_highlight_kept", start={"light_model": None})
def keep_the_highlight():
    """The dark squares swallow the highlight. Have it added after the texture."""
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SINGLE_COLOR)


@lab.match("textbook_material", start={"objects.satin.material": None})
def textbook_form():
    """A textbook gives the middle ball the colour (0.2, 0.4, 1), with ka = 0.2, kd = 0.5, ks = 0.3
    and n = 24. Its highlight has the light's colour, not the ball's. Turn that into glMaterial
    calls."""
    # Your calls go here.


lab.run()
