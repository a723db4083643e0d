"""Running calls on the driver, with meshes and images in buffer and texture objects."""

import ctypes
import weakref
from collections.abc import Callable, Iterable
from functools import cache, partial, reduce
from operator import or_
from typing import Any

from viewer.memo import memo
from viewer.render.calls import Block, Buffer, Call, Enum, Offset
from viewer.render.gl import GL
from viewer.render.vertex_data import TARGETS, buffer_data
from viewer.scene.textures import Texture

Step = Callable[[], object]


@cache
def constant(names: str) -> int:
    return reduce(or_, (int(getattr(GL, name)) for name in names.split(" | ")))


@cache
def entry_point(name: str) -> Any:
    return getattr(GL, name)


def upload_texture(pixels: Any, wrap: int = GL.GL_REPEAT) -> int:
    """A new texture object of RGB or RGBA bytes. It has no mipmaps, whose choice of level differs
    between drivers, so that the reference can predict its pixels."""
    name = int(GL.glGenTextures(1))
    height, width, channels = pixels.shape
    layout = GL.GL_RGB if channels == 3 else GL.GL_RGBA
    GL.glBindTexture(GL.GL_TEXTURE_2D, name)
    GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)
    GL.glTexImage2D(
        GL.GL_TEXTURE_2D, 0, layout, width, height, 0, layout, GL.GL_UNSIGNED_BYTE, pixels
    )
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
    for axis in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, axis, wrap)
    return name


class Runner:
    """Runs calls in one context. A GL object lives as long as the mesh or image that it holds."""

    def __init__(self) -> None:
        self.names: dict[tuple[int, str], int] = {}
        self.unused: list[tuple[int, str]] = []  # filled by any thread, emptied by this one

    def run(self, block: Block) -> None:
        for step in memo(block, "steps", self, lambda: self.bind(block.calls)):
            step()

    def bind(self, calls: Iterable[Call]) -> list[Step]:
        """The calls as functions, with their arguments converted once."""
        return [partial(entry_point(c.name), *map(self.argument, c.args)) for c in calls]

    def argument(self, arg: object) -> object:
        if isinstance(arg, Enum):
            return constant(arg)
        if isinstance(arg, tuple):
            return (ctypes.c_float * max(len(arg), 4))(*arg)  # some calls read 4 whatever they need
        if isinstance(arg, Offset):
            return ctypes.c_void_p(arg)
        if isinstance(arg, Buffer):
            return self.object_for(arg.mesh, arg.content, lambda: self.upload_buffer(arg))
        if isinstance(arg, Texture):
            return self.object_for(arg, "texture", lambda: upload_texture(arg.pixels))
        return arg

    def object_for(self, owner: object, content: str, upload: Callable[[], int]) -> int:
        key = id(owner), content
        if key not in self.names:
            self.names[key] = upload()
            weakref.finalize(owner, self.retire, key)
        return self.names[key]

    def retire(self, key: tuple[int, str]) -> None:
        self.unused.append((self.names.pop(key), key[1]))

    def upload_buffer(self, buffer: Buffer) -> int:
        name, target = int(GL.glGenBuffers(1)), constant(TARGETS[buffer.content])
        GL.glBindBuffer(target, name)
        GL.glBufferData(target, buffer_data(buffer), GL.GL_STATIC_DRAW)
        return name

    def delete_unused(self) -> None:
        while self.unused:
            name, content = self.unused.pop()
            (GL.glDeleteTextures if content == "texture" else GL.glDeleteBuffers)(1, [name])
