"""OpenGL: contexts, the fixed path, its shader twin, and reading state back."""
