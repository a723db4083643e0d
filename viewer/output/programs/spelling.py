"""Values as Python or C source, and the parts that the Python programs share."""

import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

from viewer.render.fixed.calls import Angle, Offset, number_text
from viewer.scene.table import Camera, Scene
from viewer.scene.view import Size, viewport_of

TEMPLATES = Path(__file__).parent / "templates"
CORE_HINTS = """\
    glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 3)
    glfw.window_hint(glfw.CONTEXT_VERSION_MINOR, 3)
    glfw.window_hint(glfw.OPENGL_PROFILE, glfw.OPENGL_CORE_PROFILE)
    glfw.window_hint(glfw.OPENGL_FORWARD_COMPAT, sys.platform == "darwin")
"""
CORE_FOR_EGL = "[EGL.EGL_CONTEXT_MAJOR_VERSION, 3, EGL.EGL_CONTEXT_MINOR_VERSION, 3, EGL.EGL_NONE]"


def template(name: str) -> Template:
    return Template((TEMPLATES / f"{name}.txt").read_text("utf-8"))


def c_string(text: str) -> str:
    """A C literal of plain ASCII. A question mark could begin a trigraph, so it is escaped too."""
    escaped = re.sub(
        rb'[^ -~]|["\\?]', lambda m: b"\\%03o" % m[0][0], text.encode(errors="replace")
    )
    return f'"{escaped.decode()}"'


class Speller:
    def __init__(self, language: str) -> None:
        self.is_c = language == "c"

    def string(self, text: str) -> str:
        return c_string(text) if self.is_c else repr(text)

    def row(self, items: Iterable[object]) -> str:
        return ("{%s}" if self.is_c else "[%s]") % ", ".join(map(str, items))

    def numbers(self, *values: float) -> str:
        return ", ".join(map(number_text, values))

    def argument(self, arg: object) -> str:
        if isinstance(arg, Offset):
            return f"(void *){arg}" if self.is_c else f"c_void_p({arg})"
        if isinstance(arg, tuple):
            return ("(GLfloat[])" if self.is_c else "") + self.row(map(number_text, arg))
        if isinstance(arg, Angle):
            return f"{number_text(arg)} + {number_text(arg.rate)} * seconds"
        return number_text(arg) if isinstance(arg, float) else str(arg)

    def area(self, camera: Camera, size: Size) -> str:
        """The arguments of glViewport, for a framebuffer of any `width` and `height`."""

        def scaled(pixels: int, side: str, whole: int) -> str:
            if pixels in (0, whole):
                return side if pixels else "0"
            return f"{pixels} * {side} {'/' if self.is_c else '//'} {side.upper()}"

        return ", ".join(map(scaled, viewport_of(camera, size), ("width", "height") * 2, size * 2))

    def window(self, scene: Scene, size: Size) -> dict[str, object]:
        """The words that every program's template has."""
        title = self.string(scene.label.replace("\0", " "))
        return {"title": title, "width": size[0], "height": size[1], "samples": scene.multisample}


def python_window(scene: Scene, size: Size, is_core: bool) -> dict[str, object]:
    """The words of a Python program's template that start OpenGL and run the window."""
    window = template("python_window").substitute(
        hints=CORE_HINTS if is_core else "",
        version="3.3" if is_core else "2.1",
        egl_version=CORE_FOR_EGL if is_core else "None",
    )
    imports = template("python_imports").template
    return Speller("python").window(scene, size) | {
        "imports": imports.rstrip(),
        "window": window.rstrip(),
    }
