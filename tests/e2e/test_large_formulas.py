"""Formulas whose values cancel, overflow or cost much, and boxes that dwarf their roots."""
import math
import sys

import mpmath as mp
import numpy
import pytest
from support import ROOT, find, position, qzeros, rows
from test_formulas import check, in_box, order
from test_q_world import formula_one
from test_special import compare

sys.path.append(str(ROOT / "bench"))
from formula_rows import (LARGE_ROWS, LONG_COEFFICIENTS, expanded, mandelbrot,  # noqa: E402
                          product, tridiagonal)


def run_row(name, *more, **options):
    return find(*f"--function={LARGE_ROWS[name]}".split(), *more, **options)


def check_within_errors(found, exact):
    """`exact` lists each zero as often as it counts."""
    assert sum(order(row) for row in found) == len(exact)
    for row in found:
        near = [z for z in exact if abs(mp.mpc(position(row)) - z) <= float(row["error"])]
        assert len(near) == order(row), row


def check_by_newton(found, count, f, slope=None):
    """A step in many digits from each row stays within its error, and no two rows meet."""
    zeros = [position(row) for row in found]
    assert len(zeros) == count and all(order(row) == 1 for row in found)
    assert all(abs(x - y) > 1e-9 for i, x in enumerate(zeros) for y in zeros[:i])
    for row, z in zip(found, map(mp.mpc, zeros)):
        value, h = f(z), mp.mpf("1e-20")
        step = value / (slope(z) if slope else (f(z + h) - value) / h)
        assert abs(step) <= float(row["error"]) < 2e-14 * abs(z)


@pytest.mark.parametrize("formula, size, zeros", [
    ("z^2+1", "1e70", [1j, -1j]), ("z^2+1", "1e99", [1j, -1j]), ("z^2-2*z+1", "1e70", [1, 1]),
    ("z^3-8e-150", "1", [2e-50 * mp.expjpi(mp.mpf(2 * n) / 3) for n in range(3)]),
    ("z^2+1e-300", "1", [1e-150j, -1e-150j]), ("1-cos(z)", "1", [0, 0])])
def test_zeros_that_are_close_against_their_box(formula, size, zeros):
    found = in_box(formula, f"-{size}:{size}", f"-{size}:{size}")
    assert len(found) == len(set(zeros))
    for z in zeros:
        row = min(found, key=lambda one: abs(position(one) - z))
        assert abs(position(row) - z) <= 1e-15 * abs(z) and order(row) == zeros.count(z)


@pytest.mark.parametrize("a, n", [("3", 1), ("3", 2), ("3", 3), ("30", 2), ("7.5", 4)])
def test_the_real_poles_of_the_companion_are_simple(a, n):
    found = in_box(f"sharpzetaminus({a},2,z)", f"{-n - 0.01}:{-n + 0.02}", "-0.01:0.01")
    with mp.workdps(120):
        near, nearer = (formula_one(a, "2", mp.mpf(10)**-p - n, -1) for p in (20, 21))
    assert abs(nearer / near - 10) < 1e-9
    check(found, {-n: -1}, 1e-14)


def test_the_companion_has_no_zero_on_its_pole():
    job = ("--function", "sharpzetaminus(3,2,z)", "--re=-2.4:-1.5", "--im=-0.5:0.5")
    for more in ((), ("--prove",)):
        check(find(*job, *more), {-2: -1}, 1e-14)


@pytest.mark.parametrize("size", [30, 60])
def test_a_tridiagonal_determinant(size):
    with mp.workdps(40):
        check_within_errors(run_row(f"det of {size} rows"),
                            [2 - 2 * mp.cospi(mp.mpf(j + 1) / (size + 1)) for j in range(size)])


def test_a_determinant_that_is_no_polynomial():
    with mp.workdps(40):
        levels = [2 - 2 * mp.cospi(mp.mpf(j + 1) / 31) for j in range(30)]
        check_within_errors(run_row("det of 30 rows with a delay"),
                            [c + mp.lambertw(mp.exp(-c)) for c in levels])


