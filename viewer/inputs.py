"""Telling what kind of thing a file name stands for, without running it."""

import os
import re
from pathlib import Path

from viewer import files

PYTHON_SUFFIXES = (".py", ".pyw")
SOURCE_SUFFIXES = (".c", ".cc", ".cpp", ".cxx")
HEADER_SUFFIXES = (".h", ".hh", ".hpp", ".hxx")
EXECUTABLE_MARKS = (b"\x7fELF", b"MZ\x90", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
IMPORTS_LAB = re.compile(
    r"(?m)^[ \t]*from[ \t]+viewer[\w.]*[ \t]+import[ \t]*(?:\([^)]*\bLab\b|.*\bLab\b)"
    r"|\bviewer\.Lab\b"
    r"|^[ \t]*\w+[ \t]*=[ \t]*(?:\w+\.)?Lab\((?=[\s\S]*^[ \t]*@\w+\.(?:match|repair|predict))"
)
FileName = str | os.PathLike[str]


def opening_of(name: FileName, count: int) -> bytes:
    """The first bytes of an ordinary file; none for anything else."""
    try:
        if os.path.isfile(name):
            with open(name, "rb") as file:
                return file.read(count)
    except (OSError, ValueError):
        pass
    return b""


def is_python(name: FileName) -> bool:
    suffix = Path(name).suffix.lower()
    if suffix:
        return suffix in PYTHON_SUFFIXES
    return bool(re.match(rb"#!.*python", opening_of(name, 200)))


def is_lab(name: FileName) -> bool:
    """A Python file that makes a `viewer.Lab`, or the solution to one. Any other is a program."""
    path = Path(os.path.abspath(name))
    if path.parent.name == "solutions" and path.is_file() and is_lab(path.parents[1] / path.name):
        return True
    return is_python(name) and bool(IMPORTS_LAB.search(files.decode(opening_of(name, 2**16))))


def is_program(name: FileName) -> bool:
    """A Python program, an executable, its C or C++ source, or an apitrace trace."""
    if is_python(name):
        return not is_lab(name)
    suffix, is_built = Path(name).suffix.lower(), opening_of(name, 4).startswith(EXECUTABLE_MARKS)
    return suffix in (".trace", *SOURCE_SUFFIXES, *HEADER_SUFFIXES) or is_built
