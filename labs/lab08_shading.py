"""Lab 8. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    8,
    "Flat, Gouraud, Phong",
    """
    The equation says what colour a point has. Shading says at which points it is worked out.

    Flat shading gives each face one colour. Textbooks use the face's normal; GL_FLAT simply takes
    the colour of the triangle's last vertex.

    Gouraud shading lights the vertices and interpolates the colours: along two edges, and then
    along the scan line between them.

        I = (1 - t) * I1 + t * I2

    Texts do that on the screen. Drivers also correct it for perspective.

    Phong shading interpolates the normals instead, normalises them again, and lights every pixel.
    It needs a shader. It is not the Phong model, which is a formula for highlights: either can be
    used without the other.
    """,
    things_to_try="""
    - phonglab view shading: all three, side by side.
    - phonglab view lost_highlight: switch on Edges, and drag the light over a corner.
    - In exercise 5, try details 2 and 3. Why is the coarser one brighter?
    """,
)


@lab.match(
    "first_light", setup={"objects.0.detail": 9, "state.shade_model": "flat"}, start={"state": None}
)
def facets():
    """Give each face of this coarse teapot one colour, with glShadeModel."""
    # Your calls go here.


@lab.predict("interpolation", at=(0.3, 0, 0))
def along_the_scan_line():
    """In red, the top vertex is 1, the left one 0 and the right one 0.6. The mark's scan line is
    halfway down both edges, and the mark is three quarters of the way along it, from the left.
    What is the red level, from 0 to 255?"""
    return None  # Put your number here.


@lab.predict("interpolation", at=(0, 0, 0), setup={"state.shade_model": "flat"})
def the_same_but_flat():
    """The same triangle under GL_FLAT. It faces the light squarely, and its vertices were sent in
    the order top, left, right. What is its red level, from 0 to 255?"""
    return None  # Put your number here.


@lab.match("lost_highlight", start={"shader": None}, renderer="shader")
def every_pixel():
    """Both pictures come from a shader. Yours lights four vertices, and misses the highlight.
    Return the scene change that lights every pixel. The keys are in the Shader tab."""
    return {"shader.shading": "gouraud"}


@lab.repair(
    "lost_highlight",
    setup={"objects.panel.detail": 64},
    start={"objects.panel.detail": 1},
    clears="coarse-mesh",
)
def without_a_shader():
    """Bring the same highlight back with fixed function alone, leaving the light and the material
    as they are."""
    return {"objects.panel.detail": 1}


lab.run()
