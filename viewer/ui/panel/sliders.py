"""The few large controls that a scene is about, for presenting."""

from typing import Any

from slimgui import imgui

from viewer.scene import kinds
from viewer.scene.record import KeyPath, parameters
from viewer.scene.table import Scene, State
from viewer.ui.documents.slider_keys import record_at
from viewer.ui.panel.widgets import theme
from viewer.ui.panel.widgets.controls import UNCHANGED, control, outline_swatch, rounded_changes
from viewer.ui.window.state import WindowState

SYMBOLS = {
    "materials": {
        "ambient": "ka", "diffuse": "kd", "specular": "ks", "emission": "ke", "shininess": "n",
    },
    "lights": {
        "ambient": "La", "diffuse": "Ld", "specular": "Ls", "constant_attenuation": "kc",
        "linear_attenuation": "kl", "quadratic_attenuation": "kq",
    },
    "light_model": {"ambient": "La"},
}  # fmt: skip


def label_of(scene: Scene, path: KeyPath) -> str:
    table, key = str(path[0]), str(path[-1])
    words = f"{key.replace('_', ' ')} {SYMBOLS.get(table, {}).get(key, '')}".strip()
    if table == "lights":
        return f"light {path[1]}: {words}" if len(scene.lights) > 1 else words
    if table == "materials":
        return f"{path[1]}: {words}" if len(scene.materials) != 1 else words
    if table == "objects" and len(scene.objects) > 1:
        return f"{scene.objects[int(path[1])].name or f'object {path[1]}'}: {words}"
    if (table, key) == ("light_model", "ambient"):
        return f"scene {words}"
    return f"fog {words}" if table == "fog" else words


def brightness_control(label: str, value: Any, first: Any, most: float) -> Any:
    """A colour as one slider and a swatch. `first` gives black a hue to come back to."""
    level = max(value[:3])
    hue = next((color[:3] for color in (value, first) if max(color[:3]) > 0), (1, 1, 1))
    imgui.set_next_item_width(imgui.calc_item_width() - imgui.get_frame_height_with_spacing())
    is_slid, level = imgui.slider_float(label, level, 0, most, "%.2f")
    imgui.same_line(0, imgui.get_style().item_inner_spacing[0])
    options = imgui.ColorEditFlags
    flags = options.NO_INPUTS | options.NO_OPTIONS | options.FLOAT | options.NO_DRAG_DROP
    is_picked, picked = imgui.color_edit3(f"{label} hue", value[:3], flags)
    outline_swatch()
    if is_slid:
        return (*(round(max(level, 0) * channel / max(hue), 5) for channel in hue), value[3])
    return (*rounded_changes(value[:3], picked), value[3]) if is_picked else UNCHANGED


def slider(state: WindowState, path: KeyPath, width: float) -> None:
    scene, key = state.document.scene, str(path[-1])
    if (record := record_at(scene, path)) is None:
        return
    p, name = parameters(type(record))[key], "##slider " + ".".join(map(str, path))
    is_inherited = isinstance(record, State) and key in parameters(State) and not record.has(key)
    value = getattr(scene.state if is_inherited else record, key)
    imgui.begin_group()
    imgui.text(theme.shortened(label_of(scene, path), width))
    imgui.push_item_width(width)
    if isinstance(p.kind, kinds.Color) and value:
        first = getattr(record_at(state.document.saved, path) or record, key) or value
        most = 1.0 if p.kind.bounded else max(2.0 if path[0] == "lights" else 1.0, *first[:3])
        value = brightness_control(name, value, first, most)
    else:
        value = control(name, p, value, scene.materials if "material" in key else ())
    imgui.pop_item_width()
    imgui.end_group()
    if value is not UNCHANGED:
        state.edit({path: value})
