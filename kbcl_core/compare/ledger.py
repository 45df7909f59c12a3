"""A batch's results, a line of JSON for each, so that it can go on after an interruption."""

import json
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front, figures_of


class RunKey(NamedTuple):
    instance: str
    digest: str  # of its file, so that a changed one is run again
    k: int
    objectives: str
    method: str
    seed: int
    seconds: float


class Ledger:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.done: dict[RunKey, Floats] = {}
        try:
            with path.open("a+b") as file:
                file.seek(0)
                whole, _, torn = file.read().rpartition(b"\n")
                self._take(whole.splitlines(), torn)
                file.truncate(len(whole) + bool(whole))
        except OSError as error:
            raise InputError(f"{path} cannot be used: {error.strerror}. Change --out.") from None

    def add(self, key: RunKey, front: Front) -> None:
        self.done[key] = figures_of(front.plans, front.objectives)
        record = {
            **key._asdict(),
            "figures": self.done[key].tolist(),
            "sites": [plan.sites for plan in front],
        }
        with self._path.open("a", encoding="utf-8", newline="") as file:
            file.write(json.dumps(record) + "\n")
            file.flush()
            os.fsync(file.fileno())

    def _take(self, lines: list[bytes], torn: bytes) -> None:
        """Only a line that an interruption cut short may be dropped."""
        try:
            for record in map(json.loads, lines):
                self.done[RunKey(*(record[name] for name in RunKey._fields))] = np.array(
                    record["figures"]
                )
            if not b'{"instance"'.startswith(torn[:11]):
                raise ValueError
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{self._path} holds something other than results. Change --out."
            ) from None
