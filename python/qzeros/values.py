"""Values of ζ# and of formulas. They are the solver's own, as those of ``qzeros eval`` are."""

from __future__ import annotations

from typing import Any, Mapping, Optional

import numpy as np
from numpy.typing import ArrayLike

from .errors import warn
from .launch import engine
from .options import request


def logarithms(points: ArrayLike, options: Mapping[str, Any], tolerance: float = 1e-10) -> Any:
    """log f, with the shape of the points; NaN where there is none. The options name f."""
    said: list[str] = []
    logs = engine().logarithms(request(options), np.asarray(points, dtype=complex), tolerance, said)
    for text in said:
        warn(text)
    return logs[()]


def _exp(logs: Any, advice: str) -> Any:
    with np.errstate(over="ignore", invalid="ignore"):
        values = np.exp(logs)
    if np.isinf(values).any():
        warn(f"some values are too large for a double; {advice}", RuntimeWarning)
    return values


def log_sharp_zeta(k: ArrayLike, a: Any, d: Any = 2) -> Any:
    """log ζ#(k) to about 1e-10, for a number or an array. Its imaginary part is within ±π."""
    return logarithms(k, {"a": a, "d": d})


def sharp_zeta(k: ArrayLike, a: Any, d: Any = 2) -> Any:
    """ζ#(k) to about ten digits, for a number or an array. It overflows high in a large strip."""
    return _exp(logarithms(k, {"a": a, "d": d}), "use log_sharp_zeta")


def evaluate(formula: str, z: ArrayLike, param: Optional[Mapping[str, Any]] = None) -> Any:
    """A formula to about ten digits, for a number or an array. It is NaN at a singularity."""
    return _exp(logarithms(z, {"function": formula, "param": param}), "evaluate log(...) instead")
