"""The bytes that a user has brought: one file, or several that belong together."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Self

from kbcl_core.model.errors import InputError
from kbcl_core.model.size_limits import MOST_BYTES

FilePath = str | PathLike[str]
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    files: Mapping[str, bytes]

    @classmethod
    def of(cls, files: Mapping[str, bytes]) -> Self:
        name = min(files, key=lambda name: not name.lower().endswith(".shp"))
        whole = name if len(files) == 1 else f"{name}, with the files that came with it,"
        _check_size(whole, sum(map(len, files.values())))
        return cls(name, files)

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """Read a file with its other parts, or a folder such as a File Geodatabase."""
        if not isinstance(path, str | PathLike):
            raise InputError(
                f"A {type(path).__name__} is no path. Give the path of a file, or pass frames of "
                "demand and sites to problem_from_geodataframes."
            )
        path = Path(path)
        try:
            parts = _parts(path)
            _check_size(path.name, sum(part.stat().st_size for part in parts))
            return cls(path.name, {part.name: part.read_bytes() for part in parts})
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def inner_name(name: str) -> str:
    """Return "a.csv" for "a.csv.gz"."""
    return re.sub(r"(?i)\.(gz|gzip|bz2)$", "", name)


def _parts(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(part for part in path.iterdir() if part.is_file())
    inner = Path(inner_name(path.name).lower())
    if inner.suffix not in SHAPEFILE_PARTS or not path.exists():
        return [path]
    names = {inner.stem + suffix for suffix in SHAPEFILE_PARTS}
    return [part for part in path.parent.iterdir() if inner_name(part.name).lower() in names]


def _check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name} is {size / 2**20:,.0f} MB, over the limit of {MOST_BYTES // 2**20} MB. "
            "Zip it, or export only the area that you need. Demand can then be merged on a grid."
        )
