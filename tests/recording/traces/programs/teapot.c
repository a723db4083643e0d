/* A correct GLUT program that draws once and rests. Its arguments switch mistakes on. */
#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const char *how = "";
static GLfloat paint[] = {0.8f, 0.2f, 0.1f, 1};
static int frames;

static int is(const char *word) { return strstr(how, word) != NULL; }

static void light(void) {
    GLfloat position[] = {2, 3, 4, 0};
    GLfloat white[] = {1, 1, 1};
    glLightfv(GL_LIGHT0, GL_POSITION, position); /* position */
    if (is("short")) glLightfv(GL_LIGHT0, GL_DIFFUSE, white); /* short */
    if (is("refused")) glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 120); /* refused */
}

static void display(void) {
    if (is("counting")) glClearColor(0, 0, ++frames / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    gluLookAt(1, 2, 5, 0, 0.25, 0, 0, 1, 0); /* camera */
    light();
    if (!is("colour")) glMaterialfv(GL_FRONT, GL_DIFFUSE, paint);
    if (is("colour")) glColor3f(0, 1, 0); /* colour */
    if (is("scaled")) glScalef(1.5f, 1.5f, 1.5f); /* scale */
    if (is("crash")) printf("about to crash\n");
    if (is("crash")) *(volatile int *)0 = 1; /* crash */
    while (is("stuck")) sleep(1); /* stuck */
    for (clock_t end = clock() + 2 * CLOCKS_PER_SEC; is("loading") && clock() < end;)
        for (int i = 0; i < 1000; i++) free(malloc(5000 + i));
    for (int i = 0; is("forest") && i < 1000000; i++) glutSolidCone(1, 1, 60, 40); /* forest */
    glutSolidTeapot(1); /* teapot */
    if (is("single") && !is("unswapped")) glFlush();
    else if (!is("unswapped")) glutSwapBuffers();
    if (is("busy")) glutPostRedisplay();
}

static void reshape(int width, int height) {
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    gluPerspective(40, (double)width / height, 1, 20); /* lens */
    glMatrixMode(GL_MODELVIEW);
}

static void keyboard(unsigned char key, int x, int y) {
    if (key == 'g') paint[1] += 0.25f;
    if (key == 'B') paint[2] = 0.75f;
    glutPostRedisplay();
}

static void special(int key, int x, int y) {
    if (key == GLUT_KEY_LEFT) paint[0] = 0.5f; /* and no glutPostRedisplay */
}

static void idle(void) {}

int main(int argc, char **argv) {
    if (argc > 1) how = argv[1];
    if (argc > 2) fprintf(fopen(argv[2], "w"), "%d", getpid()), fflush(NULL);
    if (is("usage")) return fprintf(stderr, "usage: teapot FILE\n"), 3;
    if (is("textured") && fopen("images/wood.bmp", "rb")) paint[1] = 1;
    if (is("nothing")) return 0;
    if (is("asking") && scanf("%d", &frames) != 1 && is("strictly")) return 1;
    glutInit(&argc, argv);
    int buffers = (is("single") ? 0 : GLUT_DOUBLE) | (is("shallow") ? 0 : GLUT_DEPTH);
    glutInitDisplayMode(buffers); /* window */
    glutInitWindowSize(120, 90);
    glutCreateWindow("teapot");
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_DEPTH_TEST);
    glutDisplayFunc(display);
    glutReshapeFunc(reshape);
    glutKeyboardFunc(keyboard);
    glutSpecialFunc(special);
    if (is("idle")) glutIdleFunc(idle);
    glutMainLoop();
}
