"""Python functions on which a search by values can lose zeros, or claim too small an error."""
import cmath
import math
import shutil
import sys
import warnings
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy import integrate, optimize, signal, special
from support import DATA, find, position, rows
from test_callables import assert_roots, qzeros, simple

pytestmark = pytest.mark.filterwarnings("error::qzeros.IncompleteWarning")
RIGHT_HALF = {"disc": (0, 1000), "angles": (-np.pi / 2, np.pi / 2)}
TURN = 2j * np.pi


def square(half):
    return {"re": (-half, half), "im": (-half, half)}


def unity(n, radius=1):
    return [radius * cmath.exp(TURN * j / n) for j in range(n)]


def unstable(delay):
    return simple(complex(special.lambertw(-delay, n)) / delay for n in (-1, 0))


def assert_near(result, exact, most_error=1e-9):
    """For roots that are themselves known only to a few roundings."""
    z, errors = result.zeros["z"], result.zeros["error"]
    orders = result.zeros["multiplicity"] * np.where(result.zeros["kind"] == "pole", -1, 1)
    assert len(z) == len(exact) and np.all(errors < most_error ** (1 / abs(orders))), result
    for root, order in exact.items():
        near = abs(z - root) <= errors + 2e-15 * abs(root)
        assert np.sum(near & (orders == order)) == 1, (root, result)


def flagged(f, **options):
    with pytest.warns(qzeros.IncompleteWarning):
        result = qzeros.find_zeros(f, **options)
    assert result.regions["verdict"][0] != "agree"
    return result


@pytest.mark.parametrize("f, options, exact", [
    (lambda z: cmath.exp(z) - 1, {"re": (0, 1), "im": (0, 20)}, simple(TURN * n for n in range(4))),
    (lambda z: z**3 - 1, {"re": (1, 2), "im": (0, 20)}, {1: 1}),
    (lambda z: cmath.exp(z) - 1, {"re": (-200, 1), "im": (-10, 10)}, simple([0, TURN, -TURN])),
    (lambda z: cmath.exp(z) - 1, {"re": (-400, -380), "im": (-10, 10)}, {}),
    (lambda z: cmath.exp(-z * z) - 0.5, {"re": (-50, 50), "im": (-1, 1)},
     simple([0.8325546111576977, -0.8325546111576977])),
    (lambda z: z + cmath.exp(-3.813 * z), RIGHT_HALF, unstable(3.813)),
    (lambda z: z + cmath.exp(-1.964 * z), {**RIGHT_HALF, "poles": []}, unstable(1.964)),
    (lambda z: 1 - z**-20, square(2), {**simple(unity(20)), 0: -20}),
    (lambda z: 1 - z**-40, {"disc": (0, 1.2)}, {**simple(unity(40)), 0: -40}),
    (lambda z: (z**8 - 0.02**8) / (z**8 - 0.01**8), square(1),
     {**simple(unity(8, 0.02)), **dict.fromkeys(unity(8, 0.01), -1)}),
    (lambda z: (1 - cmath.cos(z)) / z**2, {"re": (0, 7), "im": (0, 1)}, {2 * np.pi: 2}),
], ids=["corner", "other corner", "flat", "all flat", "bump", "delay", "delay without poles",
        "comb", "comb that overflows", "rings", "0/0 at a corner"])
def test_roots_that_hide(f, options, exact):
    assert_near(qzeros.find_zeros(f, **options), exact)


def polynomial_roots(coefficients):
    with mpmath.workdps(40):
        exact = [mpmath.mpf(c) for c in coefficients]
        return [complex(mpmath.findroot(lambda w: mpmath.polyval(exact, w),
                                        (z, mpmath.mpc(z) + 1e-20), verify=False))
                for z in np.roots(coefficients)]


