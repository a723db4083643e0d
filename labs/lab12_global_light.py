"""Lab 12. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    12,
    "Global light",
    """
    OpenGL lights each point as if it were alone with the lamps. A ray tracer uses the same
    equation, but may also ask what lies in any direction. Each effect is one more such question.

    Shadows: is anything between this point and the lamp? If so, that lamp's diffuse and specular
    terms are dropped. A lamp with a size may be partly hidden, and that is the penumbra.

    Mirrors and glass: what lies along R, or along the refracted ray? Snell's law gives its angle:

        n1 * sin(a1) = n2 * sin(a2)

    Going out of glass, sin(a2) may come to more than 1. Then nothing leaves, and all is mirrored.

    Bounced light, which is also called radiosity: what lies all round? Every lit surface is a dim
    lamp of its own colour. So the light at a point is

        direct (straight from a source) + indirect (by way of other surfaces)

    OpenGL's ambient term is one constant that stands in for all the indirect light.

    Subsurface scattering: where did this light go in? In wax, skin and milk it wanders first, so
    that shading is soft and thin parts glow.
    """,
    things_to_try="""
    - phonglab view shadows, soft_shadows, mirrors, glass, color_bleeding, glowing_panel and wax:
      each has one effect. Switch it off, and compare with the fixed picture.
    - phonglab render color_bleeding --renderer traced --terms: direct, indirect, and their sum.
    - Probe a shadow. Which light is blocked, by what, and how much of what is left is indirect?
    - Trace your own program: phonglab render mine.py --renderer traced --set traced.bounces=2
    """,
)

SECOND_LIGHT = {"position": [0, 1, 1.732, 0], "diffuse": 0.4}
CLOSED_BOX = {
    "camera": {"eye": [0, 0, 0.5]},
    "light_model.ambient": 0,
    "materials.white": {"emission": 0.12, "ambient_and_diffuse": 0.6},
    "objects": [{"name": "box", "shape": "cube", "normals": "flipped", "material": "white"}],
    "traced": {"bounces": 30, "samples": 256},
}
CLOSE_UP = {
    "camera": {"eye": [-0.5, 0, 4], "target": [-0.3, 0, 0], "fov": 36},
    "objects.floor": None,
}


@lab.predict("shadows", at=(1.55, 0, 0.71), setup={"lights.1": SECOND_LIGHT}, renderer="traced")
def in_the_shadow():
    """The blue ball hides light 0 from the mark. Light 1 is not hidden: it is 0.4 bright, and 60
    degrees from the floor's normal. In red, ka and kd are 0.8, and the scene's ambient light is
    0.25. What is the red level of the traced picture, from 0 to 255?"""
    return None  # Put your number here.


@lab.match(
    "glass",
    setup={"objects.ball.material": "unknown", "traced.samples": 2},
    start={"objects.ball.material": "glass", "materials.glass.refractive_index": 1},
    renderer="traced",
    mean_error=0.5,
    hint="At the critical angle, sin(a2) is 1, and air has n2 = 1.",
)
def the_critical_angle():
    """With an index of 1, the ball bends nothing. In the target, light inside it is all mirrored
    once it meets the surface at more than 53.13 degrees from the normal. Find its index."""
    return {"materials.glass.refractive_index": 1}


@lab.predict("glowing_panel", at=(0, 0, -1), setup=CLOSED_BOX, renderer="traced")
def the_closed_box():
    """You are inside a closed box with no lamp. Every wall has an emission of 0.12, and reflects
    0.6 of the light that falls on it. So you see 0.12, and 0.6 of that after one reflection, and
    0.6 of that again after two, without end. What level does it come to, from 0 to 255?"""
    return None  # Put your number here.


@lab.match(
    "color_bleeding",
    setup={"traced.shadows": False, "traced.samples": 32},
    start={"light_model.ambient": 0},
    renderer="fixed",
    target_renderer="traced",
    mean_error=18,
    hint="To be told the best, run: phonglab render color_bleeding --renderer traced --size 80x60",
)
def stand_in_for_the_bounce():
    """The target is traced, with bounces. Come as near to it as you can with the scene's ambient
    light alone. No value will match it: look at where yours is too bright, and where too dark."""
    # Your calls go here.


@lab.match(
    "red_wall",
    setup=CLOSE_UP | {"traced.shadows": False, "traced.samples": 32},
    renderer="fixed",
    target_renderer="traced",
    mean_error=8,
    hint="The wall is towards -x. Its light is red, and dimmer than the sun's.",
)
def fake_the_bounce():
    """The target is traced: the wall lights the ball's dark side. Ambient light cannot do that,
    since it has no direction. Do as a film crew does, and add a fill light: make light 1 a far
    light that shines from where the wall is, in the wall's colour."""
    # Your calls go here.


lab.run()
