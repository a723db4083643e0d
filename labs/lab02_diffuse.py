"""Lab 2. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    2,
    "Diffuse light",
    """
    A matte surface scatters light equally in all directions, so it looks the same from anywhere.
    What matters is how squarely the light falls on it. That is Lambert's law:

        I = kd * Ip * max(N.L, 0)

    N is the surface's normal and L points to the light. Both are 1 long, so N.L is the cosine of
    the angle between them. Notes often leave out the max; without it, a light would darken the
    far side.

    The law is worked for red, green and blue apart. A surface can reflect only what the light
    holds.

        glMaterialfv(GL_FRONT, GL_DIFFUSE, [r, g, b, 1])
    """,
    things_to_try="""
    - Probe a point, and orbit the camera. L changes, since it is in eye space. Does N.L?
    - phonglab view diffuse_grid: why does more ka make a ball look flatter?
    - phonglab view light_directions: the phases of the moon.
    """,
)


@lab.match("lambert", start={"objects.ball.material": None})
def paint_it():
    """Give the ball the colour (0.2, 0.7, 0.4), as both its ambient and its diffuse share."""
    # Your calls go here.


@lab.match("lambert", setup={"lights.0.position": [1, 1, 0, 0]}, start={"lights.0.position": None})
def aim_the_sun():
    """Make the light come from halfway between the right (+x) and straight up (+y). A GL_POSITION
    that ends in 0 is a direction: the one towards the light."""
    # Your calls go here.


@lab.predict(
    "lambert", at=(0, 0, 1), channel="green", setup={"lights.0.position": [0, 0.866, 0.5, 0]}
)
def sixty_degrees():
    """At the mark, a white light is 60 degrees from the normal. In green, ka and kd are both 0.7,
    and the scene's ambient light is 0.2. What is the green level, from 0 to 255?"""
    return None  # Put your number here.


@lab.repair("colored_light", setup={"lights.0.diffuse": [1, 0, 1]})
def the_missing_red():
    """Under this light the red ball is black. Change the light so that the red and the blue ball
    are both fully lit, while the green one stays dark."""
    glLightfv(GL_LIGHT0, GL_DIFFUSE, [0, 0, 1, 1])


lab.run()
