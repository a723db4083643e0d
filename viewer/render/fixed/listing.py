"""The fixed path: a scene as the OpenGL calls that draw it. A key left out is a call not made.

The calls expect OpenGL's initial state. Nothing here repairs a mistake of the scene's.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from viewer.memo import memo
from viewer.render.fixed.calls import Block, Call, call, clear_mask
from viewer.render.fixed.objects import part_block, turns
from viewer.render.fixed.setup import PLACED, setup_blocks, switch
from viewer.scene.layers import Run, path_in, runs_of
from viewer.scene.parts import Part, parts_of
from viewer.scene.record import Record
from viewer.scene.table import Light, Scene
from viewer.scene.view import Size, viewport_of

LAYER_STATE = "GL_LIGHTING_BIT | GL_ENABLE_BIT | GL_FOG_BIT | GL_VIEWPORT_BIT"
STACKS = ("GL_PROJECTION", "GL_MODELVIEW")


def listing(scene: Scene, size: Size) -> list[Block]:
    """Every call of one frame, in order."""
    return setup_blocks(scene, size) + object_blocks(scene, size)


def object_blocks(scene: Scene, size: Size) -> list[Block]:
    """Without layers it is the same list, for as long as no object changes."""
    if not scene.layers:
        return part_blocks(parts_of(scene))
    blocks = []
    for run in runs_of(scene):
        blocks += [*enter_layer(scene, run, size), *part_blocks(run.parts), *leave_layer(run)]
    return blocks


def part_blocks(parts: list[Part]) -> list[Block]:
    def blocks() -> list[Block]:
        return list(map(part_block, parts, turns(parts, [part.mesh for part in parts])))

    return memo(parts[0], "all blocks", parts, blocks) if parts else []


def on_both_stacks(function: str) -> list[Call]:
    return [each for stack in STACKS for each in (call("glMatrixMode", stack), call(function))]


def enter_layer(scene: Scene, run: Run, size: Size) -> list[Block]:
    """From the scene's own camera, lights and fog to those of a layer."""
    if run.name is None:
        return []
    calls = [call("glPushAttrib", LAYER_STATE), *on_both_stacks("glPushMatrix")]
    calls += layer_clear_calls(run, size)
    if scene.fog and not run.scene.fog:
        calls.append(switch("GL_FOG", False))
    for block in setup_blocks(overriding(run.scene, scene), size):
        if block.topic not in ("clear", "switches"):
            calls += [
                replace(each, path=each.path and path_in(scene, run.name, each.path))
                for each in block.calls
            ]
    return [Block(f"Layer: {run.name}", tuple(calls))]


def leave_layer(run: Run) -> list[Block]:
    calls = (*on_both_stacks("glPopMatrix"), call("glPopAttrib"))
    return [] if run.name is None else [Block(f"End of layer: {run.name}", calls)]


def layer_clear_calls(run: Run, size: Size) -> Iterator[Call]:
    background, in_front = run.clears.background, run.clears.in_front
    if background or in_front:
        yield call("glPushAttrib", "GL_SCISSOR_BIT | GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT")
        yield switch("GL_SCISSOR_TEST", True)
        yield call("glScissor", *viewport_of(run.scene.camera, size))
        if background:
            yield call("glClearColor", *map(float, background))
        yield call("glDepthMask", "GL_TRUE")
        yield call("glClear", clear_mask(bool(background), in_front))
        yield call("glPopAttrib")


def overriding(layer: Scene, scene: Scene) -> Scene:
    """`layer` with every key set that `scene` sets, since those are no longer at their defaults."""

    def over(record: Any, under: Record | None) -> Any:
        if record is None or under is None:
            return record
        return replace(record, given=record.given | set(under.settings()))

    lights = list(layer.lights)
    for under in scene.lights:
        if under.number >= len(lights):
            lights.append(Light(number=under.number, enabled=False, **dark(under)))
            continue
        light = lights[under.number]
        space, spot_space = map(light.space_of, PLACED)
        lights[under.number] = over(replace(light, space=space, spot_space=spot_space), under)
    return replace(
        layer,
        camera=over(layer.camera, scene.camera),
        light_model=over(layer.light_model, scene.light_model),
        lights=tuple(lights),
        fog=over(layer.fog, scene.fog),
    )


def dark(light: Light) -> dict[str, Any]:
    return {key: light.default(key) for key in ("diffuse", "specular")}
