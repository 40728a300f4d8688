"""Nonlinear eigenvalue problems: badly scaled, defective, sparse, and those of NLEVP."""
import os
import sys
import warnings

import numpy as np
import pytest
import scipy.sparse as sp
from nlevp import PROBLEMS, band
from support import QZEROS, ROOT, call

sys.path[:0] = [str(ROOT / "python")]
os.environ["QZEROS"] = str(QZEROS)
import qzeros  # noqa: E402
from qzeros import matrices  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
LONG = "QZEROS_LARGE_MATRICES" in os.environ
FORMS = pytest.mark.parametrize("form", [np.array, sp.csr_matrix])


def sine(n, k):
    return np.sin(np.pi * k * np.arange(1, n + 1) / (n + 1))


def assert_parallel(x, y):
    x, y = x / np.linalg.norm(x), y / np.linalg.norm(y)
    assert np.linalg.norm(x - y * np.vdot(y, x)) < 1e-9


@FORMS
def test_boundary_conditions_by_a_penalty(form):
    matrix = band(40, -1, 2)
    matrix[0, 0] = matrix[-1, -1] = 1e20
    found = qzeros.find_eigenvalues(lambda z: form(matrix - z * np.eye(40)), (0, 0.2), (-0.1, 0.1))
    assert len(found.values) == 5 and found.backward_errors.max() < 1e-12
    for k, j in enumerate(np.argsort(found.values.real), 1):
        assert found.values[j] == pytest.approx(2 - 2 * np.cos(np.pi * k / 39), abs=1e-13)
        for vectors in (found.vectors, found.left_vectors):
            assert_parallel(vectors[:, j], np.pad(sine(38, k), 1))


@FORMS
def test_a_piezoelectric_rod_in_si_units(form):
    L = band(20, -1, 2) * 21**2
    found = qzeros.find_eigenvalues(
        lambda z: form(np.block([[1e11 * L - 7500 * z * z * np.eye(20), 15 * L],
                                 [15 * L, -1e-8 * L]])), (1e3, 4e4), (-1e3, 1e3))
    assert len(found.values) == 3 and found.backward_errors.max() < 1e-12
    for k, j in enumerate(np.argsort(found.values.real), 1):
        exact = 42 * np.sin(np.pi * k / 42) * np.sqrt((1e11 + 15**2 / 1e-8) / 7500)
        assert found.values[j] == pytest.approx(exact, rel=1e-12)
        for v in (found.vectors[:, j], found.left_vectors[:, j]):
            assert_parallel(v[:20], sine(20, k))
            assert v[20:] / 1.5e9 == pytest.approx(v[:20], abs=1e-9 * abs(v[:20]).max())


@FORMS
@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("ones, count", [((1, 0), 2), ((1, 1), 1), ((0, 0), 3), (None, 1)])
def test_jordan_blocks_in_any_units(form, mixed, ones, count):
    warnings.filterwarnings("ignore", ".*has 3 vectors if some tiny entries")
    jordan = np.diag(ones, 1) + 0.5 * np.eye(3) if ones else [[.5, 1, 0], [0, .5, 0], [0, 0, 3]]
    mix = np.random.default_rng(1).normal(size=(3, 3)) if mixed else np.eye(3)
    matrix, units = mix @ jordan @ np.linalg.inv(mix), np.array([[1e-12], [1], [1e12]])
    found = qzeros.find_eigenvalues(lambda z: form(units * (matrix - z * np.eye(3))), disc=(0, 1))
    assert len(found.values) == count == np.linalg.matrix_rank(found.vectors)
    assert abs(matrix @ found.vectors - 0.5 * found.vectors).max() < 1e-7
    left = found.left_vectors.conj() * units
    assert np.all(abs(matrix.T @ left - 0.5 * left) < 1e-7 * abs(left).max(axis=0))


def test_a_large_backward_error_warns():
    """In this noise two eigenvalues pass for a double one, which lies between them."""
    with pytest.warns(UserWarning, match="large backward errors"):
        found = qzeros.find_eigenvalues(lambda z: np.diag([z - 1, z - 1.0001, 1]), disc=(1, 1),
                                        noise=1e-3)
    assert found.backward_errors.max() > 1e-8


def test_the_sparse_determinant_has_the_right_sign():
    for seed in range(20):
        dense = np.random.default_rng(seed).normal(size=(9, 18)).view(complex)
        dense[abs(dense) < 0.8] = 0
        value = np.exp(matrices.log_determinant(matrices.square(sp.coo_matrix(dense))))
        assert value == pytest.approx(np.linalg.det(dense), rel=1e-11)


def test_a_sparse_matrix_stays_sparse():
    done = call([sys.executable, "-B", ROOT / "bench/sparse_matrix.py", 2 if LONG else 0.1],
                env={**os.environ, "PYTHONPATH": str(ROOT / "python")})
    assert float(done.stdout.split(" MB")[0].split()[-1]) < 500


@pytest.mark.parametrize("T", PROBLEMS)
def test_nlevp(T):
    centre, radius, count = PROBLEMS[T]
    if T.__name__ in ("hadeler", "clamped_beam_1d") and not LONG:
        pytest.skip("it takes some seconds; set QZEROS_LARGE_MATRICES")
    found = qzeros.find_eigenvalues(T, disc=(centre, radius))
    assert found.result.zeros["multiplicity"][np.unique(found.rows)].sum() == count
    assert found.backward_errors.max() < 1e-12
    for z, v, w in zip(found.values, found.vectors.T, found.left_vectors.T):
        matrix = np.array(T(z))
        assert np.linalg.norm([matrix @ v, w.conj() @ matrix]) < 1e-12 * np.linalg.norm(matrix)


@FORMS
@pytest.mark.parametrize("units", [(1, 1, 1), (1e9, 1, 1e-9), (1e-14, 1e14, 1)])
def test_the_vectors_of_a_reducible_matrix_do_not_depend_on_its_units(form, units):
    K, M = np.array([[0, 0, -2], [-1, 1, 0], [1, 0, 1]]), np.array([[0, 0, -1], [-1, 1, 0],
                                                                    [1, 0, 0]])
    found = qzeros.find_eigenvalues(lambda z: form((K - z * M) * units), disc=(0.8, 0.7))
    assert len(found.values) == 2
    assert abs(found.left_vectors[0] - found.left_vectors[2]).max() < 1e-9


def test_a_coupling_that_may_be_a_rounding_error_is_named():
    with pytest.warns(UserWarning, match="only 1 if they are small by their units"):
        qzeros.find_eigenvalues(lambda z: np.array([[1 - z, 1], [0, 1 - z]]) * [1e15, 1],
                                disc=(0, 3))
