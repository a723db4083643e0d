"""The GL functions that a student's code finds, and tidying up after it.

Each of PyOpenGL's functions that matters is replaced once, before any script imports it. While a
student's code runs, the stand-in checks the arguments and tells the recorder. Otherwise it is the
real function.
"""

import contextlib
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import Any

from viewer.course.hints.calls import WATCHED, complaint
from viewer.course.workers.glut import glut_stand_in
from viewer.errors import LabError
from viewer.recording.recorder.hooks import Hooks
from viewer.recording.recorder.recorder import Recorder
from viewer.render.gl import GL

Function = Callable[..., Any]


class StandIns(Hooks):
    def __init__(self, glut_names: list[str]) -> None:
        super().__init__(self.stand_in, also=glut_names)
        self.is_on = False
        self.recorder: Recorder | None = None
        self.made: dict[int, Function] = {}  # for this recorder, by the id of the real function

    def stand_in(self, name: str, real: Function) -> Function:
        def call(*args: Any, **named: Any) -> Any:
            if not self.is_on:
                return real(*args, **named)
            if name.startswith("glut"):
                return glut_stand_in(name)(*args)
            if name in WATCHED and not named and (reason := complaint(name, args)):
                raise LabError(reason)
            if id(call) not in self.made:
                self.made[id(call)] = self.recorder.wrap(name, real) if self.recorder else real
            return self.made[id(call)](*args, **named)

        call.__name__ = name
        return call

    @contextlib.contextmanager
    def watching(self, recorder: Recorder | None = None) -> Iterator[None]:
        self.is_on, self.recorder, self.made = True, recorder, {}
        try:
            yield
        finally:
            self.is_on = False


@cache
def stand_ins() -> StandIns:
    names = []
    for library in ("GLU", "GLUT"):
        with contextlib.suppress(ImportError, AttributeError, OSError):  # it is not installed
            names += dir(import_module(f"OpenGL.{library}"))
    hooks = StandIns([name for name in names if name.startswith("glut")])
    hooks.install()
    return hooks


@contextlib.contextmanager
def tidied_up() -> Iterator[None]:
    """Close whatever was left open, and undo any push that has no pop."""
    pushes = {
        GL.GL_ATTRIB_STACK_DEPTH: GL.glPopAttrib,
        GL.GL_CLIENT_ATTRIB_STACK_DEPTH: GL.glPopClientAttrib,
    }
    depths = {name: GL.glGetIntegerv(name) for name in pushes}
    try:
        yield
    finally:
        for close in (GL.glEnd, GL.glEndList):
            with contextlib.suppress(GL.GLError):
                close()
        GL.glRenderMode(GL.GL_RENDER)
        for name, pop in pushes.items():
            while GL.glGetIntegerv(name) > depths[name]:
                pop()
        for stack in ("TEXTURE", "PROJECTION", "MODELVIEW"):
            GL.glMatrixMode(getattr(GL, f"GL_{stack}"))
            while GL.glGetIntegerv(getattr(GL, f"GL_{stack}_STACK_DEPTH")) > 1:
                GL.glPopMatrix()
            GL.glLoadIdentity()
