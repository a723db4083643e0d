"""Marks for a lab. A student's code runs in one worker, and its answers are judged in another."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from viewer import files
from viewer.course.grading.choosing import lab_script, text_in
from viewer.course.grading.grades import Mark, Question, packed
from viewer.course.grading.staging import Work
from viewer.course.labs.answers import Answer, scene_of
from viewer.course.labs.judge import is_traced, judge, starts_solved, telling_pictures
from viewer.course.labs.lab import Exercise
from viewer.course.labs.pictures import target_picture
from viewer.course.labs.plain import edits_from
from viewer.course.labs.script import DRAWING_FAILED, Script, load_script, run_script
from viewer.course.workers.system import WINDOWLESS
from viewer.course.workers.worker import Worker
from viewer.errors import LabError
from viewer.render.difference import difference, heat_map, scale_top
from viewer.render.renderer import offscreen_renderer

DEFAULT_SECONDS = 20.0  # for one submission
JUDGING_SECONDS = 60.0  # for one answer; naming the slip in a shader takes a few
PICTURE_SIZE = (320, 240)


class LabAssignment:
    needs_copy, workers_needed = False, 2

    def __init__(self, path: Path, seconds: float | None, with_pictures: bool) -> None:
        """`path` is the instructor's copy. A fault in it, or in the driver, is raised here."""
        script, self.warnings = load_script(path), list[str]()
        self.lab, self.seconds = script.lab, seconds or DEFAULT_SECONDS
        self.lab.exercises = [self.with_a_start(each, script) for each in self.lab.exercises]
        self.title = f"Lab {self.lab.number}: {self.lab.title}"
        self.number: int | None = self.lab.number
        self.sought = lab_script(path.stem, [each.name for each in self.lab.exercises])
        self.with_pictures = with_pictures
        self.questions = [self.question(n, each) for n, each in enumerate(self.lab.exercises, 1)]
        self.handed_out = {x.name: substance(script.answer(x)) for x in self.lab.exercises}
        self.known: dict[str, Mark] = {}  # by answer: a class has few different ones

    def with_a_start(self, exercise: Exercise, script: Script) -> Exercise:
        """One that starts from its own target starts instead where the handed-out body leads."""
        if exercise.blanks or not starts_solved(exercise, offscreen_renderer()):
            return exercise
        body = script.answer(exercise)
        self.warnings.append(
            f"{exercise.name} has no start=, so it begins at its target. It is graded from where "
            f"the body in your copy leads. See: phonglab lab {script.path} --audit"
        )
        return replace(exercise, blanks=edits_from([*body.edits, *body.returned]))

    def question(self, number: int, exercise: Exercise) -> Question:
        renderer, target = offscreen_renderer(), ""
        if not is_traced(exercise):
            renderer.picture(exercise.start, (8, 8), exercise.renderer)
        if self.with_pictures:
            target = packed(target_picture(exercise, PICTURE_SIZE, renderer))
        title, task = f"{number}. {exercise.title}", " ".join(exercise.task.split())
        return Question(exercise.name, title, task, exercise.points, target)

    def surroundings(self) -> AbstractContextManager[dict[str, str]]:
        return nullcontext(os.environ | {WINDOWLESS: "1"})

    def marks(self, work: Work, workers: list[Worker]) -> list[Mark]:
        runner, judge = workers
        assert work.file
        other = re.search(r"\bLab\(\s*(\d+)", text_in(work.file))
        if other and int(other[1]) != self.number and not self.sought.fitness(work.file):
            work.problem = f"{work.file.name} is the script of lab {other[1]}, not {self.number}."
            return [Mark(False, work.problem, is_error=True)] * len(self.questions)
        is_own = work.file.is_relative_to(work.folder)
        folder = work.file.parent if is_own else work.folder
        try:
            script = run_script(runner, self.lab, work.file, in_all=self.seconds, folder=folder)
        except LabError as error:
            return [Mark(False, work.tidied(str(error)), is_error=True)] * len(self.questions)
        work.notes += map(work.tidied, script.notes)
        marks = [self.mark(each, script.answer(each), judge) for each in self.lab.exercises]
        return [Mark(**work.tidied_all(vars(mark))) for mark in marks]

    def mark(self, exercise: Exercise, answer: Answer, judge: Worker) -> Mark:
        if answer.error:
            return Mark(False, answer.error, is_error=True)
        texts, key = [text for text, _ in answer.shaders], exercise.name + substance(answer)
        included = re.findall(r'#\s*include\s*["<](.+)[">]', "\n".join(texts))
        is_whole = not any(
            files.stamp(files.find_file(Path(answer.file).parent, x)) for x in included
        )
        if is_whole and key in self.known:
            return self.known[key]
        arguments = json.dumps(exercise.as_data()), vars(answer), self.with_pictures
        outcome = judge.run(mark_answer, *arguments, seconds=max(self.seconds, JUDGING_SECONDS))
        if outcome.stop:
            return Mark(False, DRAWING_FAILED, is_error=True)
        mark = Mark(**outcome.results[0])
        is_untouched = answer.is_blank or substance(answer) == self.handed_out[exercise.name]
        if is_untouched and not mark.passed:
            mark = replace(mark, mistake="Not attempted.")
        if is_whole and answer.file not in mark.hint:
            self.known[key] = mark
        return mark


def substance(answer: Answer) -> str:
    """The same for answers that differ only in their files and lines."""
    return json.dumps(vars(replace(answer, file="", shaders=[text for text, _ in answer.shaders])))


@lru_cache(maxsize=64)
def exercise_from(text: str) -> Exercise:
    """The same object for each student, so that its scenes and pictures are made once."""
    return Exercise.from_data(json.loads(text))


def mark_answer(exercise_text: str, data: dict[str, Any], with_pictures: bool) -> Iterator[Any]:
    """A job for a worker, since a student's shader can hang or crash the driver."""
    exercise, answer, renderer = exercise_from(exercise_text), Answer(**data), offscreen_renderer()
    mark = Mark(**vars(judge(exercise, answer, renderer)))
    if exercise.kind == "predict" and answer.value is not None:
        mark = replace(mark, details={"answer": answer.value})
    elif with_pictures and not mark.is_error and exercise.kind != "predict":
        mine, target, is_turned = telling_pictures(
            exercise, scene_of(exercise, answer), PICTURE_SIZE, renderer
        )
        levels = difference(mine, target)
        mark = replace(
            mark, picture=packed(mine), difference=packed(heat_map(levels, scale_top(levels)))
        )
        if is_turned:
            note = "Seen from another of the cameras, which shows the mistake."
            mark = replace(mark, target=packed(target), caption=note)
    yield vars(mark)
