#!/usr/bin/python3
"""Measures every speed and memory figure of docs/performance.md, as ratios within one run.

    bench/report.py [SECTION...]

It needs a finished build/, two idle cores, GNU time, lcalc, and Python with h5py.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from operator import attrgetter, itemgetter
from pathlib import Path
from typing import Any, Callable

import h5py
from cutoffs import crowded, cutoffs
from formula_rows import BUILT_INS, LARGE_ROWS, ROWS, with_five_zeros
from proof_costs import estimates, proofs, proved_corners, proved_million
from pulse_costs import pulses
from timing import (BUILD, MPIRUN, REPEATS, ROOT, Job, output_of, race, released, run_once, show,
                    single)

LANDAU = "--function 1+k^2+z*i*sqrt(pi)*faddeeva(z) --start-points 2-0.2i --sweep k=0.5:0.2:"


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


def against_one_series(jobs: dict[str, str]) -> None:
    for name, job in jobs.items():
        one = run_once(Job(f"--threads 1 --function={job}", status=(0, 3)))
        show(f"{name}, {one.zeros} rows, over one series", one.core / single()["series"], "< 1")


def special() -> None:
    against_one_series({**ROWS, **{call.replace("#", "z"): with_five_zeros(call)
                                   for name in BUILT_INS
                                   for call in (name, name.replace("(", "''(", 1))}})


def large() -> None:
    against_one_series(LARGE_ROWS)


def notebook() -> None:
    values = """import time, numpy, qzeros
k = numpy.linspace(0, 30, 100) + 1j * numpy.linspace(10, 1700, 100)[:, None]
start = time.perf_counter()
qzeros.log_sharp_zeta(k, 1e6)
print(time.perf_counter() - start)"""
    seconds = with_package(str(BUILD / "qzeros"), sys.executable, "-B", "-c", values)
    show("10,000 values at a = 1e6, over one series", seconds / single()["series"], "< 1")
    run_once(Job("--a 1.1e11"))
    load = """import resource, qzeros
roots = qzeros.load("0.h5").roots
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)"""
    show("load of a million zeros (MB)", output_of([sys.executable, "-B", "-c", load]), "< 400")


def release() -> None:
    for job in ("--a 1e6", "--a 750 --digits 50 --prove", str(ROOT / "jobs/combustion.toml"),
                LANDAU + "7"):
        now, before = race(Job(job + " --threads 1"), Job(job + " --threads 1", program=released()))
        show(f"{job[-44:]}, over the release", now.core / before.core)


def with_package(program: str, *words: str) -> Any:
    """Runs Python with the package that belongs to a build of the program."""
    source = ROOT if Path(program).parent == BUILD else Path(program).parents[1] / "source"
    os.environ.update(QZEROS=program, PYTHONPATH=str(source / "python"))
    return output_of(list(words))


def values() -> None:
    script = [sys.executable, "-B", str(ROOT / "bench/costly_functions.py")]
    for name in with_package(str(BUILD / "qzeros"), *script):
        count, seconds, verdict = min((with_package(str(BUILD / "qzeros"), *script, name)
                                       for _ in range(REPEATS)), key=itemgetter(1))
        before = with_package(released("cf26b05"), *script, name)
        show(f"{name}: values", count,
             f"{verdict}; <= {1.3 * before[0] + 120:,.0f}, as 1.2 took {before[0]:,.0f}")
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
                    shards, proofs, proved_corners, proved_million, formulas, special, large,
                    values, ranks, sweeps, notebook, release, master, estimates, cutoffs, crowded,
                    pulses)}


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
