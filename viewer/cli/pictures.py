"""The commands that work on one scene. Each imports what it alone needs, to start sooner."""

from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from viewer import files
from viewer.analysis.difference import DEFAULT_TOLERANCE
from viewer.cli.output import FINE, FOUND, hanging, say, show
from viewer.cli.scene_options import is_lab, scene_from, scenes_from, with_options
from viewer.errors import ContextError, PhonglabError
from viewer.scene.parts import isolate
from viewer.scene.view import DEFAULT_SIZE

if TYPE_CHECKING:
    from viewer.render.renderer import Renderer


def renderer() -> "Renderer":
    from viewer.render.renderer import offscreen_renderer

    return offscreen_renderer()


def output_path(options: Namespace, stem: str) -> Path:
    """The file asked for, or else a name that overwrites nothing."""
    return Path(options.output) if options.output else files.unused_name(Path(f"{stem}.png"))


def view(options: Namespace) -> int:
    if is_lab(options.scene):
        from viewer.cli.course import lab

        return lab(Namespace(**vars(options), lab=options.scene, check=False, solution=False))
    from viewer.scene.load import find_scene
    from viewer.ui.document import Document
    from viewer.ui.launch import open_window

    try:
        path, prepare = find_scene(options.scene), partial(with_options, options)
        open_window(partial(Document, path, prepare=prepare), options.size, options.time)
    except ContextError as error:
        options.output = output_path(options, f"{Path(options.scene).stem}-compare")
        compare(Namespace(**vars(options), tolerance=DEFAULT_TOLERANCE))
        say(f"{error} So the comparison is in {options.output} instead of a window.")
    return FINE


def render(options: Namespace) -> int:
    from viewer.analysis.png import write_png

    scene, size = scene_from(options), options.size or DEFAULT_SIZE
    if options.light is not None and not 0 <= options.light < len(scene.lights):
        raise PhonglabError(
            f"--light {options.light}: the scene has {len(scene.lights)} lights, numbered from 0."
        )
    if options.renderer == "fixed" and (
        options.shading or options.model or options.vertex or options.fragment
    ):
        say("warning: the shader flags do not change the fixed picture. Add --renderer shader.")
    scene = isolate(scene, options.term, options.light)
    if options.terms:
        from viewer.analysis.figures import terms_figure

        picture = terms_figure(renderer(), scene, size, options.renderer)
    else:
        picture = renderer().picture(scene, size, options.renderer)
    for warning in sorted(renderer().twin.unset):
        say(f"warning: {warning}")
    write_png(picture, path := output_path(options, Path(options.scene).stem))
    height, width = picture.shape[:2]
    data = {"output": str(path), "width": width, "height": height, "renderer": options.renderer}
    show(options, data, f"Wrote {path}")
    return FINE


def compare(options: Namespace) -> int:
    from viewer.analysis.comparison import compare_sides

    scene = scene_from(options)
    result = compare_sides(renderer(), scene, options.size or DEFAULT_SIZE, options.tolerance)
    for warning in result.warnings:
        say(f"warning: {warning}")
    if options.output:
        from viewer.analysis.figures import comparison_sheet
        from viewer.analysis.png import write_png

        write_png(comparison_sheet(result), Path(options.output))
    lines = [result.summary]
    for cause in result.causes:
        lines += [hanging(cause.code, cause.message, indent=20), *filter(None, [cause.detail])]
    written = {"output": str(options.output)} if options.output else {}
    show(options, result.as_json() | written, "\n".join(lines))
    return FINE if result.same else FOUND


def probe(options: Namespace) -> int:
    from viewer.analysis.probe import probe_pixel
    from viewer.analysis.worksheet import worked_text

    scene, size = scene_from(options), options.size or DEFAULT_SIZE
    result = probe_pixel(renderer(), scene, size, options.x, options.y, options.renderer)
    show(options, result.as_json(), worked_text(result))
    return FINE


def check(options: Namespace) -> int:
    from viewer.analysis.check import check_scene

    data: dict[str, list[object]] = {"findings": [], "expected": []}
    lines = []
    for exercise, scene in scenes_from(options, every_exercise=True).items():
        report = check_scene(scene, options.size or DEFAULT_SIZE)
        for kind, found in report.as_json().items():
            data[kind] += [each | ({"exercise": exercise} if exercise else {}) for each in found]
        lines += [f"{exercise}:"] if exercise else []
        lines += [hanging(each.code, each.message, f"Fix: {each.fix}") for each in report.findings]
        lines += [] if report.findings else ["No findings."]
        lines += [hanging(each.code, f"On purpose: {each.message}") for each in report.expected]
    show(options, data, "\n".join(lines))
    return FOUND if data["findings"] else FINE


def export(options: Namespace) -> int:
    from viewer.analysis.export import export_program

    path = Path(options.output)
    language = options.lang or ("c" if path.suffix == ".c" else "python")
    if path.resolve() == Path(options.scene).resolve():
        raise PhonglabError(f"{path}: this is the file being exported. Choose another name.")
    written = export_program(scene_from(options), language, path, options.size or DEFAULT_SIZE)
    show(options, {"files": list(map(str, written))}, f"Wrote {' and '.join(map(str, written))}")
    return FINE
