"""The GL calls that draw the picture, in order, with numbers that can be dragged."""

import time
from collections.abc import Callable
from functools import lru_cache

from slimgui import imgui

from viewer.memo import memo
from viewer.render.fixed.calls import Block, Call, call_text, listing_text
from viewer.render.fixed.listing import listing
from viewer.scene.kinds import Color, Number
from viewer.scene.record import KeyPath, Parameter, parameters
from viewer.scene.table import Scene, table_at
from viewer.scene.view import Size
from viewer.ui import lag
from viewer.ui.panel.widgets import theme
from viewer.ui.panel.widgets.form import notice
from viewer.ui.window.state import WindowState

GAP = "\0"  # stands for a number


@lru_cache(maxsize=512)
def pieces(call: Call) -> list[str]:
    """The text of a call between its numbers."""

    def argument(arg: object) -> str:
        if isinstance(arg, tuple):
            return f"[{', '.join(GAP * len(arg))}]"
        return GAP if isinstance(arg, float) else str(arg)

    return call_text(call, argument).split(GAP)


def as_rows(blocks: list[Block]) -> list[Block | Call]:
    rows: list[Block | Call] = []
    for block in blocks:
        rows += [block, *block.calls]
    return rows


def parameter_at(path: KeyPath) -> Parameter:
    return parameters(table_at(path))[str(path[-1])]


def is_among(call: Call, paths: set[KeyPath]) -> bool:
    return bool(call.path) and any(call.path and call.path[: len(path)] == path for path in paths)


class CallList:
    def __init__(self, state: WindowState, copy: Callable[[str], None]) -> None:
        self.state, self.copy = state, copy
        self.followed: set[KeyPath] = set()  # what the list last scrolled to
        self.listed, self.listed_at = state.scene, 0.0

    def scene_to_list(self) -> Scene:
        """It lags a little during a drag, unless that is of a number in the list itself."""
        now, is_dragging = time.monotonic(), self.state.is_dragging
        if not is_dragging or imgui.is_window_focused() or now - self.listed_at >= lag.FEW_NUMBERS:
            self.listed, self.listed_at = self.state.scene, now
        return self.listed

    def draw(self, size: Size) -> None:
        imgui.begin_child(
            "calls", (-4.2 * theme.em(), 0), window_flags=imgui.WindowFlags.HORIZONTAL_SCROLLBAR
        )
        scene = self.scene_to_list()
        blocks = memo(scene, "listing", size, lambda: listing(scene, size))
        rows = memo(scene, "rows", size, lambda: as_rows(blocks))
        imgui.push_style_var(imgui.StyleVar.FRAME_PADDING, (0, 0))
        self.visible_rows(rows, self.state.document.changed)
        imgui.pop_style_var()
        imgui.end_child()
        imgui.same_line()
        if imgui.button("Copy all"):
            self.copy(listing_text(blocks))
            self.state.message = "The calls are on the clipboard."

    def visible_rows(self, rows: list[Block | Call], changed: set[KeyPath]) -> None:
        """Only those in view are built, since a large scene has thousands."""
        step, room = imgui.get_frame_height_with_spacing(), imgui.get_window_height()
        first = int(imgui.get_scroll_y() / step)
        wanted = changed or {self.state.path_to("lights", self.state.light)}
        if wanted != self.followed and imgui.get_scroll_max_y():
            self.followed = wanted
            found = (n for n, x in enumerate(rows) if isinstance(x, Call) and is_among(x, wanted))
            at = next(found, first + 1)
            if not (changed and first <= at < first + room / step - 1):
                imgui.set_scroll_y((at - (3 if changed else 1)) * step)
        for index in range(first, min(first + int(room / step) + 2, len(rows))):
            imgui.set_cursor_pos((0, index * step))
            imgui.align_text_to_frame_padding()
            if isinstance(row := rows[index], Block):
                imgui.text_colored(theme.now.good, theme.safe(f"# {' '.join(row.title.split())}"))
                continue
            if is_among(row, changed):
                x, y = imgui.get_cursor_screen_pos()
                band = imgui.get_color_u32((*theme.now.warm[:3], 0.22))
                imgui.get_window_draw_list().add_rect_filled(
                    (x, y - 1), (x + 1e4, y + step - 3), band
                )
            self.call_row(row)
        imgui.set_cursor_pos((0, len(rows) * step))
        imgui.dummy((1, 1))

    def call_row(self, call: Call) -> None:
        numbers = call.numbers
        if not (call.path and numbers):
            text = call_text(call) if len(numbers) < 16 else f"{call.name}(matrix)"
            imgui.text_colored(
                theme.now.text if call.path else theme.now.dim,
                f"{text}  # {call.note}" if call.note else text,
            )
            return
        p, texts = parameter_at(call.path), pieces(call)
        is_fine = isinstance(p.kind, Color) or "attenuation" in p.key or p.key == "density"
        for index, number in enumerate(numbers):
            imgui.text(texts[index])
            imgui.same_line(0, 0)
            is_degrees = isinstance(p.kind, Number) or (p.key == "rotate" and index == 0)
            speed = 0.004 if is_fine else 0.2 if is_degrees else 0.02
            imgui.set_next_item_width(imgui.calc_text_size(f"{number:.4g}   ")[0])
            with theme.colored(text=theme.now.accent):
                label = f"##{'.'.join(map(str, call.path))} {index}"
                is_moved, moved = imgui.drag_float(
                    label, number, speed, format="%.4g", flags=imgui.SliderFlags.NO_ROUND_TO_FORMAT
                )
            notice(self.state, p, call.path)
            if is_moved:
                numbers[index] = round(moved, 3)
                value = (
                    legal(p.kind, numbers[0], number)
                    if isinstance(p.kind, Number)
                    else tuple(numbers)
                )
                self.state.edit({call.path: value})
            imgui.same_line(0, 0)
        imgui.text(texts[-1])


def legal(kind: Number, value: float, before: float) -> float:
    """`value` held within its range. Dragging down from the special value enters the range."""
    if (
        kind.special
        and value >= kind.special[0]
        and (before == kind.special[0] or value == kind.special[0])
    ):
        return kind.special[0]
    return min(max(value, kind.low), kind.high)
