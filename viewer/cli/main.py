"""The phonglab command."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from viewer.cli.arguments import build_parser
from viewer.cli.output import COULD_NOT_RUN, say
from viewer.errors import PhonglabError

INTERRUPTED = 130
# The module of each command. Only that of the command given is imported.
HOMES = {
    **dict.fromkeys(("view", "render", "compare", "probe", "check", "export"), "pictures"),
    **dict.fromkeys(("lab", "init", "grade"), "course"),
    **dict.fromkeys(("scenes", "info", "version"), "about"),
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # an old console cannot show every letter
            stream.reconfigure(errors="replace")
    # The matrices here are tiny, and starting a thread for each core would only delay numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0].lower().endswith((".toml", ".obj", ".py")):
        words.insert(0, "view")
    options = build_parser().parse_args(words)
    command = options.command or "version"
    try:
        status: int = getattr(import_module(f"viewer.cli.{HOMES[command]}"), command)(options)
        print(end="", flush=True)  # a full disk shows here
        return status
    except PhonglabError as error:
        say(str(error))
    except MemoryError:
        say("There is not enough memory. Use a smaller picture, model or detail.")
    except KeyboardInterrupt:
        say("Interrupted.")
        return INTERRUPTED
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            say(f"{error.filename or 'Cannot go on'}: {error.strerror}.")
        if error.filename is None:  # standard output is full or closed: do not fail on it twice
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return COULD_NOT_RUN
