"""The search of a Python function, which the engine calls for its values."""

from __future__ import annotations

import contextlib
import math
import numbers
import os
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, Callable, Optional

import numpy as np

from . import ranks
from .errors import InputError
from .fingerprint import fingerprint
from .options import for_ranks, request
from .result import Result
from .running import is_shown, run_request, show

_VECTOR_LENGTH = 256
_MAPPED_LENGTH = 1024  # The points that workers get at once. A stop loses no more values.
_FIRST_PATIENCE = 600  # Seconds, for a value that has none to be compared with.
_NO_VALUE = complex(math.nan, math.nan)


@dataclass(frozen=True)
class _AtPoint:
    """The function with its arguments, which can go to another process."""

    f: Callable[..., Any]
    args: tuple[Any, ...]
    keywords: dict[str, float]
    first: bool

    def __call__(self, z: complex) -> complex:
        try:
            return complex(self.f(z, *self.args, **self.keywords))
        except (ZeroDivisionError, OverflowError) as error:
            if self.first and isinstance(error, ZeroDivisionError):
                raise
            return _NO_VALUE  # The point is on a pole, or too near one.


@dataclass
class _Values:
    """What the engine calls."""

    f: Callable[..., Any]
    df: Optional[Callable[..., Any]]
    args: tuple[Any, ...]
    vectorized: bool
    swept: str = ""
    mapped: Optional[Callable[..., Any]] = None
    count: int = 0
    began: float = math.inf  # Of the call that runs.
    longest: float = 0
    raised: Optional[BaseException] = None

    def _many(self, f: Callable[..., Any], points: list[complex], keywords: dict[str, Any]) -> Any:
        if self.vectorized:
            values = np.asarray(f(np.array(points), *self.args, **keywords), dtype=complex)
            if values.shape != (len(points),):
                raise InputError(f"with vectorized=True, {len(points)} points must give as many "
                                 f"values, and not an array of the shape {values.shape}")
            return values.tolist()
        call = _AtPoint(f, self.args, keywords, self.count == 0)
        many = [call(z) for z in points] if self.mapped is None else self.mapped(call, points)
        if len(many) != len(points):
            raise InputError(f"workers gave {len(many)} values for {len(points)} points")
        return many

    def __call__(self, points: list[complex], parameter: float, slopes: bool) -> tuple[Any, Any]:
        keywords = {self.swept: parameter} if self.swept else {}
        began = self.began = time.monotonic()
        try:
            both = (self._many(self.f, points, keywords),
                    self._many(self.df, points, keywords) if slopes and self.df else [])
        except BaseException as error:
            self.raised = self.raised or error
            raise
        finally:
            self.began, self.longest = math.inf, max(self.longest, time.monotonic() - began)
        self.count += len(points)
        return both

    def seems_stuck(self) -> bool:
        usual = ranks.SLOWER * self.longest if self.count else _FIRST_PATIENCE
        return time.monotonic() - self.began > ranks.PATIENCE + usual


@dataclass(frozen=True)
class _Numbered:
    call: _AtPoint

    def __call__(self, numbered: tuple[int, complex]) -> tuple[int, complex]:
        return numbered[0], self.call(numbered[1])


def _map_of(workers: Any, stack: contextlib.ExitStack) -> Callable[..., Any]:
    if isinstance(workers, numbers.Integral) and (int(workers) > 1 or workers == -1):
        # Unlike multiprocessing's Pool, this notices when a process dies.
        pool = ProcessPoolExecutor(len(os.sched_getaffinity(0)) if workers == -1 else int(workers))
        stack.callback(pool.shutdown, cancel_futures=True)
        workers = pool.map
    if not callable(workers):
        raise InputError("workers must be a map such as Pool().map, a number of processes, or -1")

    # The values carry their numbers, so a map that gives them in another order does no harm.
    def in_order(call: _AtPoint, points: list[complex]) -> list[complex]:
        values = dict(workers(_Numbered(call), list(enumerate(points))))
        return [values[place] for place in sorted(values)]

    return in_order


def _search(values: _Values, options: dict[str, Any], progress: Optional[bool],
            shared: Optional[bool]) -> Result:
    job, began, drawn = request(options, by_values=True), time.monotonic(), []
    values.swept = job.swept()

    def trial() -> list[complex]:
        try:
            z, parameters = job.trial_point()
            return [values([z], parameter, False)[0][0] for parameter in parameters]
        except Exception:
            return []  # The search itself will say what is wrong.

    def tolerance(value: complex) -> float:
        if not math.isfinite(abs(value)):
            return 0
        return 10 * (float(options.get("noise") or 0) * abs(value)
                     + float(options.get("absolute_noise") or 0))

    def draw(_: str = "") -> None:
        drawn.append(True)
        show(f"{values.count:,} values{' on this rank' * bool(world)} in "
             f"{time.monotonic() - began:.0f} s")

    output = options.get("output")
    with contextlib.ExitStack() as stack:
        world = stack.enter_context(
            ranks.together(shared, lambda: for_ranks(job, options), trial, tolerance))
        values.raised = None
        if world is not None:
            stack.enter_context(ranks.watch(values.seems_stuck, "waits long for a value. If the "
                                            "function itself needs all ranks, say shared=False"))
        result = run_request(job, output, world, draw if is_shown(progress) else None, values,
                             values.swept)
    if drawn or progress:
        draw()
    return result


def search(f: Callable[..., Any], df: Optional[Callable[..., Any]] = None, args: Any = (),
           vectorized: bool = False, workers: Any = None, progress: Optional[bool] = None,
           shared: Optional[bool] = None, **options: Any) -> Result:
    if df is not None and not callable(df):
        raise InputError(f"df must be a callable, and not {type(df).__name__}")
    if options.get("param") is not None:
        raise InputError("param belongs to a formula; a callable takes args=(...)")
    args = args if isinstance(args, tuple) else (args,)
    values = _Values(f, df, args, vectorized)
    options.update(derivative=True if df else None,
                   param={"args": fingerprint(args, bool(options.get("resume")))} if args else None)
    if options.get("threads") is None:
        options["threads"] = 1
    with contextlib.ExitStack() as stack:
        if workers is not None and workers != 1:
            if vectorized:
                raise InputError("workers take one point at a time, and so exclude vectorized=True")
            values = replace(values, mapped=_map_of(workers, stack))
            options.setdefault("batch", _MAPPED_LENGTH)
        elif vectorized:
            options.setdefault("batch", _VECTOR_LENGTH)
        result = _search(values, options, progress, shared)
    return result
