"""f' at simple zeros and residues at simple poles, against closed forms."""
import cmath
import os
import random
import sys

import mpmath
import numpy as np
import pytest
from support import DATA, QZEROS, ROOT, qzeros as program, table

sys.path.insert(0, str(ROOT / "python"))
os.environ["QZEROS"] = str(QZEROS)
import qzeros  # noqa: E402

BOX = {"re": (-2, 2), "im": (-1.5, 1.5)}
SEEDS = range(int(os.environ.get("QZEROS_DERIVATIVE_CASES", 4)))


class Planted:
    """3·e^(rate·z) times powers of z - root. Some roots are close together, or outside the box."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.rate = complex(draw.uniform(-3, 3), draw.uniform(-3, 3))
        self.orders = {}
        for _ in range(draw.randint(3, 9)):
            z = complex(draw.uniform(-2.2, 2.2), draw.uniform(-1.7, 1.7))
            if self.orders and draw.random() < 0.2:
                z = list(self.orders)[-1] + cmath.rect(10 ** draw.uniform(-4, -1), draw.random())
            self.orders[z] = draw.choice([1, 1, 1, 1, -1, -1, 2])

    def __call__(self, z, without=None):
        factors = [(z - root) ** order for root, order in self.orders.items() if root != without]
        return 3 * cmath.exp(self.rate * z) * np.prod(factors)

    def formula(self):
        def exact(z):
            return f"({z.real:.70g}+({z.imag:.70g})*i)"
        return f"3*exp({exact(self.rate)}*z)" + "".join(
            f"*(z-{exact(root)})^({order})" for root, order in self.orders.items())

    def derivative(self, z):
        root = min(self.orders, key=lambda x: abs(x - z))
        return self(root, without=root)

    def poles(self):
        return [root for root, order in self.orders.items() if order < 0]


def relative_errors(result, exact):
    """Of the simple roots, after a check that each stated error holds the true value."""
    rows, errors = result.zeros, []
    for z, order, value, error in zip(rows["z"], rows["multiplicity"], rows["derivative"],
                                      rows["derivative_error"]):
        assert np.isnan(value) == np.isnan(error) and (order == 1 or np.isnan(value))
        if order == 1:
            assert not abs(value - exact(z)) > error + 4e-15 * abs(value), (z, value, exact(z))
            errors.append(np.inf if np.isnan(error) else error / abs(value))
    return errors


def noisy(f, noise):
    return lambda z: f(z) * (1 + noise * cmath.rect(1, random.Random(hash(z)).uniform(0, 7)))


WAYS = {
    "formula": (lambda f: qzeros.find_zeros(f.formula(), **BOX), 1e-9),
    "values": (lambda f: qzeros.find_zeros(f, **BOX), 1e-8),
    "named": (lambda f: qzeros.find_zeros(f, poles=f.poles(), **BOX), 1e-8),
    "log": (lambda f: qzeros.find_zeros(lambda z: np.log(f(z)), log=True, **BOX), 1e-8),
    "rough": (lambda f: qzeros.find_zeros(noisy(f, 1e-9), **BOX), 1e-3),
    "stated": (lambda f: qzeros.find_zeros(noisy(f, 1e-8), noise=1e-8, **BOX), 1e-2),
    "biased": (lambda f: qzeros.find_zeros(lambda z: f(z) * (1 + 1e-8 * cmath.sin(z) / 3),
                                           noise=1e-8, **BOX), 1e-2),
    "starts": (lambda f: qzeros.find_zeros(f, start_points=[z + 1e-5 for z in f.orders]), 1e-9),
}


@pytest.mark.filterwarnings("ignore::qzeros.IncompleteWarning")
@pytest.mark.parametrize("way", WAYS)
def test_planted_roots_have_their_derivatives_within_small_errors(way):
    search, usual = WAYS[way]
    errors = []
    for f in map(Planted, SEEDS):
        result = search(f)
        # Noise can hide a zero and a pole, and they change the derivatives beside them.
        inside = sum(abs(order) for z, order in f.orders.items()
                     if abs(z.real) < 2 and abs(z.imag) < 1.5)
        if way not in ("rough", "stated", "biased") or sum(result.zeros["multiplicity"]) == inside:
            errors += relative_errors(result, f.derivative)
    assert np.median(errors) < usual and np.mean(np.isfinite(errors)) > 0.9


@pytest.mark.parametrize("formula, region, exact", [
    ("5*tan(z)", BOX, lambda z: 5 if abs(z) < 1 else -5),
    ("gamma(z)", {"re": (-4.5, 1), "im": (0, 1)},
     lambda z: (-1) ** round(-z.real) / mpmath.factorial(round(-z.real))),
    ("zeta(z)", {"re": (0, 2), "im": (-1, 22)},
     lambda z: 1 if abs(z) < 2 else mpmath.zeta(mpmath.zetazero(1 + int(z.imag > 20)), 1, 1)),
    ("z*(z^3-1e-30)", BOX, lambda z: 3e-30 if abs(z) > 1e-11 else -1e-30),
    ("(z-1)*(z-1-1e-9)/(z-1-1e-9-1e-18)", {"re": (0, 1 + 5e-10), "im": (-1, 1)},
     lambda z: 1 / (1 + 1e-9)),
    ("sqrt(z)-1-i", {"re": (-3, 3), "im": (-3, 3)}, lambda z: 0.5 / (1 + 1j)),
    ("exp(z)-2", {"start_points": [0.7, 0.7 + 6.3j]}, lambda z: 2),
])
def test_a_formula_gives_those_of_the_whole_formula(formula, region, exact):
    assert max(relative_errors(qzeros.find_zeros(formula, **region), exact)) < 1e-5


@pytest.mark.parametrize("f", ["z^2-k", lambda z, k: z * z - k])
def test_a_followed_root_has_the_derivative_of_each_value(f):
    result = qzeros.find_zeros(f, start_points=[1.01], sweep={"k": [1, 4, 9]})
    assert np.all(abs(result.derivatives - [2, 4, 6]) <= result.zeros["derivative_error"])
    assert np.all(result.zeros["derivative_error"] < 1e-9)


@pytest.mark.parametrize("size", [-800, -600, 600, 800])
def test_what_no_double_holds_is_nan(size):
    for result in (qzeros.find_zeros(lambda z: size + np.log((z - 1) / (z + 1)), log=True, **BOX),
                   qzeros.find_zeros(f"exp({size})*(z-1)/(z+1)", **BOX)):
        found = [*result.derivatives, *result.residues]
        if abs(size) > 700:
            assert len(found) == 2 and np.all(np.isnan(found))
        else:
            assert np.array(found) / np.exp(size) == pytest.approx([0.5, -2], rel=1e-8)


def test_the_sharp_zeta_and_old_files_have_none():
    program("run", "--a", 750, "-o", "strip.h5")
    for path in ("strip.h5", DATA / "v1.h5", DATA / "v4.h5", DATA / "v5.h5"):
        assert np.all(np.isnan(qzeros.load(path).derivatives))
        shown = program("show", path, "--format", "csv", "--columns", "index,derivative").stdout
        assert {row["derivative_re"] for row in table(shown)} == {""}


def test_they_are_shown_and_survive_from_and_shards():
    job = ["run", "--function", "5*tan(z)", "--re=-2:2", "--im=-1:1"]
    program(*job, "-o", "whole.h5")
    assert "Reused" in program(*job, "--from", "whole.h5", "-o", "again.h5").stderr.title()
    for part in (1, 2):
        program(*job, "--shard", f"{part}/2", "-o", f"{part}.h5")
    program("merge", "1.h5", "2.h5", "-o", "merged.h5")
    for path in ("whole.h5", "again.h5", "merged.h5"):
        rows = table(program("show", path, "--format", "csv", "--columns",
                             "derivative,derivative_error").stdout)
        assert [float(row["derivative_re"]) for row in rows] == pytest.approx([-5, 5, -5])
        assert all(0 < float(row["derivative_error"]) < 1e-8 for row in rows)
    for form in ("table", "latex"):
        assert "-5 + 0i" in program("show", "whole.h5", "--format", form, "--columns",
                                    "z,derivative,derivative_error").stdout
