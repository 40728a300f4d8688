#!/usr/bin/python3
"""Measures every speed and memory figure of docs/performance.md, as ratios within one run.

    bench/report.py [SECTION...]

It needs a finished build/, two idle cores, GNU time, lcalc, and Python with h5py.
"""

from __future__ import annotations

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from operator import attrgetter, itemgetter
from pathlib import Path
from random import Random
from typing import Any, Callable, NamedTuple

import h5py

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("QZEROS_BUILD", ROOT / "build"))
MPIRUN = ["mpirun", "--bind-to", "none"] + (["--allow-run-as-root"] if os.geteuid() == 0 else [])
REPEATS = 3
LANDAU = "--function 1+k^2+z*i*sqrt(pi)*faddeeva(z) --start-points 2-0.2i --sweep k=0.5:0.2:"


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


def evaluators() -> None:
    seconds = single()
    show("series at a = 1e6, k = 25 + 1420i (s)", seconds["series"])
    show("saddle-point form (us)", seconds["saddle"] * 1e6)
    show("series / saddle", seconds["series"] / seconds["saddle"], ">= 50,000")
    show("the sum alone, vector kernel (us)", seconds["sum/vector"] * 1e6)
    show("scalar kernel / vector kernel", seconds["sum/scalar"] / seconds["sum/vector"], ">= 2.5")
    show("combustion chamber (ms)", seconds["combustion"] * 1e3)
    show("series / combustion chamber", seconds["series"] / seconds["combustion"], "> 50")


