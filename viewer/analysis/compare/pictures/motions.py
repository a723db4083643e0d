"""Whether one picture is another flipped, shifted or scaled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from viewer.geometry.vectors import Array
from viewer.terminal import plural

ZOOMS = np.geomspace(0.4, 2.5, 93)  # 2% apart
SMALL = 160  # pixels a side, for trying many zooms
MOST_MISSED = 0.1  # by a motion that is to count
FLIPS = {
    (1, -1): "upside down (glReadPixels gives the bottom row first)",
    (-1, 1): "mirrored from left to right",
    (-1, -1): "flipped both ways",
}


@dataclass(frozen=True)
class Motion:
    """A scale about the picture's middle, negative for a flip, and then a shift."""

    across: float = 1
    down: float = 1
    right: float = 0  # pixels
    below: float = 0

    def apply(self, picture: Array) -> tuple[Array, Array]:
        """The moved picture, and which of its pixels come from within the first."""
        height, width = picture.shape[:2]
        x = np.floor((np.arange(width) + 0.5 - width / 2 - self.right) / self.across + width / 2)
        y = np.floor((np.arange(height) + 0.5 - height / 2 - self.below) / self.down + height / 2)
        is_inside = ((y >= 0) & (y < height))[:, None] & (x >= 0) & (x < width)
        rows = picture.take(y.astype(int), axis=0, mode="clip")
        return rows.take(x.astype(int), axis=1, mode="clip"), is_inside

    def words(self, pixel: int) -> str:
        """`pixel` is how many of the whole picture's pixels one of these stands for."""
        said = [FLIPS.get((int(np.sign(self.across)), int(np.sign(self.down))), "")]
        across, down = abs(self.across), abs(self.down)
        if abs(across / down - 1) > 0.025:
            said.append(
                f"at another size, {across:.2f} times as wide and {down:.2f} times as high "
                "(is the projection's aspect ratio that of its window?)"
            )
        elif abs(across - 1) > 0.004:
            said.append(f"at another size, {across:.2f} times as large")
        least = 0.5 if (across, down) == (1, 1) else 2.5
        ways = []
        for step, back, forth in ((self.right, "left", "right"), (self.below, "up", "down")):
            count = round(abs(step) * pixel)
            if abs(step) > least:
                ways.append(f"{plural(count, 'pixel')} {forth if step > 0 else back}")
        said.append(f"shifted {' and '.join(ways)}" if ways else "")
        return ", and ".join(filter(None, said))


def mismatch(motion: Motion, first: Array, second: Array) -> float:
    """How much of the second picture's variation the moved first misses, where they overlap."""
    moved, is_inside = motion.apply(first)
    if is_inside.mean() < 0.15:
        return np.inf
    shown = second[is_inside]
    variation = abs(shown - shown.mean()).mean()
    return float(abs(moved[is_inside] - shown).mean() / variation) if variation else np.inf


def best_shift(first: Array, second: Array) -> tuple[int, int]:
    """Right and down, by phase correlation of the pictures' slopes."""
    shape = 2 * first.shape[0], 2 * first.shape[1]

    def spectrum(picture: Array) -> Array:
        slopes = abs(np.diff(picture, axis=0))[:, 1:] + abs(np.diff(picture, axis=1))[1:]
        return np.fft.rfft2(slopes, shape)

    product = spectrum(second) * spectrum(first).conj()
    peaks = np.fft.irfft2(product / (abs(product) ** 0.5 + 1e-9), shape)
    y, x = map(int, np.unravel_index(peaks.argmax(), shape))
    return x - shape[1] * (x > shape[1] // 2), y - shape[0] * (y > shape[0] // 2)


def by_moments(first: Array, second: Array) -> Iterator[Motion]:
    """What takes the middle and the spread of one mask to those of another."""
    if min(first.sum(), second.sum()) < 9:
        return
    a, b = (
        np.argwhere(mask)[:, ::-1] + 0.5 - np.divide(mask.shape[::-1], 2)
        for mask in (first, second)
    )
    spread = b.std(axis=0) / np.maximum(a.std(axis=0), 1e-9)
    for scale in (np.ones(2), np.full(2, np.sqrt(len(b) / len(a))), spread.clip(0.05, 20)):
        for flip in ((1, 1), *FLIPS):
            signed = scale * flip
            yield Motion(*signed.tolist(), *(b.mean(axis=0) - signed * a.mean(axis=0)).tolist())


def by_zooming(first: Array, second: Array) -> Iterator[Motion]:
    """The best scales about the middle: of both sides, and of each alone."""
    step = max(first.shape) // SMALL + 1
    small = [each[step // 2 :: step, step // 2 :: step] for each in (first, second)]
    for across, down in ((1, 1), (1, 0), (0, 1)):

        def zoom(by: float) -> Motion:
            return Motion(by**across, by**down)  # noqa: B023

        rough = min(ZOOMS, key=lambda by: mismatch(zoom(by), *small))
        fine = (rough * np.linspace(0.98, 1.02, 9)).tolist()
        yield zoom(min(fine, key=lambda by: mismatch(zoom(by), first, second)))


def find_motion(
    first: Array, second: Array, masks: tuple[Array, Array], gain: float
) -> Motion | None:
    """The simplest motion that leaves under `gain` of the difference of two grey pictures."""
    if min(first.shape) < 4:
        return None
    before = mismatch(Motion(), first, second)
    options = [Motion(*flip) for flip in FLIPS]
    options += [Motion(1, 1, *best_shift(first, second)), *by_zooming(first, second)]
    # A viewport of half or twice the framebuffer, as on a HiDPI screen, shares its lower left.
    height, width = first.shape
    options += [Motion(k, k, (k - 1) * width / 2, (1 - k) * height / 2) for k in (0.5, 2)]
    options += by_moments(*masks)
    errors = [mismatch(each, first, second) for each in options]
    limit = min(gain * before, MOST_MISSED)
    if not min(errors) < limit:
        return None
    good_enough = min(1.3 * min(errors) + 0.02 * limit / gain, limit)
    return next(each for each, error in zip(options, errors, strict=True) if error <= good_enough)
