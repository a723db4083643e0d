"""phonglab lab"""

from argparse import ArgumentParser, Namespace

from viewer.cli import flags
from viewer.errors import LabError
from viewer.terminal import FINE, FOUND, say, show

HELP = "list the labs, open one, check it, or audit it"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument("lab", metavar="N", nargs="?", help="a lab's number, or its script")
    command.add_argument("--check", action="store_true", help="judge the answers, with no window")
    command.add_argument("--solution", action="store_true", help="use the solution's answers")
    command.add_argument(
        "--audit", action="store_true", help="for its author: see that no mark is free or lost"
    )
    command.add_argument("--size", type=flags.size, metavar="WxH", help="in pixels")
    flags.add_exercise(command)
    flags.add_output(command, "where the picture goes if there is no display")


def list_labs(options: Namespace) -> int:
    from viewer.course.labs.script import all_labs, title_of

    rows = [
        {"number": number, "title": title_of(path), "file": str(path)}
        for number, path in all_labs().items()
    ]
    show(
        options.json,
        {"labs": rows},
        "\n".join(f"{row['number']:3}  {row['title']}" for row in rows),
    )
    return FINE


def run(options: Namespace) -> int:
    if options.lab is None:
        if options.check or options.solution or options.audit:
            raise LabError("Say which lab, as in: phonglab lab 1 --check")
        return list_labs(options)
    from viewer.course.workers.worker import shared_worker

    shared_worker()  # it gets ready while this process imports the rest
    from viewer.course.labs.script import find_lab, load_script, solution_of

    path = find_lab(options.lab)
    if options.audit:
        from viewer.course.labs.audit import audit_lab

        audit = audit_lab(path, options.exercise)
        show(options.json, audit.as_json(), audit.as_text())
        return FOUND if audit.problems else FINE
    answers = solution_of(path) if options.solution else None
    if "site-packages" in path.parts and not answers:
        say(
            "This is the installed lab. For a copy to work in: phonglab init course, then cd course"
        )
    if options.check:
        from viewer.course.labs.checking import check_lab

        result = check_lab(load_script(path, answers, options.exercise), options.exercise)
        show(options.json, result.as_json(), result.as_text())
        return FINE if result.passed else FOUND
    from viewer.ui.start import ViewOptions, view_lab

    return view_lab(
        path,
        answers,
        ViewOptions(options.size, None, options.exercise, options.output, options.json),
    )
