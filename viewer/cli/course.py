"""The commands of the course: lab, init and grade."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from viewer import files
from viewer.analysis.figures import sheet
from viewer.analysis.png import write_png
from viewer.cli.output import FINE, FOUND, hanging, say, show
from viewer.cli.pictures import output_path
from viewer.course import grading
from viewer.course.answers import answer_to, scene_of
from viewer.course.folder import copy_course
from viewer.course.judge import Verdict, judge
from viewer.course.script import Script, all_labs, find_lab, labs_in, load_script, solution_of
from viewer.errors import ContextError, LabError, PhonglabError
from viewer.render.renderer import offscreen_renderer
from viewer.scene.load import bundled_folder

PANEL_SIZE = (480, 360)


def verdict_json(name: str, verdict: Verdict) -> dict[str, object]:
    return {"name": name, "passed": verdict.passed, "hint": verdict.hint}


def list_labs(options: Namespace) -> int:
    rows = []
    for number, path in all_labs().items():
        try:
            title = load_script(path).lab.title
        except LabError:  # a script that is being worked on is still listed
            title = path.stem.partition("_")[2].replace("_", " ").capitalize()
        rows.append({"number": number, "title": title, "file": str(path)})
    show(options, {"labs": rows}, "\n".join(f"{row['number']:3}  {row['title']}" for row in rows))
    return FINE


def lab(options: Namespace) -> int:
    if options.lab is None:
        if options.check or options.solution:
            raise LabError("Say which lab, as in: phonglab lab 1 --check")
        return list_labs(options)
    path = find_lab(options.lab)
    answers = solution_of(path) if options.solution else None
    if "site-packages" in path.parts and not answers:
        say(
            "This is the installed lab. For a copy to work in: phonglab init course, then cd course"
        )
    if options.check:
        return check_lab(options, load_script(path, answers), with_picture=False)
    from viewer.ui.lab_document import LabDocument
    from viewer.ui.launch import open_window

    try:
        open_window(
            lambda renderer: LabDocument(path, answers, renderer, options.exercise), options.size
        )
        return FINE
    except ContextError as error:
        options.output = output_path(options, path.stem)
        status = check_lab(options, load_script(path, answers), with_picture=True)
        say(
            f"{error} So your pictures and the targets are in {options.output} instead of a window."
        )
        return status


def check_lab(options: Namespace, script: Script, with_picture: bool) -> int:
    renderer, lab = offscreen_renderer(), script.lab
    chosen = lab.exercises if options.exercise is None else [script.exercise(options.exercise)]
    answers = [answer_to(exercise, script, renderer) for exercise in chosen]
    verdicts = [judge(*pair, renderer) for pair in zip(chosen, answers, strict=True)]
    lines, rows = [f"Lab {lab.number}: {lab.title} ({script.path})"], []
    for exercise, answer, verdict in zip(chosen, answers, verdicts, strict=True):
        title = f"{lab.exercises.index(exercise) + 1}. {exercise.title}"
        mark = "pass" if verdict.passed else "error" if verdict.is_error else "not yet"
        lines.append(hanging(mark, title, verdict.hint, indent=9))
        if with_picture:
            size = options.size or PANEL_SIZE
            target = renderer.picture(exercise.target, size, exercise.renderer)
            mine = np.zeros_like(target)
            if not verdict.is_error:
                mine = renderer.picture(scene_of(exercise, answer), size, exercise.renderer)
            rows.append(
                sheet(f"{title}: {mark}", [("Yours", mine), ("Target", target)], [verdict.hint])
            )
    if with_picture:
        write_png(np.concatenate(rows), options.output)
    passed = sum(verdict.passed for verdict in verdicts)
    exercises = [verdict_json(x.name, verdict) for x, verdict in zip(chosen, verdicts, strict=True)]
    data = {"number": lab.number, "title": lab.title, "passed": passed == len(chosen)}
    show(
        options,
        data | {"exercises": exercises},
        "\n".join([*lines, f"{passed} of {len(chosen)} passed."]),
    )
    is_fine = not any(each.is_error for each in verdicts) if with_picture else passed == len(chosen)
    return FINE if is_fine else FOUND


def init(options: Namespace) -> int:
    written, kept = copy_course(Path(options.folder), options.solutions)
    left = f", and left {len(kept)} as they were" if kept else ""
    text = (
        f"Wrote {len(written)} files in {options.folder}{left}. Go there, and run: phonglab lab 1"
    )
    show(options, {"written": list(map(str, written)), "kept": list(map(str, kept))}, text)
    return FINE


def submissions_in(names: list[str]) -> list[Path]:
    """A folder stands for the scripts in it. A pattern is expanded, as Windows shells do not."""
    paths: list[Path] = []
    for path in map(Path, names):
        if path.is_dir():
            paths += sorted(path.rglob("*.py"))
            for other in sorted(path.rglob("[!.]*.*")):
                if other.is_file() and other.suffix not in (".py", ".pyc"):
                    say(f"warning: {other} is not a .py file, so it is not graded.")
        elif "*" in path.name and not path.exists():
            paths += sorted(path.parent.glob(path.name))
        else:
            paths.append(path)
    if not paths:
        raise PhonglabError(f"{' '.join(names)}: there are no .py files here to grade.")
    return paths


def grade(options: Namespace) -> int:
    submissions, path = submissions_in(options.files), find_lab(options.lab)
    if options.lab.isdecimal() and path.resolve() in map(Path.resolve, submissions):
        path = labs_in(bundled_folder("labs")).get(int(options.lab), path)  # none judges itself
    script = load_script(path)
    for exercise in script.lab.exercises:  # a fault in the lab or the driver is not the class's
        offscreen_renderer().picture(exercise.start, (8, 8), exercise.renderer)
    if options.timeout is not None and options.timeout <= 0:
        raise PhonglabError(f"--timeout {options.timeout:g}: it takes more than 0 seconds.")
    total = len(script.lab.exercises)
    say(f"Grading by {path}")

    def progress(done: int, each: grading.Grade) -> None:
        say(f"[{done}/{len(submissions)}] {each.file}")

    seconds = options.timeout or grading.DEFAULT_SECONDS
    grades = grading.grade_all(script.lab, submissions, seconds, progress)
    rows = [
        {
            "file": str(each.file),
            "mark": each.mark,
            "exercises": [verdict_json(*pair) for pair in each.verdicts.items()],
        }
        for each in grades
    ]
    lines = ["mark   " + "".join(f"{n + 1:<6}" for n in range(total)) + "file"]
    for each in grades:
        marks = (
            "pass" if v.passed else "error" if v.is_error else "-" for v in each.verdicts.values()
        )
        lines.append(
            f"{each.mark}/{total}".ljust(7) + "".join(f"{m:6}" for m in marks) + str(each.file)
        )
    show(
        options,
        {"number": script.lab.number, "out_of": total, "submissions": rows},
        "\n".join(lines),
    )
    if options.csv:
        files.write_files({Path(options.csv): grading.csv_bytes(script.lab, grades)})
    return FINE if all(each.mark == total for each in grades) else FOUND
