"""Building a student's C or C++ sources with the instructor's command.

The command is the instructor's own, so a shell runs it. The names of files are the student's, so
each is first renamed to letters, digits and underscores, in which no shell finds any code.
"""

import contextlib
import os
import re
import subprocess
import tempfile
from pathlib import Path

from viewer.course.grading.choosing import files_under, has_main, is_executable
from viewer.errors import PhonglabError
from viewer.inputs import SOURCE_SUFFIXES
from viewer.processes import kill_group

SECONDS = 120.0
OUTPUT = "phonglab_program.exe" if os.name == "nt" else "phonglab_program"
PLACEHOLDER = re.compile(r"(?<!\$)\{(\w*)\}")
MOST_LINES = 8  # of the compiler's, in a reason


def check_command(command: str) -> None:
    for name in PLACEHOLDER.findall(command):
        if name not in ("sources", "output"):
            raise PhonglabError(
                f"--build: {{{name}}} stands for nothing. Write {{sources}} for a student's files "
                'and {output} for the program, as in "cc -g {sources} -o {output} -lglut -lGL".'
            )


def is_plain(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_.-]*", name))


def plainly_named(path: Path) -> Path:
    if is_plain(path.name):
        return path
    renamed = path.with_name(re.sub(r"[^A-Za-z0-9_]", "_", path.stem) + path.suffix)
    while renamed.exists():
        renamed = renamed.with_name(f"_{renamed.name}")
    return path.rename(renamed)


def sources_with(main: Path) -> list[str]:
    """The files under its folder that belong to its program: all but others with a main()."""
    folder, names = main.parent, []
    for path in list(files_under(folder)):
        is_source = path.suffix.lower() in SOURCE_SUFFIXES
        if is_source and all(map(is_plain, path.relative_to(folder).parts[:-1])):
            is_wanted = path == main or not has_main(path)
            name = plainly_named(path).relative_to(folder).as_posix()
            names += [name] if is_wanted else []
    return names


def build(main: Path, command: str) -> Path:
    """Run the command in the folder of `main`, a copy. Returns the program that it makes."""
    folder = main.parent
    for path in list(filter(is_executable, files_under(folder))):
        path.unlink()  # handed in, and perhaps stale: make would take it as built already
    words = {"sources": " ".join(sources_with(main)), "output": OUTPUT}
    status, printed = run(PLACEHOLDER.sub(lambda found: words[found[1]], command), folder)
    if status is None:
        raise PhonglabError(f"The build ran for more than {SECONDS:g} seconds.")
    if status:
        lines = printed.strip().splitlines()
        errors = [line for line in lines if re.search(r"(?i)\berror\b|undefined", line)]
        shown = [line[:300] for line in (errors or lines)[:MOST_LINES]]
        raise PhonglabError("\n".join(["The build failed.", *shown]))
    made = [x for x in files_under(folder) if is_executable(x) and "CMakeFiles" not in x.parts]
    if not made:
        raise PhonglabError(
            "The build made no program. Its command needs -o {output}, or the like."
        )
    return max(made, key=lambda path: (path.name == OUTPUT, path.stat().st_mtime_ns))


def run(command: str, folder: Path) -> tuple[int | None, str]:
    """The exit status, or None if it ran too long, and what it printed."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, shell=True, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            start_new_session=True,
        )  # fmt: skip
        status = None
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                status = process.wait(SECONDS)
        finally:
            kill_group(process.pid)
            process.kill()
            process.wait()
        output.seek(0)
        return status, output.read(2**20).decode(errors="replace")
