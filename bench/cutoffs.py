"""The other cut-offs against the paper's, and the crowded strips."""

from __future__ import annotations

import resource
import subprocess

from timing import BUILD, Job, output_of, race, released, run_once, show

OTHERS = ("minus", "dirichlet:4.3", "dirichlet:5.2")
CROWDED = ("--a 22 --d 0.09", "--a 27.32 --d 0.0815")


def lcalc_seconds(zeros: int) -> float:
    """For the first zeros of L(s, χ₄)."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    subprocess.run(["lcalc", "--twist-quadratic", "-s", "-4", "-f", "-4", "-z", str(zeros)],
                   check=True, stdout=subprocess.DEVNULL)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def cutoffs() -> None:
    for job in ("--a 1e6", "--a 1e8", "--a 1e6 --prove", "--a 1e8 --prove"):
        jobs = [Job(f"{job} --cutoff {cutoff} --threads 1") for cutoff in ("plus", *OTHERS)]
        plus, *others = map(run_once, jobs) if job == "--a 1e8 --prove" else race(*jobs)
        for cutoff, run in zip(OTHERS, others):
            show(f"{job}: a zero of {cutoff}, over one of plus",
                 run.core / run.zeros / (plus.core / plus.zeros), "<= 1.5")
        if "prove" not in job:
            show("  the strip of 4.3, over lcalc", others[1].core / lcalc_seconds(others[1].zeros),
                 "<= 1")
    for job in ("--a 1e6", "--a 1e8", "--a 1e6 --prove"):
        now, before = race(Job(job + " --threads 1"),
                           Job(job + " --threads 1", program=released("cf26b05")))
        show(f"{job}, over qzeros 1.2", now.core / before.core, "<= 1")


def crowded() -> None:
    for job in CROWDED:
        now = run_once(Job(job + " --threads 1"))
        show(f"{job}, {now.zeros} zeros: core seconds", now.core)
        estimate = output_of([str(BUILD / "qzeros"), "run", *job.split(), "--dry-run", "--format",
                              "json"])
        show("  --dry-run, over that", estimate["core_seconds"] / now.core, "0.5 to 2")
        before = run_once(Job(job + " --threads 1", program=released("cf26b05")))
        show("  over qzeros 1.2", now.core / before.core, "<= 0.1")
