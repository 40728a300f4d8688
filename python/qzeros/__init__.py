"""Read the result files of qzeros: ``qzeros.load(path).zeros["z"]``."""

from .result import Result, ResultError, Table, Traces, load

__all__ = ["Result", "ResultError", "Table", "Traces", "load"]
