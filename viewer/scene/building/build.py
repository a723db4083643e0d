"""From plain data to a checked Scene. Every mistake is gathered before any is reported."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from viewer import files, limits
from viewer.errors import PhonglabError, did_you_mean
from viewer.formats.images import checker, load_texture
from viewer.formats.models import load_model
from viewer.formats.vertex_table import load_table
from viewer.geometry.shapes import estimate_triangles
from viewer.scene.building import advice
from viewer.scene.building.contradictions import contradictions, vertex_count
from viewer.scene.kinds import Invalid, canonical, toml_text
from viewer.scene.origin import Attached
from viewer.scene.presets import PRESETS
from viewer.scene.record import KeyPath, Record, parameters, path_text, spellings
from viewer.scene.table import (
    FORMAT,
    LAYER_TABLES,
    NAMED,
    TABLES,
    TYPED_SHAPES,
    Layer,
    Light,
    Material,
    Scene,
    SceneObject,
    Shader,
    ShaderSource,
)  # fmt: skip

R = TypeVar("R", bound=Record)
Problem = tuple[KeyPath, str]  # where, and a sentence that follows that key's name


def make(table: type[R], values: Mapping[str, Any], **fixed: Any) -> R:
    """A record of parsed `values`. The other keys take their defaults, such as a preset's."""
    record = table(given=frozenset(values), **values, **fixed)
    if table not in (Light, Material):
        return record
    return replace(record, **{k: record.default(k) for k in parameters(table) if k not in values})


@cache
def preset_material(name: str) -> Material:
    return make(Material, {"preset": name})


def material_key(materials: Mapping[str, object], name: str) -> str | None:
    """The key of the material that `name` means: one of the scene's, else a preset's name."""
    if name in materials:
        return name
    word = canonical(name)
    alike = (key for key in materials if canonical(key) == word)
    return next(alike, word if word in PRESETS else None)


def triangle_count(obj: SceneObject) -> int:
    if obj.loaded_model:
        count = sum(len(piece.mesh.triangles) for piece in obj.loaded_model.pieces)
    elif obj.shape in TYPED_SHAPES:
        count = vertex_count(obj) // TYPED_SHAPES[obj.shape]
    else:
        count = estimate_triangles(obj.shape, obj.detail)
    return int(count * 4**obj.subdivide)


