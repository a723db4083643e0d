"""A process that draws and is recorded: its display, its messages, and ending all of it."""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from viewer.errors import ProgramError
from viewer.recording.recorder.log import read_message
from viewer.render.display import window_system

Message = tuple[dict[str, Any], list[bytes]]
SCREEN = "1920x1200x24"
MOST_OUTPUT = 2000  # characters of what it printed that a message repeats
NO_DISPLAY = (
    "There is no display for the program's window. Install Xvfb, and phonglab will use that:\n"
    "  Debian, Ubuntu, WSL: sudo apt install xvfb\n"
    "  Fedora: sudo dnf install xorg-x11-server-Xvfb\n"
    "  Arch: sudo pacman -S xorg-server-xvfb"
)


@contextlib.contextmanager
def virtual_display() -> Iterator[str]:
    """The name of a new Xvfb display."""
    if not shutil.which("Xvfb"):
        raise ProgramError(NO_DISPLAY)
    ours, its = os.pipe()
    command = ["Xvfb", "-displayfd", str(its), "-screen", "0", SCREEN, "-nolisten", "tcp"]
    quiet = subprocess.DEVNULL
    server = subprocess.Popen([*command, "-noreset"], pass_fds=[its], stdout=quiet, stderr=quiet)
    os.close(its)
    try:
        with open(ours, "rb") as pipe:
            number = pipe.readline().strip() if select.select([pipe], [], [], 30)[0] else b""
        if not number:
            raise ProgramError(
                "There is no display, and Xvfb does not start. Try it alone: Xvfb :9"
            )
        yield f":{number.decode()}"
    finally:
        server.terminate()
        server.wait()


@contextlib.contextmanager
def some_display() -> Iterator[dict[str, str]]:
    """An environment in which a program can open a window."""
    variables = dict(os.environ)
    if window_system() in ("native", "x11") or (window_system() and not shutil.which("Xvfb")):
        yield variables
        return
    with virtual_display() as name:
        for key in ("WAYLAND_DISPLAY", "XDG_SESSION_TYPE", "PYOPENGL_PLATFORM", "EGL_PLATFORM"):
            variables.pop(key, None)
        yield variables | {"DISPLAY": name, "PYGLFW_LIBRARY_VARIANT": "x11"}


class Process(contextlib.ExitStack):
    """Runs `command` with one more argument: a folder that holds job.json, for its messages.

    Closing this ends the process and all that it started. A live one keeps the terminal.
    """

    def __init__(self, command: Sequence[str], job: dict[str, Any], folder: Path) -> None:
        super().__init__()
        self.count = 0  # of the messages read
        self.input: BinaryIO | None = None  # one empty line; a live process has the terminal
        try:
            self.start(command, job, folder)
        except BaseException:
            self.close()
            raise

    def start(self, command: Sequence[str], job: dict[str, Any], folder: Path) -> None:
        made = tempfile.TemporaryDirectory(prefix="phonglab-", ignore_cleanup_errors=True)
        self.post = Path(self.enter_context(made))
        (self.post / "job.json").write_text(json.dumps(job), "utf-8")
        has_window = job.get("needs_display", True)
        variables = self.enter_context(some_display()) if has_window else dict(os.environ)
        variables |= {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": "1"}
        streams: dict[str, Any] = {}
        if not job.get("is_live"):
            output = self.enter_context((self.post / "output").open("ab"))
            (self.post / "input").write_bytes(b"\n")
            self.input = self.enter_context((self.post / "input").open("rb", buffering=0))
            streams = {"stdin": self.input, "stdout": output, "stderr": output}
            variables["PYTHONIOENCODING"] = "utf-8"
        try:
            self.child = subprocess.Popen(
                [*command, str(self.post)],
                cwd=folder,
                env=variables,
                start_new_session=True,
                **streams,
            )
        except OSError as error:
            raise ProgramError(f"{command[0]}: cannot run it: {error.strerror}.") from None
        self.callback(self.stop)

    def stop(self) -> None:
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(self.child.pid)]
            subprocess.run(command, capture_output=True)
        else:
            family = descendants(self.child.pid) if self.child.poll() is None else []
            for pid in (-self.child.pid, *family):  # its group, and any that left the group
                with contextlib.suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
        self.child.wait()

    @property
    def has_read_input(self) -> bool:
        """The process shares its place in that file with us."""
        return self.input is not None and self.input.tell() > 0

    def ask(self, request: str) -> None:
        (self.post / request).touch()

    def messages(self) -> Iterator[Message]:
        """Those that have come since the last call."""
        with contextlib.suppress(OSError):  # a program that prints for ever must not fill the disk
            if (self.post / "output").stat().st_size > 2**24:
                os.truncate(self.post / "output", 0)
        while (path := self.post / f"{self.count + 1}.message").exists():
            self.count += 1
            with path.open("rb") as file:
                message = read_message(file)
            path.unlink()
            yield message

    def output(self) -> str:
        """The end of what it has printed."""
        with contextlib.suppress(OSError), (self.post / "output").open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - MOST_OUTPUT, 0))
            lines = file.read(MOST_OUTPUT).decode(errors="replace").strip().splitlines()
            return "\n".join(lines[-12:])
        return ""


def descendants(pid: int) -> list[int]:
    """As far as the system says, which Linux does."""
    children: list[int] = []
    with contextlib.suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            children += map(int, (task / "children").read_text().split())
    return [*children, *(each for child in children for each in descendants(child))]
