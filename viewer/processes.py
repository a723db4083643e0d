"""How many processes can work at once, and ending one with all that it started."""

import contextlib
import os
import signal


def cores() -> int:
    """How many of the processor's cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def kill_group(leader: int) -> None:
    """End a process that was started in a new session, and its group. Windows has no groups."""
    with contextlib.suppress(OSError, AttributeError):
        os.killpg(leader, signal.SIGKILL)
