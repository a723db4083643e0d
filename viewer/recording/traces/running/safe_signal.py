"""Signalling a traced program only where apitrace's handler cannot hang it.

That handler takes memory and walks the stack. If the signal falls while the program is doing
either, the handler waits for ever on a lock that its own thread holds. So on Linux the program is
stopped, looked at, and signalled only if it is asleep, or is outside the libraries with such locks.
"""

import contextlib
import ctypes
import os
import re
import signal
import sys
import time
from pathlib import Path

WITH_LOCKS = re.compile(
    r"/(libc[.-]|ld-|libgcc|libstdc|libbacktrace|libsnappy|libz\.|lib.san|\w*malloc|\w*trace\.so)"
    r"[^/]*$"
)
STOPPING_SECONDS = 1.0  # to wait for a program to stop: it must be given a core first


def state(pid: int) -> str:
    """S for asleep, R for running, T for stopped; empty where the system does not tell."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][:1]
    except OSError:
        return ""


def whereabouts(pid: int) -> list[str]:
    """The system call that it waits in, or -1; then its arguments, and last the code's address."""
    return Path(f"/proc/{pid}/syscall").read_text().split()


def library_at(pid: int, address: int) -> str:
    for line in Path(f"/proc/{pid}/maps").read_text(errors="replace").splitlines():
        start, end = line.split()[0].split("-")
        if int(start, 16) <= address < int(end, 16):
            return line
    return ""


def send(pid: int) -> None:
    """Where it can be chosen, to the main thread, which is the one that was looked at."""
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "tgkill"):
        libc.tgkill(pid, pid, signal.SIGHUP)
    elif sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.kill(pid, signal.SIGHUP)


def send_if_safe(pid: int) -> bool:
    """Whether the signal was sent. Where the program cannot be looked at, it always is."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, ValueError, IndexError):
            sleeps_in = whereabouts(pid)
            was_asleep = state(pid) == "S"
            try:
                os.kill(pid, signal.SIGSTOP)
                if not (has_stopped(pid) and is_safe(pid, sleeps_in if was_asleep else [])):
                    return False
                send(pid)
                return True
            finally:
                os.kill(pid, signal.SIGCONT)
    send(pid)
    return True


def has_stopped(pid: int) -> bool:
    until = time.monotonic() + STOPPING_SECONDS
    while (now := state(pid)) in ("R", "S", "D") and time.monotonic() < until:
        time.sleep(0.0005)
    return now == "T"


def is_safe(pid: int, slept_in: list[str]) -> bool:
    now = whereabouts(pid)
    return now == slept_in or not WITH_LOCKS.search(library_at(pid, int(now[-1], 16)))
