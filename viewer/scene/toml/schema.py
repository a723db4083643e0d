"""The parameter table as a JSON Schema for editors, and as the tables of the reference page."""

import json

from viewer.scene.building.advice import header
from viewer.scene.kinds import Schema, toml_text
from viewer.scene.record import Parameter, parameters
from viewer.scene.table import LAYER_TABLES, LISTS, NAMED, TABLES, Scene, SceneObject, State

SCHEMA_FILE = "scene.schema.json"


def table_schema(table: type) -> Schema:
    properties = {}
    for key, p in parameters(table).items():
        description = f"{p.gl}: {p.help}" if p.gl else p.help
        default = {} if p.default is None else {"default": p.default}
        properties[key] = {"description": description, **p.kind.schema(), **default}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def json_schema() -> str:
    schema = table_schema(Scene)
    for name, table in TABLES.items():
        entry = table_schema(table)
        if name in LISTS:
            entry = {"type": "array", "items": entry}
        elif name in NAMED:
            if name == "layers":
                entry["properties"] |= {
                    key: {"$ref": f"#/properties/{key}"} for key in LAYER_TABLES
                }
            entry = {"type": "object", "additionalProperties": entry}
        schema["properties"][name] = entry
    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "phonglab scene"}
    return json.dumps(heading | schema, indent=1, ensure_ascii=False) + "\n"


def reference_row(p: Parameter) -> str:
    default = "absent" if p.default is None else f"`{toml_text(p.kind.written(p.default))}`"
    legal = p.kind.describe().partition(":")[0]
    return f"| `{p.key}` | {p.gl and f'`{p.gl}`'} | {default} | {legal} | {p.help} |"


def reference_tables() -> str:
    """Markdown: a section for each table of the scene file."""
    sections = []
    headings = {"The top of the file": Scene} | {f"`{header(n)}`": t for n, t in TABLES.items()}
    for heading, table in headings.items():
        inherited = parameters(State) if table is SceneObject else {}
        rows = [reference_row(p) for key, p in parameters(table).items() if key not in inherited]
        columns = "| Key | OpenGL | Default | Takes | Meaning |\n|---|---|---|---|---|"
        sections.append("\n".join([f"### {heading}\n", columns, *rows]))
    return "\n\n".join(sections) + "\n"
