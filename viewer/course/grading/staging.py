"""One student's files, laid out in a folder of their own as they were on the student's computer."""

import contextlib
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from viewer.course.grading import archives
from viewer.course.grading.archives import ZipRefused, is_zip, safe_name
from viewer.course.grading.choosing import (
    PYTHON,
    files_under,
    imported_by,
    is_python,
    ranked,
    source_name,
    text_in,
)
from viewer.course.grading.platforms import Student, Upload
from viewer.course.grading.submissions import DEEPEST_ZIP, Intake, Submission
from viewer.inputs import SOURCE_SUFFIXES

MOST_NAMED = 5  # files, in one message


@dataclass
class Work:
    """What is graded."""

    student: Student
    label: str  # the file, as the instructor would find it
    folder: Path  # the student's own, where their code may write
    file: Path | None = None
    problem: str = ""  # why there is no file
    is_late: bool = False
    notes: list[str] = field(default_factory=list)
    own_names: dict[str, str] = field(default_factory=dict)  # by the names that a build gave

    def tidied(self, text: str) -> str:
        """A message, with the student's own names for files, and no temporary folder in them."""
        if self.file and not self.file.is_relative_to(self.folder):
            text = text.replace(str(self.file), self.label)
        text = re.sub(rf"{re.escape(str(self.folder))}[/\\]?", "", text)
        if not self.own_names:
            return text
        given = "|".join(map(re.escape, self.own_names))
        return re.sub(rf"(?<![\w.-])({given})(?!\w)", lambda x: self.own_names[x[0]], text)

    def tidied_all(self, data: Any) -> Any:
        """The same, for each text in some plain data."""
        if isinstance(data, dict):
            return {key: self.tidied_all(item) for key, item in data.items()}
        if isinstance(data, list):
            return list(map(self.tidied_all, data))
        return self.tidied(data) if isinstance(data, str) else data


class Stage:
    def __init__(self, intake: Intake) -> None:
        self.intake, self.folder = intake, intake.new_folder()
        self.folder.mkdir(parents=True)
        self.allowance = archives.for_a_student()
        self.labels: dict[Path, str] = {}  # of each file on the stage
        self.order: dict[Path, int] = {}
        self.left_out: list[str] = []

    def add(self, source: Path, place: Path, order: int, depth: int = 0) -> None:
        """Copy a file, or all that a folder or a zip holds, to `place` on the stage."""
        shown = place.relative_to(self.folder).as_posix() if place != self.folder else source.name
        try:
            if source in self.intake.unreadable:
                self.left_out.append(f"{shown}: {self.intake.unreadable[source]}.")
            elif source.is_dir():
                for path in files_under(source):
                    self.add(path, place / path.relative_to(source), order, depth)
            elif is_zip(source):
                if depth >= DEEPEST_ZIP:
                    raise ZipRefused(f"zips are opened only {DEEPEST_ZIP} deep")
                unpacked = self.intake.opened(source, self.allowance)
                # What was zipped goes beside the zip, unless that would put it over other files.
                names = [place.parent / path.name for path in unpacked.iterdir()]
                is_free = not any(path.exists() for path in names)
                self.add(unpacked, place.parent if is_free else place, order, depth + 1)
            else:
                place = self.usable_place(place, order)
                place.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source, place)
                self.labels[place], self.order[place] = self.intake.label(source), order
        except ZipRefused as error:
            self.left_out.append(f"{shown}: {error}.")
        except OSError as error:
            self.left_out.append(f"{shown}: it cannot be read: {error.strerror}.")

    def usable_place(self, place: Path, order: int) -> Path:
        """Less the .txt that gets code past a platform. A source as new as it is not replaced."""
        source = place.with_name(source_name(place))
        is_taken = source in self.order and self.order[source] >= order
        return place.with_name(PYTHON.sub(".py", place.name if is_taken else source.name))

    def why_nothing(self) -> str:
        names = [path.relative_to(self.folder).as_posix() for path in self.labels]
        if self.left_out:
            return " ".join(self.left_out[:MOST_NAMED])
        if not names:
            return "No file was handed in."
        wanted = self.intake.sought.description
        reason = f"Nothing that was handed in is {wanted}: {listed(names)}."
        if any(name.lower().endswith((".rar", ".7z", ".tar", ".gz", ".tgz")) for name in names):
            return f"{reason} Of archives, only zips are opened."
        return reason


def listed(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if names[MOST_NAMED:] else ""
    return ", ".join(names[:MOST_NAMED]) + more


def own_name(upload: Upload) -> str:
    """Canvas calls a second upload of helper.py helper-1.py, which Python could not import."""
    name = safe_name(upload.name)
    return re.sub(r"-\d{1,2}(?=(\.\w+)+$)", "", name) if upload.order else name


def bring_along(file: Path, source: Path, folder: Path) -> list[str]:
    """Copy from `source` the data files and headers that `file` names and `folder` lacks."""
    brought = []
    for name in dict.fromkeys(re.findall(r"""["']([\w ./-]{1,200}\.\w{1,5})["']""", text_in(file))):
        is_code = is_python(Path(name)) or Path(name).suffix.lower() in SOURCE_SUFFIXES
        is_inside = not name.startswith("/") and ".." not in name
        if is_inside and not is_code and (source / name).is_file() and not (folder / name).exists():
            with contextlib.suppress(OSError):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source / name, folder / name)
                brought.append(name)
    return brought


def stage(submission: Submission, intake: Intake, needs_copy: bool = False) -> Work:
    """`needs_copy` is for work that must not be done among the class's files, such as a build."""
    laid, first = Stage(intake), submission.uploads[0]
    work = Work(submission.student, intake.label(first.path), laid.folder)
    is_in_place = first.path.suffix.lower() == ".py" or not (needs_copy and first.path.exists())
    if submission.is_loose and first.path not in intake.unreadable and is_in_place:
        if not first.path.exists():
            work.problem = f"{first.path}: no such file. Check the name and the folder."
        elif is_python(first.path) or intake.sought.fitness(first.path):
            work.file = first.path.absolute()
        else:
            work.problem = f"{work.label} is not {intake.sought.description}."
        return work

    attempts = sorted({upload.attempt for upload in submission.uploads})
    if attempts[1:]:
        work.notes.append(f"The last of {len(attempts)} attempts counts, that of {attempts[-1]}.")
    uploads = [upload for upload in submission.uploads if upload.attempt == attempts[-1]]
    for upload in sorted(uploads, key=lambda each: each.order):
        work.is_late, work.label = upload.is_late, intake.label(upload.path)
        if upload.name:
            laid.add(upload.path, laid.folder / own_name(upload), upload.order)
        elif upload.path.is_dir():
            laid.add(upload.path, laid.folder, upload.order)

    paths = list(laid.labels)
    if submission.is_loose:
        bring_along(first.path, first.path.parent, laid.folder)
    best = ranked(paths, laid.folder, intake.sought, laid.order)
    if not best and not laid.left_out and intake.sought.is_lab:
        best = list(filter(is_python, paths))[:1]  # running it tells best what is wrong with it
    if not best:
        work.problem = laid.why_nothing()
        return work
    work.file, work.label = best[0], laid.labels[best[0]]
    work.notes += laid.left_out[:MOST_NAMED]
    fitness = intake.sought.fitness(best[0])
    imported = imported_by(paths)
    rivals = [x for x in best[1:] if intake.sought.fitness(x) >= fitness and x.stem not in imported]
    if rivals:
        names = [path.relative_to(laid.folder).as_posix() for path in (best[0], *rivals)]
        work.notes.append(f"{names[0]} is graded, and not {listed(names[1:])}.")
    return work
