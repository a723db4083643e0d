"""Lab 9. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    9,
    "Depth",
    """
    Far things look paler. Depth cueing, which OpenGL calls fog, blends each pixel towards one
    colour after lighting:

        colour = f * lit + (1 - f) * fog colour

    f falls from 1 to 0 with the depth z, in one of three ways, and is clamped to 0..1:

        GL_LINEAR   f = (end - z) / (end - start)
        GL_EXP      f = exp(-density * z)
        GL_EXP2     f = exp(-(density * z)^2)

    Depth shading needs no light at all. As on a map, the colour is simply a function of height.

        glFogi(GL_FOG_MODE, mode)
        glFogf(GL_FOG_START, z)
        glFogfv(GL_FOG_COLOR, [r, g, b, 1])
    """,
    things_to_try="""
    - Enable fog and set nothing else. Why does everything vanish?
    - Compare GL_EXP and GL_EXP2 at the same density. Which keeps near things clearer?
    - phonglab view terrain: add a light, and keep the colours.
    """,
)


@lab.match("fog", start={"fog": None})
def mist():
    """Enable GL_FOG. Make it linear from depth 5 to depth 30, in the colour of the background,
    (0.7, 0.75, 0.8)."""
    # Your calls go here.


@lab.predict(
    "lambert",
    at=(0, 0, 0),
    setup={
        "camera.eye": [0, 0, 4],
        "objects.0": {"shape": "plane", "lighting": False, "color": [1, 0.5, 0]},
        "fog": {"density": 0.25, "color": 0.2},
    },
)
def four_deep():
    """An unlit panel, 1 in red, is at depth 4. The fog is GL_EXP with density 0.25, and 0.2 in
    red. What is the red level, from 0 to 255?"""
    return None  # Put your number here.


@lab.repair("fog", setup={"fog.mode": "exp2", "fog.density": 0.06}, start={"fog": None})
def black_teapots():
    """The far teapots should melt into the background. Instead they turn black, and stand out more
    than ever."""
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_EXP2)
    glFogf(GL_FOG_DENSITY, 0.06)


@lab.match(
    "terrain",
    setup={"objects.land.height_colors": [[0, 0, 1], [0, 1, 0], [1, 1, 1]]},
    start={"state": None},
)
def a_map():
    """Colour the land pure blue at its lowest, pure green halfway and white at its highest. The
    list runs from low to high. The map is unlit, so make one GL call too."""
    return {"objects.land.height_colors": [[0, 0, 0], [1, 1, 1]]}


lab.run()
