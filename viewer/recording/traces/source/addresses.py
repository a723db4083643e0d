"""The line of an address in a program, where apitrace's backtrace has failed to find it.

That happens to some of C++'s templates. addr2line comes with the compiler.
"""

import re
import subprocess
from functools import cache

from viewer.recording.traces.reading.calls import StackFrame

SECONDS = 5
ANSWER = re.compile(r"(?P<function>.*)\n(?P<file>.+):(?P<line>[1-9]\d*)")


@cache
def with_its_line(frame: StackFrame) -> StackFrame:
    """This opens the file that the frame names, so it is not for a saved trace."""
    command = ["addr2line", "--demangle", "--functions", f"--exe={frame.module}", hex(frame.offset)]
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=SECONDS
        )
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return frame
    found = ANSWER.match(done.stdout)
    if not found:
        return frame
    return frame._replace(function=found["function"], file=found["file"], line=int(found["line"]))
