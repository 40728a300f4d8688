"""The search of a Python function, which the library calls for its values."""

from __future__ import annotations

import ctypes
import math
import sys
import time
import warnings
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Callable, Mapping, Optional

import numpy as np

from . import ranks
from .fingerprint import fingerprint
from .launch import InputError, Scratch, library, outcome, progress_is_seen
from .options import as_toml, shortest_side
from .result import Result

_DOUBLES = ctypes.POINTER(ctypes.c_double)
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_size_t, _DOUBLES, ctypes.c_double, _DOUBLES,
                             _DOUBLES)
_VECTOR_LENGTH = 256
_QUIET_SECONDS = 2  # A search that is over by then shows no progress.
_STOPPED = 75

_ranks_differ = False  # Once they have, they need not make the same calls any more.


@dataclass
class _Values:
    """Calls the user's function for the library, and keeps what it raises."""

    f: Callable[..., Any]
    df: Optional[Callable[..., Any]]
    args: tuple[Any, ...]
    swept: str
    vectorized: bool
    count: int = 0
    failures: list[BaseException] = field(default_factory=list)

    def _one(self, f: Callable[..., Any], z: complex, keywords: dict[str, Any]) -> complex:
        try:
            return complex(f(z, *self.args, **keywords))
        except (ZeroDivisionError, OverflowError) as error:
            if self.count == 0 and isinstance(error, ZeroDivisionError):
                raise
            return complex(math.nan, math.nan)  # The point is on a pole, or too near one.

    def _many(self, f: Callable[..., Any], points: list[complex], keywords: dict[str, Any]) -> Any:
        if not self.vectorized:
            return [self._one(f, z, keywords) for z in points]
        values = np.asarray(f(np.array(points), *self.args, **keywords), dtype=complex)
        if values.shape != (len(points),):
            raise InputError(f"with vectorized=True, {len(points)} points must give as many "
                             f"values, and not an array of the shape {values.shape}")
        return values.tolist()

    def __call__(self, count: int, parts: Any, parameter: float, values: Any, slopes: Any) -> int:
        try:
            points = [complex(parts[2 * i], parts[2 * i + 1]) for i in range(count)]
            keywords = {self.swept: parameter} if self.swept else {}
            for f, into in ((self.f, values), (self.df, slopes)):
                if f is not None and into and not self.failures:
                    for i, value in enumerate(self._many(f, points, keywords)):
                        into[2 * i], into[2 * i + 1] = value.real, value.imag
            self.count += count
        except BaseException as error:
            self.failures.append(error)
        return len(self.failures)


def swept_name(sweep: Any) -> str:
    if isinstance(sweep, Mapping):
        return str(next(iter(sweep), ""))
    return "" if sweep is None else str(sweep).split("=")[0].strip()


def _await(future: Future[Any], values: _Values, progress: Optional[bool], where: str) -> Any:
    """Only Python's main thread sees Ctrl-C, so it stays in Python."""
    live = progress_is_seen()
    shown = live if progress is None else progress
    began, due, drawn = time.monotonic(), _QUIET_SECONDS, False

    def draw(end: str) -> None:
        print(f"qzeros: {values.count:,} values{where} in {time.monotonic() - began:.0f} s",
              end=end, file=sys.stderr, flush=True)

    while not future.done():
        try:
            wait([future], 0.1)
            if shown and time.monotonic() - began > due:
                draw("\r" if live else "\n")
                due, drawn = due + 1 if live else 2 * due, True
        except BaseException as error:
            values.failures.append(error)
    if drawn or progress:
        draw("\n")
    return future.result()


def _ranks_agree(job: str, values: _Values) -> bool:
    global _ranks_differ
    if not _ranks_differ:
        agree = library().qzeros_ranks_agree
        asked = ranks.begin(lambda: agree(job.encode(), values.swept.encode(), _CALLBACK(values)),
                            with_mpi=True)
        if not _await(asked, values, False, ""):
            _ranks_differ = True
            warnings.warn("the ranks differ in their options or in the values of their functions, "
                          "so each searches alone from now on. Say shared=False if that is meant, "
                          "or shared=True if the difference is noise", stacklevel=4)
    return not _ranks_differ


def search(f: Callable[..., Any], df: Optional[Callable[..., Any]] = None, args: Any = (),
           vectorized: bool = False, progress: Optional[bool] = None,
           shared: Optional[bool] = None, **options: Any) -> Result:
    if df is not None and not callable(df):
        raise InputError(f"df must be a callable, and not {type(df).__name__}")
    if options.get("param") is not None:
        raise InputError("param belongs to a formula; a callable takes args=(...)")
    args = args if isinstance(args, tuple) else (args,)
    values = _Values(f, df, args, swept_name(options.get("sweep")), vectorized)
    length = shortest_side(options)
    options.update(threads=1, derivative=True if df else None,
                   param={"args": fingerprint(args, bool(options.get("resume")))} if args else None)
    if vectorized:
        options.setdefault("batch", _VECTOR_LENGTH)
    together = shared is not False and ranks.available()
    if together and shared is None:
        together = _ranks_agree(as_toml(options), values)
    scratch = Scratch()
    kept = options.get("output") is not None
    output = Path(options["output"] if kept else scratch.path / "result.h5")
    copy, message = scratch.path / "copy.h5", ctypes.create_string_buffer(4096)
    arguments = (as_toml({**options, "output": output}).encode(), values.swept.encode(),
                 _CALLBACK(values), ctypes.c_double(length), together, kept, bytes(copy),
                 message, ctypes.c_size_t(len(message)))
    run = library().qzeros_run_values
    status = _await(ranks.begin(lambda: run(*arguments), together), values, progress,
                    " on this rank" if together else "")
    if values.failures:
        raise values.failures[0]
    cause = message.value.decode(errors="replace")
    if status == _STOPPED:
        cause = "the search was stopped by its time limit, or by an error on another rank"
    return replace(outcome(status, cause, copy if copy.exists() else output, 4), path=output,
                   scratch=None if kept else scratch)
