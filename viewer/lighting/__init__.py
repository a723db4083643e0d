"""The lighting equation in numpy: the reference for both renderers. Needs no OpenGL."""
