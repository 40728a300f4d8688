"""Values of ζ# and of formulas. They come from ``qzeros eval``, and so are the solver's own."""

from __future__ import annotations

import csv
import tempfile
import warnings
from pathlib import Path
from typing import Any, Mapping, Optional

import numpy as np
from numpy.typing import ArrayLike

from .launch import check, converse, pass_on_warnings
from .options import command_line
from .ranks import environment_of_child

_POINTS_AT_ONCE = 1_000_000  # A file of points may have five times as many.


def logarithms(points: ArrayLike, options: Mapping[str, Any]) -> Any:
    """log f, with the shape of the points; NaN where there is none. The options are eval's."""
    z = np.asarray(points, dtype=complex)
    logs = np.full(z.size, complex(np.nan, np.nan))
    finite = np.flatnonzero(np.isfinite(z))
    for first in range(0, len(finite), _POINTS_AT_ONCE):
        places = finite[first:first + _POINTS_AT_ONCE]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "points.txt"
            np.savetxt(path, z.ravel()[places].view(float).reshape(-1, 2))
            status, text, message = converse(
                ["eval", *command_line({**options, "points": path, "format": "csv"})],
                environment=environment_of_child(may_join=False))
        check(status, message)
        pass_on_warnings(message, 4)
        logs[places] = [complex(float(row["log_abs"] or "nan"), float(row["arg"] or "nan"))
                        for row in csv.DictReader(text.splitlines())]
    return logs.reshape(z.shape)[()]


def _exp(logs: Any, advice: str) -> Any:
    with np.errstate(over="ignore", invalid="ignore"):
        values = np.exp(logs)
    if np.any(np.isinf(values)):
        warnings.warn(f"some values are too large for a double; {advice}", RuntimeWarning,
                      stacklevel=3)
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
