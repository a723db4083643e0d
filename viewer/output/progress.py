"""Saying how far long work has come, on standard error."""

import sys
import time

PATIENCE = 1.0  # seconds: quicker work says nothing
BAR = 24


class Progress:
    """Call it with the share that is done. A terminal gets a bar, and a log a line now and then."""

    def __init__(self, doing: str) -> None:
        self.doing = doing
        self.began = time.monotonic()
        self.next_at = self.began + PATIENCE
        self.on_show = ""
        self.first: tuple[float, float] | None = None  # when it was first told a share, and that

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self.on_show:
            print("\r" + " " * len(self.on_show), end="\r", file=sys.stderr, flush=True)

    def __call__(self, share: float) -> None:
        now = time.monotonic()
        self.first = self.first or (now, share)
        if now < self.next_at or share <= 0:
            return
        wait = ""
        # The first step also loads and compiles, so it is no measure of the rest.
        if (done := share - self.first[1]) > 0:
            left = (now - self.first[0]) * (1 - share) / done
            wait = f", {left:.0f} s left" if left < 100 else f", {left / 60:.0f} min left"
        if sys.stderr.isatty():
            bar = ("#" * round(BAR * share)).ljust(BAR, ".")
            self.on_show = f"{self.doing} [{bar}] {share:.0%}{wait}".ljust(len(self.on_show))
            print("\r" + self.on_show, end="", file=sys.stderr, flush=True)
            self.next_at = now + 0.1
        else:
            print(f"{self.doing}: {share:.0%}{wait}", file=sys.stderr, flush=True)
            self.next_at = now + max(2, (now - self.began) / 4)
