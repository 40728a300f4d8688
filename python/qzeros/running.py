"""One run of the engine, and its result."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import threading
import weakref
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, Mapping, Optional

from .errors import IncompleteWarning, InputError, RunError, warn
from .launch import engine
from .result import Result, Traces, load

_WRITING = threading.Lock()
_OUTPUTS: dict[tuple[int, str], object] = {}


class _Scratch:
    """The file of a result that was given no output. It is made when it is first needed, and lasts
    as long as this object."""

    def __init__(self) -> None:
        self.solved: Any = None  # What the engine has in memory; in a copy, its bytes.
        self._path: Optional[Path] = None

    def name(self) -> bytes:
        folder = tempfile.mkdtemp(prefix="qzeros-")
        weakref.finalize(self, _remove, folder, os.getpid())
        return os.fsencode(os.path.join(folder, "result.h5"))

    def written(self) -> Path:
        with _WRITING:
            if self._path is None:
                name, solved = self.name(), self.solved
                (engine().Solved(solved) if isinstance(solved, bytes) else solved).write(name)
                self._path = Path(os.fsdecode(name))
            return self._path

    def __getstate__(self) -> dict[str, Any]:
        return {"solved": getattr(self.solved, "bytes", lambda: self.solved)(), "_path": None}


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # And not a fork of it.
        shutil.rmtree(folder, ignore_errors=True)


class _InMemory(Result):
    @property
    def path(self) -> Path:
        return Path(vars(self)["path"] or self.scratch.written())

    @path.setter
    def path(self, path: Optional[Path]) -> None:
        vars(self)["path"] = path


def _from_memory(scratch: _Scratch) -> tuple[Result, bool]:
    tables, attributes, sound = scratch.solved.tables()
    for table in (tables["zeros"], tables["set_aside"]):
        table["re"], table["im"] = table["z"].real.copy(), table["z"].imag.copy()
    traces = Traces(*(tables.pop("traces/" + name)
                      for name in ("integrations", "angles", "newton")))
    unwritten: Any = None
    return _InMemory(unwritten, attributes, traces=traces, scratch=scratch, **tables), sound


def identity(attributes: Mapping[str, Any]) -> list[Any]:
    """Tells one run from another."""
    return [attributes.get(name) for name in ("job", "started", "wall_seconds")]


def own_file(result: Result) -> Path:
    """Its path, if another run has not taken that name since."""
    if not isinstance(result, _InMemory) and result.path.exists():
        from .reading import attributes_of  # It loads h5py.
        if identity(attributes_of(result.path)) != identity(result.attributes):
            raise InputError(f"{result.path} no longer holds this result: another run has replaced "
                             "it, or the current folder has changed")
    return result.path


def is_shown(progress: Optional[bool]) -> bool:
    """By default, progress is shown if someone is likely to watch stderr."""
    if progress is not None:
        return progress
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def show(text: str) -> None:
    print("qzeros:", text.strip(), file=sys.stderr, flush=True)


def run_request(request: Any, output: Any, world: Any, progress: Optional[Callable[[str], None]],
                values: Any = None, swept: str = "") -> Result:
    """The engine's lock on an output ends before the file is read, so threads need one more."""
    if output is None:
        return _run(request, output, world, progress, values, swept)
    name, mine = (os.getpid(), os.path.realpath(output)), object()
    if _OUTPUTS.setdefault(name, mine) is not mine:
        raise InputError(f"another search of this process is writing {output}")
    try:
        return _run(request, output, world, progress, values, swept)
    finally:
        del _OUTPUTS[name]


def _run(request: Any, output: Any, world: Any, progress: Optional[Callable[[str], None]],
         values: Any, swept: str) -> Result:
    scratch = _Scratch()
    said: list[str] = []
    try:
        scratch.solved, file, sound, job = engine().run(request, world, values, swept,
                                                        scratch.name, progress, said)
    except RunError as error:
        if values is not None and values.raised is error:
            raise
        cause = str(error).replace("stopped on request", "the search was stopped by its time "
                                   "limit" + ", or by an error on another rank" * bool(world))
        raise RunError("\n".join([cause, *said])) from None
    if scratch.solved is not None:
        result, sound = _from_memory(scratch)
    else:
        result = load(os.fsdecode(file))
        if job and job.split() != result.attributes["job"].split():
            raise RunError(f"another run has replaced {result.path} at the moment it was written")
        result = replace(result, scratch=scratch) if output is None else replace(
            result, path=Path(output))
    if not sound:
        warn("\n".join(result.summary()), IncompleteWarning)
    for text in said:
        warn(text)
    return result
