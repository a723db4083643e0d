"""Whether two pictures show the same view. If they do not, their lighting cannot be compared."""

from functools import cached_property

import numpy as np

from viewer.analysis.compare.pictures.allowances import STEP, beyond, contrast, widened
from viewer.analysis.compare.pictures.motions import find_motion
from viewer.analysis.compare.pictures.surfaces import Surfaces
from viewer.analysis.compare.slips.tables.finish import srgb
from viewer.geometry.vectors import Array
from viewer.render.difference import difference

LONGEST_SIDE = 1024  # a larger picture is thinned to this
LEAST_BACKGROUND = 0.005  # of the picture, for its colour to be told
FIRST = "Lighting is not judged until the views match."


def commonest(colors: Array) -> tuple[Array, float]:
    """The commonest of (n, 3) colours, and the share that is near it, as JPEG leaves a flat one."""
    _, firsts, counts = np.unique(
        colors @ np.array([1, 256, 65536]), return_index=True, return_counts=True
    )
    color = colors[firsts[counts.argmax()]]
    return color, float((difference(colors, color) <= 4).mean())


class Views:
    def __init__(
        self,
        surfaces: Surfaces,
        first: Array,
        second: Array,
        slack: Array | None,
        tolerance: int,
        second_covered: Array | None,
    ) -> None:
        """`second_covered` is known for a scene or a shader, and not for a mere picture."""
        self.surfaces, self.tolerance = surfaces, max(tolerance, 1)
        self.step = -(-max(first.shape[:2]) // LONGEST_SIDE)
        thin = (slice(None, None, self.step),) * 2
        self.first, self.second, self.covered = first[thin], second[thin], surfaces.covered[thin]
        self.slack = None if slack is None else slack[thin]
        self.second_covered = None if second_covered is None else second_covered[thin]
        self.over = beyond(difference(self.first, self.second), self.slack) > self.tolerance
        self.outline = widened(self.covered, 1) & widened(~self.covered, 1)

    @cached_property
    def backgrounds(self) -> tuple[Array, Array]:
        """The first's, and what seems to be the second's."""
        ours = np.rint(np.multiply(self.surfaces.scene.background[:3], 255)).astype(np.uint8)
        if (~self.covered).mean() < LEAST_BACKGROUND:
            return ours, ours
        ours = commonest(self.first[~self.covered])[0]
        empty = ~(self.covered if self.second_covered is None else self.second_covered)
        if not empty.any():
            return ours, ours
        theirs, share = commonest(self.second[empty])
        kept = (difference(self.second[empty], ours) <= self.tolerance + 1).mean()
        return ours, theirs if share > max(0.25, 4 * kept) else ours

    @property
    def has_other_background(self) -> bool:
        return bool(difference(*self.backgrounds) > self.tolerance)

    @property
    def background_has_gamma(self) -> bool:
        ours, theirs = self.backgrounds
        return bool(abs(255 * srgb(ours / 255) - theirs).max() <= 6 + self.tolerance)

    @cached_property
    def masks(self) -> tuple[Array, Array]:
        """Where each picture shows an object."""
        if self.second_covered is not None:
            return self.covered, self.second_covered
        noise = self.tolerance + (0 if self.slack is None else 6)
        ours, theirs = self.backgrounds
        return difference(self.first, ours) > noise, difference(self.second, theirs) > noise

    def is_much(self, pixels: Array) -> bool:
        """More than rounding would move of an outline."""
        away = np.count_nonzero(pixels & ~self.outline)
        return bool(away > 8 or np.count_nonzero(pixels) > 8 + 0.1 * self.outline.sum())

    @cached_property
    def extra(self) -> Array:
        """Where only the second picture has something."""
        if self.second_covered is None and self.has_other_background:
            gaps = beyond(difference(self.second, self.backgrounds[1]), self.slack)
            return ~self.covered & (gaps > self.tolerance)
        return ~self.covered & self.over & self.masks[1]

    @cached_property
    def lacking(self) -> Array:
        """Where only the first has. In a mere picture, this may be an object lit wrongly."""
        if self.second_covered is not None:
            return self.covered & ~self.second_covered & self.over
        return self.covered & self.over & (difference(self.second, self.backgrounds[1]) <= 1)

    @property
    def outlines_differ(self) -> bool:
        """For certain, whatever the lighting."""
        is_known = self.second_covered is not None
        return self.is_much(self.extra) or (is_known and self.is_much(self.lacking))

    def plain_difference(self) -> str | None:
        """How the views differ, if that is beyond doubt."""
        if self.outlines_differ:
            return self.report(self.motion() or self.frame() or self.outlines())
        return self.report("") if self.has_other_background else None

    def likely_difference(self) -> str | None:
        """How the views differ, given that no slip in the lighting gives the picture."""
        if moved := self.motion(gain=0.15):
            return self.report(moved)
        # Wrong lighting can make an object black or white, and fog makes it the fog's colour.
        color, scene = self.backgrounds[1], self.surfaces.scene
        is_telling = color.max() > 2 and color.min() < 253 and not scene.fog
        is_lacking = is_telling and self.lacking.sum() > 0.02 * self.covered.sum()
        if (is_lacking and self.is_much(self.lacking)) or self.edges_differ():
            return self.report(self.motion() or self.outlines())
        return None

    def edges_differ(self) -> bool:
        """Whether the second's edges lie across the first's surfaces, and the first's are gone."""
        if (~self.covered).mean() > 0.1:  # then the outline has told already
            return False
        ours, theirs = contrast(self.first), contrast(self.second)

        def on_edges(mask: Array) -> Array:
            y, x = np.nonzero(mask)
            return self.surfaces.is_edge(y * self.step, x * self.step)

        new = np.count_nonzero(~on_edges((theirs >= STEP) & ~widened(ours >= STEP // 4, 1)))
        kept = widened(theirs >= 6, 1)[ours >= STEP][on_edges(ours >= STEP)]
        has_new = new > max(0.2 * np.count_nonzero(theirs >= STEP), 40)
        return bool(has_new and kept.sum() < 0.7 * len(kept))

    def motion(self, gain: float = 0.3) -> str:
        """By the pictures themselves, or else by their outlines, which hold under any lighting."""
        pairs = [[each.sum(axis=2, dtype=np.float32) for each in (self.first, self.second)]]
        if self.has_other_background:
            pairs = [[grey * mask for grey, mask in zip(pairs[0], self.masks, strict=True)]]
        if self.is_much(self.masks[0] != self.masks[1]):
            pairs.append([mask.astype(np.float32) for mask in self.masks])
        for (ours, theirs), most in zip(pairs, (gain, gain / 2), strict=False):
            found = find_motion(ours, theirs, self.masks, most)
            if words := found and found.words(self.step):
                return f"The second picture is the first {words}."
        return ""

    def frame(self) -> str:
        """A screenshot may hold the window's title bar and border."""
        empty = ~self.masks[1]
        if self.second_covered is not None or not empty.any() or self.covered[0].any():
            return ""
        rows, columns = (np.flatnonzero(empty.mean(axis=axis) > 0.05) for axis in (1, 0))
        if not (len(rows) and len(columns)) or rows[0] == 0 or empty[rows[0]].mean() < 0.9:
            return ""
        return (
            f"The second picture has a bar of {rows[0] * self.step} pixels along its top, as a "
            "window's frame would give. Crop it to what OpenGL drew."
        )

    def outlines(self) -> str:
        extra, lacking = (int(each.sum()) * self.step**2 for each in (self.extra, self.lacking))
        counts = [
            f"{count:,} pixels show an object only in the {which}"
            for count, which in ((lacking, "first"), (extra, "second"))
            if count > 8
        ]
        said = f": {', and '.join(counts)}" if counts else ""
        return f"The outlines differ{said}. The camera is another, or the objects are."

    def report(self, how: str) -> str:
        if not self.has_other_background:
            return f"{how} {FIRST}"
        ours, theirs = (tuple(each.tolist()) for each in self.backgrounds)
        colors = f"The second picture's background is {theirs}, and the first's is {ours}."
        if not how and not (self.over & self.covered & ~self.outline).any():
            return f"{colors} The objects themselves match."
        setting = ",".join(f"{level / 255:.3g}" for level in theirs)
        return f"{how} {colors} {FIRST} To take its background: --set background={setting}".strip()