@pytest.mark.parametrize("size", [12, 34])
def test_a_dense_determinant_with_pivots(size):
    matrix = numpy.random.default_rng(size).integers(-9, 10, (size, size))
    text = ",".join("[" + ",".join(f"{x}-z" if i == j else str(x) for j, x in enumerate(row)) + "]"
                    for i, row in enumerate(matrix))
    # The eigenvalues of a random matrix are well conditioned.
    check(in_box(f"det([{text}])", "-60:60", "-60:60"),
          dict.fromkeys(numpy.linalg.eigvals(matrix), 1), 1e-11)


def test_a_ring_has_double_eigenvalues_and_one_at_0():
    size = 36
    entries = {0: "2-z", 1: "-1", size - 1: "-1"}
    text = ",".join("[" + ",".join(entries.get(abs(i - j), "0") for j in range(size)) + "]"
                    for i in range(size))
    with mp.workdps(40):
        check_within_errors(in_box(f"det([{text}])", "0:4", "-1:1"),
                            [2 - 2 * mp.cospi(mp.mpf(2 * j) / size) for j in range(size)])


def test_a_determinant_beyond_the_range_of_doubles():
    found = in_box(tridiagonal(12, "1e30*sin(z)").replace("-1", "-1e30"), "0:1", "-0.5:0.5")
    with mp.workdps(40):
        sines = [2 * mp.cospi(mp.mpf(j + 1) / 13) for j in range(12)]
        check_within_errors(found, [mp.asin(x) for x in sines if 0 < x < mp.sin(1)])


@pytest.mark.parametrize("name, coefficients", [
    ("Mandelbrot 127", mandelbrot(7)), ("Mandelbrot 255", mandelbrot(8)),
    ("70 digits", LONG_COEFFICIENTS)])
def test_an_expanded_polynomial(name, coefficients):
    found = find("--function", LARGE_ROWS[name].split()[0], "--disc=0,1000")
    inside = [position(row) for row in found if abs(position(row)) < 2.1]
    assert sorted(map(position, run_row(name)), key=lambda z: (z.real, z.imag)) == sorted(
        inside, key=lambda z: (z.real, z.imag))
    with mp.workdps(160):
        check_by_newton(found, len(coefficients) - 1, lambda z: mp.polyval(coefficients[::-1], z))


def test_multiple_and_close_zeros_of_an_expanded_polynomial():
    zeros = [*range(2, 30), 7, 7, 13, mp.fraction(10**13 + 1, 10**12)]
    coefficients = [-10**13 - 1, 10**12]
    for z in zeros[:-1]:
        coefficients = product(coefficients, [-z, 1])
    with mp.workdps(40):
        check_within_errors(in_box(expanded(coefficients), "0:30", "-1:1"),
                            list(map(mp.mpf, zeros)))


def test_close_zeros_of_a_polynomial_are_a_cluster_that_digits_split():
    formula = expanded(product(mandelbrot(5), [10**40 - 1, -2 * 10**40, 10**40]))
    job = ("--function", formula, "--re=0.7:1.5", "--im=-0.2:0.2")
    (row,) = find(*job)
    assert (row["grade"], order(row)) == ("cluster", 2) and abs(position(row) - 1) < 1e-11
    assert sorted(row["re"] for row in find(*job, "--digits", 22, "--certify")) == [
        "0." + "9" * 20 + "00", "1." + "0" * 19 + "100"]


def test_a_leading_term_that_cancels():
    formula = expanded(mandelbrot(6)) + "+0.1*z^70-z^70/10"
    assert len(in_box(formula, "-2.1:1", "-2:2")) == 63


