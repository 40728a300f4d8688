#!/usr/bin/python3
"""Fits the cost of one value by each evaluator, and sets whole jobs beside their estimates.

It prints the lines of src/zeta/value_cost.hpp for this machine. It needs a finished
build/ and an idle core, and takes about a minute.
"""

from __future__ import annotations

import csv
import itertools
import os
import re
import subprocess
import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from timing import BUILD, Job, run_once

JOBS = ("--a 1e8", "--a 1e7 --d 0.5", "--a 1e4 --digits 50", "--a 1e5 --prove")


def spread(ratios: NDArray[Any]) -> float:
    """The typical factor between a time and its model."""
    return float(np.exp(np.sqrt(np.mean(np.log(ratios) ** 2))))


def fit(rows: list[dict[str, str]]) -> tuple[float, list[float]]:
    """Least squares in the relative error, for each power and each choice of terms.

    A fit with a negative coefficient would give negative times elsewhere, and is passed over.
    """
    count, size, slowdown, seconds = (np.array([float(row[name]) for row in rows])
                                      for name in ("count", "size", "slowdown", "seconds"))
    fits = []
    for power, used in itertools.product(np.arange(3, 26) / 10, ([0, 1, 2], [1, 2], [1])):
        terms = np.stack([count * 0 + 1, count, count * size ** power]) * slowdown / seconds
        law = np.zeros(3)
        law[used] = np.linalg.lstsq(terms[used].T, np.ones(len(rows)), rcond=None)[0]
        if (law >= 0).all():
            fits.append((round(spread(law @ terms), 3), [*law, power]))
    return min(fits)


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, capture_output=True,
                          text=True).stdout


def main() -> None:
    rows = list(csv.DictReader(output_of(BUILD / "bench/bench_value_costs").splitlines()))
    for name in dict.fromkeys(row["law"] for row in rows):
        own = [row for row in rows if row["law"] == name]
        now = spread(np.array([float(row["expected"]) / float(row["seconds"]) for row in own]))
        fitted, law = fit(own)
        print(f"inline constexpr CostLaw {name}{{{', '.join(f'{x:.2g}' for x in law)}}};"
              f"  // {len(own)} values, off by a factor of {fitted:.2f}; as built {now:.2f}")
    for job in JOBS:
        estimate = re.findall(r"core time: +(.*)",
                              output_of(BUILD / "qzeros", "run", *job.split(), "--dry-run"))[0]
        print(f"{job}: {run_once(Job(job + ' --threads 1')).core:.2g} s, estimated at {estimate}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
