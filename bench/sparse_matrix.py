#!/usr/bin/python3
"""A heat equation with delay on a grid of 20,000 points: the time of `find_eigenvalues` over that
of its factorisations alone, and its memory. The eigenvalues are checked against Lambert's W.

    sparse_matrix.py [RADIUS]
"""

import resource
import sys
import time
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu
from scipy.special import lambertw

import qzeros

SHAPE = 5000, 4
DIFFUSION = 1e6
CENTRE = -0.5 + 1.6j
SECOND = [sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) for n in SHAPE]
LEVELS = [4 * np.sin(np.pi * np.arange(1, n + 1) / (2 * n + 2))**2 for n in SHAPE]
STIFFNESS = sp.kronsum(DIFFUSION * SECOND[0], 100 * SECOND[1] - 38 * sp.identity(SHAPE[1]), "csc")
IDENTITY = sp.identity(STIFFNESS.shape[0], format="csc")


def main(radius: float = 2) -> None:
    points = []

    def matrix(z: complex) -> Any:
        points.append(z)
        return STIFFNESS + (z + np.exp(-z)) * IDENTITY

    began = time.process_time()
    found = qzeros.find_eigenvalues(matrix, disc=(CENTRE, radius), poles=[])
    whole = time.process_time() - began
    some = [matrix(z) for z in points[::len(points) // 12]]
    count = len(points) - len(some) - len(found.values)  # A vector takes one more T, for its slope.
    began = time.process_time()
    for one in some:
        splu(one)
    alone = (time.process_time() - began) * count / len(some)

    levels = DIFFUSION * LEVELS[0][:8] + 100 * LEVELS[1][0] - 38
    exact = np.concatenate([lambertw(-np.exp(levels), k) - levels for k in range(-2, 2)])
    exact = exact[abs(exact - CENTRE) < radius]
    assert len(exact) == len(found.values) > 0
    assert np.all(abs(exact[:, None] - found.values).min(axis=0) <= found.errors)
    assert found.backward_errors.max() < 1e-12
    print(f"{len(exact)} eigenvalues from {count} factorisations, in {whole:.1f} s: "
          f"{whole / alone:.2f} times the time of those alone, and "
          f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
