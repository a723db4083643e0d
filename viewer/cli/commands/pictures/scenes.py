"""phonglab scenes"""

from argparse import ArgumentParser, Namespace
from itertools import groupby

from viewer.terminal import FINE, hanging, show

HELP = "list the bundled scenes by topic"


def add_arguments(command: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> int:
    from viewer.scene.toml.load import bundled_scenes, load_scene
    from viewer.ui.lecture import bundled_topics

    topics, rows = bundled_topics(), {}
    for name, path in bundled_scenes().items():
        scene = load_scene(path)
        rows[name] = {
            "name": name,
            "title": scene.title,
            "description": scene.description,
            "topic": topics[name],
        }
    lines = []
    for topic, names in groupby(topics, key=lambda name: topics[name]):
        lines += ["", topic, *(hanging(f"  {x}", rows[x]["title"], indent=27) for x in names)]
    data = {"scenes": list(rows.values()), "order": list(topics)}
    show(options.json, data, "\n".join(lines[1:]))
    return FINE
