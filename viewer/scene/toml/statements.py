"""A TOML file cut into statements, so that a key can be found, and changed, where it is written."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from viewer.scene.kinds import canonical
from viewer.scene.record import KeyPath, spellings
from viewer.scene.table import LAYER_TABLES, NAMED, table_at

STRING = (
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{3,5}' r"|'''(?:[^']|'(?!''))*+'{3,5}"
    r'|"(?:[^"\\\n]|\\[^\n])*+"' r"|'[^'\n]*+'"
)  # fmt: skip
TOKEN = re.compile(rf"{STRING}|#[^\n]*|[\[\]{{}}()\n]", re.DOTALL)
KEY = re.compile(r"""((?:"[^"\n]*+"|'[^'\n]*+'|[^="'\n\[\]{}#,])++)=[ \t]*""")
HEADER = re.compile(r"(\[\[?)([^\n]*?)\]\]?$")
NEW_STATEMENT = re.compile(r"[ \t]*+(?:[\w.-]++[ \t]*+=|\[\[?[ \t]*+[A-Za-z][^\n,]*\])")


@dataclass(frozen=True)
class Statement:
    """A table header or a key = value, without the indentation and comment around it."""

    text: str
    start: int  # offset in the file
    line: int
    depth: int  # of its deepest bracket
    path: KeyPath = ()  # of the table or the value, in canonical spelling
    table: KeyPath = ()  # of the header that it stands under

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_header(self) -> bool:
        return self.text.startswith("[")


def split_statements(text: str) -> Iterator[Statement]:
    """Works on broken TOML too: an unclosed bracket ends where the next statement starts."""
    start = depth = deepest = line = 0
    comments: dict[int, int] = {}  # from where one ends to where it starts
    for token in TOKEN.finditer(text + "\n"):
        mark = token[0][0]
        depth += (mark in "[{(") - (mark in "]})")
        deepest = max(deepest, depth)
        if mark == "#":
            comments[token.end()] = token.start()
        at = token.start()
        if mark == "\n" and (depth <= 0 or at == len(text) or NEW_STATEMENT.match(text, at + 1)):
            piece = text[start : comments.get(at, at)]
            if body := piece.strip(" \t\n"):
                yield Statement(body, start + piece.index(body[0]), line + 1, deepest)
            line += text.count("\n", start, at) + 1
            start, depth, deepest = at + 1, 0, 0


@lru_cache(maxsize=1024)
def key_parts(key: str) -> tuple[str, ...]:
    """The names in a dotted key; none if it is not a legal key."""
    try:
        table = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        return ()
    parts = []
    while isinstance(table, dict) and table:
        name, table = next(iter(table.items()))
        parts.append(name)
    return tuple(parts)


def canonical_step(path: KeyPath, name: str) -> str:
    """`name` in the table's spelling, where it follows `path`. A user's own name is left alone."""
    if len(path) == 1 and path[0] in NAMED:
        return name
    if path[:1] == ("layers",) and len(path) == 2 and name.lower() in LAYER_TABLES:
        return name.lower()  # fog is a table there, not the spelling of GL_FOG
    return spellings(table_at(path)).get(canonical(name), canonical(name))


def read_statements(text: str) -> list[Statement]:
    """The statements of a scene file, each with its path."""
    statements = []
    table: KeyPath = ()
    counts: dict[KeyPath, int] = {}  # of each [[list]] so far
    for statement in split_statements(text):
        header = HEADER.match(statement.text)
        key = KEY.match(statement.text)
        path: KeyPath = () if header else table
        dotted = key[1] if key else ""
        if header:
            dotted = header[2]
        for name in key_parts(dotted):
            if header and path in counts:
                path += (counts[path],)
            path += (canonical_step(path, name),)
        if header and header[1] == "[[":
            counts[path] = counts.get(path, -1) + 1
            path += (counts[path],)
        table = path if header else table
        statements.append(replace(statement, path=path, table=table))
    return statements


def line_of(statements: list[Statement], path: KeyPath) -> int | None:
    """The line that sets `path`, or else the line of the nearest table around it."""
    for length in range(len(path), 0, -1):
        for statement in statements:
            if statement.path[:length] != path[:length]:
                continue
            if len(statement.path) < len(path) and not statement.is_header:
                return statement.line + _lines_into(statement, path[len(statement.path) :])
            return statement.line
    return None


def _lines_into(statement: Statement, rest: KeyPath) -> int:
    """How far down a list of inline tables the one that `rest` means is."""
    braces = [token.start() for token in TOKEN.finditer(statement.text) if token[0] == "{"]
    index = rest[0] if rest else None
    is_found = isinstance(index, int) and index < len(braces)
    return statement.text.count("\n", 0, braces[int(index or 0)]) if is_found else 0
