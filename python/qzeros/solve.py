"""Running qzeros from Python."""

from __future__ import annotations

import ctypes
import json
import os
import shutil
import subprocess
import tempfile
import threading
import warnings
from pathlib import Path
from typing import Any, Callable, Mapping, Optional, Sequence, Union

from .result import Result, load

Function = Callable[[complex], complex]
Range = Union[str, Sequence[float]]

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int)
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


def _library() -> ctypes.CDLL:
    folder = program().parent
    for pattern in ("libqzeros.so", "../lib*/libqzeros.so", "../lib*/*/libqzeros.so"):
        for path in folder.glob(pattern):
            return ctypes.CDLL(str(path))
    raise RunError(f"libqzeros.so was not found beside {folder}")


def _text(value: Any) -> str:
    if isinstance(value, complex):
        return f"{float(value.real)!r}{float(value.imag):+}i"
    return str(value)


def _toml(options: Mapping[str, Any]) -> str:
    lines = []
    for key, value in options.items():
        if isinstance(value, Mapping):
            value = [f"{name}={_text(its) if key == 'param' else _joined(its)}"
                     for name, its in value.items()]
            value = value[0] if key == "sweep" and len(value) == 1 else value
        if value is None or (isinstance(value, list) and not value):
            continue
        if not isinstance(value, bool):
            several = hasattr(value, "__iter__") and not isinstance(value, str)
            value = [_text(item) for item in value] if several else _text(value)
        key = key.rstrip("_")  # Python keeps the word "from" for itself.
        lines.append(f"{json.dumps(key)} = {json.dumps(value, ensure_ascii=False)}\n")
    return "".join(lines)


def _joined(values: Any) -> str:
    return values if isinstance(values, str) else ",".join(map(_text, values))


def _outcome(status: int, message: str, output: Path) -> Result:
    if status not in (0, _NOT_ALL_RESOLVED):
        raise (InputError if status == _BAD_INPUT else RunError)(message.removeprefix("qzeros: "))
    result = load(output)
    if status == _NOT_ALL_RESOLVED:
        warnings.warn("\n".join(result.summary()), IncompleteWarning, stacklevel=3)
    # What the program says of how it read the input.
    for line in message.splitlines() if status == 0 else ():
        if "warning: " in line:
            warnings.warn(line.split("warning: ", 1)[1], stacklevel=3)
    return result


def run(job: Union[str, os.PathLike[str], None] = None, **options: Any) -> Result:
    """Run a job file, or a job whose keys are the keywords: ``run(a=750, digits=30)``.

    Without ``output`` no file is kept.
    """
    with tempfile.TemporaryDirectory() as folder:
        output = Path(options.pop("output", Path(folder) / "result.h5"))
        words = [str(program()), "run", "--quiet", f"--output={output}"]
        for line in _toml(options).splitlines():
            key, value = map(json.loads, line.split(" = ", 1))
            if key in ("re", "im") and isinstance(value, list):
                value = ("," if ":" in value[0] else ":").join(value)
            words += [f"--{key.replace('_', '-')}={item}"
                      for item in (value if isinstance(value, list) else [value])]
        if job is not None:
            words.insert(2, os.path.abspath(job))
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True) as process:
            try:
                message = process.communicate()[1]
            except BaseException:
                process.terminate()  # It saves its checkpoint and ends.
                process.communicate()
                raise
        return _outcome(process.returncode, message.strip(), output)


def _run_callable(f: Function, length: float, options: dict[str, Any], output: Path
                  ) -> tuple[int, str]:
    failures: list[BaseException] = []
    z = (ctypes.c_double * 2)()

    def callback() -> int:
        try:
            if not failures:
                value = complex(f(complex(z[0], z[1])))
                z[0], z[1] = value.real, value.imag
        except BaseException as error:
            failures.append(error)
        return len(failures)

    message, status, done = ctypes.create_string_buffer(4096), [1], threading.Event()
    job = _toml({**options, "output": output, "threads": 1})
    search = _library().qzeros_run_callback

    def work() -> None:
        try:
            status[0] = search(job.encode(), b"a Python function", _CALLBACK(callback), z,
                               ctypes.c_double(length), message, ctypes.c_size_t(len(message)))
        finally:
            done.set()

    # Only Python's main thread sees Ctrl-C, so it must stay in Python.
    threading.Thread(target=work).start()
    while not done.is_set():
        try:
            done.wait(0.1)
        except BaseException as error:
            failures.append(error)
    if failures:
        raise failures[0]
    return status[0], message.value.decode(errors="replace")


def find_zeros(f: Union[str, Function], re: Optional[Range] = None, im: Optional[Range] = None,
               **options: Any) -> Result:
    """All zeros and poles of a formula or a callable in a box, as in ``re=(-2, 2)``.

    The other keywords are job keys, such as ``param={"k": 0.5}`` or ``start_points=[1 + 2j]``.
    """
    if isinstance(f, str):
        return run(function=f, re=re, im=im, **options)
    if not callable(f):
        raise InputError(f"f must be a formula or a callable, and not {type(f).__name__}")
    try:
        ends: list[Any] = [side.split(":") if isinstance(side, str) else side
                           for side in (re, im) if side is not None]
        sides = [float(high) - float(low) for low, high in ends]
    except (TypeError, ValueError):
        raise InputError("re and im must each be a pair (low, high)") from None
    with tempfile.TemporaryDirectory() as folder:
        output = Path(options.pop("output", Path(folder) / "result.h5"))
        length = min((side for side in sides if side > 0), default=1.0)
        status, message = _run_callable(f, length, {"re": re, "im": im, **options}, output)
        return _outcome(status, message, output)
