"""Lab 1. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    1,
    "First light",
    """
    OpenGL starts with lighting off, and fills every triangle with one plain colour.
    glEnable(GL_LIGHTING) makes it work out each vertex's colour from the lights and the material
    instead. There are eight lights, GL_LIGHT0 to GL_LIGHT7, and each has a switch of its own.

    The simplest light is ambient. It comes from everywhere, so it shows no shape:

        I = ka * Ia

    ka is the material's share and Ia is the light, each as red, green and blue from 0 to 1. The
    scene has one ambient light, and each lamp may add its own. A material may also have emission,
    a glow that lights nothing else.

    Most calls take a list of four numbers: a colour ends in alpha, 1, and a lamp's position ends
    in 1.

        glLightfv(GL_LIGHT0, GL_DIFFUSE, [1, 1, 1, 1])
    """,
    things_to_try="""
    - In exercise 1, leave out one call and then the other. The Findings tab says what is missing.
    - phonglab view three_ways: one ring as lines, unlit and lit.
    - phonglab view ambient: which of the two ambient lights fades with distance?
    """,
)


@lab.match("first_light", start={"state.lighting": False, "lights.0.enabled": False})
def switch_it_on():
    """The teapot is a white blot. It takes two glEnable calls to light it: one for lighting as a
    whole, and one for light 0."""
    # Your calls go here.


@lab.match(
    "first_light",
    setup={"state.lighting": False, "state.polygon_mode": "line", "objects.0.detail": 9},
    start={"state": None},
)
def wireframe():
    """Show the bare triangles, in plain white. glPolygonMode(GL_FRONT_AND_BACK, GL_LINE) draws
    edges only. Lines are lit too, unless you glDisable something."""
    # Your calls go here.


@lab.match(
    "first_light", setup={"light_model.ambient": [0.1, 0.3, 0.9]}, start={"light_model": None}
)
def blue_sky():
    """Tint the shade blue. Set the scene's ambient light to red 0.1, green 0.3 and blue 0.9, with
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, ...)."""
    # Your calls go here.


@lab.predict("first_light", at=(0, 0, 1), setup={"lights.0.diffuse": 0, "lights.0.ambient": 0.3})
def ambient_level():
    """The scene's ambient light is 0.2, and light 0 gives only an ambient 0.3. The teapot's ka is
    0.8 in red. What is the red level at the mark, from 0 to 255? Return it, and then click the
    mark to see the working."""
    return None  # Put your number here.


@lab.repair("emission", start={"lights.0.position": None, "lights.0.enabled": False})
def light_the_lamp():
    """Both bulbs glow, yet the room is dark. Light 0 has the right colour already. Put it inside
    the left bulb, at (-2, 1.5, 1), with GL_POSITION. Is it on?"""
    glLightfv(GL_LIGHT0, GL_POSITION, [0, 0, 0, 1])


lab.run()
