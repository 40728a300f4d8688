"""What a search may raise, or warn of."""

from __future__ import annotations

import os
import sys
import warnings


class InputError(ValueError):
    """The job is at fault. The message names the cause."""


class RunError(RuntimeError):
    """The run failed or was stopped."""


class IncompleteWarning(UserWarning):
    """The result is there, but something in it is unresolved or unproved."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """The warning names the first line outside this package."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
