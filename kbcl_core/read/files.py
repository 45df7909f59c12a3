"""Reads a layer from a file or from an upload."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Self

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer, Role
from kbcl_core.read.layer import Choices, layer_of
from kbcl_core.read.table import Table
from kbcl_core.read.text import read_delimited
from kbcl_core.read.vector import read_geojson

FilePath = str | PathLike[str]
READERS = {".csv": read_delimited, ".geojson": read_geojson, ".json": read_geojson}


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes

    @classmethod
    def open(cls, path: FilePath) -> Self:
        try:
            return cls(Path(path).name, Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Start each line of a refusal with the name of what was being read."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{name}: {line}" for line in str(error).split("\n"))) from None


def read_table(source: Source) -> Table:
    with blaming(source.name):
        reader = READERS.get(Path(source.name).suffix.lower())
        if reader is None:
            raise InputError(f"This kind of file is not read. Use {', '.join(READERS)}.")
        return reader(source.data)


def read_layer(source: Source, role: Role, choices: Choices) -> Layer:
    table = read_table(source)
    with blaming(source.name):
        return layer_of(table, role, choices)
