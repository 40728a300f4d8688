"""Test functions for the search by values, each with its box and its budget of values.

    costly_functions.py NAME [MOST]

searches one with the package qzeros that Python finds, and prints the values taken and the seconds.
It gives up after MOST values. With no name it lists them. Each function takes `m`,
which is cmath or mpmath.
"""

from __future__ import annotations

import cmath
import json
import math
import random
import sys
import time
import warnings
from typing import Any, Callable, NamedTuple

import mpmath

import qzeros


class Problem(NamedTuple):
    f: Callable[[Any, Any], Any]
    re: tuple[float, float]
    im: tuple[float, float]
    budget: int
    noise: float = 0


def graphene(z: Any, m: Any) -> Any:
    """A transmission line, from the tests of P. Kowalczyk's solver GRPF."""
    a, b = 1 / m.sqrt(1 + z * z), 11.9 / m.sqrt(11.9 + z * z)
    y = 0.198391 - 0.168281j + (6.22295e-7 + 1.03909e-6j) * z * z
    return (y + a + b) * (y - a + b) * (y + a - b) * (y - a - b)


def solitons(z: Any, m: Any) -> Any:
    return mpmath.gammaprod([0.5 - 1j * z] * 2, [32.7 - 1j * z, -31.7 - 1j * z])


PROBLEMS = {
    "linear": Problem(lambda z, m: z - (0.3 + 0.4j), (0, 1), (0, 1), 120),
    "exponential": Problem(lambda z, m: m.exp(3 * z) + 2 * z * m.cos(z) - 1, (-2, 2), (-2, 3), 300),
    "multiple": Problem(lambda z, m: (z - 1) * (z - 1j)**2 * (z + 1)**3 / (z + 1j), (-2, 2),
                        (-2, 2), 600),
    "tangent": Problem(lambda z, m: m.tan(z), (-1, 10), (-1, 1), 500),
    "twelve": Problem(lambda z, m: math.prod(z - (0.1 + 0.8 * j / 11 + 0.5j) for j in range(12)),
                      (0, 1), (0, 1), 400),
    "zeta": Problem(lambda z, m: mpmath.zeta(z), (0, 1), (10, 30), 300),
    "solitons": Problem(solitons, (-2, 2), (0.1, 33), 1500),
    "combustion": Problem(lambda z, m: z * z - 0.19435 * z + 1000.41 * m.exp(-0.005 * z) + 522463,
                          (-15000, 5000), (-15000, 15000), 2500),
    "many": Problem(lambda z, m: z**50 + z**12 - 5 * m.sin(20 * z) * m.cos(12 * z) - 1,
                    (-20.3, 20.7), (-20.3, 20.7), 90_000),
    "double": Problem(lambda z, m: m.cos(z) - 1, (-1, 1), (-1, 1), 400),
    "thin": Problem(lambda z, m: (2 * m.pi / 1.2)**2 - z * z - 0.0023284, (5.23546, 5.23594),
                    (-1e-5, 1e-5), 200),
    "noisy": Problem(lambda z, m: m.sin(z) - 2, (-5, 5), (-3, 3), 400, noise=1e-4),
    "graphene": Problem(graphene, (-100, 400), (-100, 400), 3000),
    "seven-poles": Problem(lambda z, m: 1 + sum(10.0**(-2 * n) / (n - z) for n in range(1, 8)),
                           (0.5, 7.5), (-1, 1), 1500),
    "not-analytic": Problem(lambda z, m: abs(z) - 1, (-2, 2), (-2, 2), 1000),
}


class GaveUp(Exception):
    pass


def search(problem: Problem, most: float = math.inf, **options: Any
           ) -> tuple[qzeros.Result, list[complex]]:
    """The result, and the points that were asked for."""
    points: list[complex] = []
    draw = random.Random(1).gauss

    def f(z: complex) -> complex:
        points.append(z)
        if len(points) > most:
            raise GaveUp
        noise = problem.noise and complex(draw(0, problem.noise), draw(0, problem.noise))
        return complex(problem.f(z, cmath)) + noise

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", qzeros.IncompleteWarning)
        return qzeros.find_zeros(f, problem.re, problem.im, **options), points


def main() -> None:
    if len(sys.argv) == 1:
        return print(json.dumps(list(PROBLEMS)))
    most = float(sys.argv[2]) if len(sys.argv) > 2 else math.inf
    start = time.perf_counter()
    try:
        result, points = search(PROBLEMS[sys.argv[1]], most)
        values, verdict = float(len(points)), result.regions["verdict"][0]
    except GaveUp:
        values, verdict = most, "no end"
    print(json.dumps([values, time.perf_counter() - start, verdict]))


if __name__ == "__main__":
    main()