def test_a_filter_with_zeros_on_the_rim():
    taps = signal.remez(91, [0, 0.2, 0.25, 0.5], [1, 0])
    inside = [z for z in polynomial_roots(taps) if abs(z) < 1 + 1e-14]
    assert len(inside) == 70
    assert_near(qzeros.find_zeros(lambda z: np.polyval(taps, z), disc=(0, 1)), simple(inside))


def test_a_filter_of_high_degree_is_no_essential_singularity():
    taps = signal.firwin(151, 0.31)
    with np.errstate(all="ignore"):
        result = qzeros.find_zeros(lambda z: np.polyval(taps[::-1], 1 / z), **square(2))
    inside = [z for z in polynomial_roots(taps) if max(abs(z.real), abs(z.imag)) < 2]
    assert_near(result, {**simple(inside), 0: -150}, 1e-7)


def test_the_summary_is_true_of_a_ring_that_is_missed_and_a_finer_resolution_finds_it():
    def f(z):
        return ((z - 0.1)**24 - 0.02**24) / ((z - 0.1)**24 - 0.015**24)

    coarse = qzeros.find_zeros(f, **square(1))
    text = "\n".join(coarse.summary())
    assert len(coarse) == 0 and "Re -1:1, Im -1:1" in text
    assert 0.04 < float(text.split("that is less than ")[1].split()[0]) < 1
    assert len(qzeros.find_zeros(f, resolution=0.01, **square(1))) == 24


@pytest.mark.parametrize("gap", [None, 0.03, 2])
def test_the_resolution_is_the_largest_gap_on_the_edge(gap):
    points = []
    result = qzeros.find_zeros(lambda z: points.append(z) or 1, (0, 30), (0, 1), resolution=gap)
    stated = float(str(result).split("these are up to ")[1].split()[0])
    assert gap is None or gap <= stated <= 1.1 * gap
    for side in (0, 1):
        places = sorted([0, 30, *(z.real for z in points if z.imag == side)])
        assert np.diff(places).max() <= (gap or stated)


def wilkinson(z, coefficients=np.poly(range(1, 13))):
    return np.polyval(coefficients, z)


@pytest.mark.parametrize("f, start, options, root, most_error", [
    (lambda z: (1e8 + z * z) - 1e8 - 2, 1.4, {}, 2**0.5, 1e-6),
    (wilkinson, 4.05, {"df": lambda z: wilkinson(z, np.polyder(np.poly(range(1, 13))))}, 4, 1e-8),
    (lambda z: z - 1 + 1e-4 * cmath.sin(3 * z), 1.1, {"noise": 1e-3}, 1, 1e-2),
    (lambda z: z - 1 + 1e-4 * cmath.sin(3 * z), 1.1, {"absolute_noise": 1e-4}, 1, 1e-3),
    (cmath.sin, 1e6, {}, 318310 * np.pi, 1e-8),
    (lambda z: z * z + 1, 0.5 + 0.1j, {}, 1j, 1e-14),
    (lambda z: z * z - 4e40, 1e20, {}, 2e20, 1e6),
    (lambda z: z * z - 4e-40, 1e-20, {}, 2e-20, 1e-34),
    (cmath.tan, 0, {}, 0, 1e-15)])
def test_a_start_is_cheap_and_its_error_is_true(f, start, options, root, most_error):
    points = []
    result = qzeros.find_zeros(lambda z: points.append(z) or f(z), start_points=[start], **options)
    assert_near(result, {root: 1}, most_error)
    assert result.evaluations == len(points) < 100
    assert len(result.integrations_of(0)["z"]) >= 2


def test_starts_at_a_multiple_zero_beside_a_pole_and_with_no_zero():
    assert_near(qzeros.find_zeros(lambda z: (z - 1)**3 * cmath.exp(z), start_points=[1.1]), {1: 3})
    beside = qzeros.find_zeros(lambda z: (z - 1)**2 / (z - 1 - 1e-9), start_points=[1.1])
    assert_near(beside, {1: 2})
    with pytest.warns(qzeros.IncompleteWarning):
        assert qzeros.find_zeros(cmath.exp, start_points=[1]).evaluations < 100


