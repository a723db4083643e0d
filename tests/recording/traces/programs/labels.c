/* A lit ball with GLUT's bitmap text: over it, partly hidden by it, and in a display list.
   It saves what its window shows to the file that it is given. A second argument multisamples. */
#include <GL/freeglut.h>
#include <stdio.h>

enum { WIDTH = 200, HEIGHT = 120 };

static const char *saved;
static GLuint title;

static void letters(const char *text) {
    for (; *text; text++) glutBitmapCharacter(GLUT_BITMAP_TIMES_ROMAN_24, *text); /* letters */
}

static void display(void) {
    static GLubyte pixels[3 * WIDTH * HEIGHT];
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDisable(GL_LIGHTING);
    glColor3f(1, 1, 0);
    glRasterPos3f(-1.9, 0, 0);
    letters("Behind the ball, W@");
    glEnable(GL_LIGHTING);
    glutSolidSphere(0.8, 30, 30);
    glDisable(GL_LIGHTING);
    glColor3f(0, 1, 1);
    glRasterPos3f(-1.9, -0.5, 1.5);
    glutBitmapString(GLUT_BITMAP_9_BY_15, (const unsigned char *)"In front of it,\nin two lines");
    glCallList(title);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(saved, "wb");
    fwrite(pixels, 1, sizeof pixels, file);
    fclose(file);
    glutSwapBuffers();
}

int main(int argc, char **argv) {
    saved = argv[1];
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH | (argc > 2 ? GLUT_MULTISAMPLE : 0));
    glutInitWindowSize(WIDTH, HEIGHT);
    glutCreateWindow("labels");
    glEnable(GL_LIGHT0);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-2, 2, -1.2, 1.2, -2, 2);
    glMatrixMode(GL_MODELVIEW);
    glNewList(title = glGenLists(1), GL_COMPILE);
    glColor3f(1, 0, 1);
    glRasterPos3f(1, 1, 1.5);
    letters("Off the edge");
    glEndList();
    glutDisplayFunc(display);
    glutMainLoop();
}
