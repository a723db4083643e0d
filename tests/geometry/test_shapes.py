import math

import numpy as np
import pytest

from viewer.geometry import matrices
from viewer.geometry.mesh import encloses, subdivide
from viewer.geometry.normals import face_normals, with_smooth_normals
from viewer.geometry.shapes import SHAPES, estimate_triangles, shape
from viewer.geometry.vectors import dot, length, unit

AREAS = {
    "sphere": 4 * math.pi,
    "cube": 24,
    "plane": 4,
    "cylinder": 6 * math.pi,
    "cone": math.pi * (1 + math.sqrt(5)),
    "torus": 4 * math.pi**2 * 0.7 * 0.3,
}


@pytest.mark.parametrize("name", SHAPES)
def test_normals_are_unit_and_agree_with_the_winding(name):
    mesh = shape(name, 48)
    assert length(mesh.normals) == pytest.approx(1)
    assert dot(face_normals(mesh), unit(mesh.normals[mesh.triangles].sum(axis=1))).min() > 0.9
    assert (mesh.texcoords.min(), mesh.texcoords.max()) == (0, 1)
    assert len(mesh.triangles) == pytest.approx(estimate_triangles(name, 48), rel=0.25)


@pytest.mark.parametrize("name", SHAPES)
def test_the_least_detail_still_makes_a_surface(name):
    mesh = shape(name, 1)
    assert mesh.area() > 1 and np.isfinite(mesh.normals).all()


@pytest.mark.parametrize(("name", "area"), AREAS.items())
def test_areas_are_those_of_the_true_shapes(name, area):
    assert shape(name, 128).area() == pytest.approx(area, rel=1e-3)


@pytest.mark.parametrize("name", ["sphere", "cube", "cylinder", "cone", "torus", "teapot"])
def test_solids_wind_outwards(name):
    mesh = shape(name, 16)
    assert np.linalg.det(mesh.positions[mesh.triangles]).sum() / 6 > 1  # the signed volume


def test_a_vertex_normal_is_the_normalised_mean():
    cube = with_smooth_normals(shape("cube", 2))
    is_on_edge = (abs(cube.positions).sum(axis=1) == 2) & (cube.positions[:, 1] == 0)
    assert cube.normals[is_on_edge] == pytest.approx(cube.positions[is_on_edge] / math.sqrt(2))


def test_subdividing_keeps_the_surface():
    finer = subdivide(shape("cube", 1))
    assert (len(finer.triangles), finer.area()) == (48, pytest.approx(24))


def test_a_ring_does_not_enclose_its_hole():
    ring = shape("torus", 12)
    assert encloses(ring.positions, ring.triangles, np.array([0.7, 0, 0]))
    assert not encloses(ring.positions, ring.triangles, np.zeros(3))


def test_the_normal_matrix_keeps_normals_square_to_the_surface():
    modelview = matrices.rotation(40, (1, 2, 3)) @ matrices.scaling([1, 5, 0.2])
    tangent, normal = modelview[:3, :3] @ (1, 1, 0), matrices.normal_matrix(modelview) @ (1, -1, 0)
    assert tangent @ normal == pytest.approx(0, abs=1e-12)