def test_the_values_of_a_start_are_saved():
    points = []

    def f(z):
        if len(points) == 20 and not Path("stopped").exists():
            Path("stopped").touch()
            raise KeyError
        points.append(z)
        return cmath.cos(z)

    with pytest.raises(KeyError):
        qzeros.find_zeros(f, start_points=[1], output="out.h5")
    result = qzeros.find_zeros(f, start_points=[1], output="out.h5", resume=True)
    assert len(points) == result.evaluations > 20
    assert_near(result, {np.pi / 2: 1})


def test_a_followed_zero_has_a_true_error_and_its_values_are_counted():
    points = []
    result = qzeros.find_zeros(lambda z, k: points.append(z) or (1e8 + z * z) - 1e8 - k,
                               start_points=[1.4], sweep={"k": [2, 3, 5, 7]})
    assert_near(result, simple(np.sqrt([2, 3, 5, 7])), 1e-6)
    assert result.evaluations == len(points)


def test_a_solvers_error_is_absolute():
    def shot(z):
        return integrate.solve_ivp(lambda t, y: [y[1], -z * y[0]], (0, np.pi), [0j, 1], rtol=1e-4,
                                   atol=1e-4).y[0, -1]

    assert_near(qzeros.find_zeros(shot, (8.5, 9.5), (-0.5, 0.5), absolute_noise=1e-3), {9: 1}, 0.1)
    assert_near(qzeros.find_zeros(shot, (8.5, 9.5), (-0.5, 0.5), absolute_noise=1e-4), {9: 1}, 0.01)


def test_an_integral_whose_error_jumps_is_taken_as_noise():
    def transform(z):
        """The integral of e^(zt) over -1:1, with a kink that makes quad choose its steps."""
        parts = [integrate.quad(lambda t: part(cmath.exp(z * t) * abs(t - 0.3)**0.5), -1, 1)[0]
                 for part in (np.real, np.imag)]
        return complex(*parts)

    result = qzeros.find_zeros(transform, (-3, 3), (1, 8), poles=[])
    exact = [complex(mpmath.findroot(lambda w: mpmath.quad(
        lambda t: mpmath.exp(w * t) * abs(t - 0.3)**0.5, [-1, 0.3, 1]), z)) for z in result.roots]
    assert_near(result, simple(exact), 1e-4)
    assert len(exact) == 2 and result.evaluations < 2000


def test_a_named_pole_has_a_true_error_and_a_contradiction_never_agrees():
    def f(z):
        return (z - 2) / cmath.sin(z)

    box = {"re": (1, 4), "im": (-1, 1)}
    assert_near(qzeros.find_zeros(f, poles=[3.1416], noise=1e-5, **box), {2: 1, np.pi: -1}, 1e-2)
    for poles in ([], [3.1416]):
        assert "not among those that were named" in str(flagged(f, poles=poles, **box))
    rough = flagged(lambda z: f(z) * (1 + 1e-4 * math.sin(1e9 * abs(z))), noise=1e-8, **box)
    assert "noisier than was stated" in str(rough)


def test_a_checkpoint_sees_a_number_beside_a_lambda():
    def search(number):
        return qzeros.find_zeros(lambda z, model: model["g"](z) - model["c"], disc=(0, 3),
                                 args=({"g": lambda z: z, "c": number},), output="out.h5",
                                 resume=True)

    assert_roots(search(1), {1: 1})
    assert_roots(search(1), {1: 1})
    with pytest.raises(qzeros.InputError, match="different job"):
        search(2)


def resonator(z):
    return (2 * special.jvp(3, 2 * z) * special.hankel1(3, z)
            - special.jv(3, 2 * z) * special.h1vp(3, z))


