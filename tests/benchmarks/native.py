"""C programs under apitrace, and saved traces."""

import subprocess
import sys

from tests.benchmarks.commands import costs
from tests.benchmarks.inputs import ratio_row
from tests.helpers import ROOT
from tests.recording.traces.writing import Single, Writer

SOURCE = ROOT / "tests" / "recording" / "traces" / "programs" / "teapot.c"


def check(path):
    return [sys.executable, "-m", "viewer", "check", path, "--timeout", "120"]


def trace(name, frames, vertices):
    writer = Writer().window(400, 300)
    for _ in range(frames):
        writer.glClear(0x4100).glBegin(4)
        for n in range(vertices):
            writer.glVertex2f(Single(n / vertices - n % 3 / 40), Single(n % 3 % 2 / 2))
        writer.glEnd().swap()
    with open(name, "wb") as file:
        file.write(writer.data())
    return name


def native():
    subprocess.run(["gcc", "-g", SOURCE, "-o", "teapot", "-lglut", "-lGLU", "-lGL"], check=True)
    resting, idling = costs(check("./teapot"), [*check("./teapot"), "--", "idle"])
    yield ratio_row("`check` of a GLUT teapot in C", resting[0], 3, "the limit", 1, "s")
    yield ratio_row("The same, with an idle function", idling[0], 3, "the limit", 1, "s")
    short, long = costs(check(trace("short.trace", 2, 900)), check(trace("long.trace", 500, 900)))
    yield ratio_row("`check` of a trace of 500 frames", long[0], short[0], "2 frames", 1.2, "s")
    yield ratio_row("Its peak memory", long[1], short[1], "2 frames", 1.2, "MB")
    small, large = costs(check(trace("a.trace", 1, 12_000)), check(trace("b.trace", 1, 120_000)))
    yield ratio_row("`check` of a frame of 120,000 calls", large[0], small[0], "a tenth", 10, "s")


GROUPS = {"native": native}
