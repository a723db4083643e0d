"""A fix as a C or C++ compiler takes it."""

import re
from dataclasses import replace

from viewer.analysis.check.finding import Finding

NUMBERS = r"\[(?P<numbers>[-+\de., ]+)\]"
CALL_WITH_ARRAY = re.compile(rf"(?P<start>gl\w+\((?:\w+, )*GL_(?P<name>\w+)), {NUMBERS}\)")


def as_block(call: re.Match[str]) -> str:
    """Only a declared array suits both languages, and a block lets it stand anywhere."""
    name = call["name"].rpartition("_")[2].lower()
    return f"{{ GLfloat {name}[] = {{{call['numbers']}}}; {call['start']}, {name}); }}"


def in_c(finding: Finding) -> Finding:
    """C writes an array in braces, rounds a quotient of two ints down, and has no pygame."""
    call = CALL_WITH_ARRAY.sub(as_block, finding.gl)
    call = re.sub(NUMBERS, r"{\1}", call)
    call = call.replace("width / height", "(double)width / height")
    call = call.replace(", glfwSwapBuffers or pygame.display.flip", " or glfwSwapBuffers")
    return replace(finding, gl=call)
