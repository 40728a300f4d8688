"""Python functions, searched by their values."""
import cmath
import os
import random
import sys

import mpmath
import numpy as np
import pytest
from support import DATA, QZEROS, ROOT, call, qzeros as program

sys.path[:0] = [str(ROOT / "python"), str(ROOT / "bench")]
os.environ["QZEROS"] = str(QZEROS)
import qzeros  # noqa: E402
from costly_functions import PROBLEMS, search  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::qzeros.IncompleteWarning")
BOX = {"re": (-5, 5), "im": (-3, 3)}
SINES = [x + y * 1j * np.arccosh(2) for x in (-1.5 * np.pi, np.pi / 2) for y in (-1, 1)]


def orders(result):
    return result.zeros["multiplicity"] * np.where(result.zeros["kind"] == "pole", -1, 1)


def assert_roots(result, exact):
    """`exact` gives each root its order. Each lies within the error of its own row."""
    z, errors = result.zeros["z"], result.zeros["error"]
    assert len(z) == len(exact)
    for root, order in exact.items():
        near = abs(z - root) <= errors + 2.3e-16 * abs(root)
        assert np.sum(near & (orders(result) == order)) == 1, (root, result)


def simple(roots):
    return dict.fromkeys(roots, 1)


def polished(problem, starts):
    with mpmath.workdps(60):
        return simple(complex(mpmath.findroot(lambda w: problem.f(w, mpmath),
                                              (z, mpmath.mpc(z) + 1e-20), verify=False))
                      for z in starts)


@pytest.mark.parametrize("name, exact", {
    "linear": {0.3 + 0.4j: 1},
    "multiple": {1: 1, 1j: 2, -1: 3, -1j: -1},
    "tangent": {k * np.pi / 2: (-1)**k for k in range(7)},
    "twelve": simple(0.1 + 0.8 * j / 11 + 0.5j for j in range(12)),
    "zeta": simple(complex(mpmath.zetazero(n)) for n in (1, 2, 3)),
    "solitons": simple(31.7j - n * 1j for n in range(32)),
    "double": {0: 2},
    "thin": {5.235765405440142: 1},
    "noisy": simple(SINES),
    "exponential": 4, "combustion": 24, "many": 424, "graphene": 12}.items())
def test_the_table_within_its_budgets(name, exact):
    problem = PROBLEMS[name]
    result, points = search(problem)
    if isinstance(exact, int):
        count, exact = exact, polished(problem, result.zeros["z"][orders(result) == 1])
        assert len(exact) == count
    if name == "graphene":
        exact.update(dict.fromkeys([1j, -1j, 1j * 11.9**0.5, -1j * 11.9**0.5], -2))
    assert_roots(result, exact)
    assert result.regions["verdict"][0] == "agree"
    assert len(set(points)) == len(points) == result.evaluations <= problem.budget
    assert not np.any((result.zeros["grade"] == "cluster") & (abs(orders(result)) == 1))
    margin = 0.0101 * min(np.ptp(problem.re), np.ptp(problem.im))
    for part, (low, high) in ((np.real, problem.re), (np.imag, problem.im)):
        assert low - margin <= part(points).min() and part(points).max() <= high + margin


def test_seven_poles_are_found_if_named_and_else_the_stated_distance_is_true():
    problem = PROBLEMS["seven-poles"]
    zeros = list(polished(problem, [n + 10.0**(-2 * n) for n in range(1, 8)]))
    named, points = search(problem, poles=range(1, 8))
    assert_roots(named, {**simple(zeros), **dict.fromkeys(range(1, 8), -1)})
    assert len(points) <= problem.budget
    result, points = search(problem)
    least, seen = result.regions["least_pair"][0], len(result.zeros["z"]) // 2
    assert_roots(result, {**simple(zeros[:seen]), **dict.fromkeys(range(1, seen + 1), -1)})
    assert len(points) <= problem.budget and 10.0**(-2 * seen - 2) < least < 1e-9
    assert "closer than" in str(result)
    assert "closer than" not in str(qzeros.find_zeros(cmath.sin, poles=[], **BOX))


def test_what_is_not_analytic_or_all_noise_is_named():
    result, points = search(PROBLEMS["not-analytic"])
    assert "not analytic" in str(result) and len(points) <= 1000
    draw = random.Random(2).random
    with pytest.warns(qzeros.IncompleteWarning, match="noise"):
        assert qzeros.find_zeros(lambda z: draw() - 0.5 + draw() * 1j, **BOX).evaluations <= 1000


