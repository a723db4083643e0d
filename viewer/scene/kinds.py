"""The kinds of value that a scene key takes. Each parses, describes itself, and has a schema."""

import json
import re
from dataclasses import dataclass
from typing import Any

from viewer import limits
from viewer.errors import did_you_mean

Schema = dict[str, Any]
NUMBER: Schema = {"type": "number"}


class Invalid(Exception):
    """A value is not legal. The text, if any, says more than the kind's description does."""


def canonical(word: str) -> str:
    """A key or word in the table's spelling: GL_SPOT_CUTOFF is spot_cutoff, Colour is color."""
    return re.sub(r"[ -]", "_", word.strip().lower()).removeprefix("gl_").replace("colour", "color")


def toml_text(value: object) -> str:
    """A value as it is written in a scene file."""
    if isinstance(value, bool | str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_text, value)) + "]"
    if isinstance(value, dict):
        pairs = (f"{toml_key(key)} = {toml_text(item)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    return str(value)


def toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else toml_text(key)


def number(raw: object) -> float:
    if isinstance(raw, str) and re.fullmatch(r"[-+\d. ]+", raw):
        raise Invalid("Leave out the quotes.")
    if isinstance(raw, bool) or not isinstance(raw, int | float):
        raise Invalid
    if not abs(raw) <= limits.MAGNITUDE:
        raise Invalid(f"NaN, infinity and sizes above {limits.MAGNITUDE:g} are not allowed.")
    return float(raw)


def vector(raw: object, *sizes: int) -> tuple[float, ...]:
    if not isinstance(raw, list | tuple) or len(raw) not in sizes:
        raise Invalid
    return tuple(map(number, raw))


def list_schema(items: Schema, fewest: int, most: int | None = None) -> Schema:
    return {"type": "array", "items": items, "minItems": fewest} | (
        {"maxItems": most} if most else {}
    )


class Kind:
    """What a key takes."""

    def parse(self, raw: object) -> Any:
        """The value as a scene holds it. Raises Invalid."""
        raise NotImplementedError

    def describe(self) -> str:
        """The legal values, worded to follow "it takes"."""
        raise NotImplementedError

    def schema(self) -> Schema:
        raise NotImplementedError

    def written(self, value: Any) -> Any:
        """The shortest value that parses to `value`."""
        return value


@dataclass(frozen=True)
class Number(Kind):
    low: float = -limits.MAGNITUDE
    high: float = limits.MAGNITUDE
    slider: tuple[float, float] | None = None  # the useful stretch of a wide range
    whole: bool = False
    special: tuple[float, str] | None = None  # one more legal value, and what it means

    def parse(self, raw: object) -> float:
        value = number(raw)
        if self.special and value == self.special[0]:
            return value
        if not self.low <= value <= self.high or (self.whole and not value.is_integer()):
            raise Invalid
        return int(value) if self.whole else value

    def describe(self) -> str:
        if self.high < limits.MAGNITUDE:
            span = f"{'a whole number from ' * self.whole}{self.low:g} to {self.high:g}"
            return f"{span}, or {self.special[0]:g} for {self.special[1]}" if self.special else span
        return f"{self.low:g} or more" if self.low > -limits.MAGNITUDE else "a number"

    def schema(self) -> Schema:
        span = {
            "type": "integer" if self.whole else "number",
            "minimum": self.low,
            "maximum": self.high,
        }
        return {"anyOf": [span, {"const": self.special[0]}]} if self.special else span


class Flag(Kind):
    def parse(self, raw: object) -> bool:
        if isinstance(raw, str) and raw.upper() in ("GL_TRUE", "GL_FALSE"):
            return raw.upper() == "GL_TRUE"
        if not isinstance(raw, bool):
            raise Invalid("Leave out the quotes." if str(raw).lower() in ("true", "false") else "")
        return raw

    def describe(self) -> str:
        return "true or false"

    def schema(self) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Text(Kind):
    meaning: str = "text in quotes"
    examples: tuple[str, ...] = ()

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str):
            raise Invalid
        return raw

    def describe(self) -> str:
        return self.meaning

    def schema(self) -> Schema:
        return {"type": "string"} | ({"examples": list(self.examples)} if self.examples else {})


class Word(Kind):
    def __init__(self, *words: str) -> None:
        self.words = words

    def parse(self, raw: object) -> Any:
        if not isinstance(raw, str):
            raise Invalid
        if (word := canonical(raw)) in self.words:
            return word
        if word.replace("_", "-") in self.words:
            return word.replace("_", "-")
        raise Invalid(did_you_mean(word, self.words).strip())

    def describe(self) -> str:
        return "one of " + ", ".join(f'"{word}"' for word in self.words)

    def schema(self) -> Schema:
        return {"enum": list(self.words)}


