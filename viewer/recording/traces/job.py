"""How an executable or a saved trace is to be recorded; or what its owner must do first."""

import os
import platform
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import viewer
from viewer.errors import ProgramError
from viewer.inputs import HEADER_SUFFIXES, SOURCE_SUFFIXES
from viewer.recording.options import ProgramOptions
from viewer.recording.traces.source.siblings import headers_in, own_files

ELF_OBJECT = b"\1\0"  # at byte 16 of an ELF file, for one that is compiled and not linked
# How an executable starts, and the system that it is for.
MAGIC = {
    b"\x7fELF": "linux",
    b"MZ": "win32",
    b"\xcf\xfa\xed\xfe": "darwin",
    b"\xca\xfe\xba\xbe": "darwin",
}
SYSTEMS = {"linux": "Linux", "win32": "Windows", "darwin": "macOS"}
LIBRARIES = {  # by the header that asks for them
    "glut.h": {"linux": "-lglut", "darwin": "-framework GLUT", "win32": "-lfreeglut"},
    "glfw3.h": {"linux": "-lglfw", "darwin": "-lglfw", "win32": "-lglfw3"},
    "glew.h": {"linux": "-lGLEW", "darwin": "-lGLEW", "win32": "-lglew32"},
    "sdl.h": {"linux": "-lSDL2", "darwin": "-lSDL2", "win32": "-lmingw32 -lSDL2main -lSDL2"},
}
OPENGL = {"linux": "-lGLU -lGL -lm", "darwin": "-framework OpenGL", "win32": "-lglu32 -lopengl32"}
INSTALLING = {
    "debian": "sudo apt install apitrace apitrace-tracers",
    "fedora": "sudo dnf install apitrace",
    "arch": "sudo pacman -S apitrace",
    "suse": "sudo zypper install apitrace apitrace-wrappers",
    "linux": "install the package apitrace, or see https://apitrace.github.io",
    "darwin": "build it as https://apitrace.github.io describes, and put it on your PATH",
    "win32": "download it from https://apitrace.github.io, and put its bin folder on your PATH",
}
# -P keeps the program's folder off the path: a numpy.py there must not be imported.
START = (
    "import sys; sys.path.append(sys.argv.pop(1)); "
    "from viewer.recording.traces.worker import main; main(sys.argv[1])"
)


def native_job(path: Path, options: ProgramOptions) -> tuple[list[str], dict[str, Any]]:
    """The command that records `path`, and what its job needs besides the options."""
    suffix = path.suffix.lower()
    try:
        with path.open("rb") as file:
            start = file.read(18)
    except OSError as error:
        raise ProgramError(f"{path}: cannot read it: {error.strerror}.") from None
    if suffix in SOURCE_SUFFIXES:
        raise ProgramError(build_advice(path))
    if suffix in HEADER_SUFFIXES:
        raise ProgramError(f"{path}: this is a header. Name the program that is built with it.")
    is_saved = suffix == ".trace"
    if is_saved and (options.keys or options.arguments):
        raise ProgramError(
            f"{path}: a trace is recorded already, so it takes no keys or arguments. "
            "Choose among its frames with --frame."
        )
    if not is_saved:
        check_executable(path, start)
    home = str(Path(viewer.__file__).parent.parent)
    job = {"name": str(path), "is_saved": is_saved, "needs_display": not is_saved}
    return [sys.executable, "-P", "-c", START, home], job


def check_executable(path: Path, start: bytes) -> None:
    system = next((name for magic, name in MAGIC.items() if start.startswith(magic)), sys.platform)
    if system != sys.platform and sys.platform in SYSTEMS:
        raise ProgramError(
            f"{path}: this program was built for {SYSTEMS[system]}. Build it again here. Or record "
            f"it there, and open the trace here: apitrace trace -o my.trace {path.name}"
        )
    if start.startswith(b"\x7fELF") and start[16:18] == ELF_OBJECT:
        raise ProgramError(
            f"{path}: this is an object file, which cannot be run. Build without -c, or name the "
            "program that it is linked into."
        )
    if not os.access(path, os.X_OK):
        raise ProgramError(f"{path}: it may not be run. Allow that: chmod +x {quoted(path)}")
    if not shutil.which("apitrace"):
        raise ProgramError(
            f"{path}: a compiled program is recorded by apitrace, which is not installed. "
            f"To get it: {INSTALLING[system_family()]}"
        )


def system_family() -> str:
    if sys.platform != "linux":
        return sys.platform if sys.platform in INSTALLING else "linux"
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        names = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
        return next((name for name in names if name in INSTALLING), "linux")
    return "linux"


def build_advice(path: Path, system: str = sys.platform) -> str:
    """The libraries and the other sources are guessed from the headers that the file includes."""
    system = system if system in SYSTEMS else "linux"
    sources, read = own_files(path)
    included = " ".join(headers_in(read)).lower()
    headers = [header for header in LIBRARIES if header in included] or ["glut.h"]
    libraries = " ".join([*(LIBRARIES[header][system] for header in headers), OPENGL[system]])
    compiler = "gcc" if all(each.suffix == ".c" for each in sources) else "g++"
    built = path.with_suffix(".exe" if system == "win32" else "")
    source, output = " ".join(quoted(each, system) for each in sources), quoted(built, system)
    return (
        f"{path}: this is source code. Build it with -g, so that findings have its lines, "
        f"and give phonglab the program:\n  {compiler} -g {source} -o {output} {libraries}\n"
        f"  phonglab check {output}"
    )


def quoted(path: Path, system: str = sys.platform) -> str:
    if system == "win32":
        return subprocess.list2cmdline([str(path)])
    return shlex.quote(os.path.join(".", path))
