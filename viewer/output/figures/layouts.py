"""From a scene and its sweeps to a file: a picture, a strip, a grid or an animation."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from viewer.errors import PhonglabError
from viewer.geometry.vectors import Array
from viewer.output.figures.shots import TERMS, Shot, ShotRenderer
from viewer.output.figures.style import Theme
from viewer.output.figures.sweeps import (
    Sweep,
    captions_of,
    loop_seconds,
    parse_sweep,
    shot_at,
    time_sweep,
)
from viewer.scene.parts import TRACED_TERMS
from viewer.scene.view import Size

# How many frames, and how long, unless that is given.
IN_A_STRIP, IN_A_GRID, IN_A_SWEEP, MOST_IN_A_LOOP = 5, 4, 40, 150
FRAMES_A_SECOND, SECONDS_A_VALUE, SECONDS_A_SWEEP = 20, 1.0, 4.0


@dataclass(frozen=True)
class Figure:
    """What is asked for."""

    shot: Shot
    renderer: ShotRenderer
    theme: Theme
    title: str
    sweeps: Sequence[str] = ()  # as --sweep takes them
    frames: int | None = None
    has_terms: bool = False  # whether the terms stand side by side

    def parsed(self, usual: int) -> list[Sweep]:
        sweeps = [parse_sweep(self.shot.scene, text, self.frames, usual) for text in self.sweeps]
        if self.frames and sweeps and all(len(each.values) != self.frames for each in sweeps):
            raise PhonglabError(
                f"--frames {self.frames}: --sweep {sweeps[0].text} lists its own values, which are "
                f"{len(sweeps[0].values)}. Leave --frames out, or give two numbers, FROM:TO."
            )
        paths = [each.path for each in sweeps]
        if self.has_terms or self.shot.term:
            paths.append(("term",))
        for sweep in sweeps:
            if paths.count(sweep.path) > 1:
                raise PhonglabError(f"--sweep {sweep.text}: that key is given twice. Keep one.")
        return sweeps

    def terms(self) -> list[Sweep]:
        names = TRACED_TERMS if self.renderer.side == "traced" else TERMS
        return [Sweep("term", ("term",), (*names, "sum"))] if self.has_terms else []

    def loop(self, frames: int | None) -> tuple[Sweep, float]:
        """The scene's own motion, and how many seconds it takes."""
        seconds, is_seamless = loop_seconds(self.shot.scene)
        if not seconds:
            raise PhonglabError(
                "Nothing in this scene moves, so it makes one picture. Add --sweep KEY=FROM:TO, or "
                "give a light an orbit or an object a spin, as in --set lights.0.orbit=90,0,1,0."
            )
        if not is_seamless:
            self.renderer.warnings[
                "the things that turn do not come round together within a minute, so the loop "
                "jumps. Make their speeds multiples of the slowest."
            ] = None
        frames = frames or min(max(round(seconds * FRAMES_A_SECOND), 2), MOST_IN_A_LOOP)
        return time_sweep(self.shot.scene, seconds, frames), seconds

    def still(self) -> Array:
        """The first sweep runs across, and the second down."""
        sweeps = self.parsed(IN_A_GRID if len(self.sweeps) + self.has_terms > 1 else IN_A_STRIP)
        if self.frames and not sweeps:
            sweeps = [self.loop(self.frames)[0]]
        sweeps = self.terms() + sweeps
        if len(sweeps) > 2:
            raise PhonglabError(
                "A figure has only columns and rows, so it takes two sweeps, or --terms and one. "
                "In a .gif or a .webp, any number can move together."
            )
        places = product(*(range(len(sweep.values)) for sweep in sweeps[::-1]))
        shots = [shot_at(self.shot, sweeps[::-1], place) for place in places]
        pictures, captions = self.renderer.pictures(shots), captions_of(sweeps)
        if not sweeps:
            return next(pictures)
        # These load Pillow, which a plain picture does without.
        from viewer.output.figures.grid import Grid
        from viewer.output.figures.sheets import sheet

        if self.has_terms and len(sweeps) == 1:
            return sheet(
                self.title, list(zip(captions[0], pictures, strict=True)), theme=self.theme
            )
        return Grid(self.renderer.size, self.theme, self.title, *captions).draw(pictures)

    def write_animation(self, path: Path, seconds: float | None = None) -> tuple[Size, int]:
        """All the sweeps move together. Returns the size, and the number of frames."""
        from viewer.output.animation import check_animation, write_animation
        from viewer.output.figures.grid import Grid, frame_layout

        if self.sweeps:
            sweeps = self.parsed(IN_A_SWEEP)
            usual = min(SECONDS_A_VALUE * len(sweeps[0].values), SECONDS_A_SWEEP)
        else:
            loop, usual = self.loop(self.frames)
            sweeps = [loop]
        counts = [len(sweep.values) for sweep in sweeps]
        if len(set(counts)) > 1:
            raise PhonglabError(
                f"Sweeps in an animation move together, but these have {counts[0]} and "
                f"{next(n for n in counts if n != counts[0])} values. Give --frames, or as many "
                "values in each."
            )
        count, (width, height), terms = counts[0], self.renderer.size, self.terms()
        across = len(terms[0].values) if terms else 1
        check_animation(path, (width * across, height), count)
        shots = [shot_at(self.shot, sweeps, [index] * len(sweeps)) for index in range(count)]
        if terms:
            shots = [terms[0].applied(shot, index) for shot in shots for index in range(across)]
        frames = pictures = self.renderer.pictures(shots)
        if terms:
            row = Grid((width, height), self.theme, "", terms[0].captions())
            frames = (row.draw([next(pictures) for _ in range(across)]) for _ in range(count))
        if self.sweeps:
            captions = [",  ".join(each) for each in zip(*captions_of(sweeps), strict=True)]
            frames = (
                frame_layout(frame.shape[1::-1], self.theme, self.title, captions).draw(
                    [frame], [caption]
                )
                for frame, caption in zip(frames, captions, strict=True)
            )
        return write_animation(frames, path, seconds or usual), count
