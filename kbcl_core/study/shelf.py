"""Where studies are saved as work goes on. A file's name does not give away its key."""

import hashlib
import time
from contextlib import suppress
from pathlib import Path

from kbcl_core.study.disk import write_atomically
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study

DAY = 24 * 3600


class Shelf:
    def __init__(self, folder: Path, days: float) -> None:
        self.folder, self.days = folder, days

    def save(self, key: str, study: Study) -> None:
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        write_atomically(self._path(key), study_bytes(study))

    def open(self, key: str) -> Study | None:
        """Raises `InputError` if the file is there but cannot be used."""
        try:
            data = self._path(key).read_bytes()
            self._path(key).touch()  # its days count from its last use
        except OSError:
            return None
        return study_from(data, "Your saved work")

    def delete(self, key: str) -> None:
        self._path(key).unlink(missing_ok=True)

    def expire(self) -> None:
        for pattern, age in ("*.kbcl", self.days * DAY), ("*.kbcl.*.part", 3600):
            for path in self.folder.glob(pattern):
                with suppress(OSError):
                    if time.time() - path.stat().st_mtime > age:
                        path.unlink()

    def _path(self, key: str) -> Path:
        return self.folder / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()}.kbcl"
