"""A class's marks, whatever the assignment, and the workers that give them."""

import base64
import io
import queue
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, Protocol

from PIL import Image

from viewer.course.grading.choosing import Sought
from viewer.course.grading.staging import Work
from viewer.course.labs.verdict import Verdict
from viewer.course.workers.worker import Worker
from viewer.geometry.vectors import Array
from viewer.processes import cores

MOST_AT_ONCE = 8


@dataclass(frozen=True)
class Question:
    """An exercise of a lab, or the one picture of a whole program."""

    name: str
    title: str
    task: str = ""
    points: float = 1
    target: str = ""  # a picture, as from `packed`


@dataclass(frozen=True)
class Mark(Verdict):
    """A verdict, with what the reports show beside it."""

    picture: str = ""
    difference: str = ""
    target: str = ""  # where it is not the question's
    caption: str = ""  # for the pictures
    mistake: str = ""  # the hint in words that others who made it would share, if not its own
    details: dict[str, Any] = field(default_factory=dict)  # more keys for --json


@dataclass(frozen=True)
class Grade:
    work: Work
    marks: list[tuple[Question, Mark]]

    @property
    def mark(self) -> int:
        """How many have passed."""
        return sum(mark.passed for _, mark in self.marks)

    @property
    def points(self) -> float:
        return round(sum(question.points for question, mark in self.marks if mark.passed), 6)


class Assignment(Protocol):
    title: str
    number: int | None  # of a lab
    questions: list[Question]
    sought: Sought
    warnings: list[str]  # for the instructor
    needs_copy: bool  # of each student's files, even of one that lies loose
    workers_needed: int  # for each student who is being graded

    def surroundings(self) -> AbstractContextManager[dict[str, str]]:
        """The environment variables of the workers, for as long as they work."""

    def marks(self, work: Work, workers: list[Worker]) -> list[Mark]:
        """One for each question, for work that has a file."""


@dataclass(frozen=True)
class Results:
    assignment: Assignment
    grades: list[Grade]

    @property
    def points(self) -> float:
        """All that there are to earn."""
        return round(sum(question.points for question in self.assignment.questions), 6)

    @property
    def has_points(self) -> bool:
        return any(question.points != 1 for question in self.assignment.questions)


def packed(picture: Array) -> str:
    """A PNG as base64, which suits both a worker's JSON and a self-contained page."""
    data = io.BytesIO()
    Image.fromarray(picture).save(data, "PNG", compress_level=4)
    return base64.b64encode(data.getvalue()).decode()


def grade_all(
    assignment: Assignment,
    works: Sequence[Work],
    variables: dict[str, str],
    progress: Callable[[int, Grade], None],
) -> Results:
    """On all the processor's cores. No worker outlives this."""
    at_once = max(1, min(cores(), MOST_AT_ONCE, len(works)))
    if at_once >= cores():  # each core is busy already, so Mesa's own threads only cost
        variables = {"LP_NUM_THREADS": "0"} | variables
    teams = [
        [Worker(variables, is_quiet=True) for _ in range(assignment.workers_needed)]
        for _ in range(at_once)
    ]
    idle: queue.SimpleQueue[list[Worker]] = queue.SimpleQueue()
    for team in teams:
        idle.put(team)

    def grade(work: Work) -> Grade:
        marks = [Mark(False, work.problem, is_error=True)] * len(assignment.questions)
        if work.file:
            team = idle.get()
            try:
                marks = assignment.marks(work, team)
            finally:
                idle.put(team)
        return Grade(work, list(zip(assignment.questions, marks, strict=True)))

    grades, pool = [], ThreadPoolExecutor(at_once)
    try:
        for each in pool.map(grade, works):
            grades.append(each)
            progress(len(grades), each)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in (worker for team in teams for worker in team):
            worker.close()
    return Results(assignment, grades)
