"""Running qzeros from Python."""

from __future__ import annotations

import contextlib
import os
from dataclasses import dataclass
from typing import Any, Callable, Literal, Optional, Sequence, Union, cast, overload

from . import ranks
from .callables import search
from .errors import IncompleteWarning, InputError, RunError, warn
from .launch import program
from .options import for_ranks, keywords, request
from .result import Result
from .running import is_shown, run_request, show

__all__ = ["Estimate", "IncompleteWarning", "InputError", "RunError", "find_zeros", "program",
           "run"]

Function = Callable[..., Any]
Range = Union[str, Sequence[float]]
Job = Union[str, "os.PathLike[str]", None]


@dataclass(frozen=True)
class Estimate:
    """What a job will cost. None stands for what cannot be known beforehand."""

    zeros: Optional[float]
    core_seconds: Optional[float]
    basis: str
    """What the time rests on."""
    master_bytes: float
    worker_bytes: float
    file_bytes: Optional[float]


@overload
def run(job: Job = None, *, dry_run: Literal[True],  # type: ignore[misc]
        **options: Any) -> Estimate: ...


@overload
def run(job: Job = None, **options: Any) -> Result: ...


def run(job: Job = None, **options: Any) -> Union[Result, Estimate]:
    """Run a job file, or a job whose keys are the keywords: ``run(a=750, digits=30)``.

    No file is kept without ``output``. ``dry_run=True`` gives an Estimate. Long work shows its
    progress in a terminal or a notebook, or if ``progress=True``. Under mpirun or srun the ranks
    share a job that has an ``output``, or ``shared=True``."""
    progress, shared = options.pop("progress", None), options.pop("shared", None)
    settings, output = request(options, job), options.get("output")
    if options.get("dry_run"):
        said: list[str] = []
        estimate = Estimate(**settings.estimate(said))
        for text in said:
            warn(text)
        return estimate
    with ranks.together(False if shared is None and output is None else shared,
                        lambda: for_ranks(settings, options)) as world:
        return run_request(settings, output, world, show if is_shown(progress) else None)


def find_zeros(f: Union[str, Function], re: Optional[Range] = None, im: Optional[Range] = None,
               **options: Any) -> Result:
    """All zeros and poles of a formula or a callable in a region.

    The region is a box, as in ``re=(-2, 2), im=(0, 1)``, or ``disc=(centre, radius)``, or
    ``annulus=(centre, inner, outer)``. ``angles=(from, to)`` takes a sector of the last two.

    A callable may come with ``df``, ``args``, ``vectorized``, ``log``, ``noise``,
    ``absolute_noise``, ``poles``, ``cuts``, ``resolution``, ``max_evaluations``, ``threads``,
    ``workers``, ``progress`` and ``shared``, which docs/own-function.md explains.
    Parameters and starts are given as in ``param={"k": 0.5}`` and ``start_points=[1 + 2j]``.
    """
    if isinstance(f, str):
        return cast(Result, run(function=f, re=re, im=im, **options))
    if not callable(f):
        raise InputError(f"f must be a formula or a callable, and not {type(f).__name__}")
    if options.get("dry_run"):
        raise InputError("dry_run needs a formula: the cost of a callable is not known beforehand")
    return search(f, re=re, im=im, **options)


with contextlib.suppress(RunError):  # Without an engine, the package still reads results.
    for _function in (run, find_zeros):
        _function.__doc__ = (f"{(_function.__doc__ or '').rstrip()}\n\n    The keywords are the "
                             f"job keys, which docs/command-line.md explains.\n\n{keywords()}")
