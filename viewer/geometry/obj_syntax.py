"""The statements of an OBJ file as arrays. Numbers are parsed by numpy, many lines at a time."""

import re
import warnings
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from viewer import files, limits
from viewer.errors import ModelError
from viewer.geometry.vectors import Array

CHUNK = 2**20  # bytes parsed at a time: few enough that the work stays in the processor's cache
SPACE, NEWLINE, SLASH = b" \n/"
BLANKS = bytes.maketrans(b"\t\r\f\v\0", b"     ")
SETTINGS = (b"usemtl", b"mtllib", b"s")
FORMS = {
    "v": "three numbers, such as v 1.0 2.5 -3.0",
    "vt": "one to three numbers, such as vt 0.5 1.0",
    "vn": "three numbers, such as vn 0.0 1.0 0.0",
    "f": "three or more corners, each written as 1, 1/2, 1//3 or 1/2/3",
}


@dataclass
class Statements:
    """What an OBJ file says. Indices count from 0, and -1 means "not given"."""

    positions: Array  # (n, 3)
    colors: Array  # (n, 3); NaN where a vertex has none
    texcoords: Array
    normals: Array
    corners: Array  # (3, corners): position, texture coordinate and normal
    sizes: Array  # corners of each face
    lines: Array  # line number of each face
    settings: list[tuple[int, str, str]]  # line, keyword and the rest, for usemtl, mtllib and s


def plain_lines(data: bytes) -> bytes:
    """UTF-8 with "\\n" line ends, no indentation and no continuations. Lines keep their numbers."""
    if not data.isascii() or b"\0" in data[:400] or data.endswith(b"\x1a"):
        data = files.decode(data).replace("\xa0", " ").replace("\u2212", "-").encode()
    elif b"\r" in data and b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    if b"\\" in data:

        def joined(match: re.Match[bytes]) -> bytes:
            return re.sub(rb"\\[ \t\r]*\n", b" ", match[0]) + b"\n" * match[0].count(b"\n")

        data = re.sub(rb"(?m)^(?:[^#\n]*\\[ \t\r]*\n)+[^\n]*", joined, data)
    return data if data.endswith(b"\n") else data + b"\n"


def numbers(text: bytes, dtype: type) -> Array:
    """Every number in `text`. Raises ValueError if anything else is there."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # before 2.3, numpy only warns, and stops early
        try:
            return np.fromstring(text, dtype, sep=" ")
        except DeprecationWarning:
            raise ValueError from None


def words(text: bytes) -> tuple[Array, Array]:
    """Where each word starts, and how many words each line has."""
    codes = np.frombuffer(text, np.uint8)
    solid = codes > SPACE
    starts = np.flatnonzero(solid[1:] > solid[:-1]) + 1
    return starts, np.diff(starts.searchsorted(np.flatnonzero(codes == NEWLINE)), prepend=0)


def parse_vectors(text: bytes, keyword: str) -> Array:
    """Lines of v, vt or vn as rows. A v row is x y z r g b, with NaN for no colour."""
    _, counts = words(text)
    values = numbers(text, np.float64)
    too_few = counts.min() < (1 if keyword == "vt" else 3)
    if too_few or len(values) != counts.sum():
        raise ValueError
    if keyword != "v":  # exporters write nan for the normal of a face with no area
        values[~(abs(values) < 1e30)] = 0
    elif not (abs(values) < 1e30).all():
        raise ValueError
    first = np.cumsum(counts) - counts
    if keyword == "vt":
        return np.stack([values[first], np.where(counts > 1, values[first + (counts > 1)], 0)], 1)
    rows = values[first[:, None] + np.arange(3)]
    if keyword == "vn":
        return rows
    colors = np.full(rows.shape, np.nan)
    colors[counts >= 6] = values[first[counts >= 6, None] + np.arange(3, 6)]
    return np.hstack([rows, colors])


def parse_faces(text: bytes) -> tuple[Array, Array]:
    """Lines of f as corners, (3, n) with 0 for "not given", and each face's count of them."""
    starts, sizes = words(text)
    codes = np.frombuffer(text, np.uint8)
    slashes = np.flatnonzero(codes == SLASH)
    written = codes[slashes + 1] > SLASH  # whether a number follows this slash
    written |= (codes[slashes + 1] == ord("-")) | (codes[slashes + 1] == ord("+"))
    values = numbers(text.replace(b"/", b" "), np.int64)
    if sizes.min() < 3 or len(values) != len(starts) + written.sum() or abs(values).max() >= 2**31:
        raise ValueError
    first_slash = slashes.searchsorted(starts)
    count = np.diff(first_slash, append=len(slashes))
    if count.max() > 2:
        raise ValueError
    written = np.append(written, [False, False])
    has_texcoord = (count > 0) & written[first_slash]
    has_normal = (count > 1) & written[first_slash + 1]
    last = np.cumsum(1 + has_texcoord.astype(np.int64) + has_normal) - 1
    first = last - has_texcoord - has_normal
    corners = [
        values[first],
        values[first + has_texcoord] * has_texcoord,
        values[last] * has_normal,
    ]
    return np.array(corners, np.int32), sizes


