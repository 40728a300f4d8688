"""The ranks of MPI that run this script together."""

from __future__ import annotations

import atexit
import multiprocessing
import os
import queue
import threading
from concurrent.futures import Future
from typing import Any, Callable, Optional

from .launch import library

_LAUNCHERS = ("OMPI_", "PMIX_", "PMI_")

Work = Callable[[], Any]

# MPI is called from one thread only, which lives until Python ends.
_requests: queue.SimpleQueue[tuple[Work, Future[Any]]] = queue.SimpleQueue()
_joined = False


def rank() -> int:
    """The number of this process among those of mpirun or srun; 0 if it is alone."""
    return int(library().qzeros_rank())


def available() -> bool:
    """Whether there are other ranks, and this is the part of the script that runs on each."""
    return (threading.current_thread() is threading.main_thread()
            and multiprocessing.parent_process() is None and bool(library().qzeros_has_ranks()))


def _fulfil(work: Work, future: Future[Any]) -> None:
    try:
        future.set_result(work())
    except BaseException as error:
        future.set_exception(error)


def _serve() -> None:
    while True:
        _fulfil(*_requests.get())


def _leave() -> None:
    begin(library().qzeros_leave_ranks, True).result()


def begin(work: Work, with_mpi: bool) -> Future[Any]:
    """Starts the work on another thread."""
    global _joined
    future: Future[Any] = Future()
    if not with_mpi:
        threading.Thread(target=_fulfil, args=(work, future)).start()
        return future
    if not _joined:
        _joined = True
        threading.Thread(target=_serve, daemon=True).start()
        atexit.register(_leave)
    _requests.put((work, future))
    return future


def environment_of_child(may_join: bool) -> Optional[dict[str, str]]:
    """For the program qzeros. Only one process of a rank can join MPI; any other works alone."""
    if may_join and not _joined:
        return None
    return {name: value for name, value in os.environ.items() if not name.startswith(_LAUNCHERS)}
