#!/usr/bin/python3
"""Searches functions whose roots are known, and judges each result from outside.

    judge.py [CASES OF EACH KIND [SEED [KIND...]]]

Of a result it reads the rows and whether the search warned, and no stated limit or noise. A row
must hold true roots of its order within its error, and that error must be below a cap that the
problem sets. A result that did not warn must list every root of the closed region.
"""
import statistics
import sys
import warnings
from collections import Counter
from random import Random

import numpy as np
from kinds import KINDS

import qzeros

MOST_VALUES = 40_000


def fault_of_rows(case, rows):
    """Gives the fault, and the roots that no row holds."""
    left = list(case.roots)
    for i in np.argsort(rows["error"]):
        z, error, order = rows["z"][i], rows["error"][i], int(rows["multiplicity"][i])
        sign = -1 if rows["kind"][i] == "pole" else 1
        if not error <= case.scale * case.accuracy ** (1 / order) + 1e-13 * abs(z):
            return f"the error {error:.1e} at {z} is above the cap", left
        reach = error + case.rounding * abs(z) + 1e-15 * case.scale
        held = [root for root in left if root[1] * sign > 0 and abs(root[0] - z) <= reach]
        if sum(abs(count) for _, count in held) != order:
            return f"no root of the order {sign * order} lies within {error:.1e} of {z}", left
        left = [root for root in left if root not in held]
    return "", left


def judge(case):
    """Gives "right", "flagged" or the fault; and the number of values."""
    calls = 0

    def counted(z, **swept):
        nonlocal calls
        calls += 1
        return case.f(z, **swept)

    with warnings.catch_warnings(record=True) as said, np.errstate(all="ignore"):
        warnings.simplefilter("always")
        rows = qzeros.find_zeros(counted, max_evaluations=MOST_VALUES, **case.options).zeros
    fault, left = fault_of_rows(case, rows)
    if fault:
        return fault, calls
    if any(issubclass(warning.category, qzeros.IncompleteWarning) for warning in said):
        return "flagged", calls
    if "start_points" in case.options:
        return "right" if len(rows["z"]) else "a start has no row", calls
    missed = [z for z, _ in left if case.depth(z) >= 0]
    return f"{missed[0]} is missing" if missed else "right", calls


def trial(kind, count, seed):
    """The outcome of each case of a kind, and the median of their values."""
    results = [judge(KINDS[kind](Random(f"{seed}/{kind}/{n}"))) for n in range(count)]
    return [outcome for outcome, _ in results], statistics.median(calls for _, calls in results)


def main():
    count, seed = int((sys.argv[1:] or [20])[0]), (sys.argv[2:] or ["1"])[0]
    total = Counter()
    for kind in sys.argv[3:] or KINDS:
        outcomes, values = trial(kind, count, seed)
        tally = Counter(x if x in ("right", "flagged") else "wrong" for x in outcomes)
        total += tally
        print(f"{kind:18} {tally['right']:4} right {tally['flagged']:4} flagged {tally['wrong']:4} "
              f"wrong; {values:6.0f} values", flush=True)
        for n, outcome in enumerate(outcomes):
            if outcome != "right":
                print(f"    {n}: {outcome}")
    print(dict(total))
    return total["wrong"] > 0


if __name__ == "__main__":
    sys.exit(main())
