"""The port's Python: it sets uniforms where the fixed path makes calls, and draws from buffers."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from string import Template

import numpy as np

from viewer.formats.images import Texture
from viewer.geometry.mesh import Mesh
from viewer.lighting.eye_space import surface
from viewer.output.programs.gl3 import shaders, trimming
from viewer.output.programs.gl3.shaders import Style, read
from viewer.output.programs.spelling import Speller, python_window
from viewer.render.fixed.calls import Call, call_text, clear_mask, enum, turning
from viewer.render.fixed.objects import transform_calls
from viewer.render.fixed.setup import PLACED, state_calls
from viewer.scene.layers import Run, runs_of
from viewer.scene.parts import Part, parts_of
from viewer.scene.record import parameters
from viewer.scene.table import MATERIAL_COLORS, Camera, Light, Scene, State
from viewer.scene.view import Size, half_extent

ATTRIBUTES = {  # of the shader, in the order of their locations, with the mesh's array for each
    "position": "positions", "normal": "normals", "texcoord": "texcoords", "color": "colors",
    "centre": "centres",
}  # fmt: skip
IN_THE_SHADERS = ("lighting", "shade_model", "normalize", "rescale_normal", "point_smooth")
CORE_STATE = [key for key in parameters(State) if key not in IN_THE_SHADERS]
MATRIX_FUNCTIONS = {
    "glTranslatef": "translate", "glRotatef": "rotate", "glScalef": "scale",
    "glMultMatrixf": "by_column",
}  # fmt: skip
Settings = dict[str, list[str]]  # the lines that set each piece of state


class Port:
    def __init__(self, scene: Scene, size: Size, style: Style) -> None:
        self.scene, self.size, self.style = scene, size, style
        self.vertex, self.fragment = shaders.shaders_for(scene, style)
        self.replaced = shaders.replaced_calls(self.vertex, self.fragment)
        self.speller = Speller("python")
        self.meshes: dict[Mesh, int] = {}
        self.textures: dict[Texture, Part] = {}  # each with a part that says how it is read
        self.materials: dict[str, str] = {}  # the name for each set of values
        # OpenGL starts with these. Only what some object changes needs to be set in each frame.
        self.current = {
            key: self.state_lines(State(), key)
            for key in CORE_STATE
            if key != "depth_test" and not any(part.state.has(key) for part in parts_of(scene))
        }

    def spelled(self, value: object) -> str:
        if isinstance(value, np.ndarray | tuple):
            value = tuple(map(float, value))
        return self.speller.argument(value)

    def uniform(self, name: str, value: object, declared: str = "") -> list[str]:
        """The line that sets a uniform, if the shaders have it. A string is Python already."""
        if (comment := self.replaced.get(declared or name)) is None:
            return []
        return [f'set_uniform("{name}", {self.spelled(value)})  # {comment}']

    def product(self, first: str, calls: Iterable[Call]) -> str:
        named = (replace(each, name=MATRIX_FUNCTIONS[each.name]) for each in calls)
        factors = [first, *(call_text(each, self.speller.argument) for each in named)]
        return " @ ".join(filter(None, factors))

    def camera_lines(self, camera: Camera) -> Iterator[str]:
        numbers, aspect = self.speller.numbers, "width / height"
        if camera.has("viewport") or self.scene.layers:
            yield f"area = {self.speller.area(camera, self.size)}"
            yield "glViewport(*area)"
            aspect = "area[2] / area[3]"
        depths = numbers(camera.near, camera.far)
        if camera.projection:
            yield f"projection = by_column({self.spelled(camera.projection)})"
        else:
            aspect = numbers(camera.aspect) if camera.aspect else aspect
            if camera.ortho_height is None and not any(camera.shift):
                yield f"projection = perspective({numbers(camera.fov)}, {aspect}, {depths})"
            else:
                top, (x, y) = half_extent(camera, self.size)[1], camera.shift
                yield f"half_width = {numbers(top)} * {aspect}"
                sides = f"{numbers(x)} - half_width, {numbers(x)} + half_width"
                sides = f"{sides if x else '-half_width, half_width'}, {numbers(y - top, y + top)}"
                function = "frustum" if camera.ortho_height is None else "ortho"
                yield f"projection = {function}({sides}, {depths})"
        before = f"by_column({self.spelled(camera.modelview)}) @ " if camera.modelview else ""
        vectors = ", ".join(map(self.spelled, (camera.eye, camera.target, camera.up)))
        yield f"view = {before}look_at({vectors})"

    def placed(self, light: Light, key: str) -> str:
        """Python for a light's position or spot direction, in eye space."""
        turns = [turning(light.orbit, self.scene.time)] if light.orbit and light.has(key) else []
        matrix = self.product("view" if light.space_of(key) == "world" else "", turns)
        if matrix and key == "spot_direction":
            matrix = f"({matrix})[:3, :3]" if turns else "view[:3, :3]"
        return " @ ".join(filter(None, [matrix, self.spelled(getattr(light, key))]))

    def lighting_lines(self, seen: Scene) -> Iterator[str]:
        lights = shaders.lights_of(seen) if "lights" in self.replaced else []
        yield from self.uniform("scene_ambient", seen.light_model.ambient[:3])
        yield from self.uniform("light_count", len(lights))
        if seen.fog:
            yield from self.uniform("fog_color", seen.fog.color[:3])
            for key in ("density", "start", "end"):
                yield from self.uniform(f"fog_{key}", float(getattr(seen.fog, key)))
        for index, light in enumerate(lights):
            yield from ("", f"# GL_LIGHT{light.number}")
            for key in self.fields_of("Light"):
                value = self.placed(light, key) if key in PLACED else getattr(light, key)
                value = value[:3] if isinstance(value, tuple) else value
                yield from self.uniform(f"lights[{index}].{key}", value, f"Light.{key}")

    def fields_of(self, struct: str) -> list[str]:
        return [name.partition(".")[2] for name in self.replaced if name.startswith(f"{struct}.")]

    def material(self, part: Part, face: str) -> str:
        """The name of the part's material, among the program's MATERIALS."""
        material = getattr(part, face)
        values = vars(surface(material)) | {"alpha": material.diffuse[3]}
        values |= {f"tracks_{key}": key in part.tracked(face) for key in MATERIAL_COLORS}
        lines = [
            f'"{key}": {self.spelled(values[key])},  # {self.replaced[f"Material.{key}"]}'
            for key in self.fields_of("Material")
        ]
        text = trimming.aligned(indented(lines, 2), "#")
        if text not in self.materials:
            name = part.material_keys[face == "back"] or f"of {part.name}"
            is_taken = name in self.materials.values()
            self.materials[text] = f"{name} ({len(self.materials)})" if is_taken else name
        return repr(self.materials[text])

    def state_lines(self, state: State, key: str) -> list[str]:
        alone = State(given=frozenset([key]), **{key: getattr(state, key)})
        lines = [call_text(each) for each in state_calls(alone, ())]
        if key == "line_width" and state.line_width > 1:
            return [f'{lines[0][:-1]} if sys.platform != "darwin" else 1.0)  # macOS has only 1']
        return lines

    def settings(self, seen: Scene, part: Part) -> Settings:
        found = {key: self.state_lines(part.state, key) for key in CORE_STATE}
        for name, value in shaders.switches(seen, part).items():
            found[name] = self.uniform(name, value)
        for face in shaders.faces_of(seen) if part.state.lighting else ():
            found[face] = [f'set_material("{face}", MATERIALS[{self.material(part, face)}])']
        if part.texture:
            self.textures.setdefault(part.texture, part)
            number = list(self.textures).index(part.texture)
            found["texture"] = [f"glBindTexture(GL_TEXTURE_2D, textures[{number}])"]
        return found

    def object_lines(self, seen: Scene, part: Part) -> Iterator[str]:
        yield from ("", f"# Object {part.name!r}")
        for key, lines in self.settings(seen, part).items():
            if self.current.get(key) != lines:
                self.current[key] = lines
                yield from lines
        mesh = part.mesh_for(self.style.shading)
        is_colored = part.color_material or not part.state.lighting
        if "color" in self.replaced and is_colored and mesh.colors is None:
            yield f"glVertexAttrib4f(3, {self.speller.numbers(*part.color)})  # glColor4f"
        if part.state.lighting and "normal" in self.replaced and mesh.normals is None:
            yield "glVertexAttrib3f(1, 0.0, 0.0, 1.0)  # the normal, until glNormal is called"
        is_rescaled = part.state.rescale_normal and "normal_scale" in self.replaced
        rescale = ", rescale=True" if is_rescaled else ""
        yield f"modelview = {self.product('view', transform_calls(part))}"
        number = self.meshes.setdefault(mesh, len(self.meshes))
        yield f"draw_mesh(meshes[{number}], projection, modelview{rescale})"

    def clear_lines(self, background: tuple[float, ...] | None, depth: bool) -> Iterator[str]:
        if background:
            yield f"glClearColor({self.speller.numbers(*background)})"
        if depth and not all(part.state.depth_mask for part in parts_of(self.scene)):
            self.current["depth_mask"] = self.state_lines(State(), "depth_mask")
            yield from self.current["depth_mask"]
        yield f"glClear({clear_mask(bool(background), depth)})"

    def run_lines(self, run: Run, lighting: str) -> Iterator[str]:
        yield from ("", "# The camera" if run.name is None else f"# Layer {run.name!r}")
        yield from self.camera_lines(run.scene.camera)
        if run.clears.background or run.clears.in_front:
            yield from ("glEnable(GL_SCISSOR_TEST)", "glScissor(*area)")
            yield from self.clear_lines(run.clears.background, run.clears.in_front)
            yield "glDisable(GL_SCISSOR_TEST)"
        if lighting:
            yield f"{lighting}(view, seconds)"
        for part in run.parts:
            yield from self.object_lines(run.scene, part)

    def functions(self) -> str:
        scene = self.scene
        lightings: dict[str, str] = {}  # the name of the function with each body
        lines = ["glViewport(0, 0, width, height)"]
        if scene.has("clear_depth"):
            lines.append(f"glClearDepth({self.speller.numbers(scene.clear_depth)})")
        lines += self.clear_lines(scene.background, True)
        for run in runs_of(scene):
            name = f"set_up_lighting_{len(lightings) + 1}" if lightings else "set_up_lighting"
            body = indented(self.lighting_lines(run.scene))
            lines += self.run_lines(run, body and lightings.setdefault(body, name))
        made = [f"def {name}(view, seconds):\n{body}" for body, name in lightings.items()]
        return "\n\n\n".join([*made, f"def draw(seconds, width, height):\n{indented(lines)}"])

    def data(self) -> bytes:
        arrays = {f"image {n}": texture.pixels for n, texture in enumerate(self.textures)}
        for mesh, number in self.meshes.items():
            arrays[f"mesh {number} indices"] = mesh.triangles[:, : mesh.corners].astype(np.uint32)
            lit = mesh if mesh.centres is not None else replace(mesh, centres=mesh.positions)
            for attribute, name in ATTRIBUTES.items():
                if attribute in self.replaced and (array := getattr(lit, name)) is not None:
                    arrays[f"mesh {number} {attribute}"] = array.astype(np.float32)
        file = io.BytesIO()
        np.savez(file, **{name: np.ascontiguousarray(a) for name, a in arrays.items()})  # type: ignore[arg-type]
        return file.getvalue()

    def text(self, data_file: str) -> str:
        functions = self.functions()
        facts = {
            name: {name in self.replaced}
            for name in ("front", "modelview", "normal_matrix", "normal_scale", "grain_axis")
        }
        facts["textures"] = {bool(self.textures)}
        facts["mipmaps"] = {texture.has_mipmaps for texture in self.textures}
        materials = "".join(
            f"    {n!r}: {{\n{text}\n    }},\n" for text, n in self.materials.items()
        )
        used = [f'"{name}": {n}' for n, name in enumerate(ATTRIBUTES) if name in self.replaced]
        grain_call = " unit(" if "grain_axis" in self.replaced else ""
        return Template(trimming.with_sections(read("program.txt"), facts)).substitute(
            python_window(self.scene, self.size, is_core=True),
            vertex=self.vertex,
            fragment=self.fragment,
            materials=f"\nMATERIALS = {{\n{materials}}}\n" if materials else "",
            functions=functions,
            matrices=matrix_functions(functions + grain_call),
            data_file=repr(data_file),
            mesh_count=len(self.meshes),
            attributes=f"{{{', '.join(used)}}}",
            sampling="".join(f"    [{sampling(part)}],\n" for part in self.textures.values()),
            and_rescale=", rescale=False" if "normal_scale" in self.replaced else "",
        )


def sampling(part: Part) -> str:
    """The core profile has no GL_CLAMP: the shader clamps, and the border does the rest."""
    obj = part.source
    wraps = ["clamp_to_border" if word == "clamp" else word for word in obj.texture_wrap]
    return ", ".join(map(enum, [*wraps, obj.texture_min_filter, obj.texture_mag_filter]))


def indented(lines: Iterable[str], depth: int = 1) -> str:
    return "\n".join(line and "    " * depth + line for line in lines).strip("\n")


def matrix_functions(code: str) -> str:
    """Those that `code` calls, and those that they call. Each uses only the ones above it."""
    kept: list[str] = []
    for function in reversed(read("matrices.txt").strip().split("\n\n\n")):
        name = function.removeprefix("def ").partition("(")[0]
        if re.search(rf"\b{name}\(", "".join([code, *kept])):
            kept.insert(0, function)
    return "\n\n\n".join(kept)


def port_files(scene: Scene, path: Path, size: Size, style: Style) -> tuple[str, Path, bytes]:
    """The program, and the name and contents of its data file."""
    port, data_path = Port(scene, size, style), path.with_name(f"{path.stem}_data.npz")
    return port.text(data_path.name), data_path, port.data()
