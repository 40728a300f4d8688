"""The points at which a matrix that depends on z is singular."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

from .callables import search
from .errors import InputError
from .result import Result
from .solve import Range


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


def _square(matrix: Any) -> NDArray[Any]:
    dense = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix, dtype=complex)
    if dense.ndim != 2 or dense.shape[0] != dense.shape[1] or dense.size == 0:
        raise InputError(f"T must give a square matrix, and not one of the shape {dense.shape}")
    return dense


def _log_determinant(matrix: NDArray[Any]) -> complex:
    sign, size = np.linalg.slogdet(matrix)
    return complex(size, np.angle(sign))


def _null_vectors(matrix: NDArray[Any], moved: NDArray[Any], most: int) -> NDArray[Any]:
    """As rows. `moved` is the matrix one error away, which tells what can pass for zero."""
    _, sizes, rows = np.linalg.svd(matrix)
    vectors = rows[::-1][:most].conj()
    doubt = (4 * np.linalg.norm((moved - matrix) @ vectors.T, axis=0)
             + len(sizes) * np.finfo(float).eps * sizes[0])
    null: NDArray[Any] = vectors[:max(1, int(np.cumprod(sizes[::-1][:most] <= doubt).sum()))]
    return null


def find_eigenvalues(T: Callable[..., Any], re: Optional[Range] = None, im: Optional[Range] = None,
                     args: Any = (), **options: Any) -> Eigenvalues:
    """All z in a region at which the square matrix T(z) is singular, with their vectors.

    The region and the other keywords are those of ``find_zeros``.
    """
    for keyword in ("df", "log", "vectorized"):
        if keyword in options:
            raise InputError(f"find_eigenvalues does not take {keyword}")
    args = args if isinstance(args, tuple) else (args,)
    result = search(lambda *at, **swept: _log_determinant(_square(T(*at, **swept))), re=re, im=im,
                    args=args, log=True, **options)
    zeros, name = result.zeros, result.regions["sweep"][0]
    rows, vectors, residuals = [], [], []
    for row in np.flatnonzero((zeros["kind"] == "zero") & np.isfinite(zeros["error"])):
        z, swept = complex(zeros["z"][row]), {name: zeros["value"][row]} if name else {}
        matrix, order = _square(T(z, *args, **swept)), zeros["multiplicity"][row]
        moved = matrix if order == 1 else _square(T(z + zeros["error"][row], *args, **swept))
        for vector in _null_vectors(matrix, moved, max(order, 1)):
            rows.append(row)
            vectors.append(vector)
            residuals.append(np.linalg.norm(matrix @ vector))
    chosen = np.array(rows, dtype=int)
    return Eigenvalues(zeros["z"][chosen], np.array(vectors).T if rows else np.empty((0, 0)),
                       zeros["error"][chosen], zeros["multiplicity"][chosen], np.array(residuals),
                       chosen, result)
