"""Python's keywords as the settings of a job. The engine knows what each of them takes."""

from __future__ import annotations

import os
from typing import Any, Mapping, Union

from .launch import engine
from .result import Result

_OF_THE_COMMAND_LINE = ("format", "quiet", "verbose")  # They change only what that prints.


def _text(value: Any) -> str:
    if isinstance(value, Result):
        return str(value.path)
    if isinstance(value, complex):
        return f"{float(value.real)!r}{float(value.imag):+}i"
    return str(value)


def _is_list(value: Any) -> bool:
    return (hasattr(value, "__iter__") and not isinstance(value, str)
            and getattr(value, "ndim", 1) > 0)


def _joined(values: Any) -> str:
    return ",".join(map(_text, values)) if _is_list(values) else _text(values)


def _setting(key: str, value: Any) -> Union[bytes, list[bytes]]:
    if isinstance(value, Mapping):
        value = [f"{name}={_joined(its)}" for name, its in value.items()]
        value = value[0] if key == "sweep" and len(value) == 1 else value
    if not _is_list(value):
        return _bytes(_text(value))
    return [_bytes(_joined(item) if key == "cuts" else _text(item)) for item in value]


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def request(options: Mapping[str, Any], job_file: Any = None, by_values: bool = False) -> Any:
    """None, and an empty list other than that of the poles, stand for no keyword."""
    settings = {}
    for key, value in options.items():
        if value is not None and key not in _OF_THE_COMMAND_LINE:
            setting = _setting(key, value)
            if setting != [] or key == "poles":
                # Python keeps the word "from" for itself.
                settings[key.rstrip("_")] = b"none" if setting == [] else setting
    return engine().Request(settings, b"" if job_file is None else os.fsencode(job_file), by_values)


def keywords() -> str:
    """For help()."""
    names = {name: name.replace("-", "_") + "_" * (name == "from") for name, _ in engine().options}
    return "".join(f"    {names[name]:21}{text}\n" for name, text in engine().options)
