"""Writes a file whole or not at all."""

import os
import secrets
from pathlib import Path

from kbcl_core.model.errors import InputError


def write_atomically(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one, whenever the machine may stop."""
    temporary = path.with_name(f"{path.name}.{secrets.token_hex(4)}.part")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        temporary.unlink(missing_ok=True)
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Choose another place."
        ) from None
