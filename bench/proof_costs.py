"""The sections of report.py on what proofs cost, and on how well --dry-run foresees it."""

from __future__ import annotations

import csv
import math
import subprocess
import time
from random import Random

from timing import BUILD, ROOT, Job, output_of, released, run_once, show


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
    show("  over Arb", small.core / arb, "<= 1")
    # The strip's zeros have the indices up to 19,400; these samples are spread evenly over them.
    samples = [arb_seconds(first, 50) / 50 for first in range(1000, 20_000, 2000)]
    large = run_once(Job("--a 1e8 --prove --threads 1"))
    show("Arb, one zero on average over the strip of a = 1e8 (ms)",
         1e3 * sum(samples) / len(samples))
    show(f"--a 1e8 --prove, each of {large.zeros} zeros (core ms)", 1e3 * large.core / large.zeros)
    show("  over Arb", large.core / large.zeros * len(samples) / sum(samples), "<= 0.25")


def proved_corners() -> None:
    for window in ("--a 1e8 --im=1000:1100", "--a 1e8 --im=12000:12100",
                   "--a 1.1e11 --im=15000:15050", "--a 1.1e11 --im=300000:300050",
                   "--a 750 --im=0.01:48.53"):
        job = window + " --prove --threads 1"
        now = run_once(Job(job)).core
        show(f"{window} (core s)", now)
        show("  over the release", now / run_once(Job(job, program=released())).core, "<= 0.1")
    job = "--a 1000 --d 1000 --prove --threads 1"
    show("--a 1000 --d 1000, over the series",
         run_once(Job(job)).core / run_once(Job(job + " --method series")).core, "<= 2")
    show("--a 60 --d 0.1 (core s)", run_once(Job("--a 60 --d 0.1 --prove --threads 1")).core)


def proved_million() -> None:
    plain = run_once(Job("--a 1.1e11 --threads 1"))
    proved = run_once(Job("--a 1.1e11 --prove --threads 1"))
    show(f"--a 1.1e11 --prove, {proved.zeros} zeros (core s)", proved.core)
    show("  over the plain run", proved.core / plain.core, "<= 40")
    show("  memory (MB)", proved.megabytes, "< 500")
    subprocess.run([str(BUILD / "qzeros"), "verify", "0.h5", "--sample", "200", "-q"], check=True)


def seeded_job(random: Random, kind: int) -> str:
    def between(low: float, high: float) -> float:
        return float(f"{low * (high / low) ** random.random():.3g}")

    a, d = between(1e6, 1e8), between(0.5, 8)
    top = math.sqrt(2 * math.pi * a / d)
    return [f"--a {a * 5} --d {d}",
            f"--a {a} --d {d} --zeros {top / 4:.0f}:{top / 4 + 100:.0f} "
            f"--digits {between(20, 200):.0f}",
            f"--a {between(100, 3000)} --d {between(0.1, 0.3)}",
            f"--a 1e4:{a / 3}:8 --d 1 {d}",
            f"--function airyai(z)-z/{d} --re=-{between(20, 90)}:5 --im=-5:5",
            f"--a {a / 4} --d {d} --prove",
            f"--a {a * 1000} --d {d} --im={top * 5:.0f}:{top * 5 + 600:.0f} --prove",
            f"--a {a / 1000} --d {d} --digits {between(20, 80):.0f} --prove",
            f"--a {between(1000, 1e5)} --d {between(100, 1000)} --prove",
            f"--function besselj(0,z)-1/z --re=1:{between(50, 400)} --im=-2:2 --prove"][kind]


def estimates() -> None:
    random, within, slowest = Random(1), 0, 0.0
    for i in range(20):
        job = seeded_job(random, i % 10)
        start = time.perf_counter()
        text = subprocess.run([str(BUILD / "qzeros"), "run", *job.split(), "--dry-run"], text=True,
                              check=True, stdout=subprocess.PIPE).stdout
        slowest = max(slowest, time.perf_counter() - start)
        line = text.split("core time:")[1].splitlines()[0]
        words = line.replace("about", "").replace("at least", "").split()
        stated = sum(float(number) * {"s": 1, "min": 60, "h": 3600}[unit]
                     for number, unit in zip(words[::2], words[1::2]))
        ratio = stated / run_once(Job(job + " --threads 1", status=(0, 3))).core
        show(job, ratio, f"({stated:g} s stated)")
        within += 0.5 <= ratio <= 2
    show("estimates within a factor of 2, of 20", within, ">= 18")
    show("the slowest estimate (s)", slowest, "< 5")
