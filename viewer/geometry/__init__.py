"""Meshes, shapes, normals, matrices and the OBJ reader. Needs numpy only."""
