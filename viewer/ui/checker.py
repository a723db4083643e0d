"""Running `check` beside the window, once the scene has been left alone for a moment."""

import threading
import time
from collections.abc import Callable

from viewer.analysis.check import Report, check_scene
from viewer.scene.table import Scene

QUIET = 0.2  # seconds


class Checker:
    def __init__(self, wake: Callable[[], None]) -> None:
        self.wake = wake
        self.result: tuple[Scene | None, Report] = None, Report([], [])
        self.wanted: Scene | None = None
        self.wanted_at = 0.0
        self.thread: threading.Thread | None = None

    @property
    def report(self) -> Report:
        return self.result[1]

    @property
    def is_current(self) -> bool:
        return self.result[0] is self.wanted

    def follow(self, scene: Scene, is_dragging: bool) -> None:
        """Python runs one thread at a time, so no check starts while a drag is under way."""
        if scene is not self.wanted:
            self.wanted, self.wanted_at = scene, time.monotonic()
        is_busy = self.thread is not None and self.thread.is_alive()
        if self.is_current or is_busy or is_dragging or time.monotonic() - self.wanted_at < QUIET:
            return
        self.thread = threading.Thread(target=self.work, args=(scene,), daemon=True)
        self.thread.start()

    def work(self, scene: Scene) -> None:
        report = Report([], [])
        try:
            report = check_scene(scene)
        finally:
            self.result = scene, report
            self.wake()
