"""Keeps the last few tables or graphs of street distances in the user's cache folder."""

import hashlib
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs

from kbcl_core.travel.along import StreetDistances
from kbcl_core.travel.matrix import MatrixDistances
from kbcl_core.travel.stored import streets_from

MOST_FILES, MOST_NUMBERS_KEPT = 8, 20_000_000


class Travelled(NamedTuple):
    distances: MatrixDistances | StreetDistances
    notes: list[str]


def remembered(key: Iterable[bytes], compute: Callable[[], Travelled]) -> Travelled:
    path = _path_for(key)
    with suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return _load(path)
    result = compute()
    with suppress(OSError):  # it is only a cache
        _save(path, result)
    return result


def _path_for(key: Iterable[bytes]) -> Path:
    """The code that works out distances is hashed too, so that a new version starts afresh."""
    package = Path(__file__).parents[1]
    digest = hashlib.sha256()
    code = [
        path.read_bytes()
        for name in ("read", "travel")
        for path in sorted((package / name).rglob("*.py"))
    ]
    for part in *code, *key:
        digest.update(hashlib.sha256(part).digest())
    folder = Path(os.environ.get("KBCL_CACHE_DIR") or platformdirs.user_cache_dir("kbcl")) / "roads"
    return folder / f"{digest.hexdigest()}.npz"


def _load(path: Path) -> Travelled:
    with np.load(path) as kept:
        unit, notes = str(kept["unit"]), kept["notes"].tolist()
        if "matrix" in kept:
            return Travelled(MatrixDistances(kept["matrix"], unit), notes)
        return Travelled(streets_from(kept, unit), notes)


def _save(path: Path, result: Travelled) -> None:
    distances, notes = result
    arrays = (
        distances.graph._asdict()
        if isinstance(distances, StreetDistances)
        else {"matrix": distances.matrix}
    )
    if sum(array.size for array in arrays.values()) > MOST_NUMBERS_KEPT:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    # It gets its name only when it is whole, since another process may be looking for it.
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        np.savez(file, unit=distances.unit, notes=notes, **arrays)
    Path(file.name).replace(path)
    by_age = sorted(path.parent.iterdir(), key=lambda each: each.stat().st_mtime)
    for old in by_age[:-MOST_FILES]:
        old.unlink()
