"""Find zeros with qzeros, and read its result files: ``qzeros.load(path).zeros["z"]``."""

from .eigenvalues import Eigenvalues, find_eigenvalues
from .ranks import rank
from .result import Result, ResultError, Table, Traces, load
from .solve import IncompleteWarning, InputError, RunError, find_zeros, run

__all__ = ["Eigenvalues", "IncompleteWarning", "InputError", "Result", "ResultError", "RunError",
           "Table", "Traces", "find_eigenvalues", "find_zeros", "load", "rank", "run"]