@dataclass(frozen=True)
class Color(Kind):
    bounded: bool = False  # GL clamps these to 0..1, so anything else is a mistake

    def parse(self, raw: object) -> tuple[float, ...]:
        if isinstance(raw, str):
            if not re.fullmatch(r"#[0-9a-fA-F]{6}", raw.strip()):
                raise Invalid
            raw = [byte / 255 for byte in bytes.fromhex(raw.strip()[1:])]
        color = vector(raw, 3, 4) if isinstance(raw, list | tuple) else (number(raw),) * 3
        if self.bounded and not 0 <= min(color) <= max(color) <= 1:
            raise Invalid("Divide values from 0 to 255 by 255.")
        return (*color, 1.0)[:4]

    def describe(self) -> str:
        span = " from 0 to 1" if self.bounded else ""
        return f'a colour: 3 or 4 numbers{span}, one number for grey, or "#rrggbb"'

    def schema(self) -> Schema:
        level = NUMBER | ({"minimum": 0, "maximum": 1} if self.bounded else {})
        hexadecimal = {"type": "string", "pattern": "^#[0-9a-fA-F]{6}$"}
        return {"anyOf": [level, list_schema(level, 3, 4), hexadecimal]}

    def written(self, value: Any) -> Any:
        return value[:3] if value[3:] == (1,) else value


@dataclass(frozen=True)
class Vector(Kind):
    names: str  # of the components, such as "x, y, z"
    nonzero_from: int | None = None  # the components from this one on may not all be 0

    @property
    def size(self) -> int:
        return self.names.count(",") + 1

    def parse(self, raw: object) -> tuple[float, ...]:
        value = vector(raw, self.size)
        if self.nonzero_from is not None and max(map(abs, value[self.nonzero_from :])) < 1e-9:
            raise Invalid("A zero axis or direction points nowhere: give it some length.")
        return value

    def describe(self) -> str:
        return f"{self.size} numbers, [{self.names}]"

    def schema(self) -> Schema:
        return list_schema(NUMBER, self.size, self.size)


class Scale(Kind):
    def parse(self, raw: object) -> tuple[float, ...]:
        value = vector(raw, 3) if isinstance(raw, list | tuple) else (number(raw),) * 3
        if min(map(abs, value)) < 1 / limits.MAGNITUDE:
            raise Invalid("A zero scale leaves the normals undefined: try 0.01.")
        return value

    def describe(self) -> str:
        return "one number or [x, y, z], none of them 0"

    def schema(self) -> Schema:
        return {"anyOf": [NUMBER, list_schema(NUMBER, 3, 3)]}

    def written(self, value: Any) -> Any:
        return value[0] if len(set(value)) == 1 else value


@dataclass(frozen=True)
class ListOf(Kind):
    item: Kind
    meaning: str
    fewest: int = 0

    def parse(self, raw: object) -> tuple[Any, ...]:
        if not isinstance(raw, list | tuple) or len(raw) < self.fewest:
            raise Invalid
        return tuple(map(self.item.parse, raw))

    def describe(self) -> str:
        return self.meaning

    def schema(self) -> Schema:
        return list_schema(self.item.schema(), self.fewest)


@dataclass(frozen=True)
class WordOrList(Kind):
    word: Word
    items: ListOf

    def parse(self, raw: object) -> Any:
        return self.word.parse(raw) if isinstance(raw, str) else self.items.parse(raw)

    def describe(self) -> str:
        return f"{self.word.describe()}, or {self.items.describe()}"

    def schema(self) -> Schema:
        return {"anyOf": [self.word.schema(), self.items.schema()]}


@dataclass(frozen=True)
class Pair(Kind):
    item: Kind
    may_be_one: bool = False  # one value then stands for both

    def parse(self, raw: object) -> tuple[Any, ...]:
        if self.may_be_one and not isinstance(raw, list | tuple):
            raw = raw, raw
        if not isinstance(raw, list | tuple) or len(raw) != 2:
            raise Invalid
        return tuple(map(self.item.parse, raw))

    def describe(self) -> str:
        if self.may_be_one:
            return f"{self.item.describe()}, or a list of two"
        return f"a list of two, each {self.item.describe()}"

    def schema(self) -> Schema:
        both = list_schema(self.item.schema(), 2, 2)
        return {"anyOf": [self.item.schema(), both]} if self.may_be_one else both

    def written(self, value: Any) -> Any:
        return value[0] if self.may_be_one and value[0] == value[1] else value


@dataclass(frozen=True)
class ListOrFile(Kind):
    items: ListOf

    def parse(self, raw: object) -> Any:
        return raw if isinstance(raw, str) and raw else self.items.parse(raw)

    def describe(self) -> str:
        return f"{self.items.describe()}, or the name of a CSV file"

    def schema(self) -> Schema:
        return {"anyOf": [self.items.schema(), {"type": "string"}]}
