"""Two scenes rewritten in one form, so that a value can be moved from either into the other.

Each part becomes an object with materials of its own, in a layer that spells out its camera,
lights and fog. Partners have the same names for these in both scenes.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from viewer import limits
from viewer.analysis.compare.state.pairing import Pair, pair_parts, shares_only_eye_space
from viewer.formats.models import Model, Piece
from viewer.geometry.mesh import Mesh
from viewer.geometry.vectors import Array
from viewer.lighting.eye_space import light_matrix
from viewer.render.fixed.setup import PLACED
from viewer.scene.layers import in_layer
from viewer.scene.parts import Part, parts_of
from viewer.scene.record import KeyPath, parameters
from viewer.scene.table import BLACK, Layer, Light, Material, Scene, SceneObject, State
from viewer.scene.view import view_matrix

POSE = ("eye", "target", "up", "modelview")


@dataclass(frozen=True)
class Aligned:
    written: Scene
    background: tuple[float, ...]
    clear_depth: float
    objects: dict[int, SceneObject]  # by the number of the pair, in the order of drawing
    materials: dict[str, Material]
    layers: dict[str, Layer]

    def scene(self) -> Scene:
        tables: dict[str, Any] = {k: v for k, v in vars(self).items() if k != "written"}
        objects = [obj for obj in self.objects.values() if obj]
        # The first object keeps the list of parts, and would not notice another's new mesh.
        tables["objects"] = (*map(replace, objects[:1]), *objects[1:])
        return Scene(**tables, time=self.written.time)


def value_at(node: Any, path: KeyPath) -> Any:
    for step in path:
        if isinstance(node, dict):
            node = node.get(step)
        else:
            node = node[step] if isinstance(step, int) else getattr(node, step)
    return node


def with_values(node: Any, values: dict[KeyPath, Any]) -> Any:
    """A copy of `node` with a new value at each path. What is not on a path is shared."""
    if () in values:
        return values[()]
    below: dict[Any, dict[KeyPath, Any]] = {}
    for path, value in values.items():
        below.setdefault(path[0], {})[path[1:]] = value
    new = {step: with_values(value_at(node, (step,)), rest) for step, rest in below.items()}
    if isinstance(node, tuple):
        return tuple(new.get(index, item) for index, item in enumerate(node))
    return node | new if isinstance(node, dict) else replace(node, **new)


def model_of(mesh: Mesh) -> Model:
    return Model((Piece(mesh),), (), ())


def as_object(part: Part, **changes: Any) -> SceneObject:
    """An object that draws just this part, whatever the scene around it says."""
    values: dict[str, Any] = {key: getattr(part.state, key) for key in parameters(State)}
    values |= {"given": frozenset(), "fit": False, "subdivide": 0, "normals": "smooth"}
    values |= {"height_colors": None, "color": part.color, "color_material": part.color_material}
    values |= {"loaded_model": model_of(part.mesh), "loaded_texture": part.texture}
    return replace(part.source, **(values | changes))


def plain_material(material: Material) -> Material:
    return replace(material, preset=None, ambient_and_diffuse=None, given=frozenset())


def plain_light(scene: Scene, number: int, rebase: Array) -> Light:
    """A light with its orbit worked out. One that the scene lacks is off."""
    if number >= len(scene.lights):
        dark: dict[str, Any] = dict.fromkeys(("diffuse", "specular"), BLACK) if number else {}
        light = Light(number=number, enabled=False, **dark)
    else:
        light = scene.lights[number]
    values: dict[str, Any] = {"orbit": None, "given": frozenset(PLACED)}
    for key, space in zip(PLACED, ("space", "spot_space"), strict=True):
        matrix, size = light_matrix(scene, light, key), len(getattr(light, key))
        if light.space_of(key) == "world":
            matrix = rebase @ np.linalg.inv(view_matrix(scene.camera)) @ matrix
        values[key] = tuple((matrix[:size, :size] @ getattr(light, key)).round(9).tolist())
        values[space] = light.space_of(key)
    return replace(light, **values)


def layer_names(pair: Pair) -> tuple[str | None, str | None]:
    """The layer of each partner. A part with no partner is taken to have the same in both."""
    first, second = (part.source.layer for part in (pair[0] or pair[1], pair[1] or pair[0]) if part)
    return first, second


def align(first: Scene, second: Scene) -> tuple[Aligned, Aligned, list[Pair]]:
    # Parts are kept on their objects, so scenes that share objects would displace each other's.
    first, second = (replace(x, objects=tuple(map(replace, x.objects))) for x in (first, second))
    pairs = pair_parts(first, second)
    guide = first if shares_only_eye_space(first, second, pairs) else None
    return aligned(first, pairs, 0, None), aligned(second, pairs, 1, guide), pairs


def aligned(scene: Scene, pairs: list[Pair], side: int, guide: Scene | None) -> Aligned:
    """With a `guide`, the world is moved so that the same picture is seen from its camera."""
    numbers = {pair[side]: number for number, pair in enumerate(pairs)}
    order = [numbers[part] for part in parts_of(scene)]
    order += sorted(set(range(len(pairs))) - set(order))
    result = Aligned(scene, scene.background, scene.clear_depth, {}, {}, {})
    waiting, rebases = dict(scene.layers), {}
    for number in order:
        names = layer_names(pairs[number])
        if (layer := repr(names)) not in result.layers:
            seen = in_layer(scene, names[side])
            camera = seen.camera
            if guide:
                pose = {key: getattr(in_layer(guide, names[0]).camera, key) for key in POSE}
                camera = replace(camera, **pose)
            rebases[layer] = np.linalg.inv(view_matrix(camera)) @ view_matrix(seen.camera)
            result.layers[layer] = replace(
                waiting.pop(str(names[side]), Layer()),
                camera=camera,
                light_model=seen.light_model,
                lights=tuple(plain_light(seen, n, rebases[layer]) for n in range(limits.LIGHTS)),
                fog=seen.fog,
                fogged=True,
            )
        if part := pairs[number][side]:
            faces = {"material": f"front {number}", "back_material": f"back {number}"}
            matrix = rebases[layer] @ np.reshape(part.source.matrix or np.eye(4), (4, 4)).T
            result.objects[number] = as_object(
                part, layer=layer, matrix=tuple(matrix.T.ravel().round(9).tolist()), **faces
            )
            result.materials[f"front {number}"] = plain_material(part.front)
            result.materials[f"back {number}"] = plain_material(part.back)
    return result
