"""The linear algebra of one matrix, dense or sparse. Only a sparse one loads scipy."""

from __future__ import annotations

import importlib
import math
from functools import partial
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Array = NDArray[Any]
Solve = Callable[[Array], Array]

EPSILON = float(np.finfo(float).eps)
_MOST_SCALINGS = 20
_MOST_POWER = 400  # Of 2. A long chain of unequal couplings would leave the range of doubles.
# A step gains the square of the ratio of two singular values, of which one is near rounding.
_INVERSE_STEPS = 3


def _scipy(name: str = "") -> Any:
    return importlib.import_module("scipy.sparse" + name)


def is_sparse(matrix: Any) -> bool:
    return hasattr(matrix, "tocsc")


def square(matrix: Any) -> Any:
    """Complex, and in compressed columns if it is sparse."""
    if is_sparse(matrix):
        # A copy, since the caller may fill the same matrix again for the next z.
        matrix = _scipy().csc_matrix(matrix, dtype=complex, copy=True)
        matrix.sum_duplicates()
    else:
        matrix = np.array(matrix.toarray() if hasattr(matrix, "toarray") else matrix, dtype=complex)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.shape[0] == 0:
        raise InputError(f"T must give a square matrix, and not one of the shape {matrix.shape}")
    return matrix


def is_finite(matrix: Any) -> bool:
    return bool(np.isfinite(matrix.data if is_sparse(matrix) else matrix).all())


def unit_free_columns(sizes: Any) -> Array:
    """Powers of 2 that bring the logarithms of all entries closest to 0 (Curtis and Reid).

    Sums alone leave the coupling of a triangular matrix as small as its units make it."""
    n = sizes.shape[0]
    i, j = sizes.nonzero()
    logs = np.log2(np.asarray(sizes[i, j]).ravel())
    ends = np.concatenate([i, n + j])
    degrees = np.bincount(ends, minlength=2 * n) + 1e-9  # Rows and columns share one free factor.
    pattern = (sizes != 0).astype(float)
    if is_sparse(sizes):
        graph = (_scipy().bmat([[None, pattern], [pattern.T, None]])
                 + _scipy().diags(degrees)).tocsc()
    else:
        graph = np.block([[0 * pattern, pattern], [pattern.T, 0 * pattern]]) + np.diag(degrees)
    powers = _solvers(graph)[0](-np.bincount(ends, np.tile(logs, 2), 2 * n))[n:]
    return np.asarray(np.exp2(np.round(powers)) if abs(powers).max() < _MOST_POWER else np.ones(n))


def equilibrate(sizes: Any, columns: Optional[Array] = None) -> tuple[Array, Array]:
    """Powers of 2 for the rows and the columns, which bring their sums near 1 (Sinkhorn)."""
    def inverse(sums: Array) -> Array:
        return np.ldexp(1.0, np.clip(-np.frexp(sums)[1], -1000, 1000))

    if columns is None:
        columns = np.ones(sizes.shape[0])
    sums = sizes @ columns
    for _ in range(_MOST_SCALINGS):
        rows = inverse(sums)
        columns = inverse(sizes.T @ rows)
        sums = sizes @ columns
        if (rows * sums)[sums > 0].min(initial=1) > 1 / 8 and (rows * sums).max() < 4:
            break
    return rows, columns


def scaled(matrix: Any, rows: Array, columns: Array) -> Any:
    if not is_sparse(matrix):
        return rows[:, None] * matrix * columns
    data = matrix.data * rows[matrix.indices] * np.repeat(columns, np.diff(matrix.indptr))
    return _scipy().csc_matrix((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def _sparse_factors(matrix: Any) -> Any:
    try:
        return _scipy(".linalg").splu(matrix)
    except RuntimeError as error:
        if "singular" in str(error):
            raise np.linalg.LinAlgError(str(error)) from None
        raise


def _swaps(order: Array) -> int:
    """That make up a permutation: its length, less its cycles."""
    count = len(order)
    graph = _scipy().csr_matrix((np.ones(count), order, np.arange(count + 1)), shape=(count, count))
    return count - int(_scipy(".csgraph").connected_components(graph, connection="strong")[0])


def log_determinant(matrix: Any) -> complex:
    if not is_finite(matrix):
        return complex(math.nan, math.nan)
    rows, columns = equilibrate(abs(matrix))
    matrix = scaled(matrix, rows, columns)
    twos = int(np.log2(rows).sum() + np.log2(columns).sum())
    if not is_sparse(matrix):
        sign, size = np.linalg.slogdet(matrix)
        return complex(size - twos * math.log(2), np.angle(sign))
    try:
        factors = _sparse_factors(matrix)
    except np.linalg.LinAlgError:
        return complex(-math.inf, 0)
    pivots = factors.U.diagonal()
    sign = np.prod(pivots / abs(pivots)) * (-1) ** _swaps(factors.perm_r[factors.perm_c])
    return complex(np.log(abs(pivots)).sum() - twos * math.log(2), np.angle(sign))


def _solvers(matrix: Any) -> tuple[Solve, Solve]:
    """For the matrix, and for its adjoint."""
    if is_sparse(matrix):
        factors = _sparse_factors(matrix)
        return factors.solve, partial(factors.solve, trans="H")
    return lambda b: np.linalg.solve(matrix, b), lambda b: np.linalg.solve(matrix.conj().T, b)


def _iterate(right: Solve, left: Solve, start: Array) -> tuple[Array, Array]:
    for _ in range(_INVERSE_STEPS):
        other = np.linalg.qr(left(start))[0]
        start = np.linalg.qr(right(other))[0]
    return start, other


def least_singular_spaces(matrix: Any, count: int) -> tuple[Array, Array]:
    """Orthonormal bases of the right and the left space of the `count` least singular values of an
    equilibrated matrix A, by inverse iteration."""
    n = matrix.shape[0]
    start = np.random.default_rng(0).standard_normal((n, 2 * count)).view(complex)
    if count == 1:
        try:
            with np.errstate(all="ignore"):
                spaces = _iterate(*_solvers(matrix), start)
            if np.isfinite(spaces).all():
                return spaces
        except np.linalg.LinAlgError:
            pass
    # A may be exactly singular, or one of its singular values so small that it drowns the others.
    # The inverse of [s, A; A*, -s] has (s² + AA*)⁻¹ and (s² + A*A)⁻¹ in its corners, but for
    # factors, and these treat all singular values below s alike.
    shift = 16 * EPSILON * (_scipy().identity(n) if is_sparse(matrix) else np.eye(n))
    blocks = [[shift, matrix], [matrix.conj().T, -shift]]
    solve = _solvers(_scipy().bmat(blocks, "csc") if is_sparse(matrix) else np.block(blocks))[0]
    right, left, zero = start, start, np.zeros_like(start)
    for _ in range(_INVERSE_STEPS):
        both = solve(np.block([[left, zero], [zero, right]]))
        left, right = np.linalg.qr(both[:n, :count])[0], np.linalg.qr(both[n:, count:])[0]
    return right, left
