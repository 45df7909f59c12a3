"""Zip archives. They are unpacked in memory, so their members' names never become paths."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from kbcl_core.model.errors import InputError
from kbcl_core.model.limits import MOST_UNPACKED_BYTES


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(data: bytes, spent: int = 0) -> dict[str, bytes]:
    """Return the files, without hidden ones. `spent` is what has been unpacked already."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {
                name: member
                for member in archive.infolist()
                if not _is_litter(name := member.filename.replace("\\", "/"))
            }
            check_unpacked(spent + sum(member.file_size for member in members.values()))
            if any(
                m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                for m in members.values()
            ):
                raise NotImplementedError  # the others unpack a whole block at once, however large
            # Reading no more than the stated size holds a member to it.
            return {name: archive.open(m).read(m.file_size + 1) for name, m in members.items()}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
        raise InputError(
            "The archive is damaged, has a password, or is packed in a rare way. "
            "Unpack it yourself, and bring the files."
        ) from None


def check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"It unpacks to {size / 2**20:,.0f} MB, over the limit of "
            f"{MOST_UNPACKED_BYTES // 2**20:,} MB. Export only the layer and area that you need."
        )


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    return name.endswith("/") or "__MACOSX" in path.parts or path.name.startswith((".", "~$"))
