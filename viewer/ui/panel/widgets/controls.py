"""A control for any key of the parameter table, made from the kind of value that it takes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from slimgui import imgui

from viewer.scene import kinds
from viewer.scene.record import Parameter
from viewer.scene.table import FILE
from viewer.ui.panel.widgets import theme

UNCHANGED = object()
NONE = "(none)"
# What an absent key becomes when it is first switched on.
FIRST_VALUES = {
    "ortho_height": 4, "orbit": (30, 0, 1, 0), "spin": (30, 0, 1, 0), "roughness_across": 0.3,
    "ambient_and_diffuse": 0.8, "height_colors": ((0, 0.3, 0.8), (1, 1, 1)), "aspect": 1.333,
    "background": 0,
}  # fmt: skip


def number_control(label: str, kind: kinds.Number, value: float) -> Any:
    low, high = kind.slider or (kind.low, kind.high)
    if kind.whole:
        is_changed, value = imgui.slider_int(label, int(value), int(low), int(high))
    elif kind.special:  # the slider's last stretch stands for the special value
        special, meaning = kind.special
        shown = f"{special:g} ({meaning})" if value == special else "%.1f"
        is_changed, value = imgui.slider_float(
            label, min(value, high * 1.1), low, high * 1.1, shown
        )
        value = special if value > high * 1.04 else min(value, high)
    else:
        is_changed, value = imgui.slider_float(
            label, value, low, high, "%.1f" if high > 20 else "%.3f"
        )
    return round(value, 4) if is_changed else UNCHANGED


def numbers_control(label: str, value: tuple[float, ...], speed: float = 0.02) -> Any:
    drag: Any = getattr(imgui, f"drag_float{len(value)}")
    is_changed, moved = drag(
        label, value, speed, format="%.3g", flags=imgui.SliderFlags.NO_ROUND_TO_FORMAT
    )
    return rounded_changes(value, moved) if is_changed else UNCHANGED


def rounded_changes(old: tuple[float, ...], new: tuple[float, ...]) -> tuple[float, ...]:
    """ImGui holds 32-bit floats. The numbers that did not move keep all their digits."""
    return tuple(
        a if abs(a - b) <= 1e-6 * abs(a) else round(b, 3) for a, b in zip(old, new, strict=True)
    )


def outline_swatch() -> None:
    """The square at the end of the last item, which may have the colour of the paper."""
    (right, bottom), side = imgui.get_item_rect_max(), imgui.get_frame_height()
    ink, rounding = imgui.get_color_u32(theme.now.dim), imgui.get_style().frame_rounding
    corner = right - side, bottom - side
    imgui.get_window_draw_list().add_rect(corner, (right, bottom), ink, rounding)


def color_control(label: str, kind: kinds.Color, value: Any) -> Any:
    imgui.push_id(label)
    options = imgui.ColorEditFlags
    flags = options.FLOAT | options.NO_OPTIONS | options.NO_COLOR_MARKERS | options.NO_DRAG_DROP
    is_changed, color = imgui.color_edit3(
        label, value[:3], flags if kind.bounded else flags | options.HDR
    )
    outline_swatch()
    imgui.pop_id()
    return (*rounded_changes(value[:3], color), value[3]) if is_changed else UNCHANGED


def word_control(label: str, p: Parameter, words: Iterable[str], value: Any) -> Any:
    options = [NONE] * (p.default is None) + list(words)
    current = value if isinstance(value, str) else NONE if value is None else "as typed"
    picked = theme.choice(label, current, options)
    return UNCHANGED if picked is None else None if options[picked] == NONE else options[picked]


def pair_control(label: str, p: Parameter, kind: kinds.Pair, value: Any) -> Any:
    width = (imgui.calc_item_width() - 2) / 2
    both = list(value)
    for index in (0, 1):
        if index:
            imgui.same_line(0, 2)
        imgui.set_next_item_width(width)
        if isinstance(kind.item, kinds.Number):  # a size: each number passed would be drawn
            typed = imgui.input_int(f"{label} {index}", value[index], 0)[1]
            both[index] = typed if imgui.is_item_deactivated_after_edit() else value[index]
        else:
            new = control(f"{label} {index}", replace(p, kind=kind.item), value[index], ())
            both[index] = value[index] if new is UNCHANGED else new
    return UNCHANGED if both == list(value) else both


def summary(value: Any) -> None:
    """For a value that only the file can change. A matrix shows its rows when pointed at."""
    is_matrix = isinstance(value, tuple) and len(value) == 16 and isinstance(value[0], float)
    if is_matrix:
        imgui.text_disabled("a 4x4 matrix")
        rows = ("   ".join(f"{n:.4g}" for n in value[row::4]) for row in range(4))
        theme.tooltip("\n".join(rows))
    elif isinstance(value, tuple):
        imgui.text_disabled(f"a list of {len(value)}")
    else:
        imgui.text_disabled(theme.shortened(value or "not set", imgui.calc_item_width()))


def control(label: str, p: Parameter, value: Any, names: Iterable[str]) -> Any:
    """Draw the control. The new value, or UNCHANGED. `names` are more choices for a name."""
    kind = p.kind
    if isinstance(kind, kinds.Flag):
        is_changed, value = imgui.checkbox(label, value)
        return value if is_changed else UNCHANGED
    if isinstance(kind, kinds.Word | kinds.WordOrList):
        return word_control(
            label, p, (kind if isinstance(kind, kinds.Word) else kind.word).words, value
        )
    if isinstance(kind, kinds.Pair):
        return pair_control(label, p, kind, value)
    if isinstance(kind, kinds.Text) and (kind.examples or p.key == "layer"):
        return word_control(label, p, dict.fromkeys([*names, *kind.examples]), value)
    if isinstance(kind, kinds.Text):
        is_done, text = imgui.input_text(
            label, theme.covered(value or ""), imgui.InputTextFlags.ENTER_RETURNS_TRUE
        )
        return (text or (None if kind is FILE else "")) if is_done else UNCHANGED
    if value is None and p.key in FIRST_VALUES:
        return FIRST_VALUES[p.key] if imgui.button(f"Set{label}") else UNCHANGED
    if isinstance(kind, kinds.Number):
        return number_control(label, kind, value)
    if isinstance(kind, kinds.Color):
        return color_control(label, kind, value)
    if isinstance(kind, kinds.Scale) or (isinstance(kind, kinds.Vector) and kind.size <= 4):
        is_turn = isinstance(kind, kinds.Vector) and kind.names.startswith("degrees")
        return numbers_control(label, value, 0.25 if is_turn else 0.02)
    summary(value)
    return UNCHANGED
