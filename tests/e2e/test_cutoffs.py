"""The other cut-offs: ζ alone, and Dirichlet's L-functions."""
import cmath
import itertools
import math
import random
import shutil
import subprocess

import mpmath as mp
import numpy as np
import pytest
from support import (attribute, call, command, contents, find, forged, position, qzeros, reference,
                     rows, same, table)
from test_python import pictures, portrait
from test_python import qzeros as package

# Real and complex, of both parities, and with moduli that are prime, powers and products.
CUTOFFS = ["minus", *(f"dirichlet:{label}" for label in (
    "3.2", "4.3", "5.2", "5.4", "7.2", "8.5", "15.2", "48.11", "97.5"))]
SMALL = {"minus": [1], "dirichlet:4.3": [1, 0, -1, 0], "dirichlet:5.2": [1, 1j, -1j, -1, 0],
         "dirichlet:5.4": [1, -1, -1, 1, 0]}


def by_definition(c, a, d, k):
    with mp.workdps(60):
        q, k, total, weight = mp.exp(-mp.mpf(1) / a), mp.mpc(k), 0, 1

        def cutoff(x):
            w = mp.exp(-d * x * x / (4 * a))
            return sum(one * w**(n + 1) for n, one in enumerate(c)) / (1 - w**len(c))

        for j in range(int(40 * math.sqrt(a / d))):
            total += weight * (1 - q**(k + j)) / (1 - q**k) * cutoff(k + j)
            weight *= q**-k * (1 - q**(2 * k + j)) / (1 - q**(j + 1))
        return complex(total / cutoff(k) if len(c) == 1 else total)


@pytest.mark.parametrize("cutoff", SMALL)
def test_values_and_formulas_are_the_sum_that_defines_them(cutoff):
    label = cutoff.partition(":")[2].replace(".", ",")
    name, shape = ("sharpl", f"{label},200,2") if label else ("sharpzetaminus", "200,2")
    for k in (0.7 + 9j, -1.3 - 2j):
        right = by_definition(SMALL[cutoff], 200, 2, k)
        assert package.sharp_zeta(k, 200, cutoff=cutoff) == pytest.approx(right, rel=1e-10)
        assert package.evaluate(f"{name}({shape},z)", k) == pytest.approx(right, rel=1e-10)
    around = [by_definition(SMALL[cutoff], 200, 2, k + step) for step in (2**-20, -2**-20)]
    assert package.evaluate(f"{name}'({shape},z)", k) == pytest.approx(
        (around[0] - around[1]) * 2**19, rel=1e-8)


def values(method, cutoff, a, d, points, *more):
    done = call_eval("--cutoff", cutoff, "--a", a, "--d", d, "--method", method, *more,
                     *(f"--k={k.real:.4f}{k.imag:+.4f}i" for k in points))
    return [row["log_abs"] and (complex(float(row["log_abs"]), float(row["arg"])),
                                float(row["error"])) for row in table(done)]


def call_eval(*words):
    done = subprocess.run(command("eval", "--format", "csv", "--threads", 1, *words), text=True,
                          capture_output=True, timeout=120)
    assert done.returncode in (0, 3), done.stderr
    return done.stdout


@pytest.mark.parametrize("cutoff", CUTOFFS)
def test_the_fast_and_the_contour_form_agree_with_the_series(cutoff):
    draw, compared = random.Random(cutoff).uniform, {"saddle": 0, "contour": 0}
    period = int(cutoff.partition(":")[2].partition(".")[0] or 1)
    for top, d in ((20, 2), (40, 0.3), (260 if period < 10 else 60, 5)):
        a = round(top**2 * d * period / (4 * math.pi))
        points = [complex(draw(-4, 4), draw(0.2, 8)), complex(draw(-1, 3), draw(0.5, 1) * top),
                  complex(draw(-1, 1) * top / 3, -draw(0.1, 1) * top), complex(top / 2, top - 1)]
        exact = values("series", cutoff, a, d, points)
        for method in compared:
            for value, (right, _) in zip(values(method, cutoff, a, d, points), exact):
                if value:
                    rounding = 1e-15 * (4 + abs(right))
                    assert abs(cmath.exp(value[0] - right) - 1) <= value[1] + rounding
                    compared[method] += abs(cmath.exp(value[0] - right) - 1) < 1e-9
    assert min(compared.values()) >= 9, compared


@pytest.mark.parametrize("job, right", [
    (key, list(group)) for key, group in itertools.groupby(
        reference("family.csv"), lambda row: tuple(row.values())[:7])])
def test_the_reference_lists_are_found_proved_and_verified(job, right):
    cutoff, a, d, *box = job
    found = find("--cutoff", cutoff, "--a", a, "--d", d, "--re={}:{}".format(*box[:2]),
                 "--im={}:{}".format(*box[2:]), "--prove", "--digits", 20)
    assert np.array([position(row) for row in found]) == pytest.approx(
        [position(row) for row in right], abs=1e-11)
    named = [int(row["index"]) for row in found if row["family"] == "zeta"]
    assert named == list(range(1, len(right) - (8 if cutoff == "minus" else 0) + 1))
    assert " 0 failed" in qzeros("verify", "out.h5").stdout
    assert " 0 failed" in qzeros("verify", "out.h5", "--method", "series", "--sample", 2).stdout


