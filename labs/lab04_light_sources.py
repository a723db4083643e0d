"""Lab 4. Run this file, fill in a function, and save: the window follows."""

from OpenGL.GL import *

from viewer import Lab

lab = Lab(
    4,
    "Light sources",
    """
    The fourth number of GL_POSITION, w, says what kind of light it is. With w = 0 it is a
    direction, like the sun. With w = 1 it is a point, and can fade with the distance d:

        attenuation = 1 / (kc + kl*d + kq*d^2)

    Lights add up. Each one's ambient, diffuse and specular terms are all multiplied by its
    attenuation; texts often keep ambient outside the sum, but OpenGL has one for each light too.
    Only GL_LIGHT0 starts white. The others start black.

    A position goes through the modelview matrix at the moment you set it. Set after the camera, a
    light stays in the world. Set before, it moves with the eye.

        glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, kl)
    """,
    things_to_try="""
    - Switch on the World view in exercise 2, and orbit the camera's picture.
    - In exercise 1, keep the same x, y and z but make w 0.
    - Make the tube from three lights, and then from two. When do you see the separate pools?
    """,
)


@lab.match("directional_point", start={"lights.0.position": None})
def a_lamp():
    """Make light 0 a lamp in the middle of the ring, 0.6 above the origin."""
    # Your calls go here.


@lab.repair("headlight", start={"lights.0.position": None, "lights.1.position": None})
def who_moves(camera):
    """Light 0 should stay in the world, and light 1 should be a headlight. The numbers are right.
    Here you call camera() yourself, in place of gluLookAt. Orbit, and mend the order."""
    glLightfv(GL_LIGHT0, GL_POSITION, [3, 2, 1, 1])
    camera()
    glLightfv(GL_LIGHT1, GL_POSITION, [-0.6, 0.3, 0, 1])


@lab.predict("attenuation", at=(0, 0, 1), setup={"lights.0.position": [0, 0, 5, 1]})
def four_away():
    """The lamp is straight in front of the mark, 4 away, with kc = 0.4, kl = 0 and kq = 0.05. In
    red the lamp is 1, kd is 0.9, ka is 0.2 and the scene's ambient light is 0.2. What is the red
    level, from 0 to 255?"""
    return None  # Put your number here.


@lab.match("three_lights", start={"lights.1.diffuse": None, "lights.2.diffuse": None})
def mix_white():
    """Lights 1 and 2 are on and aimed, but nothing shows. Give them the pure colours that make
    white in the middle. Light 1 is the one on the left."""
    # Your calls go here.


@lab.match("tube_light", start={"lights": None})
def a_tube():
    """Stand in for the tube with seven lamps, at x = -3, -2, ... 3, with y = 1 and z = 0. Each has
    a grey diffuse of 0.6, and kq = 0.2. GL_LIGHT0 + i is light i."""
    # Your calls go here.


lab.run()