class Builder:
    """Builds one scene. A table may be given as a finished Record, which is taken as it is."""

    def __init__(self, folder: Path, before: Scene | None = None) -> None:
        self.folder = folder
        self.problems: list[Problem] = []
        # An edit keeps the models that are loaded already.
        self.models = {o.mesh: o.loaded_model for o in before.objects} if before else {}

    def scene(self, data: Mapping[str, Any]) -> Scene:
        """The scene that `data` describes. It is sound only if `problems` stays empty."""
        version = next((raw for key, raw in data.items() if canonical(key) == "format"), FORMAT)
        if type(version) is int and version > FORMAT:
            newer = f"is {version}, a newer scene format than {FORMAT}, which this phonglab reads."
            self.problems.append((("format",), f"{newer} Upgrade phonglab."))
            return Scene()
        scene = self.with_tables(Scene, data, (), tuple(TABLES))
        self.check_references(scene)
        models = dict.fromkeys(o.loaded_model for o in scene.objects if o.loaded_model)
        warnings = [warning for model in models for warning in model.warnings]
        for name, material in scene.materials.items():
            if name in PRESETS and not material.given & {
                "preset",
                "diffuse",
                "ambient_and_diffuse",
            }:
                warnings.append(
                    f'[materials.{name}] hides the preset of that name. Add preset = "{name}" '
                    "to start from it."
                )
        return replace(scene, warnings=tuple(warnings))

    def with_tables(
        self, table: type[R], data: Mapping[str, Any], path: KeyPath, names: tuple[str, ...]
    ) -> R:
        """A record that holds the tables of these `names`, besides keys of its own."""
        tables: dict[str, Any] = {}
        for written, raw in data.items():
            if (name := canonical(written)) in tables:
                self.problems.append(((*path, name), "is given twice. Keep one spelling."))
            elif name in names:
                tables[name] = self.table(name, raw, (*path, name))
        own = {key: raw for key, raw in data.items() if canonical(key) not in names}
        return self.record(table, own, path, **tables)

    def table(self, name: str, raw: Any, path: KeyPath) -> Any:
        table = TABLES[name]
        if name in NAMED:
            if isinstance(raw, dict) and all(isinstance(x, dict | table) for x in raw.values()):
                return {key: self.named(table, item, (name, key)) for key, item in raw.items()}
            self.problems.append((path, f"needs a named table for each: write [{name}.NAME]."))
            return {}
        if name not in ("lights", "objects"):
            return self.record(table, raw, path)
        most = limits.LIGHTS if name == "lights" else limits.OBJECTS
        if not isinstance(raw, list | tuple):
            header = path_text(path)
            self.problems.append((path, f"is a list of tables: write [[{header}]] above each."))
        elif len(raw) > most:
            too_many = f"is one too many: a scene has at most {most} {name}. Remove some."
            self.problems.append(((*path, most), too_many))
        elif name == "lights":
            return tuple(
                self.record(Light, item, (*path, n), number=n) for n, item in enumerate(raw)
            )
        else:
            return tuple(self.record(SceneObject, item, (name, n)) for n, item in enumerate(raw))
        return ()

    def named(self, table: type[Record], raw: Any, path: KeyPath) -> Record:
        if table is Layer and isinstance(raw, dict):
            return self.with_tables(Layer, raw, path, LAYER_TABLES)
        return self.record(table, raw, path)

    def record(self, table: type[R], raw: object, path: KeyPath, **fixed: Any) -> R:
        if isinstance(raw, table):
            return raw
        if not isinstance(raw, dict):
            self.problems.append((path, f"must be a table: write {advice.header(str(path[0]))}."))
            raw = {}
        values = {}
        problems_before = len(self.problems)
        for written, item in raw.items():
            key = spellings(table).get(canonical(written))
            if key is None:
                hint = advice.about_key(table, written)
                self.problems.append(((*path, canonical(written)), f"is not a known key.{hint}"))
            elif key in values:
                self.problems.append(((*path, key), "is given twice. Keep one spelling."))
            elif (value := self.value(table, key, item, path)) is not None:
                values[key] = value
        record = make(table, values, **fixed)
        if loaded := self.named_files(record, path):
            record = replace(record, **loaded)
        if len(self.problems) == problems_before:
            self.problems += [((*path, key), why) for key, why in contradictions(record)]
        return record

    def value(self, table: type, key: str, raw: object, path: KeyPath) -> Any:
        parameter = parameters(table)[key]
        try:
            return parameter.kind.parse(raw)
        except Invalid as error:
            shown = toml_text(raw)
            shown = shown if len(shown) < 70 else shown[:66] + " ..."
            who = "OpenGL" if parameter.gl.isupper() else "it"
            hint = advice.about_value(table, key, raw) or str(error)
            message = f"is {shown}; {who} takes {parameter.kind.describe()}.\n{hint}"
            self.problems.append(((*path, key), message.strip()))
            return None

    def named_files(self, record: Record, path: KeyPath) -> dict[str, Any]:
        """Read the files that a record names, for the fields that hold them."""
        loaded: dict[str, Any] = {}
        keys = {SceneObject: ("mesh", "vertices", "texture"), Shader: ("vertex", "fragment")}
        for key in keys.get(type(record), ()):
            if not isinstance(name := getattr(record, key), str):
                continue
            if isinstance(name, Attached):
                loaded[f"loaded_{key}"] = name.content
                continue
            file = files.find_file(self.folder, name)
            try:
                if key == "mesh":
                    self.models[name] = self.models.get(name) or load_model(file)
                    loaded["loaded_model"] = self.models[name]
                elif key == "vertices":
                    loaded["loaded_vertices"] = load_table(file)
                elif key == "texture":
                    is_checker = canonical(name) == "checker"
                    loaded["loaded_texture"] = checker() if is_checker else load_texture(file)
                else:
                    loaded[f"{key}_source"] = ShaderSource(files.read_text(file), file)
            except PhonglabError as error:
                hint = did_you_mean(name, ["checker"]) if key == "texture" else ""
                self.problems.append(((*path, key), f"cannot be loaded: {error}{hint}"))
        return loaded

    def check_references(self, scene: Scene) -> None:
        triangles = 0
        for index, obj in enumerate(scene.objects):
            for key, name in (("material", obj.material), ("back_material", obj.back_material)):
                if name is not None and material_key(scene.materials, name) is None:
                    hint = did_you_mean(name, [*scene.materials, *PRESETS])
                    hint = hint or f" The presets are {', '.join(PRESETS)}."
                    unknown = f"is {toml_text(name)}, which is neither in [materials] nor a preset."
                    self.problems.append((("objects", index, key), unknown + hint))
            if obj.layer is not None and obj.layer not in scene.layers:
                hint = did_you_mean(obj.layer, scene.layers) or f" Add [layers.{obj.layer}]."
                unknown = f"is {toml_text(obj.layer)}, and there is no such layer."
                self.problems.append((("objects", index, "layer"), unknown + hint))
            before, triangles = triangles, triangles + triangle_count(obj)
            if before <= limits.TRIANGLES < triangles:
                too_many = (
                    f"brings the scene to about {triangles:,} triangles, and the limit is "
                    f"{limits.TRIANGLES:,}. Lower detail or subdivide."
                )
                self.problems.append((("objects", index), too_many))


def describe(problem: Problem) -> str:
    return f"{path_text(problem[0])} {problem[1]}"
