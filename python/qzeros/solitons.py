"""The solitons of sampled pulses."""

from __future__ import annotations

import base64
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError, warn
from .result import Result
from .solve import run


@dataclass(frozen=True)
class SolitonSpectrum:
    """For each pulse in turn, its eigenvalues from the lowest up."""

    eigenvalues: NDArray[Any]
    errors: NDArray[Any]
    multiplicities: NDArray[Any]
    """Above 1 for eigenvalues that the samples cannot tell apart."""
    norming_constants: NDArray[Any]
    """b, where φ = b·ψ. NaN at a multiple eigenvalue, and where no digit is sure."""
    norming_errors: NDArray[Any]
    residues: NDArray[Any]
    """b/a'."""
    residue_errors: NDArray[Any]
    pulses: NDArray[Any]
    """The row of q that each belongs to."""
    result: Result


def soliton_spectrum(t: ArrayLike, q: ArrayLike, **options: Any) -> SolitonSpectrum:
    """The eigenvalues above the real axis of v' = [-iζ, q; -conj(q), iζ] v.

    q has the samples at the times t, which go in equal steps. It may have a row for each of several
    pulses. The keywords are those of ``run`` that do not choose a function or a region.
    """
    try:
        times, pulses = np.asarray(t), np.atleast_2d(np.asarray(q, dtype=complex))
        times = times.astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise InputError("t must be an array of real numbers, and q one of complex ones") from None
    if times.ndim != 1 or pulses.shape[1:] != times.shape or pulses.size == 0:
        raise InputError(f"q must have a sample for each t, in one row or in several; their shapes "
                         f"are {np.shape(q)} and {times.shape}")
    texts = [(f"q[{i}]:" if np.ndim(q) == 2 else "q:") + base64.b64encode(
        np.column_stack((times, row.real, row.imag)).astype("<f8").tobytes()).decode()
        for i, row in enumerate(pulses)]
    if options.get("dry_run"):
        raise InputError("soliton_spectrum does not take dry_run")
    result = run(pulse_samples=texts, **options)
    rows = result.zeros
    if np.any(rows["multiplicity"] > 1):
        warn("the samples cannot tell some eigenvalues apart; each such cluster stands once, with "
             "its multiplicity, and its error is its radius")
    return SolitonSpectrum(rows["z"], rows["error"], rows["multiplicity"], rows["norming_constant"],
                           rows["norming_error"], rows["residue"], rows["residue_error"],
                           rows["region"], result)