def by_lcalc(cutoff, count):
    """lcalc reads a character's L-function from a file of its coefficients."""
    c = SMALL[cutoff]
    period, odd = len(c), c[-2] == -1
    root = sum(one * cmath.exp(2j * math.pi * (n + 1) / period) for n, one in enumerate(c))
    root /= 1j**odd * math.sqrt(period)
    with open("l.txt", "w") as file:
        print(3, 1, period, period, 1, 0.5, f"{odd / 2} 0", math.sqrt(period / math.pi),
              f"{root.real} {root.imag}", 0, *(f"{one.real} {one.imag}" for one in map(complex, c)),
              sep="\n", file=file)
    zeros = map(float, call(["lcalc", "-F", "l.txt", "-z", 2 * count + 20]).stdout.split())
    return sorted(y for y in zeros if y > 0)[:count]


@pytest.mark.skipif(shutil.which("lcalc") is None, reason="it needs lcalc")
@pytest.mark.parametrize("cutoff", list(SMALL)[1:])
def test_the_classical_zeros_have_the_indices_that_lcalc_gives(cutoff):
    found = find("--cutoff", cutoff, "--a", "1e9", "--zeros", "1:400", "--traces", "none")
    assert [float(row["y"]) for row in found] == pytest.approx(by_lcalc(cutoff, 400), abs=1e-8)
    for row in found[:20]:  # Formula (3) is right to the second order in 1/a.
        za = complex(float(row["za_re"]), float(row["za_im"]))
        assert abs(position(row) - za) < 1e-3 * abs(za - 1j * float(row["y"])) + 1e-13


@pytest.mark.parametrize("cutoff, a", [("minus", 2e5), ("dirichlet:7.3", 1e6),
                                       ("dirichlet:97.5", 1e5), ("dirichlet:20.19", 2000)])
def test_whole_strips_are_named_and_counted(cutoff, a):
    found = find("--cutoff", cutoff, "--a", a)
    named = sorted(int(row["index"]) for row in found if row["family"] == "zeta")
    assert named[:len(named) - 5] == list(range(named[0], named[0] + len(named) - 5))
    assert all(row["family"] == "zeta" or float(row["re"]) < 0.5 for row in found)
    assert " 0 failed" in qzeros("verify", "out.h5", "--sample", 6).stdout
    stops = "the list stops at Re k = -3" in qzeros("show", "out.h5", "--summary").stdout
    assert stops == (cutoff == "minus")


def test_a_formula_finds_the_same_zeros_and_the_poles_above_them():
    strip = package.run(a=300, cutoff="dirichlet:5.2", re=(-1, 5), im=(1, 18))
    formula = package.find_zeros("sharpl(5,2,300,2,z)", re=(-1, 5), im=(1, 18))
    assert formula.roots == pytest.approx(strip.roots, abs=1e-11)
    top = math.sqrt(4 * math.pi * 20 / (2 * 4))
    poles = package.find_zeros("sharpl(4,3,20,2,z)", re=(top - 1.4, top + 1.4),
                               im=(top - 0.1, top + 0.1)).poles
    assert sorted(poles, key=abs) == pytest.approx([complex(top - 1, top), complex(top, top)])


def test_sweeps_shards_and_older_results_keep_their_cutoff():
    job = ("--cutoff", "dirichlet:4.3", "--a", 1500, 3000)
    find(*job, "--prove", output="whole.h5")
    for i in (1, 2):
        qzeros("run", *job, "--prove", "--shard", f"{i}/2", "-o", f"{i}.h5")
    qzeros("merge", "1.h5", "2.h5", "-o", "merged.h5")
    same("merged.h5", contents("whole.h5"))
    assert len(find("--from", "whole.h5", "--digits", 20)) == len(rows("whole.h5"))
    assert attribute("out.h5", "restored_tasks") > 0
    plus = find("--from", "whole.h5", "--cutoff", "plus", "--prove=false", output="plus.h5")
    assert plus == find("--a", 1500, 3000) and attribute("plus.h5", "restored_tasks") == 0
    assert "cutoff" in qzeros("merge", "plus.h5", "whole.h5", "-o", "no.h5", status=2).stderr
    assert "dirichlet:4.3" in qzeros("show", "whole.h5", "--summary").stdout
    with forged("whole.h5") as file:
        file.attrs["job"] = file.attrs["job"].replace("4.3", "3.2")
    qzeros("verify", "whole.h5", "--sample", 2, status=3)


def test_pictures_know_the_cutoff():
    result = package.run(a=300, cutoff="dirichlet:5.2")
    figure = pictures.zeros(result, im=(0, 25))
    assert "dirichlet:5.2" in figure.words
    assert figure.axes[0].lines[-1].get_ydata()[0] == pytest.approx(math.sqrt(120 * math.pi))
    assert portrait.phases(result, 0, np.array([1 + 5j])) == pytest.approx(
        cmath.phase(by_definition(SMALL["dirichlet:5.2"], 300, 2, 1 + 5j)), abs=1e-3)


@pytest.mark.parametrize("words, cause", [
    (("--cutoff", "dirichlet:8.7"), "conductor is 4"), (("--cutoff", "dirichlet:9.3"), "prime to"),
    (("--cutoff", "dirichlet:101.2"), "3 to 100"), (("--cutoff", "dirichlet:5"), "Conrey"),
    (("--cutoff", "minus", "--family", "eta", "--zeros", 1), "only the cut-off plus")])
def test_what_is_refused(words, cause):
    assert cause in qzeros("run", "--a", 750, *words, status=2).stderr


@pytest.mark.parametrize("label, index, y", [("59.9", 9, 14.63687), ("73.32", 1, 0.00135)])
def test_a_zero_where_l_is_flat_needs_no_series(label, index, y):
    """The series for this a would not end."""
    (row,) = find("--cutoff", f"dirichlet:{label}", "--a", "1e12", "--zeros", index)
    assert abs(position(row) - 1j * y) < 1e-5 and float(row["error"]) < 1e-8
