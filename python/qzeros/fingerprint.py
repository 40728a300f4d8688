"""A number for the arguments of a callable, by which a checkpoint tells its own."""

from __future__ import annotations

import hashlib
import io
import pickle
import types
from typing import Any

from .errors import warn

_PROTOCOL = 4


class _Describer(pickle.Pickler):
    """Writes what pickle refuses, such as a lambda or a local class. It is never read back."""

    def __init__(self, file: io.BytesIO, opaque: set[str]) -> None:
        super().__init__(file, _PROTOCOL)
        self.opaque = opaque

    def reducer_override(self, item: Any) -> Any:
        if item is list:
            return NotImplemented
        if isinstance(item, types.FunctionType):
            return list, (), (item.__code__, item.__defaults__, item.__kwdefaults__,
                              item.__closure__)
        if isinstance(item, types.CodeType):
            return list, (), (item.co_code, item.co_consts, item.co_names)
        if isinstance(item, (type, types.ModuleType)):
            return list, (), item.__name__
        if isinstance(item, types.BuiltinFunctionType):
            return list, (), (item.__name__, item.__self__)
        try:
            if isinstance(item, types.CellType):
                return list, (), [item.cell_contents]
            parts = item.__reduce_ex__(_PROTOCOL)
            return list, (), (parts if isinstance(parts, str) else
                              [*parts[:3], *(list(rest or ()) for rest in parts[3:5])])
        except Exception:
            if not hasattr(item, "__name__"):
                self.opaque.add(type(item).__name__)
            return list, (), (type(item).__name__, getattr(item, "__name__", ""))


def fingerprint(args: tuple[Any, ...], resuming: bool) -> str:
    digest = hashlib.sha256()
    opaque: set[str] = set()
    for item in args:
        try:
            digest.update(pickle.dumps(item, protocol=_PROTOCOL))
        except Exception:
            file = io.BytesIO()
            _Describer(file, opaque).dump(item)
            digest.update(file.getvalue())
    if opaque and resuming:
        warn(f"a checkpoint cannot tell whether the {', '.join(sorted(opaque))} in args "
             "has changed; if it has, give a new output")
    return str(int(digest.hexdigest()[:12], 16))
