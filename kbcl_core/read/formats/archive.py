"""Zip, tar, gzip and bzip2. They are unpacked in memory, so members' names never become paths."""

import bz2
import gzip
import io
import re
import tarfile
import zipfile
import zlib
from pathlib import PurePosixPath

from kbcl_core.model.errors import InputError
from kbcl_core.model.size_limits import MOST_UNPACKED_BYTES


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_compressed(data: bytes) -> bool:
    return bool(re.match(rb"\x1f\x8b\x08|BZh[1-9](1AY&SY|\x17rE8P\x90)", data))


def decompressed(data: bytes, spent: int = 0) -> bytes:
    """Return what gzip or bzip2 holds, and other data as it is. `spent` is as for `unpack`."""
    if not is_compressed(data):
        return data
    packed, content = io.BytesIO(data), io.BytesIO()
    try:
        with bz2.open(packed) if data.startswith(b"BZh") else gzip.open(packed) as stream:
            # Neither states a size that can be trusted, so it is counted as it comes.
            while spent + content.tell() <= MOST_UNPACKED_BYTES and (block := stream.read(2**20)):
                content.write(block)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            "The compressed file is damaged or cut short. Download or pack it again."
        ) from None
    check_unpacked(spent + content.tell(), "at least ")
    return content.getvalue()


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


def is_tar(data: bytes) -> bool:
    return data[257:263] in (b"ustar\0", b"ustar ")


def untar(data: bytes, spent: int = 0) -> dict[str, bytes]:
    """As `unpack`. Links are left out."""
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            members = [each for each in archive if each.isfile() and not _is_litter(each.name)]
            check_unpacked(spent + sum(member.size for member in members))
            files = ((member.name, archive.extractfile(member)) for member in members)
            return {name.removeprefix("./"): file.read() for name, file in files if file}
    except tarfile.TarError:
        raise InputError("The archive is damaged. Download or pack it again.") from None


def check_unpacked(size: int, bound: str = "") -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"It unpacks to {bound}{size / 2**20:,.0f} MB, over the limit of "
            f"{MOST_UNPACKED_BYTES // 2**20:,} MB. Export only the layer and area that you need."
        )


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    is_hidden = path.name.startswith((".", "~$")) and name != "_rels/.rels"  # a workbook's index
    return name.endswith("/") or "__MACOSX" in path.parts or is_hidden
