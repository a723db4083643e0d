"""A lighting assignment as a class would hand it in, in Python and in C."""

PYTHON = """\
from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

WIDTH, HEIGHT = 320, 240
state = {"shiny": False}

def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(40, WIDTH / HEIGHT, 1, 20)
    glMatrixMode(GL_MODELVIEW)
    glLoadIdentity()
    gluLookAt(0, 1, 5, 0, 0, 0, 0, 1, 0)
    glLightfv(GL_LIGHT0, GL_POSITION, [-2, 3, 4, 1])
    glMaterialfv(GL_FRONT, GL_DIFFUSE, [0.8, 0.3, 0.1, 1])
    glMaterialfv(GL_FRONT, GL_SPECULAR, [0.5 * state["shiny"]] * 3 + [1])
    glMaterialf(GL_FRONT, GL_SHININESS, 30)
    glutSolidTorus(0.4, 1, 24, 32)
    glutSwapBuffers()

def keyboard(key, x, y):
    state["shiny"] = key == b"s"
    glutPostRedisplay()

glutInit()
glutInitDisplayMode(GLUT_DOUBLE | GLUT_RGB | GLUT_DEPTH)
glutInitWindowSize(WIDTH, HEIGHT)
glutCreateWindow(b"Ring")
glEnable(GL_DEPTH_TEST)
glEnable(GL_LIGHTING)
glEnable(GL_LIGHT0)
glutDisplayFunc(display)
glutKeyboardFunc(keyboard)
glutMainLoop()
"""

C = """\
#include <GL/glut.h>

void display(void) {
    GLfloat position[] = {-2, 3, 4, 1}, diffuse[] = {0.8, 0.3, 0.1, 1};
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    gluPerspective(40, 320.0 / 240, 1, 20);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    gluLookAt(0, 1, 5, 0, 0, 0, 0, 1, 0);
    glLightfv(GL_LIGHT0, GL_POSITION, position);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, diffuse);
    glutSolidTorus(0.4, 1, 24, 32);
    glutSwapBuffers();
}

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_DOUBLE | GLUT_RGB | GLUT_DEPTH);
    glutInitWindowSize(320, 240);
    glutCreateWindow("Ring");
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glutDisplayFunc(display);
    glutMainLoop();
}
"""
BUILD = "cc -g {sources} -o {output} -lglut -lGLU -lGL -lm -lstdc++"


def line_of(text, words):
    return next(number for number, line in enumerate(text.split("\n"), 1) if words in line)