class Parser:
    """Gathers the statements of one file, a chunk at a time."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.line = 1  # number of the chunk's first line
        self.held = {"v": 0, "vt": 0, "vn": 0}  # how many came in earlier chunks
        self.triangles = 0
        self.pieces: dict[str, list[Array]] = defaultdict(list)
        self.settings: list[tuple[int, str, str]] = []

    def feed(self, chunk: bytes) -> None:
        chunk = chunk.translate(BLANKS)
        if chunk.startswith(b" ") or b"\n " in chunk:
            chunk = re.sub(rb"(?m)^ +", b"", chunk)
        codes = np.frombuffer(bytearray(chunk + b"  "), np.uint8)
        ends = np.flatnonzero(codes == NEWLINE) + 1
        starts = np.append(0, ends[:-1])
        first, second, third = (codes[starts + k] | 32 for k in range(3))  # | 32: lower case
        kinds = {
            "v": (first == ord("v")) & (second == SPACE),
            "vt": (first == ord("v")) & (second == ord("t")) & (third == SPACE),
            "vn": (first == ord("v")) & (second == ord("n")) & (third == SPACE),
            "f": (first == ord("f")) & (second == SPACE),
        }
        for row in np.flatnonzero(np.isin(first, [word[0] for word in SETTINGS])):
            word, _, rest = chunk[starts[row] : ends[row]].strip().partition(b" ")
            if word.lower() in SETTINGS:
                value = rest.decode(errors="replace").split(" #")[0].strip()
                self.settings.append((self.line + int(row), word.lower().decode(), value))

        for keyword, chosen in kinds.items():
            rows = np.flatnonzero(chosen)
            if not len(rows):
                continue
            codes[starts[rows]] = codes[starts[rows] + 1] = SPACE  # blank out the keyword
            text = codes[:-2][np.repeat(chosen, ends - starts)].tobytes()
            if b"#" in text:
                text = re.sub(rb"#[^\n]*", b"", text)
            try:
                if keyword == "f":
                    self.add_faces(*parse_faces(text), rows, kinds)
                else:
                    self.pieces[keyword].append(parse_vectors(text, keyword))
            except ValueError:
                raise self.refusal(keyword, text, rows) from None
        for keyword in self.held:
            self.held[keyword] += int(kinds[keyword].sum())
        self.line += len(starts)

    def add_faces(self, corners: Array, sizes: Array, rows: Array, kinds: dict[str, Array]) -> None:
        self.triangles += int(sizes.sum()) - 2 * len(sizes)
        if self.triangles > limits.TRIANGLES:
            raise ModelError(
                f"{self.name}: the model has more than {limits.TRIANGLES:,} triangles, which is "
                "the limit. Simplify it in a modelling program."
            )
        for indices, keyword in zip(corners, self.held, strict=True):
            if indices.min() < 0:  # a negative index counts back from its own line
                so_far = np.repeat(self.held[keyword] + np.cumsum(kinds[keyword])[rows], sizes)
                counted = np.where(-indices <= so_far, so_far + indices + 1, 2**31 - 1)
                indices[:] = np.where(indices < 0, counted, indices)
        self.pieces["corners"].append(corners - 1)
        self.pieces["sizes"].append(sizes)
        self.pieces["lines"].append(self.line + rows)

    def refusal(self, keyword: str, text: bytes, rows: Array) -> ModelError:
        """The error for the first bad line of `text`, found by halving."""
        lines = text.split(b"\n")[:-1]
        low, high = 0, len(lines)
        while high - low > 1:
            middle = (low + high) // 2
            half = b"\n".join(lines[low:middle]) + b"\n"
            try:
                parse_faces(half) if keyword == "f" else parse_vectors(half, keyword)
                low = middle
            except ValueError:
                high = middle
        shown = f"{keyword} {lines[low].decode(errors='replace').strip()[:80]}"
        comma = " Write decimals with a point, and no commas." if "," in shown else ""
        return ModelError(
            f"{self.name}:{self.line + rows[low]}: cannot read {shown!r}; "
            f"{keyword} takes {FORMS[keyword]}.{comma}"
        )

    def gathered(self, name: str, width: int) -> Array:
        return np.concatenate(self.pieces.pop(name, [np.empty((0, width))]))


def parse_statements(data: bytes, name: str) -> Statements:
    data = plain_lines(data)
    parser = Parser(name)
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + CHUNK) + 1 or len(data)
        parser.feed(data[start:end])
        start = end
    if not parser.triangles:
        raise ModelError(
            f"{name}: the file has no faces (lines such as f 1 2 3), so there is nothing to "
            "light. Export the model as Wavefront OBJ, with faces."
        )
    vertices = parser.gathered("v", 6)
    return Statements(
        positions=np.ascontiguousarray(vertices[:, :3]),
        colors=vertices[:, 3:],
        texcoords=parser.gathered("vt", 2),
        normals=parser.gathered("vn", 3),
        corners=np.concatenate(parser.pieces["corners"], axis=1),
        sizes=np.concatenate(parser.pieces["sizes"]),
        lines=np.concatenate(parser.pieces["lines"]),
        settings=parser.settings,
    )
