"""The points at which a matrix that depends on z is singular."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

from . import matrices
from .callables import search
from .errors import InputError, warn
from .matrices import EPSILON, Array
from .result import Result
from .solve import Range

_LARGE_BACKWARD_ERROR = 1e-8  # Half the digits are lost.
_DIFFERENCE_STEP = 1e-5  # Of the length over which T is compared; T' is needed only roughly.
_NEAR_ZERO = 1e6  # Within so many errors of 0, an eigenvalue's size is no length.
Vectors = tuple[Array, Array, float, float]


@dataclass(frozen=True)
class Eigenvalues:
    """An eigenvalue stands once for each of its independent vectors."""

    values: NDArray[Any]
    vectors: NDArray[Any]
    """Columns of length 1: ``vectors[:, j]`` belongs to ``values[j]``."""
    errors: NDArray[Any]
    multiplicities: NDArray[Any]
    """As zeros of the determinant."""
    residuals: NDArray[Any]
    """The length of T(z) v."""
    rows: NDArray[Any]
    """Their rows in ``result.zeros``."""
    result: Result
    left_vectors: NDArray[Any] = field(default_factory=lambda: np.empty((0, 0)))
    """Columns w of length 1, with ``w.conj() @ T(z) == 0``."""
    backward_errors: NDArray[Any] = field(default_factory=lambda: np.empty(0))
    """The relative change of the equilibrated T(z) that makes both vectors exact."""


def _orthonormal(vectors: Array) -> Array:
    """By combining columns, so that a small row keeps its digits. The largest entries are real."""
    vectors = vectors / abs(vectors).max(axis=0)
    for j, column in enumerate(vectors.T):
        for _ in range(2):
            column -= vectors[:, :j] @ (vectors[:, :j].conj().T @ column)
        column /= np.linalg.norm(column) * np.exp(1j * np.angle(column[abs(column).argmax()]))
    return vectors


def _least_first(matrix: Any, basis: Array) -> tuple[Array, Array]:
    """The singular values of the matrix on a space, with their vectors."""
    _, sizes, turn = np.linalg.svd(matrix @ basis, full_matrices=False)
    return sizes[::-1], basis @ turn[::-1].conj().T


def _vectors_at(T: Callable[[complex], Any], z: complex, error: float, order: int,
                reach: float) -> list[Vectors]:
    """Each independent vector, with a left one, its residual and their backward error."""
    length = abs(z) if abs(z) > _NEAR_ZERO * error else min(reach, error / EPSILON or 1)
    step = max(_DIFFERENCE_STEP * length, error)
    matrix = T(z)
    slope = (T(z + step) - matrix) / step
    if not matrices.is_finite(slope):
        slope = (matrix - T(z - step)) / step
    # An entry that vanishes at z is not small by its units, so its slope counts too.
    sizes = abs(matrix) + length * abs(slope)

    def with_columns(start: Optional[Array]) -> list[Vectors]:
        return _scaled_vectors(matrix, slope, sizes, start, error, order)

    found = with_columns(matrices.unit_free_columns(sizes))
    if len(found) >= order or len(plain := with_columns(None)) <= len(found):
        return found
    warn(f"the eigenvalue {z:.10g} has {len(plain)} vectors if some tiny entries of T are rounding "
         f"errors, but only {len(found)} if they are small by their units; {len(plain)} are given")
    return plain


def _scaled_vectors(matrix: Any, slope: Any, sizes: Any, start: Optional[Array], error: float,
                    order: int) -> list[Vectors]:
    """`start` has the factors of the columns from which the scaling begins."""
    rows, columns = matrices.equilibrate(sizes, start)
    balanced, slope, sizes = (matrices.scaled(m, rows, columns) for m in (matrix, slope, sizes))
    n = len(rows)
    norm = np.linalg.norm(sizes @ np.ones(n)) / math.sqrt(n) or 1  # At most its 2-norm.

    right, left = matrices.least_singular_spaces(balanced, min(max(order, 1), n))
    least, right = _least_first(balanced, right)
    left = _least_first(balanced.conj().T, left)[1]
    # What the error of z and rounding can make of a singular value that is 0.
    doubt = 4 * error * np.linalg.norm(slope @ right, axis=0) + 64 * math.sqrt(n) * EPSILON * norm
    count = max(1, int(np.cumprod(least <= doubt).sum()))

    found = []
    for v, w in zip(_orthonormal(columns[:, None] * right[:, :count]).T,
                    _orthonormal(rows[:, None] * left[:, :count]).T):
        backward = max(np.linalg.norm(m @ (x / abs(x).max())) / np.linalg.norm(x / abs(x).max())
                       for m, x in ((balanced, v / columns), (balanced.T, w.conj() / rows)))
        found.append((v, w, float(np.linalg.norm(matrix @ v)), float(backward / norm)))
    return found


def find_eigenvalues(T: Callable[..., Any], re: Optional[Range] = None, im: Optional[Range] = None,
                     args: Any = (), **options: Any) -> Eigenvalues:
    """All z in a region at which the square matrix T(z) is singular, with their vectors.

    T may give a sparse matrix of scipy, which stays sparse.
    The region and the other keywords are those of ``find_zeros``.
    """
    for keyword in ("df", "log", "vectorized"):
        if keyword in options:
            raise InputError(f"find_eigenvalues does not take {keyword}")
    args = args if isinstance(args, tuple) else (args,)
    result = search(lambda *at, **swept: matrices.log_determinant(matrices.square(T(*at, **swept))),
                    re=re, im=im, args=args, log=True, **options)
    zeros, regions, name = result.zeros, result.regions, result.regions["sweep"][0]
    reaches = np.hypot(regions["re_max"] - regions["re_min"], regions["im_max"] - regions["im_min"])
    rows, found = [], []
    for row in np.flatnonzero((zeros["kind"] == "zero") & np.isfinite(zeros["error"])):
        swept = {name: zeros["value"][row]} if name else {}
        its = _vectors_at(lambda z: matrices.square(T(z, *args, **swept)), complex(zeros["z"][row]),
                          zeros["error"][row], zeros["multiplicity"][row],
                          np.nan_to_num(reaches[zeros["region"][row]] / 2, nan=1))
        rows += [row] * len(its)
        found += its
    chosen = np.array(rows, dtype=int)
    right, left, residuals, backward = (np.array([one[i] for one in found]).T for i in range(4))
    if not rows:
        right = left = np.empty((0, 0))
    elif not backward.max() <= _LARGE_BACKWARD_ERROR:
        warn(f"{np.sum(~(backward <= _LARGE_BACKWARD_ERROR))} of the {len(rows)} eigenvalues have "
             f"large backward errors, up to {backward.max():.1e} at "
             f"{zeros['z'][chosen[backward.argmax()]]:.10g}: T is not quite singular there, so "
             "their vectors are in doubt")
    return Eigenvalues(zeros["z"][chosen], right, zeros["error"][chosen],
                       zeros["multiplicity"][chosen], residuals, chosen, result, left, backward)
