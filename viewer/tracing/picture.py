"""From pixels to rays, and from many samples to a picture, on all the cores."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice

import numpy as np

from viewer.errors import PhonglabError
from viewer.geometry.vectors import Array, length
from viewer.lighting.pipeline import to_levels
from viewer.lighting.raster import viewport_box
from viewer.processes import cores
from viewer.scene.parts import TRACED_TERMS
from viewer.scene.table import Camera, Scene
from viewer.scene.view import Size, check_size, pixel_matrix
from viewer.tracing.embree import Found
from viewer.tracing.hits import hits_of
from viewer.tracing.rays import Dice, Rays, columns, rows
from viewer.tracing.transport.paths import DIRECT, INDIRECT, KA, trace
from viewer.tracing.world import World, world_of

BATCH = 32_000  # rays at a time: enough to keep numpy busy, and few enough to stay in the cache
MOST_CULLED = 64  # faces that one ray from the camera may pass


@dataclass(frozen=True, eq=False)
class Step:
    """The mean of the samples so far. A colour array is (height, width, 3), and is not clamped."""

    direct: Array
    indirect: Array
    ka: Array  # what an ambient light of 1 would add
    samples: int
    is_done: bool
    term: str | None = None  # the one that `picture` shows

    def levels(self, term: str | None = None) -> Array:
        color = getattr(self, term) if term else self.direct + self.indirect
        return np.ascontiguousarray(to_levels(color))

    @property
    def picture(self) -> Array:
        return self.levels(self.term)


def camera_rays(world: World, size: Size, pixel: Array, dice: Dice) -> tuple[Rays, Found]:
    """A ray through each pixel, which is counted row by row; and the first face that it meets."""
    path, camera = np.arange(len(pixel)), world.scene.camera
    y, x = np.divmod(pixel[:, None], size[0])
    right, down = 0.5 + dice.in_pixel().T[..., None]
    inverse = np.linalg.inv(pixel_matrix(camera if world.parts else Camera(), size))
    middle = (inverse[:, :1] * (x + right).T + inverse[:, 1:2] * (y + down).T + inverse[:, 3:]).T
    near, far = middle - inverse[:, 2], middle + inverse[:, 2]  # on the two clipping planes
    origin = near[:, :3] / near[:, 3:]
    is_finite = far[:, 3:] * near[:, 3:] > 0  # a projection may put its far plane at infinity
    span = far[:, :3] / np.where(is_finite, far[:, 3:], near[:, 3:] * 1e-12) - origin
    first_x, first_y, last_x, last_y = viewport_box(camera, size)
    is_in_view = (first_x <= x) & (x <= last_x) & (first_y <= y) & (y <= last_y)
    reach = length(span)
    origin, direction = columns(origin), columns(span / reach)
    found = first_drawn(world, origin, direction, reach * is_in_view)
    none = np.zeros((len(path), 1), np.float32)
    return Rays(path, origin, direction, np.ones_like(origin), none, none), found


def first_drawn(world: World, origin: Array, direction: Array, reach: Array) -> Found:
    """Culling hides a face from the camera. It still casts shadows, and shows in mirrors."""
    found = last = world.intersector.first(origin, direction, reach)
    going = np.arange(len(origin))
    for _ in range(MOST_CULLED * world.is_culled.any()):
        met, hits = hits_of(world, last, rows(direction, going))
        on = np.flatnonzero(hits.of_face(world.is_culled))
        if not len(on):
            break
        going, hits, reach = (
            going[met[on]],
            hits.only(on),
            (reach - last.distance[:, None])[met[on]],
        )
        last = world.intersector.first(hits.position - hits.step, hits.direction, reach)
        for name, values in vars(last).items():
            getattr(found, name)[going] = values
    return found


def summed(world: World, size: Size, pixels: range, samples: range) -> Array:
    """The sum of some samples of some pixels, as (channel, kind, pixel)."""
    pixel = np.repeat(np.arange(pixels.start, pixels.stop), len(samples))
    dice = Dice(world.settings, pixel, np.tile(np.arange(samples.start, samples.stop), len(pixels)))
    colors = trace(world, *camera_rays(world, size, pixel, dice), dice)
    return colors.reshape(3, 3, len(pixels), len(samples)).sum(axis=3)


def batches(pixels: int, samples: int) -> Iterator[tuple[range, range]]:
    """The whole picture again and again: first with one sample, and then with more."""
    done = 0
    while done < samples:
        count = min(max(BATCH // pixels, min(done, 4), 1), samples - done) if done else 1
        for start in range(0, pixels, BATCH // count):
            yield range(start, min(start + BATCH // count, pixels)), range(done, done + count)
        done += count


def refine(
    scene: Scene,
    size: Size,
    term: str | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    progress: Callable[[float], None] = lambda share: None,
) -> Iterator[Step]:
    """Better and better pictures, until `scene.traced.samples` is reached, or `should_stop`."""
    check_size(size)
    if term not in (None, *TRACED_TERMS):
        raise PhonglabError(f'The term is {term!r}; it takes "direct" or "indirect".')
    world, count, wanted = world_of(scene), size[0] * size[1], scene.traced.samples
    total, waiting = np.zeros((3, 3, count), np.float32), batches(count, wanted)
    running: deque[tuple[range, range, Future[Array]]] = deque()
    pool = ThreadPoolExecutor(cores())
    try:
        while not should_stop():
            for batch in islice(waiting, 2 * cores() - len(running)):
                running.append((*batch, pool.submit(summed, world, size, *batch)))
            if not running:
                break
            pixels, samples, job = running.popleft()  # in order, so that the sums never vary
            total[..., pixels.start : pixels.stop] += job.result()
            progress((samples.start + len(samples) * pixels.stop / count) / wanted)
            if pixels.stop == count:
                mean = np.moveaxis(total.reshape(3, 3, size[1], size[0]) / samples.stop, 0, -1)
                is_done = samples.stop == wanted
                yield Step(mean[DIRECT], mean[INDIRECT], mean[KA], samples.stop, is_done, term)
    finally:
        pool.shutdown(cancel_futures=True)


def trace_picture(
    scene: Scene, size: Size, progress: Callable[[float], None] = lambda share: None
) -> Step:
    return deque(refine(scene, size, progress=progress), maxlen=1)[0]
