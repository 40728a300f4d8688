"""Python's keywords as the keys of a job."""

from __future__ import annotations

import json
from typing import Any, Mapping

from .launch import InputError
from .result import Result


def _text(value: Any) -> str:
    if isinstance(value, Result):
        return str(value.path)
    if isinstance(value, complex):
        return f"{float(value.real)!r}{float(value.imag):+}i"
    return str(value)


def as_toml(options: Mapping[str, Any]) -> str:
    lines = []
    for key, value in options.items():
        if isinstance(value, Mapping):
            value = [f"{name}={_text(its) if key == 'param' else _joined(its)}"
                     for name, its in value.items()]
            value = value[0] if key == "sweep" and len(value) == 1 else value
        if key == "poles" and hasattr(value, "__len__") and len(value) == 0:
            value = "none"
        if key == "cuts" and hasattr(value, "__iter__") and not isinstance(value, str):
            value = [_joined(ends) if hasattr(ends, "__iter__") else ends for ends in value]
        if value is None or (isinstance(value, list) and not value):
            continue
        if not isinstance(value, bool):
            several = hasattr(value, "__iter__") and not isinstance(value, str)
            value = [_text(item) for item in value] if several else _text(value)
        key = key.rstrip("_")  # Python keeps the word "from" for itself.
        lines.append(f"{json.dumps(key)} = {json.dumps(value, ensure_ascii=False)}\n")
    return "".join(lines)


def _joined(values: Any) -> str:
    return values if isinstance(values, str) else ",".join(map(_text, values))


def command_line(options: Mapping[str, Any]) -> list[str]:
    words = []
    for line in as_toml(options).splitlines():
        key, value = map(json.loads, line.split(" = ", 1))
        if key in ("re", "im") and isinstance(value, list):
            value = ("," if ":" in value[0] else ":").join(value)
        if key in ("disc", "annulus", "angles") and isinstance(value, list):
            value = ",".join(value)
        words += [f"--{key.replace('_', '-')}={item}"
                  for item in (value if isinstance(value, list) else [value])]
    return words


def shortest_side(options: Mapping[str, Any]) -> float:
    """Of the box; 1 if there is none."""
    sides = []
    try:
        for side in (options.get("re"), options.get("im")):
            several = side.split(",") if isinstance(side, str) else [] if side is None else [side]
            for one in several:
                low, high = one.split(":") if isinstance(one, str) else one
                sides.append(float(high) - float(low))
    except (TypeError, ValueError):
        raise InputError("re and im must each be a pair (low, high)") from None
    return min((side for side in sides if side > 0), default=1.0)
