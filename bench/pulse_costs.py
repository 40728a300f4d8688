"""The spectra of A·sech(t)·e^(iωt), against the second-order example of release 1.2."""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

from timing import BUILD, REPEATS, ROOT, released, show, single

# Only the call is timed, without the start of Python.
SCRIPT = """
import time, numpy as np, qzeros
A, w, n, half = {pulse}
t = np.linspace(-half, half, n)
q = A / np.cosh(t) * np.exp(1j * w * t)
qzeros.find_zeros("z", (-1, 1), (-1, 1))
{prepare}
began = time.process_time()
z = {call}
seconds = time.process_time() - began
exact = -w / 2 + 1j * np.arange(A - 0.5, 0, -1)[::-1]
print(seconds, abs(z - exact).max())
"""
NEW = {"prepare": "", "call": "qzeros.soliton_spectrum(t, q).eigenvalues"}
OLD = {"prepare": "from soliton_spectrum import scattering_coefficient",
       "call": "qzeros.find_zeros(scattering_coefficient, re=(-2, 2), im=(0.05, A + 0.1), "
               "args=(q, t[1] - t[0]), poles=[]).roots"}


def timed(pulse: tuple[float, ...], way: dict[str, str], program: Path,
          source: Path) -> list[float]:
    """The least seconds, and the largest error."""
    environment = dict(os.environ, QZEROS=str(program), OPENBLAS_NUM_THREADS="1",
                       PYTHONPATH=f"{source / 'python'}:{source / 'examples'}")
    words = [sys.executable, "-B", "-c", SCRIPT.format(pulse=pulse, **way)]
    return min(list(map(float, subprocess.check_output(words, env=environment).split()))
               for _ in range(REPEATS))


def pulses() -> None:
    old = Path(released("cf26b05"))
    for pulse in ((3.2, 0, 1024, 25), (5.4, -6, 1024, 33), (32.2, 0, 4096, 30),
                  (128.2, 0, 16384, 30)):
        seconds, error = timed(pulse, NEW, BUILD / "qzeros", ROOT)
        show(f"A = {pulse[0]}, frequency {pulse[1]}, {pulse[2]} samples (s)", seconds)
        show("  its largest error", error)
        if pulse[0] in (3.2, 32.2):
            before = timed(pulse, OLD, old, old.parents[1] / "source")[0]
            show("  the example of second order, over that", before / seconds, ">= 8")
    show("  over one series", seconds / single()["series"], "< 10")
