"""Where the program and its library are, and what their exit statuses mean."""

from __future__ import annotations

import ctypes
import os
import shutil
import warnings
from pathlib import Path

from .result import Result, load

_BAD_INPUT, _NOT_ALL_RESOLVED = 2, 3


class InputError(ValueError):
    """The job is at fault. The message names the cause."""


class RunError(RuntimeError):
    """The run failed or was stopped."""


class IncompleteWarning(UserWarning):
    """The result is there, but something in it is unresolved or unproved."""


def program() -> Path:
    """$QZEROS, the program that was installed or built with this package, or that on the PATH."""
    parents = Path(__file__).resolve().parents
    beside = [folder / place for folder in list(parents)[2:6]
              for place in ("bin/qzeros", "build/qzeros")]
    for candidate in (os.environ.get("QZEROS"), *map(str, beside), "qzeros"):
        if candidate and (found := shutil.which(candidate)):
            return Path(found).resolve()
    raise RunError("the program qzeros was not found; put it on the PATH, or set QZEROS")


def library() -> ctypes.CDLL:
    folder = program().parent
    for pattern in ("libqzeros.so", "../lib*/libqzeros.so", "../lib*/*/libqzeros.so"):
        for path in folder.glob(pattern):
            return ctypes.CDLL(str(path))
    raise RunError(f"libqzeros.so was not found beside {folder}")


def outcome(status: int, message: str, output: Path, depth: int = 3) -> Result:
    if status not in (0, _NOT_ALL_RESOLVED):
        raise (InputError if status == _BAD_INPUT else RunError)(message.removeprefix("qzeros: "))
    result = load(output)
    if status == _NOT_ALL_RESOLVED:
        warnings.warn("\n".join(result.summary()), IncompleteWarning, stacklevel=depth)
    # What the program says of how it read the input.
    for line in message.splitlines() if status == 0 else ():
        if "warning: " in line:
            warnings.warn(line.split("warning: ", 1)[1], stacklevel=depth)
    return result
