"""Where the program and its library are, how it is run, and what their exit statuses mean."""

from __future__ import annotations

import ctypes
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
import weakref
from pathlib import Path
from typing import Optional

from .result import Result, load

_BAD_INPUT, _NOT_ALL_RESOLVED = 2, 3
_INFO = re.compile(r"\[[^]]*\] info: +(.*)")
_PROGRESS = re.compile(r"(\d+%, )?\d+ tasks in ")


class InputError(ValueError):
    """The job is at fault. The message names the cause."""


class RunError(RuntimeError):
    """The run failed or was stopped."""


class IncompleteWarning(UserWarning):
    """The result is there, but something in it is unresolved or unproved."""


def program() -> Path:
    """$QZEROS, the program that was installed or built with this package, or that on the PATH."""
    parents = Path(__file__).resolve().parents
    beside = [parents[0] / "engine/qzeros", *(folder / place for folder in list(parents)[2:6]
                                              for place in ("bin/qzeros", "build/qzeros"))]
    for candidate in (os.environ.get("QZEROS"), *map(str, beside), "qzeros"):
        if candidate and (found := shutil.which(candidate)):
            return Path(found).resolve()
    raise RunError("the program qzeros was not found; put it on the PATH, or set QZEROS")


def main() -> None:
    """The command `qzeros` that pip installs."""
    engine = Path(__file__).resolve().parent / "engine/qzeros"
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(engine, [str(engine), *sys.argv[1:]])


def library() -> ctypes.CDLL:
    folder = program().parent
    for pattern in ("libqzeros.so", "../lib*/libqzeros.so", "../lib*/*/libqzeros.so"):
        for path in folder.glob(pattern):
            return ctypes.CDLL(str(path))
    raise RunError(f"libqzeros.so was not found beside {folder}")


def progress_is_seen() -> bool:
    """Whether someone is likely to watch stderr."""
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def converse(words: list[str], progress: bool = False,
             environment: Optional[dict[str, str]] = None) -> tuple[int, str, str]:
    """Runs the program. Gives its exit status, its output, and its warnings and errors."""
    message = ""
    with tempfile.TemporaryFile("w+") as output:
        with subprocess.Popen([str(program()), *words], stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.PIPE, text=True, errors="replace",
                              env=environment) as process:
            try:
                for line in process.stderr or ():
                    info = _INFO.match(line)
                    if not info:
                        message += line
                    elif progress and _PROGRESS.match(info[1]):
                        print("qzeros:", info[1], file=sys.stderr, flush=True)
            except BaseException:
                process.terminate()  # It saves its checkpoint and ends.
                process.communicate()
                raise
        output.seek(0)
        return process.returncode, output.read(), message.strip()


def check(status: int, message: str) -> None:
    if status not in (0, _NOT_ALL_RESOLVED):
        raise (InputError if status == _BAD_INPUT else RunError)(message.removeprefix("qzeros: "))


def pass_on_warnings(message: str, depth: int) -> None:
    for line in message.splitlines():
        if "warning: " in line:
            warnings.warn(line.split("warning: ", 1)[1], stacklevel=depth)


def outcome(status: int, message: str, output: Path, depth: int = 3) -> Result:
    check(status, message)
    result = load(output)
    if status == _NOT_ALL_RESOLVED:
        warnings.warn("\n".join(result.summary()), IncompleteWarning, stacklevel=depth)
    else:
        pass_on_warnings(message, depth + 1)  # What the program says of how it read the input.
    return result


class Scratch:
    """A folder that lasts as long as this object, which a result without an output holds."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="qzeros-"))
        weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # And not a fork of it.
        shutil.rmtree(folder, ignore_errors=True)
