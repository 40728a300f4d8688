"""Where the engine is: the program `qzeros`, and the module that has the same solver."""

from __future__ import annotations

import functools
import importlib.machinery
import importlib.util
import os
import shutil
import signal
import sys
from pathlib import Path
from typing import Any

from .errors import RunError

VERSION = "1.3.0"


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
    path = Path(__file__).resolve().parent / "engine/qzeros"
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(path, [str(path), *sys.argv[1:]])


@functools.cache
def engine() -> Any:
    """The module lies near the program's library, in a folder that is named after the release."""
    folder = program().parent
    name = f"qzeros-{VERSION.rpartition('.')[0]}/_engine{importlib.machinery.EXTENSION_SUFFIXES[0]}"
    for path in (path for place in ("", "../lib*/", "../lib*/*/")
                 for path in folder.glob(place + name)):
        loader = importlib.machinery.ExtensionFileLoader("qzeros._engine", str(path))
        try:
            module = importlib.util.module_from_spec(
                importlib.machinery.ModuleSpec("qzeros._engine", loader, origin=str(path)))
            loader.exec_module(module)
        except ImportError as error:
            raise RunError(f"the engine of qzeros cannot be loaded: {error}") from None
        return module
    raise RunError(f"the qzeros in {folder} has no module for this Python and this package "
                   f"({name}). Run 'pip install .' at the root of the sources, or build with "
                   f"-DPython_EXECUTABLE={sys.executable}")
