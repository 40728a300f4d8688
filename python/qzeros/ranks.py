"""The ranks of MPI that run this script together, and how they meet before each shared search."""

from __future__ import annotations

import atexit
import cmath
import contextlib
import math
import multiprocessing
import os
import pickle
import sys
import threading
import time
from typing import Any, Callable, Iterator, Optional

from .errors import InputError, RunError, warn
from .launch import engine

PATIENCE = 10  # Seconds, after which a rank says what it waits for.
SLOWER = 20  # A value that takes so many times as long as the others seems to be stuck.
_LEAST_STUCK = 3  # Seconds.
_QUICK_VALUE = 1  # Seconds. Such a function may be tried once more.
_PAUSE = 0.0005
_SAME_VALUE = 1e-12  # Relative. Processors of two kinds may round differently.

Trial = Optional[Callable[[], list[complex]]]


class _Gone(Exception):
    """Another rank has ended its script. The arguments are its number, and whether it failed."""


class _Ranks:
    def __init__(self) -> None:
        self.world = engine().World()
        self.differ = False  # Once they have, they need not make the same calls any more.
        self.one_output = False  # Whether several ranks named the same file at the last meeting.
        self.gone: Optional[_Gone] = None
        atexit.register(self._leave, os.getpid())

    def _send(self, message: Any) -> None:
        """From the first rank to all others, or from another to the first."""
        for other in [0] if self.world.rank else range(1, self.world.size):
            self.world.send(other, pickle.dumps(message))
        while self.world.sending():
            time.sleep(_PAUSE)

    def _receive(self, count: int, seconds: float = math.inf) -> list[Any]:
        """Fewer messages, if the time runs out."""
        messages: list[Any] = []
        end = time.monotonic() + seconds
        while len(messages) < count and time.monotonic() < end:
            if (received := self.world.receive()) is None:
                time.sleep(_PAUSE)
            elif isinstance(message := pickle.loads(received[1]), _Gone):
                self.gone = message
                if self.world.rank == 0:
                    self._send(message)
                raise message
            else:
                messages.append(message)
        return messages

    def _leave(self, owner: int) -> None:
        if os.getpid() != owner or engine().mpi_has_ended():
            return
        failed = hasattr(sys, "last_value")
        if self.gone is None:
            self._send(_Gone(self.world.rank, failed))
        if not failed:  # The end of MPI would wait for the others, and hide the failure till then.
            self.world.leave()

    def decide(self, own: Any, judge: Callable[[list[Any]], Any]) -> Any:
        """The first rank judges what all bring, its own first. All get its verdict."""
        if self.world.rank:
            self._send(own)
            return self._receive(1)[0]
        verdict = judge([own, *self._receive(self.world.size - 1)])
        self._send(verdict)
        return verdict

    def is_collective(self, trial: Callable[[], Any], seconds: float) -> bool:
        """The first rank calls the function last. If that needs all ranks, the others are stuck."""
        if self.world.rank == 0:
            missing = self.world.size - 1
            missing -= len(self._receive(missing, _LEAST_STUCK + SLOWER * seconds))
            trial()
            stuck = len(self._receive(missing)) > 0
            self._send(stuck)
            return stuck
        trial()
        self._send(None)
        return bool(self._receive(1)[0])

    def obstacle(self, job: Any, trial: Trial, tolerance: Callable[[complex], float]) -> str:
        """Why the ranks cannot share this search; empty if they can."""
        differ = ("the ranks differ in their options or in the values of their functions, so each "
                  "searches alone from now on. Say shared=False if that is meant, or shared=True "
                  "if the difference is noise")
        alike, self.one_output = self.decide(job, lambda jobs: (
            jobs.count(job) == len(jobs), job is not None and job[1] is not None
            and [output for _, output in jobs].count(job[1]) > 1))
        if not alike:
            return differ
        if trial is None:
            return ""
        began = time.monotonic()
        first = trial()

        def agree(x: complex, y: complex) -> bool:
            return (cmath.isfinite(x) == cmath.isfinite(y)
                    and not abs(x - y) > _SAME_VALUE * abs(y) + tolerance(y))

        def judge(trials: list[tuple[list[complex], float, bool]]) -> tuple[bool, float, bool]:
            values, seconds, own_mpi = zip(*trials)
            same = all(len(its) == len(first) and all(map(agree, its, first)) for its in values)
            return same, max(seconds), any(own_mpi)

        own_mpi = _started_before or "mpi4py.MPI" in sys.modules
        same, seconds, own_mpi = self.decide((first, time.monotonic() - began, own_mpi), judge)
        if not same:
            return differ
        if (own_mpi or seconds < _QUICK_VALUE) and self.is_collective(trial, seconds):
            return ("the function seems to need all ranks for each value, so each rank makes the "
                    "whole search from now on. Say shared=False if that is so, or else shared=True")
        return ""


_ranks: Optional[_Ranks] = None
_started_before = False
_searching = False


def rank() -> int:
    """The number of this process among those of mpirun or srun; 0 if it is alone."""
    return int(engine().rank())


@contextlib.contextmanager
def watch(overdue: Callable[[], bool], complaint: str) -> Iterator[None]:
    """A wait may be meant, so this only speaks. It cannot warn: the script is not listening."""
    over = threading.Event()

    def look() -> None:
        while not over.wait(0.5):
            if overdue():
                print(f"qzeros: rank {rank()} {complaint}", file=sys.stderr, flush=True)
                return

    threading.Thread(target=look, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _meet(shared: Optional[bool], job: Any, trial: Trial,
          tolerance: Callable[[complex], float]) -> Any:
    global _ranks, _started_before
    if _ranks is None:
        _started_before = engine().mpi_has_started()
        _ranks = _Ranks()
    if _ranks.differ and not shared:
        return None
    try:
        if _ranks.gone is not None:
            raise _ranks.gone
        obstacle = _ranks.obstacle(*((None, None) if shared else (job, trial)), tolerance)
    except _Gone as gone:
        other, failed = gone.args
        obstacle = (f"rank {other} has ended {'with an error ' * failed}before it made this call. "
                    "If only some ranks make a call, say shared=False")
        if failed or shared:
            raise RunError(obstacle) from None
        _ranks.one_output = False
    if not obstacle:
        return _ranks.world
    _ranks.differ = True
    if _ranks.one_output:
        raise InputError(f"{obstacle}. Ranks that search alone each need an output of their own")
    warn(obstacle)
    return None


@contextlib.contextmanager
def together(shared: Optional[bool], job: Callable[[], Any], trial: Trial = None,
             tolerance: Callable[[complex], float] = lambda value: 0) -> Iterator[Any]:
    """The engine's World if the ranks share this search, and else None.

    Unless `shared` is True, they first compare their jobs, and their trial values. A search that
    another's function makes, or a thread, or a child process, is never shared."""
    global _searching
    if (_searching or not engine().has_other_ranks() or engine().mpi_has_ended()
            or threading.current_thread() is not threading.main_thread()
            or multiprocessing.parent_process() is not None):
        yield None
        return
    _searching, end = True, time.monotonic() + PATIENCE
    try:
        world = None
        if shared is not False:
            with watch(lambda: time.monotonic() > end, "waits for the others to make the same "
                       "call. If only some ranks make it, say shared=False"):
                world = _meet(shared, job(), trial, tolerance)
        yield world
    finally:
        _searching = False
