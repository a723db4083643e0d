"""Judging a lab script with no window, and showing the result as text, JSON or a figure."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from viewer.course.labs.answers import Answer, scene_of
from viewer.course.labs.judge import judge
from viewer.course.labs.lab import Exercise
from viewer.course.labs.pictures import quick_picture, target_picture
from viewer.course.labs.script import Script
from viewer.course.labs.verdict import Verdict
from viewer.geometry.vectors import Array
from viewer.output.figures.sheets import sheet
from viewer.render.renderer import offscreen_renderer
from viewer.scene.view import Size
from viewer.terminal import hanging

PANEL_SIZE = (480, 360)


def verdict_json(name: str, verdict: Verdict) -> dict[str, object]:
    return {"name": name, "passed": verdict.passed, "hint": verdict.hint, "notes": verdict.notes}


@dataclass(frozen=True)
class LabResult:
    script: Script
    judged: list[tuple[Exercise, Answer, Verdict]]

    @property
    def passed(self) -> bool:
        return all(verdict.passed for _, _, verdict in self.judged)

    @property
    def has_errors(self) -> bool:
        return any(verdict.is_error for _, _, verdict in self.judged)

    @property
    def points(self) -> tuple[float, float]:
        """Those earned, and those there are."""
        earned = sum(exercise.points for exercise, _, verdict in self.judged if verdict.passed)
        return earned, sum(exercise.points for exercise, _, _ in self.judged)

    def title_of(self, exercise: Exercise) -> str:
        return f"{self.script.lab.exercises.index(exercise) + 1}. {exercise.title}"

    def as_json(self) -> dict[str, Any]:
        lab = self.script.lab
        exercises = [verdict_json(exercise.name, verdict) for exercise, _, verdict in self.judged]
        return {
            "number": lab.number,
            "title": lab.title,
            "passed": self.passed,
            "exercises": exercises,
            "points": self.points[0],
            "points_out_of": self.points[1],
            "notes": self.script.notes,
        }

    def as_text(self) -> str:
        lab = self.script.lab
        lines = [f"Lab {lab.number}: {lab.title} ({self.script.path})"]
        for exercise, _, verdict in self.judged:
            texts = [self.title_of(exercise), verdict.hint, *(f"Note: {x}" for x in verdict.notes)]
            lines.append(hanging(verdict.word, *texts, indent=9))
        lines += [hanging("note", note, indent=9) for note in self.script.notes]
        passed = sum(verdict.passed for _, _, verdict in self.judged)
        score = f"{passed} of {len(self.judged)} passed"
        if any(exercise.points != 1 for exercise in lab.exercises):
            score += ": {:g} of {:g} points".format(*self.points)
        return "\n".join([*lines, f"{score}."])

    def figure(self, size: Size | None) -> Array:
        """The student's picture beside the target, for each exercise."""
        renderer, size, rows = offscreen_renderer(), size or PANEL_SIZE, []
        for exercise, answer, verdict in self.judged:
            target = target_picture(exercise, size, renderer)
            mine = np.zeros_like(target)
            if not verdict.is_error:
                mine = quick_picture(scene_of(exercise, answer), size, exercise.renderer, renderer)
            title = f"{self.title_of(exercise)}: {verdict.word}"
            rows.append(sheet(title, [("Yours", mine), ("Target", target)], [verdict.hint]))
        return np.concatenate(rows)


def check_lab(script: Script, number: int | None = None) -> LabResult:
    """Judge every exercise, or the one with this number."""
    renderer, judged = offscreen_renderer(), []
    for exercise in script.lab.exercises if number is None else [script.exercise(number)]:
        _ = exercise.start  # a fault in a decorator is the lab's, and is raised here
        answer = script.answer(exercise)
        judged.append((exercise, answer, judge(exercise, answer, renderer)))
    return LabResult(script, judged)
