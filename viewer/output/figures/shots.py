"""Drawing the pictures of a figure, by any renderer, and gathering what is to be said of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from viewer.errors import PhonglabError
from viewer.geometry.vectors import Array
from viewer.scene.parts import TRACED_TERMS, isolate
from viewer.scene.table import Scene
from viewer.scene.view import Size

if TYPE_CHECKING:
    from viewer.render.renderer import Renderer
    from viewer.tracing.picture import Step

TERMS = ("emission", "ambient", "diffuse", "specular")
Report = Callable[[float], None]  # is told the share of the work that is done


@dataclass(frozen=True)
class Shot:
    """What one picture shows: a scene, or one term of it, or what one light adds to it."""

    scene: Scene
    term: str | None = None
    light: int | None = None

    def whole(self) -> "Shot":
        """Direct light, indirect light and their sum all come from one tracing, of this."""
        return replace(self, term=None) if self.term in TRACED_TERMS else self


@dataclass
class ShotRenderer:
    size: Size
    side: str  # "fixed", "shader" or "traced"
    samples: int = 1  # of the first two. A traced scene has its own
    progress: Report = lambda share: None
    warnings: dict[str, None] = field(default_factory=dict)  # in order, and each once
    last_traced: "tuple[Shot, Step] | None" = None

    def pictures(self, shots: Sequence[Shot]) -> Iterator[Array]:
        for shot in shots:
            if shot.term in TRACED_TERMS and self.side != "traced":
                raise PhonglabError(
                    f"Only rays tell {shot.term} light from the rest. Add --renderer traced."
                )
        draw = self.traced if self.side == "traced" else self.rasterized
        groups = [list(group) for _, group in groupby(shots, key=Shot.whole)]

        def report(done: int, share: float) -> None:
            self.progress((done + share) / len(groups))

        for done, group in enumerate(groups):
            yield from (draw(shot, partial(report, done)) for shot in group)
            report(done, 1)

    def rasterized(self, shot: Shot, progress: Report) -> Array:
        scene = isolate(shot.scene, shot.term, shot.light)
        picture = opengl().smooth_picture(scene, self.size, self.side, self.samples, progress)
        if self.side == "shader":
            self.warnings |= dict.fromkeys(sorted(opengl().twin.unset))
        return picture

    def traced(self, shot: Shot, progress: Report) -> Array:
        from viewer.analysis.traced.notes import notes_on
        from viewer.tracing.picture import trace_picture
        from viewer.tracing.untraced import untraced_objects

        kind = shot.term if shot.term in TRACED_TERMS else None
        whole = shot.whole()
        scene = isolate(whole.scene, whole.term, whole.light)
        if not self.last_traced or self.last_traced[0] != whole:
            self.last_traced = whole, trace_picture(scene, self.size, progress)
            self.warnings |= dict.fromkeys(notes_on(scene, self.size))
        picture = self.last_traced[1].levels(kind)
        if untraced_objects(scene):
            return opengl().with_untraced(scene, self.size, picture, kind)
        return picture


def opengl() -> "Renderer":
    """Made only when it is needed, since most traced pictures can do without."""
    from viewer.render.renderer import offscreen_renderer

    return offscreen_renderer()
