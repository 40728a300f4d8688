#!/usr/bin/python3
"""The soliton eigenvalues of a sampled pulse q(t), alone or on all ranks of mpirun or srun.

    soliton_spectrum.py SAMPLES.txt RESULT.h5

Each line of the samples has t, Re q and perhaps Im q, in equal steps of t. The eigenvalues are the
zeros of the scattering coefficient a(ζ) of v' = [-iζ, q; -conj(q), iζ] v in the upper half-plane.
A run that was stopped goes on where it was.
"""

import sys
from typing import Any

import numpy as np

import qzeros


def scattering_coefficient(zeta: complex, q: Any, step: float) -> complex:
    """Takes q as constant in each cell. The free wave is divided out, against overflow."""
    kappa = np.sqrt(zeta**2 + abs(q)**2 + 0j)
    even, odd = np.cos(kappa * step), step * np.sinc(kappa * step / np.pi)
    cells = np.exp(1j * zeta * step) * np.array([[even - 1j * zeta * odd, q * odd],
                                                 [-q.conj() * odd, even + 1j * zeta * odd]])
    v = np.array([1, 0])
    for cell in cells.transpose(2, 0, 1):
        v = cell @ v
    return complex(v[0])


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    t, *parts = np.loadtxt(sys.argv[1], unpack=True)
    q, step = parts[0] + 1j * (parts[1] if len(parts) > 1 else 0), t[1] - t[0]
    if not np.allclose(np.diff(t), step):
        sys.exit("the steps of t must be equal")
    # No eigenvalue lies higher than the peak of |q|. Re ζ is half a soliton's frequency.
    result = qzeros.find_zeros(scattering_coefficient, re=(-2, 2), im=(0.05, abs(q).max() + 0.1),
                               args=(q, step), poles=[], output=sys.argv[2], resume=True)
    if qzeros.rank() == 0:
        print(result)


if __name__ == "__main__":
    main()
