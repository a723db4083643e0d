"""The values of the twin's uniforms. glsl/uniforms.glsl declares and explains each."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from viewer.geometry import matrices
from viewer.geometry.vectors import Array, unit
from viewer.lighting.equation import cos_degrees
from viewer.lighting.eye_space import eye_lights, surface
from viewer.memo import memo
from viewer.scene.parts import Part
from viewer.scene.table import MATERIAL_COLORS, MODEL, TEXTURE_MODE, Fog, Scene
from viewer.scene.view import Size, projection_matrix, view_matrix

FOG_MODES = (None, "linear", "exp", "exp2")


@dataclass(frozen=True)
class Switches:
    """Everything that changes which branches the twin takes. Each is a uniform of that name."""

    light_count: int
    any_point: bool
    any_spot: bool
    local_viewer: bool
    two_side: bool
    separate_specular: bool
    fog_mode: int
    lighting: bool
    normalize_normals: bool
    front_tracks: tuple[bool, ...]
    back_tracks: tuple[bool, ...]
    textured: bool
    per_face: bool
    reflectance: int
    texture_mode: int
    image_has_alpha: bool


def scene_switches(scene: Scene) -> tuple[Any, ...]:
    """The first fields of Switches: those that all parts share."""
    lights, model = [light for light in scene.lights if light.enabled], scene.light_model
    return (
        len(lights),
        any(not light.is_directional for light in lights),
        any(light.is_spot for light in lights),
        model.local_viewer,
        model.two_side,
        model.separate_specular,
        FOG_MODES.index(scene.fog and scene.fog.mode),
    )


def switches(shared: tuple[Any, ...], part: Part) -> Switches:
    tracks = (
        tuple(key in part.tracked(face) for key in MATERIAL_COLORS) for face in ("front", "back")
    )
    own = (
        part.state.lighting,
        part.state.normalize,
        *tracks,
        part.texture is not None,
        part.shading == "flat" and part.mesh.corners == 3,
        MODEL.words.index(part.model),
        TEXTURE_MODE.words.index(part.source.texture_mode),
        part.texture is not None and part.texture.pixels.shape[2] == 4,
    )
    return Switches(*shared, *own)


def scene_uniforms(scene: Scene, size: Size) -> dict[str, Any]:
    fog = scene.fog or Fog()
    values = {
        "projection": projection_matrix(scene.camera, size),
        "scene_ambient": scene.light_model.ambient,
        **{f"fog.{key}": getattr(fog, key) for key in ("color", "density", "start", "end")},
    }
    for index, light in enumerate(eye_lights(scene)):
        fields = vars(light) | {
            "position": (*light.position, float(not light.is_directional)),
            "spot_cos_cutoff": cos_degrees(light.spot_cutoff),
        }
        values |= {f"lights[{index}].{key}": value for key, value in fields.items()}
    return values


def material_uniforms(part: Part) -> dict[str, Any]:
    return {"front_alpha": part.front.diffuse[3], "back_alpha": part.back.diffuse[3]} | {
        f"{face}.{key}": value
        for face in ("front", "back")
        for key, value in vars(surface(getattr(part, face))).items()
    }


def matrix_uniforms(parts: list[Part], view: Array) -> dict[str, Array]:
    """The uniforms that follow the camera, with one row for each part. Matrices are by column."""

    def of_parts() -> tuple[Array, Array]:
        models = np.array([part.matrix for part in parts])
        return models, np.array([part.state.rescale_normal for part in parts])

    models, rescales = memo(parts[0], "matrices", parts, of_parts)
    modelview = view @ models
    normal_matrix = matrices.normal_matrix(modelview)
    values = {
        "modelview": modelview.swapaxes(1, 2),
        "normal_matrix": normal_matrix.swapaxes(1, 2),
        "normal_scale": np.where(rescales, matrices.rescale_factor(normal_matrix), 1),
        "grain_axis": unit(modelview[:, :3, 1]),
    }
    return {
        name: np.ascontiguousarray(rows, np.float32).reshape(len(parts), -1)
        for name, rows in values.items()
    }


def matrix_rows(name: str, parts: list[Part], scene: Scene, size: Size, side: int) -> Array:
    """A matrix of a student's shader, as a mat3 or a mat4, with one row for each part."""
    model = np.array([part.matrix for part in parts])
    view, projection = view_matrix(scene.camera), projection_matrix(scene.camera, size)
    normal_matrix = np.tile(np.eye(4), (len(parts), 1, 1))
    normal_matrix[:, :3, :3] = matrices.normal_matrix(view @ model)
    matrix = {
        "model": model,
        "view": view,
        "projection": projection,
        "modelview": view @ model,
        "view_projection": projection @ view,
        "modelview_projection": projection @ view @ model,
        "normal_matrix": normal_matrix,
    }[name]
    by_column = np.broadcast_to(matrix, model.shape).swapaxes(1, 2)[:, :side, :side]
    return np.ascontiguousarray(by_column, np.float32).reshape(len(parts), -1)
