"""The shader side: the GLSL twin of the fixed pipeline, or a student's shaders in its place."""

import ctypes
import re
from dataclasses import dataclass
from functools import partial

from viewer.errors import did_you_mean
from viewer.memo import memo
from viewer.render import uniforms
from viewer.render.calls import Call, call
from viewer.render.gl import GL
from viewer.render.listing import object_calls, setup_blocks
from viewer.render.program import Program
from viewer.render.runner import Runner, Step, entry_point
from viewer.render.shader_text import expand, twin_source, with_constants
from viewer.render.vertex_data import offsets
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import Scene, Shader
from viewer.scene.view import Size, view_matrix

MOST_PROGRAMS = 96
Patches = tuple[tuple[str, str], ...]  # texts to replace in the twin's source, and with what
ROW_SETTERS = {
    "modelview": "glUniformMatrix4fv",
    "normal_matrix": "glUniformMatrix3fv",
    "normal_scale": "glUniform1fv",
    "grain_axis": "glUniform3fv",
}


@dataclass(frozen=True, eq=False)
class Prepared:
    """What it takes to draw one part, apart from the uniforms that follow the camera."""

    program: Program
    steps: list[Step]


class Twin:
    def __init__(self, runner: Runner) -> None:
        self.runner = runner
        self.programs: dict[object, Program] = {}
        self.generation = 0  # counts the times that the programs were thrown away
        self.unset: set[str] = set()  # uniforms that the last scene's shaders use, and nothing sets

    def draw(self, scene: Scene, size: Size, patches: Patches = ()) -> None:
        if len(self.programs) > MOST_PROGRAMS:
            while self.programs:
                self.programs.popitem()[1].delete()
            self.generation += 1
        parts, shader = parts_of(scene), scene.shader
        shared = uniforms.scene_switches(scene)
        key = (self, self.generation, shared, shader.vertex_source, shader.fragment_source, patches)
        prepared = [
            memo(part, "twin", key, partial(self.prepare, part, shared, shader, patches))
            for part in parts
        ]
        # The twin reads none of the fixed pipeline's lights, but a student's shader may.
        for block in setup_blocks(scene, size):
            if shader.is_custom or block.topic not in ("lighting", "placement"):
                self.runner.run(block)
        if not parts:
            return
        if scene.light_model.two_side:
            GL.glEnable(GL.GL_VERTEX_PROGRAM_TWO_SIDE)
        values = uniforms.scene_uniforms(scene, size)
        rows = uniforms.matrix_uniforms(parts, view_matrix(scene.camera))
        self.unset = set()
        row_setters = {}
        for program in dict.fromkeys(each.program for each in prepared):
            GL.glUseProgram(program.name)
            for step in self.runner.bind(program.calls(values)):
                step()
            used = [name for name in rows if name in program.uniforms]
            program.calls({name: rows[name][0] for name in used})  # refuses a wrong type
            row_setters[program] = [
                (row_setter(program, name), rows[name].ctypes.data, rows[name].strides[0])
                for name in used
            ]
            if shader.is_custom:
                known = {
                    *values,
                    *rows,
                    *uniforms.material_uniforms(parts[0]),
                    *uniforms.Switches.__annotations__,
                }
                self.unset |= unset_uniforms(program, known)
        for index, each in enumerate(prepared):
            each.steps[0]()  # glUseProgram
            for set_row, address, stride in row_setters[each.program]:
                set_row(ctypes.c_void_p(address + index * stride))
            for step in each.steps[1:]:
                step()

    def prepare(
        self, part: Part, shared: tuple[object, ...], shader: Shader, patches: Patches
    ) -> Prepared:
        switches = uniforms.switches(shared, part)
        program = self.program(
            switches, "phong" if part.shading == "phong" else "gouraud", shader, patches
        )
        mesh = part.mesh_for(part.shading)
        calls = [
            call("glUseProgram", program.name),
            *program.calls(vars(switches) | uniforms.material_uniforms(part)),
        ]
        for each in object_calls(part, mesh, with_materials=shader.is_custom):
            is_per_face = each.name == "glDrawElements" and mesh.centres is not None
            calls += with_centres(each, offsets(mesh)["centres"]) if is_per_face else [each]
        return Prepared(program, self.runner.bind(calls))

    def program(
        self, switches: uniforms.Switches, stem: str, shader: Shader, patches: Patches
    ) -> Program:
        vertex = shader.vertex_source or twin_source(f"{stem}.vert")
        fragment = shader.fragment_source or twin_source(f"{stem}.frag")
        # A student's #include may have changed on disk, so the key holds the expanded text.
        texts = (
            [tuple(expand(source)) for source in (vertex, fragment)] if shader.is_custom else [stem]
        )
        key = (switches, *texts, patches)

        def adapt(text: str) -> str:
            for old, new in patches:
                text = text.replace(old, new)
            return with_constants(text, vars(switches))

        if key not in self.programs:
            self.programs[key] = Program(list(expand(vertex)), list(expand(fragment)), adapt)
        return self.programs[key]


def row_setter(program: Program, name: str) -> "partial[object]":
    """A function that sets the uniform `name` from the floats at an address."""
    function = ROW_SETTERS[name]
    transpose = (0,) if "Matrix" in function else ()
    return partial(entry_point(function), program.uniforms[name][0], 1, *transpose)


def with_centres(draw: Call, start: int) -> list[Call]:
    """A draw call that also sends each face's centre, as a second set of texture coordinates."""
    return [
        call("glClientActiveTexture", "GL_TEXTURE1"),
        call("glEnableClientState", "GL_TEXTURE_COORD_ARRAY"),
        call("glTexCoordPointer", 3, "GL_FLOAT", 0, start),
        draw,
        call("glDisableClientState", "GL_TEXTURE_COORD_ARRAY"),
        call("glClientActiveTexture", "GL_TEXTURE0"),
    ]


def unset_uniforms(program: Program, known: set[str]) -> set[str]:
    """A warning for each uniform that is not one of ours, which is most likely a misspelling."""
    known = {re.sub(r"\[\d+\]", "[i]", name) for name in known}
    used = {re.sub(r"\[\d+\]", "[i]", name) for name in program.uniforms}
    return {
        f"{program.origin}: nothing sets the uniform {name}.{did_you_mean(name, known)}"
        for name in used - known
    }
