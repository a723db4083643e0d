"""The keys that a scene names under `sliders`, and some to stand in where it names none."""

from typing import Any

from viewer.errors import SceneError
from viewer.memo import memo
from viewer.scene.building.build import material_key, preset_material
from viewer.scene.edit import resolve_path
from viewer.scene.parts import parts_of
from viewer.scene.record import KeyPath, Record, parameters
from viewer.scene.table import Scene


def record_at(scene: Scene, path: KeyPath) -> Record | None:
    """The table that holds the key. None if there is no such table, or no such key."""
    node: Any = scene
    for step in path[:-1]:
        if node is scene.materials:
            name = material_key(node, str(step))
            node = None if name is None else node.get(name) or preset_material(name)
        elif isinstance(node, dict):
            node = node.get(step)
        elif isinstance(node, tuple):
            node = node[step] if isinstance(step, int) and step < len(node) else None
        else:
            node = getattr(node, str(step), None)
    return node if isinstance(node, Record) and path[-1] in parameters(type(node)) else None


def named_path(scene: Scene, written: str) -> KeyPath | None:
    try:
        path = resolve_path(scene, written)
    except SceneError:
        return None
    return path if record_at(scene, path) else None


def slider_warnings(scene: Scene) -> list[str]:
    return [
        f'{scene.path or scene.label}: sliders has "{written}", and the scene has no such key. '
        'Write it as for --set, such as "lights.0.spot_cutoff".'
        for written in scene.sliders
        if named_path(scene, written) is None
    ]


def usual_sliders(scene: Scene) -> list[KeyPath]:
    """The first light and the first material."""
    paths: list[KeyPath] = []
    if light := next((light for light in scene.lights if light.enabled), None):
        paths.append(("lights", light.number, "spot_cutoff" if light.is_spot else "diffuse"))
    names = (part.material_keys[0] for part in parts_of(scene) if part.state.lighting)
    if name := next(filter(None, names), None):
        return paths + [("materials", name, key) for key in ("diffuse", "specular", "shininess")]
    return [*paths, ("light_model", "ambient")]


def sliders_of(scene: Scene) -> list[KeyPath]:
    def find() -> list[KeyPath]:
        named = (named_path(scene, written) for written in scene.sliders)
        return list(dict.fromkeys(filter(None, named))) or usual_sliders(scene)

    return memo(scene, "slider paths", None, find)


def with_slider_switched(scene: Scene, path: KeyPath) -> list[str] | None:
    """The value of `sliders` once `path` is added to it, or taken out."""
    others = [written for written in scene.sliders if named_path(scene, written) != path]
    is_new = len(others) == len(scene.sliders)
    return [*others, ".".join(map(str, path))] if is_new else others or None
