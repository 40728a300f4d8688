#!/usr/bin/python3
"""What one small call from Python costs, over what the same work costs among many."""

from __future__ import annotations

import cmath
import timeit
from typing import Any, Callable

import numpy as np

import qzeros

BOX: dict[str, Any] = {"re": (-5, 5), "im": (-3, 3)}
SWEEP = {"k": np.linspace(2, 2.1, 100)}
POINTS = 1 + 1j * np.linspace(19, 21, 10_000)


def seconds(work: Callable[[], Any], calls: int) -> float:
    return min(timeit.repeat(work, number=calls, repeat=5)) / calls


def compare(name: str, one: Callable[[], Any], many: Callable[[], Any], count: int,
            target: int) -> None:
    alone, among = seconds(one, 50), seconds(many, 1) / count
    print(f"{name:11}{alone * 1e3:7.3f} ms alone, {among * 1e3:7.3f} ms among {count}: "
          f"{alone / among:4.1f} times (at most {target})")


def main() -> None:
    compare("callable", lambda: qzeros.find_zeros(lambda z: cmath.sin(z) - 2, **BOX),
            lambda: qzeros.find_zeros(lambda z, k: cmath.sin(z) - k, sweep=SWEEP, **BOX), 100, 3)
    compare("formula", lambda: qzeros.find_zeros("sin(z) - 2", **BOX),
            lambda: qzeros.find_zeros("sin(z) - k", sweep=SWEEP, **BOX), 100, 3)
    compare("sharp_zeta", lambda: qzeros.sharp_zeta(1 + 20j, 750),
            lambda: qzeros.sharp_zeta(POINTS, 750), len(POINTS), 30)


if __name__ == "__main__":
    main()
