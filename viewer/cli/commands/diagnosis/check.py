"""phonglab check"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from viewer.cli import flags
from viewer.inputs import is_program
from viewer.terminal import FINE, FOUND, say, show

HELP = "find lighting mistakes"


def add_arguments(command: ArgumentParser) -> None:
    flags.add_scene(command)


def run(options: Namespace) -> int:
    if is_program(options.scene):
        return run_on_program(options)
    from viewer.analysis.check.report import check_scene
    from viewer.cli.scene_options import scenes_from

    data: dict[str, list[object]] = {"findings": [], "expected": [], "notes": []}
    lines = []
    for exercise, scene in scenes_from(options, every_exercise=True).items():
        report = check_scene(scene, options.size or scene.size)
        for kind, found in report.as_json().items():
            data[kind] += [each | ({"exercise": exercise} if exercise else {}) for each in found]
        lines += [f"{exercise}:"] if exercise else []
        lines.append(report.as_text())
    show(options.json, data, "\n".join(lines))
    return FOUND if data["findings"] else FINE


def run_on_program(options: Namespace) -> int:
    from viewer.analysis.check.program import check_program
    from viewer.cli.scene_options import with_options

    path, prepare = Path(options.scene), partial(with_options, options)
    report, outcome = check_program(path, flags.program_options(options), prepare)
    if isinstance(outcome, Exception):
        say(f"{outcome}\n")
        show(options.json, report.as_json(), report.as_text())
        return FOUND
    for warning in outcome.scene.warnings:
        say(f"warning: {warning}")
    clean = "No findings." if outcome.is_reproduced else "No findings in what was captured."
    text = "\n".join([report.as_text(clean), "", *outcome.remarks()])
    show(options.json, report.as_json() | outcome.as_json(), text)
    return FOUND if report.findings else FINE