def test_the_modes_of_a_fibre_of_high_order():
    def f(z):
        w = mp.sqrt(mp.mpf("196.35")**2 - z**2)
        return (mp.besselj(150, z) / (z * mp.besselj(149, z))
                + mp.besselk(150, w) / (w * mp.besselk(149, w)))

    found = run_row("fibre")
    with mp.workdps(40):
        check_by_newton([row for row in found if order(row) > 0], 7, f)
        check_by_newton([{**row, "kind": "zero"} for row in found if order(row) < 0], 7,
                        lambda z: mp.besselj(149, z))


@pytest.mark.parametrize("name", ["besselj", "besseli", "bessely", "besselk", "hankel1", "hankel2"])
@pytest.mark.parametrize("nu", ["0", "0.5", "2.3", "-3", "40.75", "400"])
def test_bessel_values_in_doubles_are_within_their_errors(name, nu):
    # mpmath adds J and Y, which cancel in Hankel's functions.
    compare(f"{name}({nu},z)", mp.workdps(70)(lambda z: getattr(mp, name)(mp.mpf(nu), z)),
            [0.125, 0.25j, 1 - 2j, -3 + 0.5j, -7 - 9j, -5, 39.5, 40j, 410 + 3j])


def test_a_function_that_grows_by_many_powers_of_ten_across_a_cell():
    found = in_box("rgamma(z)-rgamma(300)", "250:350", "-10:10")
    with mp.workdps(40):
        check_within_errors(found, [
            mp.findroot(lambda z, n=n: mp.loggamma(z) - mp.loggamma(300) - 2j * mp.pi * n, 300)
            for n in range(-9, 10)])
    found = in_box("gammaupper(200,z)*rgamma(200)-0.5", "150:250", "-5:5")
    with mp.workdps(40):
        check_by_newton(found, 1, lambda z: mp.gammainc(200, z, regularized=True) - 0.5)


def test_the_zeros_of_the_derivative_of_sharpzeta():
    found = sorted(run_row("sharpzeta'"), key=lambda row: position(row).imag)
    assert len(found) == 13
    with mp.workdps(120):
        for row in found[::6]:
            h = mp.mpf("1e-15")
            left, middle, right = (formula_one("750", "2", position(row) + n * h, 1)
                                   for n in (-1, 0, 1))
            assert abs((right - left) / (right - 2 * middle + left) * h / 2) < float(row["error"])


def test_sharpzeta_beyond_the_range_of_doubles():
    box = ("--re=0:30", "--im=1000:1003")
    strip = find("--a", "1e6", *box, output="strip.h5")
    assert strip
    check(find("--function", "sharpzeta(1e6,2,z)", *box),
          {position(row): 1 for row in strip}, 1e-11)


def test_the_derivative_of_sharpzeta_just_below_its_poles():
    job = ("--function", "sharpzeta'(30,2,z)", "--re=7.5:7.9", "--im=9.4:9.69")
    assert find(*job) == []


def test_a_costly_zero_from_a_start_is_the_certified_one():
    (row,) = run_row("sharpzetaminus from a start")
    (exact,) = run_row("sharpzetaminus from a start", "--digits", 18)
    assert row["grade"] == "very good" and abs(position(row) - 14.1347j) < 1e-4
    with mp.workdps(30):
        assert abs(mp.mpc(exact["re"], exact["im"]) - position(row)) < float(row["error"])


@pytest.mark.parametrize("job, zeros, place", [
    (LARGE_ROWS["a zero on a sector's edge"], [1, 1j], "1+0i"),
    ("z^4-1 --disc=0,1 --angles=-0.3:1 --prove", [1], "1+0i"),
    ("sin(z) --re=0:1 --im=-1:1 --prove", [0], "0+0i")])
def test_a_zero_on_the_edge_ends_the_proof(job, zeros, place):
    done = qzeros("run", "--function", *job.split(), "-o", "out.h5", status=3)
    assert f"clear of zeros and poles near {place}" in done.stdout
    check(rows("out.h5"), dict.fromkeys(zeros, 1), math.ulp(4))
