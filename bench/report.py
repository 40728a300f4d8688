#!/usr/bin/python3
"""Measures every speed and memory figure of docs/performance.md, as ratios within one run.

    bench/report.py [SECTION...]

It needs a finished build/, two idle cores, and Python with h5py.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Callable

import h5py

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("QZEROS_BUILD", ROOT / "build"))
MPIRUN = ["mpirun", "-n", "2"] + (["--allow-run-as-root"] if os.geteuid() == 0 else [])
REPEATS = 3


@dataclass(frozen=True)
class Run:
    wall: float
    core: float
    megabytes: float
    """Of the largest process."""
    busy: float
    checkpoint: float
    zeros: int


def run_once(arguments: tuple[str, ...], ranks: bool) -> Run:
    words = [str(BUILD / "qzeros"), "run", *arguments, "-o", "out.h5", "--force", "--quiet"]
    start = time.perf_counter()
    process = subprocess.Popen((MPIRUN if ranks else []) + words, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{' '.join(words)} ended with status {process.returncode}")
    with h5py.File("out.h5") as file:
        return Run(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024,
                   file["ranks/busy_seconds"][...].sum(), file.attrs["checkpoint_seconds"],
                   len(file["zeros/z"]))


@cache
def run(arguments: str, ranks: bool = False, repeats: int = REPEATS) -> Run:
    """The median of a few runs, from start to exit."""
    runs = [run_once(tuple(arguments.split()), ranks) for _ in range(repeats)]
    return sorted(runs, key=lambda one: one.wall)[repeats // 2]


def output_of(words: list[str]) -> Any:
    return json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)


@cache
def single() -> dict[str, float]:
    """Seconds for the single evaluations."""
    results = output_of([str(BUILD / "bench/bench_evaluators"), "--benchmark_format=json",
                         f"--benchmark_repetitions={REPEATS}"])["benchmarks"]
    if any(result.get("error_occurred") for result in results):
        sys.exit("a benchmark gave a wrong result")
    return {result["name"].split("/real_time")[0].split("/iter")[0]: result["real_time"] * 1e-9
            for result in results if result.get("aggregate_name") == "median"}


def show(what: str, value: float, target: str = "") -> None:
    text = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"  {what:<62}{text:>10}  {target}", flush=True)


def evaluators() -> None:
    seconds = single()
    show("series at a = 1e6, k = 25 + 1420i (s)", seconds["series"])
    show("saddle-point form (us)", seconds["saddle"] * 1e6)
    show("series / saddle", seconds["series"] / seconds["saddle"], ">= 50,000")
    show("the sum alone, vector kernel (us)", seconds["sum/vector"] * 1e6)
    show("scalar kernel / vector kernel", seconds["sum/scalar"] / seconds["sum/vector"], ">= 2.5")
    show("combustion chamber (ms)", seconds["combustion"] * 1e3)
    show("series / combustion chamber", seconds["series"] / seconds["combustion"], "> 50")


def strips() -> None:
    for ranks, how in ((False, "2 threads"), (True, "2 ranks")):
        threads = "--threads 1" if ranks else "--threads 2"
        small, large = run(f"--a 1e6 {threads}", ranks), run(f"--a 1e8 {threads}", ranks)
        show(f"a = 1e6, {small.zeros} zeros, {how} (s)", small.wall)
        show("  over one series evaluation", small.wall / single()["series"], "< 1")
        show("  memory (MB)", small.megabytes, "< 200")
        show("  one core / two", run("--a 1e6 --threads 1").wall / small.wall)
        show(f"a = 1e8, {large.zeros} zeros, {how} (s)", large.wall)
        show("  over a = 1e6", large.wall / small.wall, "<= 60")
        show("  memory (MB)", large.megabytes, "< 300")
        show("  one core / two", run("--a 1e8 --threads 1").wall / large.wall, ">= 1.8")
        show(f"start-up and an empty strip, {how} (s)", run(f"--a 10 --im=1:2 {threads}", ranks).wall)


def heights() -> None:
    for a, last in (("1e6", 200), ("1e6", 1300), ("1e8", 5000), ("1e8", 19000), ("1e10", 60_000),
                    ("1e10", 250_000), ("1e12", 1_000_000)):
        one = run(f"--a {a} --zeros {last - 199}:{last} --threads 1")
        show(f"a = {a}, the 200 zeros up to index {last} (ms each)", 1e3 * one.busy / one.zeros)


def checkpoints() -> None:
    usual = run("--a 1e8 --threads 2")
    often = run("--a 1e8 --threads 2 --checkpoint-interval 1")
    never = run("--a 1e8 --threads 2 --checkpoint-interval 0")
    show("a = 1e8: time in sealing and writing, over the wall time (%)",
         100 * usual.checkpoint / usual.wall, "< 3")
    show("  with a save every second (%)", 100 * often.checkpoint / often.wall, "< 3")
    show("  wall time with a save every second / with none", often.wall / never.wall, "< 1.03")


def shards() -> None:
    for job in ("--a 1e8", "--a 1e4 --digits 25 --certify"):
        walls = [run(f"{job} --shard {i}/7 --threads 1", repeats=1).wall for i in range(1, 8)]
        show(f"{job}: slowest of 7 shards / mean", 7 * max(walls) / sum(walls), "<= 1.5")


def certificate() -> None:
    one = run("--a 1e6 --zeros 1000:1000 --digits 20 --certify --threads 2", repeats=1)
    show("zero 1000 at a = 1e6, 20 decimals, certified (core s)", one.core)
    show("  over one series evaluation", one.core / single()["series"], "<= 30")
    show("  core time / wall time, on 2 threads", one.core / one.wall)


def master() -> None:
    for a in ("1e8", "1e9"):
        result = output_of([*MPIRUN, str(BUILD / "bench/bench_master"), a, "bench.checkpoint"])
        show(f"a = {a}: tasks that the master serves in a second",
             result["tasks"] / result["master_seconds"])
        show("  mean task (ms)", 1e3 * result["work_seconds"] / result["tasks"])
        show("  cores at which it saturates", result["work_seconds"] / result["master_seconds"],
             "> 1,000 for long jobs")


SECTIONS: dict[str, Callable[[], None]] = {
    section.__name__: section
    for section in (evaluators, strips, heights, checkpoints, shards, certificate, master)}


def main() -> None:
    names = sys.argv[1:] or list(SECTIONS)
    if not set(names) <= set(SECTIONS):
        sys.exit(f"usage: report.py [SECTION...], of: {' '.join(SECTIONS)}")
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        os.chdir(folder)
        for name in names:
            print(name)
            SECTIONS[name]()


if __name__ == "__main__":
    main()
