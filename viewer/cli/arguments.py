"""The commands and their flags. Nothing heavy is imported here, so --help is instant."""

import argparse
import re

from viewer import limits


def size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text)
    if not found or not all(1 <= int(side) <= limits.PICTURE_SIDE for side in found.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a size. Write WIDTHxHEIGHT, such as 800x600; each side takes 1 to "
            f"{limits.PICTURE_SIDE}."
        )
    return int(found[1]), int(found[2])


def seconds(text: str) -> float:
    if not abs(value := float(text)) <= 1e6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a time. Write seconds, up to a million.")
    return value


def levels(text: str) -> int:
    if not 0 <= (value := int(text)) <= 255:
        raise argparse.ArgumentTypeError(f"{text} is out of range; it takes 0 to 255 levels.")
    return value


def add_scene(command: argparse.ArgumentParser, default: str | None = None) -> None:
    command.add_argument(
        "scene", metavar="SCENE", nargs="?" if default else None, default=default,
        help="a scene file, a bundled scene's name, an OBJ model or a lab script",
    )  # fmt: skip
    add = command.add_argument
    add("--set", action="append", default=[], metavar="KEY=VALUE",
        help="change a key, as in lights.0.spot_cutoff=20; may be repeated")  # fmt: skip
    add("--size", type=size, metavar="WxH", help="in pixels (default 800x600)")
    add("--time", type=seconds, metavar="SECONDS", help="freeze the animation at this time")
    add("--shading", metavar="WORD", help="of the shader side: gouraud, flat or phong")
    add(
        "--model",
        metavar="WORD",
        help="of the shader side: blinn, phong, cook_torrance, oren_nayar or ward",
    )
    add("--vertex", metavar="FILE", help="your own vertex shader")
    add("--fragment", metavar="FILE", help="your own fragment shader")
    add_exercise(command)


def add_exercise(command: argparse.ArgumentParser) -> None:
    command.add_argument("--exercise", type=int, metavar="N", help="which exercise of a lab script")


def add_output(command: argparse.ArgumentParser, help: str, required: bool = False) -> None:
    command.add_argument("-o", "--output", metavar="FILE", required=required, help=help)


def add_renderer(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--renderer", choices=("fixed", "shader"), default="fixed", help="default: fixed"
    )


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="phonglab",
        description="A teaching viewer for OpenGL's classic lighting. With no command: view.",
        epilog="Exit status: 0 fine or same; 1 different, findings or failed; 2 could not run.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, help: str) -> argparse.ArgumentParser:
        made = commands.add_parser(name, help=help, description=f"{help[0].upper()}{help[1:]}.")
        made.add_argument("--json", action="store_true", help="print the result as JSON")
        return made

    view = command("view", "open the window")
    add_scene(view, default="showcase")
    add_output(view, "where the comparison sheet goes if there is no display")

    render = command("render", "write one picture")
    add_scene(render)
    add_output(render, "the PNG file (default: the scene's name)")
    add_renderer(render)
    alone = render.add_mutually_exclusive_group()
    alone.add_argument("--terms", action="store_true", help="a figure of each term, and their sum")
    alone.add_argument(
        "--term", choices=("emission", "ambient", "diffuse", "specular"), help="one term alone"
    )
    render.add_argument("--light", type=int, metavar="N", help="what light N adds, alone")

    compare = command(
        "compare", "compare the fixed picture with the shader's, and say why they differ"
    )
    add_scene(compare)
    add_output(compare, "write a labelled PNG of both, and their difference")
    compare.add_argument(
        "--tolerance", type=levels, default=2, metavar="N", help="in levels out of 255 (default 2)"
    )

    probe = command("probe", "work out the colour of one pixel")
    add_scene(probe)
    probe.add_argument("x", metavar="X", type=int, help="from the left")
    probe.add_argument("y", metavar="Y", type=int, help="from the top")
    add_renderer(probe)

    add_scene(command("check", "find lighting mistakes"))

    export = command("export", "write a stand-alone program that makes the same GL calls")
    add_scene(export)
    export.add_argument(
        "--lang", choices=("python", "c"), help="default: c for a .c file, else python"
    )
    add_output(export, "the program; its meshes go beside it", required=True)

    lab = command("lab", "list the labs, open one, or check it")
    lab.add_argument("lab", metavar="N", nargs="?", help="a lab's number, or its script")
    lab.add_argument("--check", action="store_true", help="judge the answers, with no window")
    lab.add_argument("--solution", action="store_true", help="use the solution's answers")
    lab.add_argument("--size", type=size, metavar="WxH", help="in pixels")
    add_exercise(lab)
    add_output(lab, "where the picture goes if there is no display")

    init = command("init", "copy the labs and scenes out for editing; overwrites nothing")
    init.add_argument("folder", metavar="DIR")
    init.add_argument("--solutions", action="store_true", help="copy the solutions too")

    grade = command("grade", "check a class's submissions; this runs their code, and is no sandbox")
    grade.add_argument("lab", metavar="N", help="a lab's number, or your copy of its script")
    grade.add_argument("files", metavar="FILE", nargs="+", help="a submission, or a folder of them")
    grade.add_argument("--csv", metavar="FILE", help="write a mark and a reason for each exercise")
    grade.add_argument(
        "--timeout", type=seconds, metavar="SECONDS", help="for each submission (default 20)"
    )

    command("scenes", "list the bundled scenes")
    info = command("info", "show the driver and the versions")
    info.add_argument(
        "--selftest",
        action="store_true",
        help="list where the driver departs from the specification",
    )
    return parser
