"""The seal over a result file's bytes, and the checksums of its columns and attributes."""

from __future__ import annotations

import os
import zlib
from typing import Any, BinaryIO, Optional

import numpy as np

_MARK = b"qzsealed"
_SEAL_BYTES = 16
_BYTES_AT_ONCE = 1 << 20
_OPEN_FLAG_PLACE = 20  # HDF5 sets this byte to 1 while the file is open for writing.


def seal_holds(stream: BinaryIO) -> Optional[bool]:
    """None if there is no seal, or if a tool has begun to write to the file through HDF5."""
    stream.seek(_OPEN_FLAG_PLACE)
    if stream.read(1) == b"\1":
        return None
    left = stream.seek(max(0, stream.seek(0, os.SEEK_END) - _SEAL_BYTES))
    seal = stream.read()
    if not seal.startswith(_MARK):
        return None
    stream.seek(0)
    crc = 0
    while block := stream.read(min(left, _BYTES_AT_ONCE)):
        crc, left = zlib.crc32(block, crc), left - len(block)
    return seal == b"%s%08x" % (_MARK, crc)


def _bytes_of(value: Any) -> bytes:
    if isinstance(value, str):
        return value.encode(errors="surrogateescape") + b"\0"
    values = np.asarray(value)
    if values.dtype == object:
        return b"".join(text + b"\0" for text in values)
    return values.tobytes()


def changed_parts(file: Any) -> list[str]:
    """The columns and attributes that are missing, or differ from their checksums."""
    changed = []
    for line in file.attrs["checksums"].splitlines():
        crc, name = line.split(" ", 1)
        try:
            value = file[name][...] if name.startswith("/") else file.attrs[name]
        except (KeyError, OSError):
            value = None
        if value is None or zlib.crc32(_bytes_of(value)) != int(crc, 16):
            changed.append(name)
    return changed
