"""Find zeros with qzeros, evaluate its functions, and read and draw its results.

``qzeros.run(a=750).roots`` are the zeros of a job, and ``qzeros.pictures`` draws them.
"""

import importlib
from typing import Any

from .double_zero import DoubleZero, find_double_zero
from .eigenvalues import Eigenvalues, find_eigenvalues
from .errors import IncompleteWarning, InputError, RunError
from .launch import VERSION
from .ranks import rank
from .result import Result, ResultError, Table, Traces, load
from .solitons import SolitonSpectrum, soliton_spectrum
from .solve import Estimate, find_zeros, run
from .values import evaluate, log_sharp_zeta, sharp_zeta

__version__ = VERSION
__all__ = ["DoubleZero", "Eigenvalues", "Estimate", "IncompleteWarning", "InputError", "Result",
           "ResultError", "RunError", "SolitonSpectrum", "Table", "Traces", "evaluate",
           "find_double_zero", "find_eigenvalues", "find_zeros", "load", "log_sharp_zeta", "rank",
           "run", "sharp_zeta", "soliton_spectrum"]


def __getattr__(name: str) -> Any:
    """matplotlib is slow to load, so it waits for the first picture."""
    if name in ("pictures", "portrait"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
