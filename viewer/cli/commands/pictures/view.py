"""phonglab view"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from viewer.cli import flags

HELP = "open the window"


def add_arguments(command: ArgumentParser) -> None:
    flags.add_scene(command, default="showcase")
    command.set_defaults(scene=None)  # so that --list can supply the first
    command.add_argument("--present", action="store_true", help="start in the presenting mode")
    command.add_argument(
        "--list", metavar="FILE", help="your own scenes for Page Down to step through, one a line"
    )
    command.add_argument(
        "--against", metavar="OTHER", help="a scene, an image or a program to set beside it"
    )
    flags.add_output(command, "where the comparison sheet goes if there is no display")


def run(options: Namespace) -> int:
    from viewer.cli.scene_options import with_options
    from viewer.ui.lecture import read_lecture
    from viewer.ui.options import ViewOptions
    from viewer.ui.start import view_file

    lecture = read_lecture(Path(options.list)) if options.list else []
    wants_shader = options.shading or options.model or options.vertex or options.fragment
    return view_file(
        options.scene or (str(lecture[0].path) if lecture else "showcase"),
        ViewOptions(
            options.size,
            options.time,
            options.exercise,
            options.output,
            options.json,
            partial(with_options, options),
            lecture,
            options.present,
            flags.program_options(options),
            options.against,
            "shader" if wants_shader else "fixed",
        ),
    )
