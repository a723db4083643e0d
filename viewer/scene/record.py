"""How the parameter table is declared: each parameter is one field of a frozen dataclass."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar

from viewer.scene.kinds import Kind, canonical

T = TypeVar("T")
KeyPath = tuple[str | int, ...]  # such as ("lights", 0, "spot_cutoff")


@dataclass(frozen=True)
class Parameter:
    key: str
    default: Any  # None: absent
    kind: Kind
    gl: str  # the GL enum or function; "" if it has none
    help: str


def parameter(default: Any, kind: Kind, gl: str, help: str) -> Any:
    return field(default=default, metadata={"parameter": (kind, gl, help)})


def by_table(function: Callable[[type], T]) -> Callable[[type], T]:
    """`functools.cache`, with a type that mypy lets a dataclass be passed to."""
    return cache(function)


@by_table
def parameters(table: type) -> dict[str, Parameter]:
    """The parameters of one table of the scene file, by key."""
    return {
        f.name: Parameter(f.name, f.default, *f.metadata["parameter"])
        for f in fields(table)
        if "parameter" in f.metadata
    }


@by_table
def spellings(table: type) -> dict[str, str]:
    """The key for each accepted spelling, in canonical form."""
    by_enum = {canonical(p.gl): key for key, p in parameters(table).items() if p.gl.isupper()}
    return by_enum | {key: key for key in parameters(table)}


@dataclass(frozen=True, kw_only=True)
class Record:
    """One table of a scene file. A field holds the value in force, whether written or not."""

    given: frozenset[str] = field(default=frozenset(), repr=False)  # the keys written

    def default(self, key: str) -> Any:
        """The value that `key` has when it is left out."""
        return parameters(type(self))[key].default

    def has(self, key: str) -> bool:
        """Whether `key` is set, and so whether its GL call is made."""
        return key in self.given or getattr(self, key) != self.default(key)

    def settings(self) -> dict[str, Any]:
        """The keys that are set, with their values as a file would have them."""
        return {
            key: p.kind.written(getattr(self, key))
            for key, p in parameters(type(self)).items()
            if self.has(key)
        }


def path_text(path: KeyPath) -> str:
    """A path as messages show it: lights[0].spot_cutoff."""
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")
