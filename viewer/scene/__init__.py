"""Scenes: the parameter table, and loading, editing and saving them. Needs no OpenGL."""
