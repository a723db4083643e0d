"""Choosing the folder that a program starts in."""

import os
import re
from pathlib import Path

from viewer.inputs import EXECUTABLE_MARKS, opening_of

BUILD_FOLDER = re.compile(r"(?i)(cmake-)?build.*|bin|out|debug|release|x64")
# A string in an executable that names an image or a model.
ASSET = re.compile(rb"(?i)[^\0-\x1f]{1,200}\.(?:bmp|tga|png|jpe?g|p[gp]m|raw|rgb|obj|off|ply|stl)")
MOST_BYTES, MOST_NAMES = 2**25, 200


def starting_folder(program: Path) -> Path:
    """Its own, unless it is compiled and the images and models that it names are elsewhere:
    above the folder that it was built into, or in the current one.

    Python stops at a missing file. C mostly goes on, and would be judged without its textures.
    """
    folders = [program.parent.absolute()]
    if not opening_of(program, 4).startswith(EXECUTABLE_MARKS):
        return folders[0]
    while BUILD_FOLDER.fullmatch(folders[-1].name):
        folders.append(folders[-1].parent)
    folders.append(Path.cwd())
    if folders == [Path.cwd()] * 2:
        return folders[0]
    strings = re.findall(rb"[^\0]{5,}", opening_of(program, MOST_BYTES))
    names = [os.fsdecode(each) for each in strings if ASSET.fullmatch(each)][:MOST_NAMES]
    return max(folders, key=lambda folder: sum(os.path.isfile(folder / each) for each in names))