def lcalc_seconds(zeros: int) -> float:
    done = subprocess.run(["time", "-f", "%U %S", "lcalc", "-z", str(zeros)], check=True, text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return sum(map(float, done.stderr.split()))


def strips() -> None:
    for a, d in (("1e6", 2), ("1e8", 2), ("1e6", 0.5), ("1e8", 0.5), ("1e6", 8), ("1e8", 8)):
        ours, theirs = [], []
        for _ in range(REPEATS):
            ours.append(run_once(Job(f"--a {a} --d {d} --threads 1")))
            with h5py.File("0.h5") as file:
                theirs.append(lcalc_seconds(int((file["zeros/family"][...] == b"zeta").sum())))
        best = min(ours, key=attrgetter("core"))
        show(f"a = {a}, d = {d}, {best.zeros} zeros (core s)", best.core)
        show("  over lcalc", best.core / min(theirs), "<= 1")
        show("  memory (MB)", best.megabytes)


def sizes() -> None:
    for a in ("750", "1e4", "1e6", "1e8"):
        (plain,) = race(Job(f"--a {a} --threads 1"))
        show(f"a = {a}, {plain.zeros} zeros (core s)", plain.core)
        show("  with --prove (core s)", run_once(Job(f"--a {a} --prove")).core)
        Path("0.h5").rename("old.h5")
        show("  that result again, with --from (core s)", run_once(Job("--from old.h5")).core)


def million() -> None:
    yardstick = lcalc_seconds(19_400)
    for traces in ("none", "all"):
        one = run_once(Job(f"--a 1.1e11 --threads 1 --traces {traces}"))
        show(f"a = 1.1e11, {one.zeros} zeros, traces {traces} (core s)", one.core)
        show("  over lcalc for the strip of a = 1e8", one.core / yardstick, "<= 125")
        show("  memory (MB)", one.megabytes, "< 500")
        show("  file (MB)", Path("0.h5").stat().st_size / 1e6)
    subprocess.run([str(BUILD / "qzeros"), "verify", "0.h5", "--sample", "100", "-q"], check=True)


def corners() -> None:
    """QZEROS_BASELINE may name another build of the program, to compare with."""
    for job in ("--a 1e12 --im=1700000:1700200", "--a 300 --d 0.1", "--a 27.32 --d 0.0815"):
        one = run_once(Job(job + " --threads 1"))
        show(f"{job}, {one.zeros} zeros (core s)", one.core)
        if "QZEROS_BASELINE" in os.environ and "27.32" not in job:
            baseline = run_once(Job(job + " --threads 1", program=os.environ["QZEROS_BASELINE"]))
            show("  over the baseline", one.core / baseline.core, "<= 0.1")


def formulas() -> None:
    series = single()["series"]
    for formula, box, most in (("besselj(281,z)", "--re=281:345 --im=-1:1", 0.5),
                               ("zeta(z)", "--re=0:1 --im=10000:10005", 0.5),
                               ("besselj(1250,z)", "--re=1250:1322 --im=-1:1", 1)):
        (one,) = race(Job(f"--function {formula} {box} --threads 1"))
        show(f"{formula}, {one.zeros} zeros, over one series", one.wall / series, f"< {most}")
    program = """import cmath, time, qzeros
start = time.perf_counter()
found = qzeros.find_zeros(lambda z: z*z - 0.19435*z + 1000.41*cmath.exp(-0.005*z) + 522463,
                          re=(-15000, 5000), im=(-15000, 15000))
print(time.perf_counter() - start if len(found.zeros["z"]) == 24 else "wrong")"""
    os.environ.update(PYTHONPATH=str(ROOT / "python"), QZEROS=str(BUILD / "qzeros"))
    seconds = min(output_of([sys.executable, "-c", program]) for _ in range(REPEATS))
    show("the combustion chamber from a lambda, over one series", seconds / series, "< 0.5")


def released() -> str:
    """The program of the last release, which scripts/compatibility.sh builds."""
    program = Path(os.environ.get("QZEROS_RELEASED",
                                  ROOT / "build-compatibility/a4b5641/build/qzeros"))
    if not program.exists():
        sys.exit("this section needs the last release: run scripts/compatibility.sh first")
    return str(program)


def release() -> None:
    for job in ("--a 1e6", "--a 750 --digits 50 --prove", str(ROOT / "jobs/combustion.toml"),
                LANDAU + "7"):
        now, before = race(Job(job + " --threads 1"), Job(job + " --threads 1", program=released()))
        show(f"{job[-44:]}, over the release", now.core / before.core)


def with_package(program: str, *words: str) -> Any:
    """Runs Python with the package that belongs to a build of the program."""
    os.environ.update(QZEROS=program, PYTHONPATH=str(Path(program).parents[1] / "python"))
    return output_of(list(words))


def values() -> None:
    script = [sys.executable, "-B", str(ROOT / "bench/costly_functions.py")]
    for name in with_package(str(BUILD / "qzeros"), *script):
        count, seconds, verdict = min((with_package(str(BUILD / "qzeros"), *script, name)
                                       for _ in range(REPEATS)), key=itemgetter(1))
        before = with_package(released(), *script, name, "1e6")
        show(f"{name}: values", count, f"{verdict}; the release: {before[0]:,.0f}, {before[2]}")
        show("  time over the release's", seconds / before[1], "<= 1")
        show("  time for each, with the function and the start-up (ms)", 1e3 * seconds / count)


def ranks() -> None:
    subprocess.run(["cc", ROOT / "examples/combustion.c", "-o", "chamber", "-lm"], check=True)
    box = ["--re=-15000:5000", "--im=-15000:15000"]
    ways = {"a command": [str(BUILD / "qzeros"), "run", "--command", "./chamber 20", *box,
                          "--threads=1", "--force", "--quiet", "-o", "0.h5"],
            "Python": [sys.executable, "-B", "-c", """import cmath, time, qzeros
def f(z):
    time.sleep(0.02)
    return z*z - 0.19435*z + 1000.41*cmath.exp(-0.005*z) + 522463
qzeros.find_zeros(f, (-15000, 5000), (-15000, 15000), output="0.h5", force=True)"""]}
    os.environ.update(PYTHONPATH=str(ROOT / "python"), QZEROS=str(BUILD / "qzeros"))
    for way, words in ways.items():
        walls, searches, zeros = [], [], []
        for count in ("1", "8"):
            start = time.perf_counter()
            subprocess.run([*MPIRUN, "--oversubscribe", "-n", count, *words], check=True,
                           stdout=subprocess.DEVNULL)
            walls.append(time.perf_counter() - start)
            with h5py.File("0.h5") as file:
                searches.append(file.attrs["wall_seconds"])
                zeros.append(list(file["zeros/z"]))
        if zeros[0] != zeros[1]:
            sys.exit("the zeros depend on the number of ranks")
        show(f"{way}, 20 ms for a value: one rank / eight", searches[0] / searches[1], ">= 5")
        show("  from start to exit", walls[0] / walls[1])


def sweeps() -> None:
    short, long = race(Job(LANDAU + "1000 --threads 1"), Job(LANDAU + "10000 --threads 1"))
    show("Landau damping at 1,000 values (core s)", short.core)
    show("  at 10,000 values, over that", long.core / short.core, "<= 12")


def seeded_job(random: Random, kind: int) -> str:
    def between(low: float, high: float) -> float:
        return float(f"{low * (high / low) ** random.random():.3g}")

    a, d = between(1e6, 3e8), between(0.5, 8)
    top = math.sqrt(2 * math.pi * a / d)
    return [f"--a {a} --d {d}",
            f"--a {a * 100} --d {d} --im={top * 5:.0f}:{top * 5 + 300:.0f}",
            f"--a {a} --d {d} --zeros {top / 4:.0f}:{top / 4 + 40:.0f} "
            f"--digits {between(20, 200):.0f}",
            f"--a {a / 3000} --d {d} --digits 30 --certify",
            f"--a {a / 1000} --d {d} --prove",
            f"--a {between(100, 3000)} --d {between(0.1, 0.3)}",
            f"--a {between(5, 100)} --d {between(1, 30)}",
            f"--a 1e4:{a / 30}:8 --d 1 {d}",
            f"--a {a * 10} --d {d} --zeros 1:100 --start linear",
            f"--a {a / 3e4 + 500} --d {d} --zeros 1:3 --digits 300 --method series"][kind]


def estimates() -> None:
    random, within = Random(1), 0
    for i in range(20):
        job = seeded_job(random, i % 10)
        text = subprocess.run([str(BUILD / "qzeros"), "run", *job.split(), "--dry-run"], text=True,
                              check=True, stdout=subprocess.PIPE).stdout
        words = text.split("core time:")[1].splitlines()[0].split()[1:]
        stated = sum(float(number) * {"s": 1, "min": 60, "h": 3600}[unit]
                     for number, unit in zip(words[::2], words[1::2]))
        ratio = stated / run_once(Job(job + " --threads 1", status=(0, 3))).core
        show(job, ratio, f"({stated:g} s stated)")
        within += 0.5 <= ratio <= 2
    show("estimates within a factor of 2, of 20", within, ">= 18")


def scaling() -> None:
    for a in ("1e6", "1e8"):
        one = f"--a {a} --threads 1"
        alone, threads, rank, ranks, apart = race(
            Job(one), Job(f"--a {a} --threads 2"), Job(one, 1), Job(one, 2), Job(one, copies=2))
        for how, slow, fast in (("threads", alone, threads), ("ranks", rank, ranks)):
            show(f"a = {a}, one core / two {how}: the tasks", slow.tasks / fast.tasks, ">= 1.8")
            show("  from start to exit", slow.wall / fast.wall)
            show("  start-up and writing (s)", fast.wall - fast.tasks)
        # Two cores may share their arithmetic units, or a host.
        show(f"a = {a}, the machine's ceiling: two separate runs at once",
             2 * alone.tasks / apart.tasks)


def heights() -> None:
    for a, last in (("1e6", 200), ("1e6", 1300), ("1e8", 5000), ("1e8", 19000), ("1e10", 60_000),
                    ("1e10", 250_000), ("1e12", 1_000_000)):
        (one,) = race(Job(f"--a {a} --zeros {last - 199}:{last} --threads 1"))
        show(f"a = {a}, the 200 zeros up to index {last} (ms each)", 1e3 * one.busy / one.zeros)


def checkpoints() -> None:
    job = "--a 1e8 --threads 2"
    usual, often, never = race(Job(job), Job(job + " --checkpoint-interval 1"),
                               Job(job + " --checkpoint-interval 0"))
    show("a = 1e8: time in sealing and writing, over the wall time (%)",
         100 * usual.checkpoint / usual.wall, "< 3")
    show("  with a save every second (%)", 100 * often.checkpoint / often.wall, "< 3")
    show("  wall time with a save every second / with none", often.wall / never.wall, "< 1.03")


def shards() -> None:
    for job in ("--a 1e8", "--a 1e4 --digits 25 --certify"):
        walls = [run_once(Job(f"{job} --shard {i}/7 --threads 1")).wall for i in range(1, 8)]
        show(f"{job}: slowest of 7 shards / mean", 7 * max(walls) / sum(walls), "<= 1.5")


def arb_seconds(first: int, count: int) -> float:
    return float(output_of([str(BUILD / "bench/bench_classical"), str(first), str(count)]))


def proofs() -> None:
    with (ROOT / "tests/data/zeros_high.csv").open() as rows:
        jobs = [f"--a {row['a']} --family {row['family']} --zeros {row['index']} --certify "
                f"--digits {len(row['re'].split('.')[1])}" for row in csv.DictReader(rows)]
    slowest = max(run_once(Job(job + " --threads 1")).wall for job in jobs)
    show("the slowest certified zero of zeros_high.csv (s)", slowest, "< 10")
    arb, small = arb_seconds(1, 1307), run_once(Job("--a 1e6 --prove --threads 1"))
    show("Arb, the first 1,307 classical zeros (core s)", arb)
    show(f"--a 1e6 --prove, {small.zeros} zeros (core s)", small.core)
    show("  over Arb", small.core / arb, "<= 10")
    # The strip's zeros have the indices up to 19,400; these samples are spread evenly over them.
    samples = [arb_seconds(first, 50) / 50 for first in range(1000, 20_000, 2000)]
    large = run_once(Job("--a 1e8 --prove --threads 1"))
    show("Arb, one zero near the top of the strip of a = 1e8 (ms)", 1e3 * samples[-1])
    show("Arb, one zero on average over that strip (ms)", 1e3 * sum(samples) / len(samples))
    show(f"--a 1e8 --prove, each of {large.zeros} zeros (core ms)", 1e3 * large.core / large.zeros)
    show("  over Arb's average", large.core / large.zeros * len(samples) / sum(samples), "<= 5")


def master() -> None:
    program = [*MPIRUN, "-n", "2", str(BUILD / "bench/bench_master"), "checkpoint"]
    for words in (["1e8", "prove", "true"], ["1e10"], ["1e10", "traces", "none"]):
        job = "a = " + " ".join(words)
        result = output_of(program + words)
        show(f"{job}: tasks that the master serves in a second",
             result["tasks"] / result["master_seconds"])
        show("  mean task (ms)", 1e3 * result["work_seconds"] / result["tasks"])
        show("  cores at which it saturates", result["work_seconds"] / result["master_seconds"],
             "2,000" if "prove" in words else "1,000")


SECTIONS: dict[str, Callable[[], None]] = {
    section.__name__: section
    for section in (evaluators, sizes, strips, million, corners, scaling, heights, checkpoints,
                    shards, proofs, formulas, values, ranks, sweeps, release, master, estimates)}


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
