"""Running qzeros from Python."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable, Optional, Sequence, Union

from . import ranks
from .callables import search
from .launch import IncompleteWarning, InputError, RunError, outcome, program
from .options import command_line
from .result import Result

__all__ = ["IncompleteWarning", "InputError", "RunError", "find_zeros", "program", "run"]

Function = Callable[..., Any]
Range = Union[str, Sequence[float]]


def run(job: Union[str, os.PathLike[str], None] = None, **options: Any) -> Result:
    """Run a job file, or a job whose keys are the keywords: ``run(a=750, digits=30)``.

    Without ``output`` no file is kept.
    """
    with tempfile.TemporaryDirectory() as folder:
        environment = ranks.environment_of_child(may_join="output" in options)
        output = Path(options.pop("output", Path(folder) / "result.h5"))
        words = [str(program()), "run", "--quiet", f"--output={output}", *command_line(options)]
        if job is not None:
            words.insert(2, os.path.abspath(job))
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True, env=environment) as process:
            try:
                message = process.communicate()[1]
            except BaseException:
                process.terminate()  # It saves its checkpoint and ends.
                process.communicate()
                raise
        return outcome(process.returncode, message.strip(), output)


def find_zeros(f: Union[str, Function], re: Optional[Range] = None, im: Optional[Range] = None,
               **options: Any) -> Result:
    """All zeros and poles of a formula or a callable in a region.

    The region is a box, as in ``re=(-2, 2), im=(0, 1)``, or ``disc=(centre, radius)``, or
    ``annulus=(centre, inner, outer)``. ``angles=(from, to)`` takes a sector of the last two.

    A callable may come with ``df``, ``args``, ``vectorized``, ``log``, ``noise``, ``poles``,
    ``max_evaluations``, ``progress`` and ``shared``, which docs/own-function.md explains. The other
    keywords are job keys, such as ``param={"k": 0.5}`` or ``start_points=[1 + 2j]``.
    """
    if isinstance(f, str):
        return run(function=f, re=re, im=im, **options)
    if not callable(f):
        raise InputError(f"f must be a formula or a callable, and not {type(f).__name__}")
    return search(f, re=re, im=im, **options)
