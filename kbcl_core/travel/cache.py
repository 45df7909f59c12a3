"""Keeps the last few tables of street distances in the user's cache folder."""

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

from kbcl_core.travel.matrix import MatrixDistances

MOST_FILES, MOST_PAIRS_KEPT = 8, 20_000_000


class Travelled(NamedTuple):
    distances: MatrixDistances
    notes: list[str]


def remembered(key: Iterable[bytes], compute: Callable[[], Travelled]) -> Travelled:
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
    path = folder / f"{digest.hexdigest()}.npz"
    with (
        suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        np.load(path) as kept,
    ):
        return Travelled(MatrixDistances(kept["matrix"], str(kept["unit"])), kept["notes"].tolist())
    result = compute()
    if result.distances.matrix.size <= MOST_PAIRS_KEPT:
        with suppress(OSError):  # it is only a cache
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
                np.savez(
                    file,
                    matrix=result.distances.matrix,
                    unit=result.distances.unit,
                    notes=result.notes,
                )
            Path(file.name).replace(path)
            by_age = sorted(folder.iterdir(), key=lambda each: each.stat().st_mtime)
            for old in by_age[:-MOST_FILES]:
                old.unlink()
    return result