@pytest.mark.parametrize("noise", [None, 1e-3])
def test_noise_gives_errors_to_match(noise):
    draw = random.Random(3).uniform
    result = qzeros.find_zeros(lambda z: cmath.sin(z) * (1 + draw(-1e-3, 1e-3)) - 2, noise=noise,
                               **BOX)
    assert_roots(result, simple(SINES))
    assert result.zeros["error"].max() < 0.1


def test_a_limit_ends_the_search_with_true_zeros():
    problem = PROBLEMS["many"]
    result, points = search(problem, max_evaluations=9000)
    assert len(points) <= 9000 and result.regions["verdict"][0] == "failed"
    assert "9000" in str(result) and 0 < len(result.zeros["z"]) < 424
    assert_roots(result, polished(problem, result.zeros["z"]))


def test_derivatives_arguments_vectors_and_logarithms():
    calls = []

    def many(z, c):
        calls.append(len(z))
        return np.sin(z) - c

    plain = qzeros.find_zeros(many, args=(2,), vectorized=True, **BOX)
    assert len(calls) < plain.evaluations / 5
    sloped = qzeros.find_zeros(lambda z, c: cmath.sin(z) - c, df=lambda z, c: cmath.cos(z), args=2,
                               **BOX)
    huge = qzeros.find_zeros(lambda z: 5e3 + cmath.log(cmath.sin(z) - 2) + 2j * np.pi * int(z.real),
                             log=True, **BOX)
    for result in (plain, sloped, huge):
        assert_roots(result, simple(SINES))
    with pytest.raises(qzeros.InputError, match="shape"):
        qzeros.find_zeros(lambda z: 1, vectorized=True, **BOX)


def test_sweeps_follow_starts_and_search_regions():
    followed = qzeros.find_zeros(lambda z, k: z * z - cmath.exp(1j * k), start_points=[1.1],
                                 sweep={"k": [0, 3, 2 * np.pi]})
    assert followed.zeros["z"] == pytest.approx(np.exp(0.5j * followed.zeros["value"]), abs=1e-12)
    searched = qzeros.find_zeros(lambda z, k: z - k, disc=(0, 2), sweep={"k": [0.5, 1, 3]})
    assert searched.zeros["z"] == pytest.approx([0.5, 1])


def test_a_checkpoint_knows_its_arguments_and_a_result_is_shown_but_not_evaluated(capsys):
    def f(z, c):
        return z - c

    qzeros.find_zeros(f, args=(1,), output="out.h5", progress=True, **BOX)
    assert "values in" in capsys.readouterr().err
    with pytest.raises(qzeros.InputError, match="different job"):
        qzeros.find_zeros(f, args=(2,), output="out.h5", resume=True, **BOX)
    assert "agree" in program("show", "out.h5").stdout
    plot = call([QZEROS.with_name("qzeros-plot"), "portrait", "out.h5"], status=2)
    assert "cannot evaluate" in plot.stderr
    assert qzeros.load(DATA / "v3.h5").evaluations == 0


def test_a_delay_eigenproblem_whose_determinant_overflows():
    """T = -z + A + B·exp(-z) falls apart in a hidden basis, where Lambert's W solves it."""
    generator = np.random.default_rng(4)
    a, b = -np.linspace(0.5, 400, 200), generator.uniform(0.5, 1.5, 200)
    basis = np.linalg.qr(generator.normal(size=(200, 200)))[0]
    A, B = basis * a @ basis.T, basis * b @ basis.T

    def T(z):
        return A + B * cmath.exp(-z) - z * np.eye(200)

    assert np.linalg.slogdet(T(1j))[1] > 710
    exact = [complex(x + mpmath.lambertw(y * mpmath.exp(-x), k))
             for x, y in zip(a, b) for k in (-1, 0, 1)]
    found = qzeros.find_eigenvalues(T, disc=(0, 3), poles=[])
    inside = np.array([z for z in exact if abs(z) < 3])
    assert len(found.values) == len(inside) >= 10
    assert np.all(abs(inside[:, None] - found.values).min(axis=0) <= found.errors + 1e-13)
    for z, v, residual in zip(found.values, found.vectors.T, found.residuals):
        assert np.linalg.norm(T(z) @ v) == pytest.approx(residual, abs=1e-12) and residual < 1e-10
        assert np.linalg.norm(v) == pytest.approx(1)


def test_a_double_eigenvalue_has_the_vectors_that_exist():
    for corner, vectors in ((0, 2), (1, 1)):
        found = qzeros.find_eigenvalues(lambda z: [[z - 0.5, corner], [0, z - 0.5]], disc=(0, 1))
        assert list(found.multiplicities) == [2] * vectors
        assert np.linalg.matrix_rank(found.vectors) == vectors
    with pytest.raises(qzeros.InputError, match="square"):
        qzeros.find_eigenvalues(lambda z: [[z, 1]], disc=(0, 1))
