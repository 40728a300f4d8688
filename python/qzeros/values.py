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


def log_sharp_zeta(k: ArrayLike, a: Any, d: Any = 2, cutoff: str = "plus") -> Any:
    """log ζ#(k) to about 1e-10. Its imaginary part is within ±π. Arrays are broadcast."""
    if np.ndim(a) == np.ndim(d) == 0:
        return logarithms(k, {"a": a, "d": d, "cutoff": cutoff})
    points, all_a, all_d = np.broadcast_arrays(np.asarray(k, dtype=complex), a, d)
    logs = np.empty(points.shape, dtype=complex)
    for one_a, one_d in set(zip(all_a.flat, all_d.flat)):
        chosen = (all_a == one_a) & (all_d == one_d)
        logs[chosen] = logarithms(points[chosen], {"a": one_a, "d": one_d, "cutoff": cutoff})
    return logs


def sharp_zeta(k: ArrayLike, a: Any, d: Any = 2, cutoff: str = "plus") -> Any:
    """ζ#(k) to about ten digits. It overflows high in a large strip. Arrays are broadcast."""
    return _exp(log_sharp_zeta(k, a, d, cutoff), "use log_sharp_zeta")


def evaluate(formula: str, z: ArrayLike, param: Optional[Mapping[str, Any]] = None) -> Any:
    """A formula to about ten digits, for a number or an array. It is NaN at a singularity."""
    return _exp(logarithms(z, {"function": formula, "param": param}), "evaluate log(...) instead")
