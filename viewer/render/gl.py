"""PyOpenGL, imported in one place so that a missing driver library gets a useful message."""

import os
import sys

from viewer.errors import ContextError
from viewer.render.display import advice

if sys.platform == "linux" and os.environ.get("PYOPENGL_PLATFORM") not in (None, "egl", "glx"):
    del os.environ["PYOPENGL_PLATFORM"]  # such as osmesa, left over from another program

try:
    from OpenGL import GL, platform
except (ImportError, AttributeError, OSError) as error:  # AttributeError: the library is None
    raise ContextError(f"The OpenGL library cannot be loaded ({error}).\n{advice()}") from None

__all__ = ["GL", "platform"]
