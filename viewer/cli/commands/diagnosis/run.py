"""phonglab run"""

from argparse import ArgumentParser, Namespace

from viewer.cli import flags

HELP = "run a program as usual, with the window beside it to capture its frames"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("program", metavar="PROGRAM", help="a Python file, or an executable")
    command.add_argument("--size", type=flags.size, metavar="WxH", help="of phonglab's window")
    flags.add_program(command, with_timeout=False)
    command.set_defaults(timeout=None)


def run(options: Namespace) -> int:
    from viewer.ui.options import ViewOptions
    from viewer.ui.start import run_program

    program = flags.program_options(options)
    return run_program(options.program, ViewOptions(options.size, program=program, is_beside=True))
