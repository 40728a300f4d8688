"""Runs jobs and times them, for the sections of report.py."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import cache
from operator import attrgetter, itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import h5py

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("QZEROS_BUILD", ROOT / "build"))
MPIRUN = ["mpirun", "--bind-to", "none"] + (["--allow-run-as-root"] if os.geteuid() == 0 else [])
REPEATS = 3


@dataclass(frozen=True)
class Run:
    wall: float
    """From start to exit."""
    tasks: float
    """From the first task to the last."""
    core: float
    megabytes: float
    """Of the largest process."""
    busy: float
    checkpoint: float
    zeros: int


class Job(NamedTuple):
    arguments: str
    ranks: int = 0
    """With none there is no mpirun."""
    copies: int = 1
    program: str = str(BUILD / "qzeros")
    status: tuple[int, ...] = (0,)


def launch(job: Job, output: str) -> subprocess.Popen[bytes]:
    launcher = [*MPIRUN, "-n", str(job.ranks)] if job.ranks else []
    return subprocess.Popen(["time", "-q", "-f", "%U %S %M", "-o", output + ".time", *launcher,
                             job.program, "run", *job.arguments.split(), "-o", output,
                             "--force", "--quiet"], stdout=subprocess.DEVNULL)


def run_once(job: Job) -> Run:
    start = time.perf_counter()
    processes = [launch(job, f"{i}.h5") for i in range(job.copies)]
    if any([process.wait() not in job.status for process in processes]):
        sys.exit(f"qzeros run {job.arguments} failed")
    wall = time.perf_counter() - start
    user, system, kilobytes = map(float, Path("0.h5.time").read_text().split())
    with h5py.File("0.h5") as file:
        return Run(wall, file.attrs["wall_seconds"], user + system, kilobytes / 1024,
                   file["ranks/busy_seconds"][...].sum(), file.attrs["checkpoint_seconds"],
                   len(file["zeros/z"]))


def race(*jobs: Job) -> list[Run]:
    """The fastest run of each job. They take turns, since a shared machine's speed drifts."""
    runs = [[run_once(job) for job in jobs] for _ in range(REPEATS)]
    return [min(tries, key=attrgetter("wall")) for tries in zip(*runs)]


def output_of(words: list[str]) -> Any:
    return json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)


@cache
def single() -> dict[str, float]:
    """The least seconds for each of the single evaluations."""
    results = output_of([str(BUILD / "bench/bench_evaluators"), "--benchmark_format=json",
                         f"--benchmark_repetitions={REPEATS}"])["benchmarks"]
    if any(result.get("error_occurred") for result in results):
        sys.exit("a benchmark gave a wrong result")
    slowest_first = sorted(results, key=itemgetter("real_time"), reverse=True)
    return {result["name"].split("/real_time")[0].split("/iter")[0]: result["real_time"] * 1e-9
            for result in slowest_first if result["run_type"] == "iteration"}


def show(what: str, value: float, target: str = "") -> None:
    text = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"  {what:<62}{text:>10}  {target}", flush=True)


def released(commit: str = "a4b5641") -> str:
    """The program of a release, which scripts/compatibility.sh builds."""
    program = Path(os.environ.get("QZEROS_RELEASED",
                                  ROOT / f"build-compatibility/{commit}/build/qzeros"))
    if not program.exists():
        sys.exit("this section needs a release: run scripts/compatibility.sh first")
    return str(program)
