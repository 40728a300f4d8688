"""Where two zeros become one."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Optional, Sequence, Union

from .errors import IncompleteWarning, InputError, warn
from .launch import engine
from .options import _text


@dataclass(frozen=True)
class DoubleZero:
    z: complex
    error: float
    parameters: dict[str, Any]
    """One complex number, or two real ones."""
    parameter_errors: dict[str, float]
    certified: bool


def find_double_zero(f: Union[str, Callable[..., Any]], z: complex, parameters: Mapping[str, Any],
                     param: Optional[Mapping[str, Any]] = None,
                     certify: bool = False) -> DoubleZero:
    """Where f and f' vanish together, from a start for z and for the parameters.

    ``parameters`` has one complex parameter or two real ones, as in ``{"p": 1 + 2j}``. A callable
    gets them as keywords. ``param`` has a formula's other constants, and ``certify`` needs a
    formula with one parameter. RunError tells that the start led to no double zero."""
    names, starts = list(parameters), [complex(value) for value in parameters.values()]
    if len(names) not in (1, 2) or (len(names) == 2 and any(x.imag for x in starts)):
        raise InputError("parameters must be one complex parameter or two real ones")
    if not all(map(cmath.isfinite, [z, *starts])):
        raise InputError("the starts of z and of the parameters must be finite")
    single = len(names) == 1
    start = (starts[0].real, starts[0].imag if single else starts[1].real)

    def named(x: Sequence[float]) -> dict[str, Any]:
        return {names[0]: complex(*x)} if single else dict(zip(names, x))

    if isinstance(f, str):
        constants = [f"{name}={_text(value)}" for name, value in (param or {}).items()]
        found = engine().double_zero_of_formula(f, constants, names, z, start, certify)
    elif certify or param:
        raise InputError("certify and param need a formula")
    else:
        function = f

        def values(points: list[complex], x: Sequence[float]) -> list[complex]:
            try:
                return [complex(function(point, **named(x))) for point in points]
            except (ZeroDivisionError, OverflowError):
                return [complex(math.nan, math.nan)] * len(points)

        found = engine().double_zero_of_values(values, z, start, single)
    root, error, x, errors, certified = found
    if certify and not certified:
        warn("the double zero is not certified", IncompleteWarning)
    return DoubleZero(root, error, named(x),
                      dict(zip(names, [math.hypot(*errors)] if single else errors)), certified)
