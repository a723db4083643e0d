"""A scene resolved into parts: one mesh each, with every material and switch that applies to it."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from viewer.formats.images import Texture
from viewer.formats.pieces import Piece
from viewer.geometry import matrices
from viewer.geometry.mesh import Mesh, color_by_height, in_order, subdivide
from viewer.geometry.normals import per_face, with_face_normals, with_smooth_normals
from viewer.geometry.shapes import shape
from viewer.geometry.vectors import Array
from viewer.memo import memo
from viewer.scene.building.build import material_key, preset_material
from viewer.scene.record import parameters
from viewer.scene.table import (
    BLACK,
    MATERIAL_COLORS,
    TYPED_SHAPES,
    Camera,
    Material,
    Numbers,
    Scene,
    SceneObject,
    State,
)
from viewer.scene.view import view_matrix

TRACED_TERMS = ("direct", "indirect")  # rays tell these apart; `isolate` gives the other terms
DEFAULT_MATERIAL = Material()
SAMPLING = ("texture_wrap", "texture_min_filter", "texture_mag_filter")
Lists = tuple[tuple[Numbers, ...] | None, ...]


@dataclass(frozen=True, eq=False)
class Part:
    """An object, or the share of a model that has one material."""

    index: int  # of the object in the scene
    source: SceneObject
    mesh: Mesh
    state: State
    front: Material
    back: Material
    material_keys: tuple[str | None, str | None]  # front and back, under [materials]
    color: Numbers
    color_material: str | None
    texture: Texture | None
    shading: str
    model: str
    time: float

    @property
    def name(self) -> str:
        obj = self.source
        return obj.name or f"{obj.mesh or obj.shape} {self.index}"

    @cached_property
    def matrix(self) -> Array:
        """From the object's own space to the world."""
        obj = self.source
        matrix = np.reshape(obj.matrix, (4, 4)).T if obj.matrix else np.eye(4)
        matrix = matrix @ matrices.translation(obj.translate)
        if obj.spin:
            matrix = matrix @ matrices.rotation(obj.spin[0] * self.time, obj.spin[1:])
        return (
            matrix @ matrices.rotation(obj.rotate[0], obj.rotate[1:]) @ matrices.scaling(obj.scale)
        )

    def modelview(self, camera: Camera) -> Array:
        """From the object's own space to eye space."""
        return view_matrix(camera) @ self.matrix

    def tracked(self, face: str) -> tuple[str, ...]:
        """The properties of the "front" or "back" material that the colour replaces."""
        if self.color_material is None or face not in self.source.color_material_face:
            return ()
        return tuple(self.color_material.split("_and_"))

    def mesh_for(self, shading: str) -> Mesh:
        if shading != "flat" or self.mesh.corners < 3:
            return self.mesh
        return memo(self.mesh, "per_face", None, lambda: per_face(self.mesh))


def parts_of(scene: Scene) -> list[Part]:
    """What there is to draw, in order. An object that has not changed keeps its parts."""

    def resolve() -> list[Part]:
        parts = []
        for index, obj in enumerate(scene.objects):
            front = (
                material_key(scene.materials, obj.material) if obj.material is not None else None
            )
            back = (
                front
                if obj.back_material is None
                else material_key(scene.materials, obj.back_material)
            )
            named = [scene.materials.get(key) for key in (front, back) if key is not None]
            inputs = (
                index,
                front,
                back,
                named,
                scene.state,
                scene.shader,
                scene.without,
                scene.time if obj.spin else 0,
            )
            parts += memo(obj, "parts", inputs, lambda: object_parts(scene, index, (front, back)))  # noqa: B023
        return parts

    if not scene.objects:
        return []
    # The list is kept on an object, since moving the camera or a light makes a new Scene.
    time = scene.time if scene.time and scene.is_animated else 0
    inputs = scene.objects, scene.materials, scene.state, scene.shader, scene.without, time
    return memo(scene.objects[0], "all parts", inputs, resolve)


def styles_of(scene: Scene) -> set[tuple[str, str]]:
    """The pairs of a shading and a reflectance model that the shader side uses."""
    return {(part.shading, part.model) for part in parts_of(scene)}


def is_exact_twin(scene: Scene) -> bool:
    return not scene.shader.is_custom and styles_of(scene) <= {("gouraud", "blinn")}


def object_parts(scene: Scene, index: int, keys: tuple[str | None, str | None]) -> list[Part]:
    obj = scene.objects[index]
    overrides = {key: getattr(obj, key) for key in parameters(State) if obj.has(key)}
    state = replace(scene.state, given=scene.state.given | set(overrides), **overrides)
    front, back = (
        None if key is None else scene.materials.get(key) or preset_material(key) for key in keys
    )
    parts = []
    for piece in pieces_of(obj):
        # A model's vertex colours are its material, unless the scene gives it another.
        has_own_colors = obj.loaded_model and piece.mesh.colors is not None and not front
        own_colors = "ambient_and_diffuse" if has_own_colors else None
        own = (
            Material(given=frozenset(piece.material), **piece.material) if piece.material else None
        )
        part = Part(
            index=index,
            source=obj,
            mesh=prepared_mesh(piece.mesh, obj),
            state=state,
            front=front or own or DEFAULT_MATERIAL,
            back=back or own or DEFAULT_MATERIAL,
            material_keys=keys,
            color=obj.color,
            color_material=obj.color_material or own_colors,
            texture=sampled(obj.loaded_texture or piece.texture, obj),
            shading=obj.shading or scene.shader.shading,
            model=obj.model or scene.shader.model,
            time=scene.time,
        )
        parts.append(without_terms(part, scene.without) if scene.without else part)
    return parts


