"""Find zeros with qzeros, and read its result files: ``qzeros.load(path).zeros["z"]``."""

from .result import Result, ResultError, Table, Traces, load
from .solve import IncompleteWarning, InputError, RunError, find_zeros, run

__all__ = ["IncompleteWarning", "InputError", "Result", "ResultError", "RunError", "Table",
           "Traces", "find_zeros", "load", "run"]
