"""Which lights reach some points, and what is in the way of those that do not."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from viewer.geometry.vectors import Array
from viewer.lighting.equation import light_terms
from viewer.tracing.hits import Hits
from viewer.tracing.rays import Dice
from viewer.tracing.transport.shadows import NOTHING, lamp_share, shines_on
from viewer.tracing.world import Lamp, Style


@dataclass(frozen=True)
class Reach:
    """Of one light, over the points that face it and lie in its cone."""

    light: int
    is_facing: bool  # whether there are any
    arrives: float  # the mean share of its light that is not blocked
    blocked_by: list[str]  # objects, from the one that is most often in the way

    def as_json(self) -> dict[str, Any]:
        return {
            "light": self.light,
            "facing": self.is_facing,
            "blocked": self.arrives < 1,
            "arrives": round(self.arrives, 4),
            "blocked_by": self.blocked_by,
        }

    @property
    def blockers(self) -> str:
        names = [f'"{name}"' for name in self.blocked_by]
        more = f" and {len(names) - 3} more" if names[3:] else ""
        return ", ".join(names[:3]) + more if more else " and ".join(names)

    def as_text(self) -> str:
        if not self.is_facing:
            return f"Light {self.light} does not shine here, shadows or none."
        if self.arrives == 1:
            return f"Light {self.light} is not blocked."
        if self.arrives == 0:
            return f"Light {self.light} is blocked by {self.blockers}."
        share = np.clip(self.arrives, 0.01, 0.99)
        return (
            f"Light {self.light} is partly blocked by {self.blockers}: {share:.0%} of it arrives."
        )


def reach_of(lamp: Lamp, style: Style, hits: Hits, dice: Dice, path: Array) -> Reach:
    terms = light_terms(hits.position, hits.n, -hits.direction, style.surface, lamp.light, "blinn")
    at = np.flatnonzero(shines_on(terms))
    if not len(at) or not hits.world.settings.shadows:
        return Reach(lamp.light.number, bool(len(at)), 1.0, [])
    share, blocker = (each[at] for each in lamp_share(hits, lamp, terms, dice, path, 0))
    parts, counts = np.unique(blocker[blocker != NOTHING], return_counts=True)
    names = [hits.world.parts[part].name for part in parts[np.argsort(-counts, kind="stable")]]
    return Reach(lamp.light.number, True, float(share.mean(dtype=float)), [*dict.fromkeys(names)])


def reaches(hits: Hits, dice: Dice, path: Array) -> list[Reach]:
    """For each light that is on. Layers with lights of their own have entries of their own."""
    by_lamps: dict[int, tuple[Style, list[Array]]] = {}
    for style, at in hits.by_style():
        by_lamps.setdefault(id(style.lamps), (style, []))[1].append(at)
    is_lit = np.array([part.state.lighting for part in hits.world.parts], bool)[hits.part]
    found = []
    for style, groups in by_lamps.values():
        at = np.sort(np.concatenate(groups))
        if len(at := at[is_lit[at]]):
            found += [reach_of(lamp, style, hits.only(at), dice, path[at]) for lamp in style.lamps]
    return found