def pieces_of(obj: SceneObject) -> tuple[Piece, ...]:
    if obj.loaded_model:
        return obj.loaded_model.fitted() if obj.fit else obj.loaded_model.pieces
    if obj.vertices:
        lists = obj.normals if isinstance(obj.normals, tuple) else None, obj.colors, obj.texcoords
        if given := obj.loaded_vertices:
            key = obj.shape, lists
            return (Piece(memo(given, "typed", key, lambda: typed_mesh(given, *key))),)
        return (Piece(listed_mesh(obj.vertices, obj.shape, lists)),)
    return (Piece(shape(obj.shape, obj.detail)),)


@lru_cache(maxsize=256)
def listed_mesh(vertices: tuple[Numbers, ...], shape: str, lists: Lists) -> Mesh:
    return typed_mesh(Mesh(np.array(vertices), in_order(len(vertices), 1)), shape, lists)


def typed_mesh(given: Mesh, shape: str, lists: Lists) -> Mesh:
    """The user's own vertices, with any `lists` of normals, colours and texture coordinates.

    With none of the last, a texture covers -1..1 in x and y, as on a plane.
    """
    names, corners = ("normals", "colors", "texcoords"), TYPED_SHAPES[shape]
    arrays: dict[str, Any] = {k: np.array(v) for k, v in zip(names, lists, strict=True) if v}
    triangles = in_order(len(given.positions), corners)
    mesh = replace(given, triangles=triangles, corners=corners, **arrays)
    if mesh.texcoords is None:
        mesh = replace(mesh, texcoords=(mesh.positions[:, :2] + 1) / 2)
    return with_smooth_normals(mesh) if mesh.normals is None and corners == 3 else mesh


def sampled(texture: Texture | None, obj: SceneObject) -> Texture | None:
    """OpenGL keeps wrap and filters with the image, so each way to read one gets its own."""
    if texture is None or not any(map(obj.has, SAMPLING)):
        return texture
    name = repr([getattr(obj, key) for key in SAMPLING])
    has_mipmaps = "mipmap" in obj.texture_min_filter
    return memo(texture, name, None, lambda: Texture(texture.pixels, texture.path, has_mipmaps))


def prepared_mesh(mesh: Mesh, obj: SceneObject) -> Mesh:
    """`mesh` with the normals, subdivision and colours that the object asks for."""
    normals = obj.normals if isinstance(obj.normals, str) else "smooth"
    if (normals, obj.subdivide, obj.height_colors) == ("smooth", 0, None):
        return mesh

    def prepare() -> Mesh:
        made = with_face_normals(mesh) if normals == "face" else mesh
        if normals == "flipped" and made.normals is not None:
            made = replace(made, normals=-made.normals)
        elif normals == "none":
            made = replace(made, normals=None)
        for _ in range(obj.subdivide):
            made = subdivide(made)
        return color_by_height(made, obj.height_colors) if obj.height_colors else made

    return memo(mesh, f"with {normals} normals", (obj.subdivide, obj.height_colors), prepare)


def without_terms(part: Part, terms: frozenset[str]) -> Part:
    """The part with materials that reflect none of `terms`. An unlit colour counts as emission."""
    if not part.state.lighting:
        if "emission" not in terms:
            return part
        return replace(part, color=(0, 0, 0, part.color[3]), mesh=replace(part.mesh, colors=None))
    dark: dict[str, Any] = {term: (0, 0, 0, getattr(part.front, term)[3]) for term in terms}
    tracked = [key for key in (part.color_material or "").split("_and_") if key not in terms]
    return replace(
        part,
        front=replace(part.front, **dark),
        back=replace(part.back, **dark),
        color_material="_and_".join(tracked) or None,
    )


def isolate(scene: Scene, term: str | None = None, light: int | None = None) -> Scene:
    """The scene with one term of the equation alone, or what one light adds alone, or both."""
    if term is None and light is None:
        return scene
    without = set(MATERIAL_COLORS) - {term} if term else {"emission"}
    if light is not None:
        without.add("emission")

    def changed(holder: Any) -> Any:
        """The scene, or a layer, which may lack any of these tables."""
        if light is not None and holder.lights:
            lights = tuple(replace(each, enabled=each.number == light) for each in holder.lights)
            holder = replace(holder, lights=lights)
        if light is not None and holder.light_model:
            holder = replace(holder, light_model=replace(holder.light_model, ambient=BLACK))
        if holder.fog:  # fog dims a term, and adds nothing to it
            holder = replace(holder, fog=replace(holder.fog, color=BLACK))
        return holder

    layers = {name: changed(layer) for name, layer in scene.layers.items()}
    return replace(changed(scene), without=frozenset(without), layers=layers, origin=None)
