"""The port's two shaders, which hold only what the scene uses."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from string import Template

from viewer.lighting.eye_space import light_matrix
from viewer.output.programs.gl3 import trimming
from viewer.output.programs.gl3.trimming import Facts
from viewer.render.shader.shader_text import twin_source
from viewer.scene.layers import seen_by
from viewer.scene.parts import Part, parts_of
from viewer.scene.table import MATERIAL_COLORS, Light, Scene

TEMPLATES = Path(__file__).parent / "templates"
TEXTURE_SWITCHES = {
    "modulates": "modulate",
    "replaces": "replace",
    "is_decal": "decal",
    "adds": "add",
}
HIGHLIGHTS = {  # what multiplies ks, in each reflectance model that has a highlight
    "blinn": "power(dot(n, h), material.shininess)",
    "phong": "power(dot(r, v), material.shininess)",
    "cook_torrance": "PI * cook_torrance(unit(n), l, v, material) * dot(unit(n), l)",
    "ward": "PI * ward(unit(n), l, v, material) * dot(unit(n), l)",
}
ROUGH_MATTE = "oren_nayar(unit(n), l, v, material.roughness) * "
COLORS = r"(?:front|back)_(?:color|highlight)"  # the outputs that GL_FLAT applies to


@dataclass(frozen=True)
class Style:
    """One way of shading for the whole program. The default is the fixed pipeline's."""

    shading: str = "gouraud"
    model: str = "blinn"


FIXED_STYLE = Style()


def read(name: str) -> str:
    return (TEMPLATES / name).read_text("utf-8")


def switches(seen: Scene, part: Part) -> dict[str, bool]:
    """The templates' bool uniforms, as far as they matter to this part."""
    obj, state, model = part.source, part.state, seen.light_model
    draws_points = part.mesh.corners == 1 or (part.mesh.corners, state.polygon_mode) == (3, "point")
    found = {
        "lighting": state.lighting,
        "is_flat": state.shade_model == "flat",
        "round_points": state.point_smooth and draws_points,
    }
    for name, mode in TEXTURE_SWITCHES.items():
        found[name] = part.texture is not None and obj.texture_mode == mode
    for mode in ("linear", "exp", "exp2"):
        found[f"{mode}_fog"] = seen.fog is not None and seen.fog.mode == mode
    if state.lighting:
        found["normalizes"] = state.normalize
        found["local_viewer"] = model.local_viewer
        found["two_side"] = model.two_side
        found["separate_specular"] = model.separate_specular
    if part.texture:
        found["image_has_alpha"] = part.texture.pixels.shape[2] == 4
        found["clamps_s"], found["clamps_t"] = (word == "clamp" for word in obj.texture_wrap)
    return found


def faces_of(seen: Scene) -> tuple[str, ...]:
    return ("front", "back") if seen.light_model.two_side else ("front",)


def lights_of(seen: Scene) -> list[Light]:
    return [light for light in seen.lights if light.enabled]


def facts_about(scene: Scene, style: Style) -> Facts:
    """The values that each condition of the templates takes."""
    facts: Facts = defaultdict(set)
    conditions = ["normalizes", "local_viewer", "two_side", "separate_specular", "lighting"]
    conditions += re.findall(r"uniform bool (\w+)", read("finish_uniforms.glsl"))
    conditions += re.findall(r"if \(((?:light|material)\..*)\) \{", read("lighting.glsl"))
    facts.update({name: set() for name in conditions})
    for part in parts_of(scene):
        seen = seen_by(scene, part)
        for name, value in switches(seen, part).items():
            facts[name].add(value)
        facts["blends"].add(part.state.is_blended)
        if not part.state.lighting:
            continue
        facts["rescales"].add(part.state.rescale_normal and not part.state.normalize)
        for face in faces_of(seen):
            material, tracked = getattr(part, face), part.tracked(face)
            for key in MATERIAL_COLORS:
                facts[f"material.tracks_{key}"].add(key in tracked)
                facts[key].add(key in tracked or any(getattr(material, key)[:3]))
        for light in lights_of(seen):
            is_point = bool((light_matrix(seen, light, "position") @ light.position)[3])
            facts["lights"].add(True)
            facts["light.position.w != 0.0"].add(is_point)
            facts["light.spot_cutoff != 180.0"].add(light.is_spot)
            facts["attenuation"].add(is_point and light.attenuation != (1, 0, 0))
            facts["light_ambient"].add(any(light.ambient[:3]))
    facts["fades"] = facts["attenuation"] | facts["light.spot_cutoff != 180.0"]
    facts["clamps"] = facts["clamps_s"] | facts["clamps_t"]
    if style.model not in HIGHLIGHTS:
        facts["specular"] = {False}
    return facts


