"""Python's keywords as the settings of a job. The engine knows what each of them takes."""

from __future__ import annotations

import os
import sys
from typing import Any, Mapping, Optional, Union

import numpy as np

from .launch import engine
from .result import Result
from .running import identity, own_file

_OF_THE_COMMAND_LINE = ("format", "quiet", "verbose")  # They change only what that prints.


def _text(value: Any) -> str:
    """Numbers keep all their digits, however numpy or mpmath is set to print them."""
    if isinstance(value, Result):
        return str(own_file(value))
    if hasattr(value, "_mpf_") and not hasattr(value, "precision"):
        bits = value._mpf_[3]
        to_str = sys.modules["mpmath"].libmp.to_str
        return repr(float(value)) if bits <= 53 and float(value) == value else str(
            to_str(value._mpf_, bits // 3 + 3))
    if isinstance(value, np.floating):
        return np.format_float_scientific(value) if value.itemsize > 8 else repr(float(value))
    if isinstance(value, (complex, np.complexfloating)) or hasattr(value, "_mpc_"):
        imag = _text(value.imag)
        return f"{_text(value.real)}{'' if imag.startswith('-') else '+'}{imag}i"
    return _text(value[()]) if isinstance(value, np.ndarray) and value.ndim == 0 else str(value)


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


def for_ranks(job: Any, options: Mapping[str, Any]) -> tuple[Any, Optional[str]]:
    """What ranks must have alike to share a search, and its output."""
    old, output = options.get("from_"), options.get("output")
    olds = [identity(one.attributes) if isinstance(one, Result) else str(one)
            for one in (old if isinstance(old, (list, tuple)) else [old])]
    return (job.shared_text(), olds), None if output is None else os.path.abspath(output)


def keywords() -> str:
    """For help()."""
    names = {name: name.replace("-", "_") + "_" * (name == "from") for name, _ in engine().options}
    return "".join(f"    {names[name]:21}{text}\n" for name, text in engine().options)
