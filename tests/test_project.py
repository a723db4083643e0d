import ast
import re
import shlex

import pytest

import viewer
from tests.helpers import ROOT, python
from viewer.analysis.slips import SLIPS
from viewer.cli.arguments import build_parser
from viewer.scene.load import bundled_scenes
from viewer.scene.schema import SCHEMA_FILE, json_schema, reference_tables
from viewer.scene.table import FINDING_CODES

BASICS = ["errors", "limits", "files", "memo"]
LAYERS = [
    *BASICS,
    "geometry",
    "scene",
    "lighting",
    "render",
    "analysis",
    "course",
    "ui",
    "cli",
    "api",
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports_of(layer):
    for path in [*(ROOT / "viewer" / layer).rglob("*.py"), *(ROOT / "viewer").glob(f"{layer}.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_every_package_has_a_layer():
    names = {path.stem for path in (ROOT / "viewer").iterdir() if path.stem[0] != "_"}
    assert names - {"py"} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_one_way(layer):
    used = {name.split(".")[1] for name in imports_of(layer) if name.startswith("viewer.")}
    assert used <= set(LAYERS[: LAYERS.index(layer) + 1])


@pytest.mark.parametrize("layer", ["geometry", "scene", "lighting"])
def test_the_lower_layers_need_no_opengl(layer):
    assert not {name.split(".")[0] for name in imports_of(layer)} & {"OpenGL", "glfw"}


@pytest.mark.parametrize(
    "code",
    [
        "from viewer.cli.main import main\ntry: main(['--help'])\nexcept SystemExit: pass",
        "import viewer; viewer.check('lambert'); viewer.Lab(1, 'x')",
    ],
)
def test_help_and_check_import_no_opengl(code):
    done = python(
        "-c", f"{code}\nimport sys; print(sorted({{'OpenGL', 'glfw'}} & set(sys.modules)))"
    )
    assert done.stdout.splitlines()[-1] == "[]"


def test_every_public_name_is_there_and_documented():
    for name in viewer.__all__:
        assert getattr(viewer, name).__doc__
        assert f"`{name}" in page("commands.md")


def test_generated_files_follow_the_parameter_table():
    assert reference_tables() in page("scenes.md"), "run: python docs/generate.py"
    assert (ROOT / "scenes" / SCHEMA_FILE).read_text("utf-8") == json_schema()


def test_the_docs_name_every_scene_and_code():
    assert all(f"gallery/{name}.png" in page("gallery.md") for name in bundled_scenes())
    codes = [*FINDING_CODES, *(slip.code for slip in SLIPS)]
    assert [code for code in codes if f"`{code}`" not in page("my-picture-is-wrong.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere_and_commands_parse(path):
    text = path.read_text("utf-8")
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (path.parent / link).exists(), link
    for line in re.findall(
        r"(?m)^phonglab ([a-z].*)", "\n".join(re.findall(r"(?s)```sh\n(.*?)```", text))
    ):
        assert build_parser().parse_args(shlex.split(line, comments=True)).command
