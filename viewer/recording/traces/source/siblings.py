"""Which other source files a program is built from, going by the headers that it includes."""

import os
import re
from pathlib import Path

from viewer.inputs import SOURCE_SUFFIXES, opening_of

MOST_FILES = 100
OWN_HEADER = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*"([^"\n\0]+)"')
ANY_HEADER = re.compile(r'#\s*include\s*[<"]([^>"\n]*)')


def text_of(path: Path) -> str:
    return opening_of(path, 2**20).decode("latin-1")  # only its ASCII matters


def own_files(main: Path) -> tuple[list[Path], list[Path]]:
    """The sources to compile, `main` first, and every file that was read to find them.

    For each shapes.h that is included, a shapes.c or shapes.cpp beside it belongs too.
    """
    read, included = [main], set()
    for path in read:
        for name in OWN_HEADER.findall(text_of(path)):
            header = Path(os.path.normpath(path.parent / name))
            if not os.path.isfile(header):
                continue
            included.add(header)
            for each in (header, *map(header.with_suffix, SOURCE_SUFFIXES)):
                if each not in read and os.path.isfile(each) and len(read) < MOST_FILES:
                    read.append(each)
    return [main, *(each for each in read[1:] if each not in included)], read


def headers_in(paths: list[Path]) -> list[str]:
    return [name for path in paths for name in ANY_HEADER.findall(text_of(path))]
