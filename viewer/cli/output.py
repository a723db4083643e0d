"""Results go to standard output, and messages to standard error."""

import json
import re
import sys
import textwrap
from argparse import Namespace
from typing import Any

FINE, FOUND, COULD_NOT_RUN = 0, 1, 2
WIDTH = 100


def printable(text: str) -> str:
    """`text` without control characters, by which a name in a file could drive the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def show(options: Namespace, data: Any, text: str) -> None:
    print(json.dumps(data, indent=2) if options.json else printable(text))


def hanging(label: str, *paragraphs: str, indent: int = 24) -> str:
    """Paragraphs in a column to the right of their label."""
    lines = [
        line
        for paragraph in "\n".join(paragraphs).split("\n")
        for line in textwrap.wrap(
            paragraph, WIDTH - indent, break_long_words=False, break_on_hyphens=False
        )
    ]
    return (f"{label} ".ljust(indent) + f"\n{' ' * indent}".join(lines)).rstrip()
