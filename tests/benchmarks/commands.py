"""Whole commands, from the start of the process to its end."""

import os
import shutil
import subprocess
import sys
import time
from statistics import median

from tests.benchmarks.inputs import many_objects, model, ratio_row
from tests.helpers import ROOT, environment

RUNS = 5
PYVISTA = """
import sys, pyvista
plotter = pyvista.Plotter(off_screen=True, window_size=(800, 600))
plotter.disable_anti_aliasing()
plotter.add_mesh(pyvista.read(sys.argv[1]))
plotter.screenshot("theirs.png")
"""
HEADLESS = {"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", "EGL_PLATFORM": "surfaceless"}
# A child starts with its parent's peak memory, so a small process stands between.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
sys.exit(status)
"""


def cost(command):
    """Seconds, and peak megabytes."""
    words = [sys.executable, "-c", MEASURE, *command]
    done = subprocess.run(words, env=environment(**HEADLESS), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return tuple(map(float, done.stdout.split()))


def costs(*commands):
    """The medians of runs taken in turn, after one to warm the disk and shader caches."""
    runs = [[cost(command) for command in commands] for _ in range(RUNS + 1)][1:]
    return [tuple(map(median, zip(*each, strict=True))) for each in zip(*runs, strict=True)]


def render(path):
    return [sys.executable, "-m", "viewer", "render", path, "-o", "ours.png"]


def start_to_png():
    peer = os.environ.get("PEER_PYTHON", sys.executable)
    for triangles, target in ((6_000, 0.4), (100_000, 0.5), (1_000_000, 1)):
        path = model(triangles)
        ours, theirs = costs(render(path), [peer, "-c", PYVISTA, path])
        yield ratio_row(
            f"Command to PNG, {triangles:,} triangles", ours[0], theirs[0], "PyVista", target, "s"
        )
    yield ratio_row("Its peak memory", ours[1], theirs[1], "PyVista", 1, "MB")


def growth():
    for name, make, count in (("triangles", model, 100_000), ("objects", many_objects, 500)):
        small, large = costs(render(make(count)), render(make(10 * count)))
        measure = f"Command to PNG, {10 * count:,} {name}"
        yield ratio_row(measure, large[0], small[0], "a tenth", 10, "s")
        yield ratio_row("Its peak memory", large[1], small[1], "a tenth", 10, "MB")


def grading():
    os.mkdir("class")
    for number in range(100):
        folder = ROOT / "labs" / ("solutions" if number % 2 else "")
        shutil.copy(folder / "lab04_light_sources.py", f"class/{number}.py")
    start = time.perf_counter()
    command = [sys.executable, "-m", "viewer", "grade", "4", "class"]
    table = subprocess.run(command, env=environment(), capture_output=True, text=True).stdout
    assert (table.count("5/5"), table.count("0/5")) == (50, 50)
    yield ratio_row(
        "Grading 100 submissions of lab 4", time.perf_counter() - start, 60, "a minute", 1, "s"
    )
