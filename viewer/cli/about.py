"""The commands that describe this installation."""

import platform
from argparse import Namespace
from importlib import metadata
from typing import Any

from viewer.cli.output import FINE, FOUND, hanging, show

PACKAGES = ("phonglab", "PyOpenGL", "PyOpenGL-accelerate", "glfw", "numpy", "Pillow", "slimgui")


def installed(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def version(_: Namespace) -> int:
    print(f"phonglab {installed('phonglab') or '(not installed)'}")
    return FINE


def scenes(options: Namespace) -> int:
    from viewer.scene.load import bundled_scenes, load_scene

    found = {name: load_scene(path) for name, path in bundled_scenes().items()}
    rows = [{"name": n, "title": s.title, "description": s.description} for n, s in found.items()]
    show(options, {"scenes": rows}, "\n".join(hanging(row["name"], row["title"]) for row in rows))
    return FINE


def info(options: Namespace) -> int:
    from viewer.render.renderer import offscreen_renderer

    renderer = offscreen_renderer()
    from OpenGL import acceleratesupport

    data: dict[str, Any] = {**renderer.driver(), "python": platform.python_version()}
    data["accelerate"] = bool(acceleratesupport.ACCELERATE_AVAILABLE)
    versions = {package: installed(package) for package in PACKAGES}
    lines = [
        hanging(name, "not installed" if x is None else str(x))
        for name, x in (data | versions).items()
    ]
    data["versions"] = versions
    departures = []
    if options.selftest:
        from viewer.analysis.selftest import selftest

        outcomes = selftest(renderer)
        departures = [each for each in outcomes if not each.follows_specification]
        data["selftest"] = [vars(each) for each in outcomes]
        data["departures"] = [each.name for each in departures]
        kept = len(outcomes) - len(departures)
        lines.append(f"\nThe driver follows the specification in {kept} of {len(outcomes)} cases.")
        lines += [f"  departs by {each.max_diff:3} levels: {each.name}" for each in departures]
    show(options, data, "\n".join(lines))
    return FOUND if departures else FINE
