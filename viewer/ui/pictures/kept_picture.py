"""A picture kept off screen, and drawn again only when its scene or its size changes."""

from collections.abc import Set
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from viewer.errors import PhonglabError
from viewer.geometry.vectors import Array
from viewer.memo import memo
from viewer.render.framebuffer import Framebuffer, state_kept
from viewer.render.gl import GL
from viewer.render.renderer import Renderer
from viewer.scene.view import Size
from viewer.ui.overlays.normals_and_edges import draw_overlays
from viewer.ui.palettes import Color
from viewer.ui.pictures.sides import Side

SAMPLES = 4  # a pixel, in an antialiased picture


class Rect(NamedTuple):
    """In the window's pixels, from the top left."""

    x: int
    y: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        return self.width, self.height

    def holds(self, x: float, y: float) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height


def blit(source: Framebuffer, target: int, x: int = 0, y: int = 0, left: int = 0) -> None:
    """Copy `source`, from its column `left` on, so that its bottom left corner is at (x, y)."""
    width, height = source.size
    GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, source.name)
    GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target)
    places = left, 0, width, height, x + left, y, x + width, y + height
    GL.glBlitFramebuffer(*places, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)


def fill(color: Color) -> None:
    GL.glPushAttrib(GL.GL_COLOR_BUFFER_BIT)
    GL.glClearColor(*color)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glPopAttrib()


def scaled(pixels: Array, size: Size) -> Array:
    if pixels.shape[1::-1] == size:
        return pixels
    return np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.BICUBIC))


def draw_pixels(pixels: Array, x: int, y: int) -> None:
    """RGB bytes, top row first, with their bottom left corner at (x, y)."""
    GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)
    GL.glWindowPos2i(x, y)
    GL.glDrawPixels(*pixels.shape[1::-1], GL.GL_RGB, GL.GL_UNSIGNED_BYTE, pixels[::-1].copy())


class KeptPicture:
    """One side, twice over: as it is shown, and exactly as `phonglab render` gives it.

    The first is antialiased and has the overlays. The second is for probing and comparing, and is
    drawn only when one of those asks for it.
    """

    def __init__(self, renderer: Renderer) -> None:
        self.renderer = renderer
        self.exact_buffer, self.plain_buffer = Framebuffer(), Framebuffer()
        self.smooth_buffer = Framebuffer(SAMPLES)
        self.side: Side | None = None
        self.size = (0, 0)  # of the exact picture
        self.version = 0  # counts the changes of the exact picture
        self.is_resolved = False  # whether the plain buffer has the smooth one's picture
        self.error = ""

    def update(self, side: Side, size: Size) -> None:
        if not (self.side and self.side.draws_like(side) and size == self.size):
            self.version, self.error = self.version + 1, ""
        self.side, self.size = side, size

    def draw(self, buffer: Framebuffer, size: Size, overlays: Set[str] = frozenset()) -> None:
        assert self.side
        scene = self.side.scene
        if buffer.samples and scene.multisample:
            scene = replace(scene, multisample=0)
        try:
            with buffer.drawing(size):
                if self.side.picture is not None:
                    draw_pixels(scaled(self.side.picture, size), 0, 0)
                    return
                with state_kept() if overlays else nullcontext():
                    self.renderer.draw(scene, size, self.side.renderer)
                if overlays:
                    draw_overlays(self.renderer.runner, scene, size, overlays)
        except PhonglabError as error:
            self.error = str(error)

    def exact(self) -> Framebuffer:
        memo(self, "drawn", self.version, lambda: self.draw(self.exact_buffer, self.size))
        return self.exact_buffer

    def pixels(self) -> Array:
        return memo(self, "pixels read", self.version, lambda: self.exact().read())

    def begin(self, size: Size, overlays: Set[str], is_smooth: bool) -> Framebuffer:
        """Send the calls for what is to be shown. The driver can then fill in the picture while
        the panel is laid out, as long as nothing asks for it."""
        assert self.side
        is_drawn = self.side.picture is None
        overlays = overlays & {"normals", "edges"} if is_drawn else set()
        is_smooth = is_smooth and is_drawn and self.smooth_buffer.samples > 1
        if size == self.size and not (overlays or is_smooth):
            return self.exact()
        buffer = self.smooth_buffer if is_smooth else self.plain_buffer

        def draw() -> None:
            self.draw(buffer, size, overlays)
            self.is_resolved = False

        memo(self, "on show", (self.version, size, overlays, is_smooth), draw)
        return buffer

    def shown(self, size: Size, overlays: Set[str], is_smooth: bool) -> Framebuffer:
        buffer = self.begin(size, overlays, is_smooth)
        if buffer is not self.smooth_buffer:
            return buffer
        if buffer.size == size and not self.is_resolved:
            with self.plain_buffer.drawing(size):
                blit(buffer, self.plain_buffer.name)
            self.is_resolved = True
        return self.plain_buffer