def shaders_for(scene: Scene, style: Style) -> tuple[str, str]:
    """The vertex shader and the fragment shader."""
    facts, is_per_pixel = facts_about(scene, style), style.shading == "phong"
    lit = [seen_by(scene, part) for part in parts_of(scene) if part.state.lighting]
    counts = {len(lights_of(seen)) for seen in lit} or {0}
    words = {
        "most_lights": max(counts),
        "light_count": max(counts) if len(counts) == 1 else "light_count",
        "color": "vertex_color" if is_per_pixel else "color",
        "lit_point": "centre" if style.shading == "flat" else "position",
        "normal_scale": " * normal_scale" if True in facts["rescales"] else "",
        "and_highlight": ", highlight" if True in facts["separate_specular"] else "",
        "reach": "reach * " if True in facts["fades"] else "",
        "highlight": HIGHLIGHTS.get(style.model, ""),
        "matte": ROUGH_MATTE if style.model == "oren_nayar" else "",
        "reflectance": twin_source("reflectance.glsl").text.partition('"uniforms.glsl"')[2],
    }
    for name in ("inputs", "lighting", "finish_uniforms", "finish"):
        words[name] = Template(read(f"{name}.glsl")).substitute(words).rstrip("\n")

    def resolved(name: str) -> str:
        text = trimming.with_sections(Template(read(name)).substitute(words), facts)
        return trimming.with_branches(text, facts)

    stem = "phong" if is_per_pixel else "gouraud"
    fragment = trimming.without_unused(resolved(f"{stem}.frag"))
    vertex = trimming.without_unread_outputs(resolved(f"{stem}.vert"), fragment)
    vertex = trimming.without_unused(vertex)
    if True in facts["is_flat"] and not is_per_pixel:
        vertex, fragment = with_flat_colors(vertex, fragment, False not in facts["is_flat"])
    return trimming.tidied(vertex), trimming.tidied(fragment)


def with_flat_colors(vertex: str, fragment: str, is_always: bool) -> tuple[str, str]:
    """`flat` is fixed when a shader is compiled. If only some objects are flat, send both kinds."""
    declaration = rf"(?m)^((?:in|out) \w+) ({COLORS});"
    flat = r"flat \1 \2;" if is_always else r"\1 \2;\nflat \1 flat_\2;"
    names = [name for _, name in re.findall(declaration, vertex)]
    vertex, fragment = (
        re.sub(declaration, rf"{flat}  // glShadeModel(GL_FLAT)", text)
        for text in (vertex, fragment)
    )
    if is_always:
        return vertex, fragment
    copies = "".join(f"    flat_{name} = {name};\n" for name in names)
    head, start, body = fragment.partition("\nvoid main")
    body = re.sub(COLORS, r"(is_flat ? flat_\g<0> : \g<0>)", body)
    head += "uniform bool is_flat;  // glShadeModel(GL_FLAT)\n"
    return vertex.removesuffix("}\n") + copies + "}\n", head + start + body


def replaced_calls(*shaders: str) -> dict[str, str]:
    """The shaders' uniforms, attributes and fields ("Light.ambient"), each with its comment."""
    found, struct = {}, ""
    for line in "\n".join(shaders).split("\n"):
        struct = f"{line.split()[1]}." if line.startswith("struct") else struct * (line != "};")
        declared = trimming.DECLARATION.match(line)
        if declared and (struct or line.startswith(("uniform", "layout"))):
            found[struct + declared["name"]] = line.partition("// ")[2]
    return found