def test_a_cut_is_cheap_if_declared_and_is_else_named():
    declared = qzeros.find_zeros(resonator, annulus=(0, 0.2, 6), cuts=[(0, -np.inf)])
    assert len(declared) == 6 and declared.evaluations < 2000
    for root in (2.38404705365729 - 0.121695914982227j, -2.27675161586612 - 1.58343753142608j):
        assert abs(declared.roots - root).min() < 1e-13
    undeclared = flagged(resonator, annulus=(0, 0.2, 6))
    assert "cuts=[(p, q)]" in str(undeclared) and undeclared.evaluations < 6000


@pytest.mark.parametrize("re", [(1, 1.6), (0.5, 1.6)])
def test_a_slab_waveguide_beside_its_branch_point(re):
    def even_modes(z):
        inside = cmath.sqrt(2.25 - z * z)
        return inside * cmath.sin(8 * inside) - cmath.sqrt(z * z - 1) * cmath.cos(8 * inside)

    grid = np.linspace(1.0001, 1.4999, 500)
    signs = np.sign([even_modes(x).real for x in grid])
    exact = [optimize.brentq(lambda x: even_modes(x).real, grid[i], grid[i + 1], xtol=1e-16)
             for i in np.flatnonzero(np.diff(signs))]
    result = qzeros.find_zeros(even_modes, re, (-0.1, 0.1), cuts=[(-1, 1)])
    assert len(exact) == 3 and "round each end" in str(result)
    assert_near(result, simple(exact))


def test_a_zero_on_a_cut_is_found_from_its_side():
    for sign in (1, -1):
        result = qzeros.find_zeros(lambda z: cmath.sqrt(z) - sign * 2j, (-6, -1), (-1, 1),
                                   cuts=[(-10, 0)])
        assert_near(result, {-4: 1})
        assert list(result.zeros["note"]) == ["on a branch cut"]


def test_a_named_pole_on_a_cut_is_a_pole_from_one_side():
    result = qzeros.find_zeros(lambda z: 1 / (cmath.sqrt(z) - 1j), disc=(0, 2), poles=[-1],
                               cuts=[(0, -np.inf)])
    assert_near(result, {-1: -1}, 1e-6)
    assert "cancels" not in str(result)


@pytest.mark.parametrize("gap, noise", [(1e-10, {"absolute_noise": 1e-5}), (1e-6, {"noise": 1e-5})])
def test_noise_does_not_hide_the_zero_beside_a_named_pole(gap, noise):
    def f(z):
        value = 1 - gap / (z - 0.3)
        return complex(round(value.real, 6), round(value.imag, 6))

    result = qzeros.find_zeros(f, poles=[0.3], **noise, **square(1))
    assert_near(result, {0.3 + gap: 1, 0.3: -1}, 0.01)
    assert len(qzeros.find_zeros(cmath.exp, poles=[0.3], **noise, **square(1)).zeros["z"]) == 0


def test_the_most_poles_that_may_be_named():
    result = qzeros.find_zeros(lambda z: 1 / cmath.sin(np.pi * z), (0.5, 3.5), (-1, 1),
                               poles=range(100_000))
    assert_near(result, {1: -1, 2: -1, 3: -1})


@pytest.mark.parametrize("seed", range(5))
def test_noise_that_is_stated_rightly_is_no_contradiction(seed):
    draw = np.random.default_rng(seed).uniform
    result = qzeros.find_zeros(lambda z: (cmath.sqrt(z) - 1) * (1 + draw(-1e-7, 1e-7)), (0.001, 2),
                               (-2, 2), noise=1e-7)
    assert_near(result, {1: 1}, 1e-3)


@pytest.mark.parametrize("scale, offset", [(1e-7, 0), (1, 1e5), (1e9, 0)])
def test_a_sweep_follows_at_any_scale(scale, offset):
    result = qzeros.find_zeros(lambda z, k: cmath.sin(k * (z - offset) / scale),
                               start_points=[offset + 3.1 * scale], sweep={"k": [1, 1.1, 1.2]})
    assert (result.roots - offset) / scale == pytest.approx(np.pi / np.array([1, 1.1, 1.2]))


