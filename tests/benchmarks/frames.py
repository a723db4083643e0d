"""The time to draw one frame off screen and wait for it, with the camera moving."""

import ctypes
import os
import subprocess
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from tests.benchmarks.inputs import SIZE, many_objects, one_mesh, ratio_row
from viewer import export, load_scene
from viewer.render.fixed.listing import listing
from viewer.render.gl import GL
from viewer.render.renderer import offscreen_renderer
from viewer.scene.parts import parts_of
from viewer.scene.view import orbited

ROUNDS, FRAMES = 15, 10
# Left alone, glibc gives the driver's buffers back after every draw, which nearly doubles the C
# program's time. This does for it what viewer/memory.py does for ours.
KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "1000000000", "MALLOC_MMAP_THRESHOLD_": "30000000"}
# The exported program, with a main that times its draw() each time that it is asked to.
TIMER = """
#define main exported_main
#include "scene.c"
#undef main
int main(int argc, char **argv)
{
    glfwInit();
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwMakeContextCurrent(glfwCreateWindow(64, 64, "", NULL, NULL));
    glDisable(GL_DITHER);
    load_data(argv[0]);
    go_off_screen(0);
    while (getchar() != EOF) {
        double start = glfwGetTime();
        draw(0, WIDTH, HEIGHT);
        glFinish();
        printf("%f\\n", glfwGetTime() - start);
        fflush(stdout);
    }
}
"""


def exported_c(scene):
    export(scene, "scene.c", "c", SIZE)
    Path("timer.c").write_text(TIMER)
    subprocess.run(["cc", "-O2", "timer.c", "-o", "timer", "-lglfw", "-lGL"], check=True)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    return subprocess.Popen("./timer", env=os.environ | KEEP_MEMORY, **pipes)


def c_frame(program):
    program.stdin.write(b"\n")
    return float(program.stdout.readline())


def timed(draw):
    renderer, start = offscreen_renderer(), time.perf_counter()
    with renderer.scratch.drawing(SIZE):
        draw(renderer)
        GL.glFinish()
    return time.perf_counter() - start


def moved(scene):
    return replace(scene, camera=orbited(scene.camera, time.perf_counter() % 1, 0))


def our_frame(scene, side):
    return timed(lambda renderer: renderer.draw(moved(scene), SIZE, side))


def making(steps):
    """A frame that is only these calls."""

    def draw(_):
        for each in steps:
            each()

    return partial(timed, draw)


def immediate_frame(scene, corners):
    def draw(renderer):
        renderer.draw(replace(scene, objects=()), SIZE)
        GL.glBegin(GL.GL_TRIANGLES)
        for normal, position in corners:
            GL.glNormal3f(*normal)
            GL.glVertex3f(*position)
        GL.glEnd()

    return timed(draw)


def in_turn(*frames, rounds=ROUNDS, count=FRAMES, average=median):
    """The average frame of each, from rounds that alternate so that all meet the same noise."""
    times = [[] for _ in frames]
    for _ in range(rounds):
        for frame, taken in zip(frames, times, strict=True):
            taken += [frame() for _ in range(count + 1)][1:]
    return map(average, times)


def against_c(name, scene, target):
    calls = [each for block in listing(scene, SIZE) for each in block.calls]
    steps, nothing = offscreen_renderer().runner.bind(calls), ctypes.CDLL(None).getpagesize
    nothing.restype = None
    with exported_c(scene) as program:
        fixed, twin, c, bare, idle = in_turn(
            lambda: our_frame(scene, "fixed"),
            lambda: our_frame(scene, "shader"),
            lambda: c_frame(program),
            making(steps),
            making([partial(nothing, *each.args) for each in steps]),
            rounds=150,  # short ones, since the differences are smaller than the machine's drift
            count=2,
        )
    yield ratio_row(f"Frame, {name}", fixed, c, "exported C", target)
    yield ratio_row(f"Only its {len(calls):,} calls, made ready before", bare, c, "C", None)
    yield ratio_row("Those, to a C function that does nothing", idle, c, "C", None)
    yield ratio_row("The same by the per-vertex twin", twin, fixed, "fixed path", 1.25)


def frame_times():
    offscreen_renderer().context.activate()
    scene = load_scene(one_mesh(100_000))
    yield from against_c("100,000 triangles, 3 lights", scene, 1.05)
    yield from against_c(
        "500 objects with their own materials", load_scene(many_objects(500)), 1.15
    )
    mesh = parts_of(scene)[0].mesh
    order = mesh.triangles.ravel()
    corners = list(zip(mesh.normals[order].tolist(), mesh.positions[order].tolist(), strict=True))
    ours, theirs = in_turn(
        lambda: our_frame(scene, "fixed"), lambda: immediate_frame(scene, corners), count=2
    )
    yield ratio_row("Frame, 100,000 triangles", ours, theirs, "`glVertex` from Python", 0.05)
