"""Running qzeros from Python."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Callable, Literal, Optional, Sequence, Union, cast, overload

from . import ranks
from .callables import search
from .launch import (IncompleteWarning, InputError, RunError, Scratch, check, converse, outcome,
                     program, progress_is_seen)
from .options import command_line
from .result import Result

__all__ = ["Estimate", "IncompleteWarning", "InputError", "RunError", "find_zeros", "program",
           "run"]

Function = Callable[..., Any]
Range = Union[str, Sequence[float]]
Job = Union[str, "os.PathLike[str]", None]

KEYWORDS = """

    The keywords are the job keys, which docs/command-line.md explains.

    the function  a, d; or function, param, sweep; or command, command_timeout
    the region    re, im; or disc, annulus, angles
    the starts    zeros, family, ordinates, skip, start; or starts, start_points
    more of it    digits, certify, prove, method
    the run       output, force, resume, from_ (a file or a Result), threads, time_limit,
                  checkpoint_interval, shard, traces, progress, dry_run
    by values     poles, cuts, noise, absolute_noise, resolution, log, max_evaluations, batch,
                  derivative
    the paper's   side_points, integrations, tries, variants, half_width

    """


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

    Without ``output`` the file lasts only as long as the result. ``dry_run=True`` gives an
    Estimate. Long work shows its progress in a terminal or a notebook, or if ``progress=True``."""
    progress, kept = options.pop("progress", None), "output" in options
    scratch = Scratch()
    output = Path(options.pop("output", scratch.path / "result.h5"))
    if options.get("dry_run"):
        options["format"] = "json"
    words = ["run", *([] if job is None else [os.path.abspath(job)]), f"--output={output}",
             *command_line(options)]
    status, text, message = converse(words, progress_is_seen() if progress is None else progress,
                                     ranks.environment_of_child(may_join=kept))
    if options.get("dry_run"):
        check(status, message)
        return Estimate(**json.loads(text))
    return replace(outcome(status, message, output), scratch=None if kept else scratch)


def find_zeros(f: Union[str, Function], re: Optional[Range] = None, im: Optional[Range] = None,
               **options: Any) -> Result:
    """All zeros and poles of a formula or a callable in a region.

    The region is a box, as in ``re=(-2, 2), im=(0, 1)``, or ``disc=(centre, radius)``, or
    ``annulus=(centre, inner, outer)``. ``angles=(from, to)`` takes a sector of the last two.

    A callable may come with ``df``, ``args``, ``vectorized``, ``log``, ``noise``,
    ``absolute_noise``, ``poles``, ``cuts``, ``resolution``, ``max_evaluations``, ``progress`` and
    ``shared``, which docs/own-function.md explains.
    Parameters and starts are given as in ``param={"k": 0.5}`` and ``start_points=[1 + 2j]``.
    """
    if isinstance(f, str):
        return cast(Result, run(function=f, re=re, im=im, **options))
    if not callable(f):
        raise InputError(f"f must be a formula or a callable, and not {type(f).__name__}")
    if options.get("dry_run"):
        raise InputError("dry_run needs a formula: the cost of a callable is not known beforehand")
    return search(f, re=re, im=im, **options)


for _function in (run, find_zeros):
    _function.__doc__ = (_function.__doc__ or "").rstrip() + KEYWORDS