def test_an_old_result_does_not_pass_for_that_of_a_changed_function():
    box, points = {"re": (-1, 4), "im": (-1, 1)}, []
    old = qzeros.find_zeros(cmath.sin, output="out.h5", **box)
    assert_near(qzeros.find_zeros(cmath.cos, from_=old, **box), {np.pi / 2: 1})
    again = qzeros.find_zeros(lambda z: points.append(z) or cmath.sin(z), from_=old, **box)
    assert len(again) == 2 and 1 <= len(points) < 10

    def stops(z):
        points.append(z)
        return cmath.cos(z) if len(points) < 50 else {}[z]

    with pytest.raises(KeyError):
        qzeros.find_zeros(stops, output="out.h5", force=True, **box)
    with pytest.raises(qzeros.InputError, match="unfinished"):
        qzeros.find_zeros(cmath.cos, output="out.h5", resume=True, **box)
    assert_near(qzeros.find_zeros(cmath.cos, output="out.h5", resume=True, force=True, **box),
                {np.pi / 2: 1})


def test_files_of_format_4_open_and_their_searches_are_made_again():
    old = qzeros.load(DATA / "v4.h5")
    assert old.attributes["format_version"] == 4 and old.roots == pytest.approx([0, np.pi])
    points = []
    new = qzeros.find_zeros(lambda z: points.append(z) or cmath.sin(z), from_=old)
    assert new.roots == pytest.approx([0, np.pi]) and new.evaluations == len(points)

    shutil.copy(DATA / "v4-unfinished.h5.checkpoint", "out.h5.checkpoint")
    assert [position(row) for row in rows("out.h5")] == pytest.approx([0, np.pi])
    resumed = qzeros.find_zeros(lambda z, k: cmath.sin(k * z), (-1, 4), (-1, 1),
                                sweep={"k": [1, 20]}, output="out.h5", resume=True)
    assert list(resumed.regions["zeros"]) == [2, 32]
    assert all("resolution" in remark for remark in resumed.regions["remark"])


def test_a_command_takes_cuts_noise_a_resolution_and_starts_on_any_ranks():
    Path("root.py").write_text("""import cmath, sys
for line in sys.stdin:
    value = cmath.sqrt(complex(*map(float, line.split()))) - (0.01 + 1j)
    print(f"{value.real:.9f} {value.imag:.9f}", flush=True)
""")
    job = ("--command", f"{sys.executable} root.py", "--disc=0,2", "--cuts=-inf,0", "--threads=1",
           "--absolute-noise=1e-9", "--resolution=0.2", "--start-points=-1+0.1i")
    (row,) = find(*job)
    assert row["family"] == "start" and find(*job, ranks=3) == [row]
    assert abs(position(row) - (0.01 + 1j)**2) < float(row["error"]) < 1e-7


def test_a_determinant_that_overflows_gets_a_hint():
    with np.errstate(all="ignore"), warnings.catch_warnings():
        result = flagged(lambda z: np.linalg.det(np.diag(1e3 * np.arange(120) - z)), disc=(0, 1))
    assert "log=True" in str(result)


@pytest.mark.parametrize("options, cause", [
    ({"cuts": [(0, 1, 2)]}, "two ends"), ({"cuts": [(1, 1)]}, "different ends"),
    ({"cuts": [(-np.inf, np.inf)]}, "finite end"), ({"resolution": 0}, "above 0"),
    ({"resolution": 1e-9}, "million"), ({"absolute_noise": -1}, "absolute-noise")])
def test_bad_options_are_named(options, cause):
    with pytest.raises(qzeros.InputError, match=cause):
        qzeros.find_zeros(cmath.sin, **square(1), **options)
