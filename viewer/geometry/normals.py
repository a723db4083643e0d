"""Normals from geometry: a cross product for a face, the normalised mean for a vertex."""

from dataclasses import replace

import numpy as np

from viewer.geometry.mesh import Mesh, edge_products, unshare
from viewer.geometry.vectors import Array, dot, length, unit


def face_normals(mesh: Mesh) -> Array:
    """One unit normal a triangle, on the side from which it winds anticlockwise."""
    return unit(edge_products(mesh.positions, mesh.triangles))


def tilt_of(mesh: Mesh, normal: Array | None = None) -> float:
    """The largest angle, in degrees, between a face's plane and that of `normal`, or of the first
    face. A triangle with no area, as strips and GLU's tessellator make, has no plane."""
    normals = face_normals(mesh)
    normals = normals[length(normals)[:, 0] > 0.5]
    if not len(normals):
        return 0
    cosine = abs(normals @ (normals[0] if normal is None else normal)).min().clip(0, 1)
    return float(np.degrees(np.arccos(cosine)))


def mean_normals(corner_normals: Array, vertex_of_corner: Array, vertices: int) -> Array:
    """For each vertex, the normalised mean of the normals of the faces that meet there."""
    sums = [np.bincount(vertex_of_corner, axis, vertices) for axis in corner_normals.T]
    return unit(np.stack(sums, axis=1))


def with_smooth_normals(mesh: Mesh) -> Mesh:
    """The mesh with vertex normals. Vertices at the same place share one."""
    places, place_of_vertex = np.unique(mesh.positions, axis=0, return_inverse=True)
    place_of_vertex = place_of_vertex.ravel()
    corner_normals = np.repeat(face_normals(mesh), 3, axis=0)
    normals = mean_normals(corner_normals, place_of_vertex[mesh.triangles.ravel()], len(places))
    return replace(mesh, normals=normals[place_of_vertex])


def with_face_normals(mesh: Mesh) -> Mesh:
    """The mesh with each face's own normal at all three of its corners."""
    return replace(unshare(mesh), normals=np.repeat(face_normals(mesh), 3, axis=0))


def per_face(mesh: Mesh) -> Mesh:
    """The mesh for textbook flat shading: each face has one normal, colour and point to light.

    The face normal is turned to the side that the vertex normals are on.
    """

    def face_mean(array: Array) -> Array:
        return np.repeat(array[mesh.triangles].mean(axis=1), 3, axis=0)

    normals = np.repeat(face_normals(mesh), 3, axis=0)
    if mesh.normals is not None:
        normals = np.where(dot(normals, face_mean(mesh.normals)) < 0, -normals, normals)
    colors = None if mesh.colors is None else face_mean(mesh.colors)
    return replace(unshare(mesh), normals=normals, colors=colors, centres=face_mean(mesh.positions))
