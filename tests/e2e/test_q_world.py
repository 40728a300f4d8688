"""q-functions, infinite sums, determinants, continued fractions, and whole differences."""
import os
import random
import sys

import mpmath as mp
import pytest
from support import ROOT, contents, find, position, qzeros, rows, same
from test_formulas import check, in_box, order
from test_special import compare

sys.path.append(str(ROOT / "bench"))
from formula_rows import ROWS  # noqa: E402

THIRD = mp.fraction(1, 3)
COMPANION = (0.098207943196685 + 14.142397920196444j, 0.249455662219386 + 21.022508953899023j,
             0.371962809945894 + 25.046089747919321j)


def run_row(name, *more):
    return find(*f"--function={ROWS[name]}".split(), *more)


def exact(text):
    return mp.mpmathify(text)


def formula_one(a, d, k, sign):
    """The series of the paper, term by term."""
    with mp.workdps(120):
        q, total, product = mp.exp(-1 / exact(a)), 0, 1
        cut_off = [mp.exp(exact(d) * (k + j)**2 / 4 / exact(a)) + sign for j in range(900)]
        for j in range(900):
            total += product * (1 - q**(k + j)) / (1 - q**k) * cut_off[0] / cut_off[j]
            product *= (1 - q**(2 * k + j)) / (1 - q**(j + 1)) / q**k
        return total


@pytest.mark.parametrize("name, zeros, poles, some", [
    ("legendrep", 1, 0, [-0.916431613256047]), ("hyp2f1", 1, 0, [0.872435530530826]),
    ("hurwitz", 0, 2, [0]), ("polylog", 0, 1, [1]),
    ("removable", 2, 0, [mp.findroot(lambda z: mp.sinc(z) - mp.log(2), 1.4)]),
    ("graphene", 12, 8, [1j, -1j, 11.9**0.5 * 1j, -11.9**0.5 * 1j]),
    ("dirichletl", 2, 0, [0, 0.5 + 6.49622355279e-7j]),
    ("acos", 2, 0, [mp.findroot(lambda z: mp.acos(3 * z * (z - 1)) - mp.exp(z), x)
                    for x in (-0.19, 0.76)]),
    ("Mittag-Leffler", 5, 0, [-5.075430029543422, -64.58647584594656]),
    ("sharpzetaminus", 3, 0, COMPANION),
    ("q-zeta", 1, 0, [0.720024196989712 + 13.048912223982507j]),
    ("partial theta", 3, 0, [-5.963915691784126 + 6.104682338200559j,
                             -5.963931744784941 + 6.104868014067504j]),
    ("qpochhammer", 1, 0, [-0.655270403333576]),
    ("jtheta", 2, 0, [mp.pi / 2 + 0.440484112119127j, mp.pi / 2 - 0.440484112119127j]),
    ("det", 6, 0, [-0.2083296908223004, 2.114226557556727, -0.3855449120400064 + 1.890075698767128j,
                   -2.652960473213919 - 2.806707414097772j])])
def test_problems_that_people_posted(name, zeros, poles, some):
    found = run_row(name)
    assert sum(max(order(row), 0) for row in found) == zeros
    assert sum(max(-order(row), 0) for row in found) == poles
    for z in some:
        assert min(abs(position(row) - z) for row in found) < 1e-12


def test_overtones_of_a_black_hole_beside_the_poles_of_their_fraction():
    zeros = [position(row) for row in run_row("black hole") if order(row) == 1]
    for z in (1.198886576874980 - 0.185406095889895j, 0.578757573064070 - 5.299151959965600j,
              0.550007257900345 - 5.803813358204414j):
        assert min(abs(x - z) for x in zeros) < 1e-12


def test_a_zero_of_the_second_derivative_of_zeta():
    assert run_row("zeta''") == []
    (row,) = in_box("zeta''(z)", "0.6:4", "20:25")
    assert abs(position(row) - mp.findroot(lambda s: mp.zeta(s, 1, 2), 3.2 + 23.3j)) < 1e-12


@pytest.mark.parametrize("name, f", [
    ("det", lambda z: mp.det([[z + 1, mp.exp(-z), 0], [2, z**2 + 3, mp.sin(z)],
                              [mp.exp(-z / 2), 1, z - 2]])),
    ("sharpzetaminus", lambda k: formula_one("750", "2", k, -1))])
def test_thirty_digits_and_a_proof(name, f):
    found = run_row(name, "--digits", 30, "--prove")
    assert "Proved: " in qzeros("show", "out.h5").stdout
    with mp.workdps(60):
        for z in (mp.mpc(row["re"], row["im"]) for row in found):
            assert abs(f(z)) < abs(f(z + mp.mpf("3e-30"))) / 2


def test_sharpzeta_has_the_zeros_of_the_strip():
    strip = find("--a", 750, "--re=0:3", "--im=10:48", output="strip.h5")
    check(run_row("sharpzeta"), {position(row): 1 for row in strip}, 1e-12)
    assert len(strip) == 13


def test_sharpzeta_knows_its_poles():
    top = (30 * mp.pi)**0.5
    found = find("--function", "sharpzeta(30,2,z)", "--re=6.2:8.2", "--im=9.5:9.9", "--prove")
    check([row for row in found if order(row) < 0],
          {complex(top - j, top): -1 for j in (2, 3)}, 1e-13)
    (pole,) = [row for row in in_box("sharpzetaminus(30,2,z)", "-1.2:-0.8", "-0.1:0.1")
               if order(row) < 0]
    assert (position(pole), order(pole)) == (-1, -1)


def test_a_sweep_over_a_follows_a_zero_and_searches_a_box():
    right = [position(find("--a", a, "--zeros", 1)[0]) for a in ("200", "230.1")]
    job = ("--function", "sharpzeta(a,2,z)", "--sweep", "a=200,230.1")
    for how in (("--start-points", "0.5+14.3i"), ("--re=0:1", "--im=14:15")):
        found = find(*job, *how)
        assert len(found) == 2
        assert all(abs(position(row) - z) < 1e-12 for row, z in zip(found, right))


@pytest.mark.parametrize("call, f", [
    ("sharpzeta(40.1,1.7,z)", lambda z: formula_one("40.1", "1.7", z, 1)),
    ("sharpzetaminus(40.1,1.7,z)", lambda z: formula_one("40.1", "1.7", z, -1)),
    ("qpochhammer(z,0.3+0.8i)", lambda z: mp.qp(z, exact("0.3+0.8j"), maxterms=9999)),
    ("qpochhammer(z,1.5,4)", lambda z: mp.qp(z, 1.5, 4)),
    ("qpochhammer(z,0.5,-3)", lambda z: 1 / mp.qp(8 * z, 0.5, 3)),
    ("qgamma(z,0.7)", lambda z: mp.qgamma(z, exact("0.7"))),
    ("qgamma(z,2)", lambda z: mp.qgamma(z, 2)),
    *((f"jtheta({n},z,-0.2+0.3i)", lambda z, n=n: mp.jtheta(n, z, exact("-0.2+0.3j")))
      for n in (1, 2, 3, 4)),
    ("legendrep(0.3,z)", lambda z: mp.legenp(exact("0.3"), 0, z)),
    ("legendrep(2.3,0.3,z)", lambda z: mp.legenp(exact("2.3"), exact("0.3"), z)),
    ("legendreq(1/3,z)", lambda z: mp.legenq(+THIRD, 0, z)),
    ("hyp2f1(1/3,2/3,1,z)", lambda z: mp.hyp2f1((1, 3), (2, 3), 1, z)),
    ("hyp2f1(0.1,2.1,0.7,z)", lambda z: mp.hyp2f1((1, 10), (21, 10), (7, 10), z)),
    ("hyp2f1(pi,1-pi,2,z)", lambda z: mp.hyp2f1(+mp.pi, 1 - mp.pi, 2, z)),
    ("hyperu(0.3,1/3+5/3,z)", lambda z: mp.hyperu(exact("0.3"), 2, z)),
    ("hurwitz(z,0.3)", lambda z: mp.zeta(z, exact("0.3")))])
def test_values_and_derivatives_meet_mpmath(call, f):
    seeded = random.Random(call)
    points = [complex(seeded.uniform(-3, 3), seeded.uniform(-2, 2)) for _ in range(2)]
    points += [-0.95 + 0.01j, 0.95 - 0.01j]
    compare(call, f, points)
    compare(call.replace("(", "''(", 1), lambda z: mp.diff(f, z, 2, h=mp.mpf(2)**-40), points[:2])


@pytest.mark.parametrize("formula, f", [
    ("sum(z^n/gamma(n+1),n,0,inf)", mp.exp),
    ("diff(sum(z^(2*n)/prod(m,m,1,2*n),n,0,inf))", mp.sinh),
    ("prod(cos(z/2^n),n,1,inf)", mp.sinc), ("prod(1-z/2^n,n,0,inf)", lambda z: mp.qp(z, 0.5)),
    ("sum(z^n*0.5^(n^2)/qpochhammer(0.5,0.5,n),n,0,inf)",
     lambda z: mp.fsum(z**n * mp.mpf(0.5)**(n * n) / mp.qp(0.5, 0.5, n) for n in range(40))),
    ("sum(sum(z^m/4^(m+n),m,0,inf)/4^n,n,0,inf)", lambda z: 16 / (1 - z / 4) / 15),
    ("qpochhammer(0.3,z/2)", lambda z: mp.qp(exact("0.3"), z / 2)),
    ("legendrep(z,-0.95)", lambda z: mp.legenp(z, 0, exact("-0.95"))),
    ("hurwitz'(2,z+3)", lambda z: mp.zeta(2, z + 3, 1)),
    ("z/(1+cfrac(-z^2,2*n+1,n,1,30))", mp.tan),
    ("diff(det([[z,1/z],[exp(z),2]]))", lambda z: 2 - mp.exp(z) * (z - 1) / z**2)])
def test_constructs_meet_closed_forms(formula, f):
    compare(formula, f, [0.75 + 1.5j, -1.25 - 0.5j])


def test_a_product_and_a_theta_function_of_its_nome():
    check(in_box("prod(1-z/2^n,n,0,inf)", "0:9", "-1:1"), {1: 1, 2: 1, 4: 1, 8: 1}, 1e-14)
    check(in_box("jtheta(3,i,z)", "-0.6:0.6", "-0.3:0.3"),
          {-mp.exp(-2): 1, -mp.exp(-2 * THIRD): 1}, 1e-14)


def test_a_large_determinant_with_poles_in_its_entries():
    size = 30
    entry = {0: "z", 1: "1/(z-3)", -1: "z-3"}
    matrix = ",".join("[" + ",".join(entry.get(j - i, "0") for j in range(size)) + "]"
                      for i in range(size))
    right = {2 * mp.cos(mp.pi * n / (size + 1)): 1 for n in range(1, 5)}
    check(in_box(f"det([{matrix}])", "1.8:2", "-0.1:0.1"), right, 1e-13)
    check(in_box("det([[1,1e-12/z],[1,1]])", "-1:1", "-1:1"), {0: -1, 1e-12: 1}, 1e-20)


def test_the_poles_of_the_terms_are_found_with_the_zeros_beside_them():
    found = in_box("1+sum(0.001^n/(n-z),n,1,inf)", "0.5:3.5", "-1:1")
    assert [order(row) for row in sorted(found, key=lambda row: position(row).real)] == [-1, 1] * 3


@pytest.mark.parametrize("formula, re", [
    ("sum(z^n,n,0,inf)-3", "0:2"), ("sum(1/(n^2+z),n,1,inf)-1", "0:2"),
    ("sum(gamma(n+1)*(z/1e5)^n,n,1,inf)-1e-5", "0.5:2"), ("prod(1+z/n,n,1,inf)", "0.5:2"),
    ("qpochhammer(0.5,z)", "1:2")])
def test_a_series_without_a_limit_is_named_and_gives_no_wrong_zero(formula, re):
    done = qzeros("run", "--function", formula, f"--re={re}", "--im=0:0", "-o", "out.h5", status=3)
    assert "diverges, or converges too slowly" in done.stdout
    assert [round(position(row).real, 9) for row in rows("out.h5")] == [0.666666667] * (
        formula.endswith("-3"))


def test_an_infinite_sum_with_digits_shards_a_disc_and_a_sweep():
    job = ("run", "--function", "sum(z^n,n,0,inf)-t", "--disc=0,0.7", "--sweep", "t=2,3",
           "--digits", 25)
    assert "numerical" in qzeros(*job, "-o", "whole.h5").stdout
    assert [row["re"] for row in rows("whole.h5")] == ["0.5" + "0" * 24, "0." + "6" * 24 + "7"]
    for i in (1, 2):
        qzeros(*job, "--shard", f"{i}/2", "-o", f"{i}.h5")
    qzeros("merge", "1.h5", "2.h5", "-o", "out.h5")
    same("out.h5", contents("whole.h5"))
    assert " 0 failed" in qzeros("verify", "out.h5").stdout
    last = find("--function", "sum((t*z)^n,n,0,inf)-2", "--sweep", "t=1,2",
                "--start-points", 0.5)[1]
    assert abs(position(last) - 0.25) < 1e-14 and "numerical" in last["note"]


def test_poles_of_hurwitz_are_certified():
    for formula, pole in (("hurwitz(z,0.5)", {1: -1}), ("hurwitz(2,z-1)", {1: -2})):
        found = find("--function", formula, "--re=0.8:1.3", "--im=-0.2:0.3", "--prove")
        check(found, pole, 1e-14)
        assert found[0]["certified"] == "true"


def test_only_a_removable_point_is_passed():
    check(in_box("log(sin(z)/z)+0.1", "-1:1", "-0.5:0.5"),
          {x * mp.findroot(lambda z: mp.log(mp.sinc(z)) + 0.1, 0.7): 1 for x in (1, -1)}, 1e-14)
    in_box("exp(sin(z+1e-30)/z)-2", "-1:1", "-1:1", status=3)


def test_parameters_keep_the_new_names():
    (row,) = find("--function", "det*z-cfrac-sum(n,n,1,inf)", "--param", "det=2", "cfrac=4",
                  "inf=3", "--re=0:9", "--im=0:0")
    assert position(row) == 5


@pytest.mark.parametrize("formula, words", [
    ("det([[1,z],[2]])", "needs 2 entries"), ("det(z)", "row by row"), ("z-inf", "upper bound"),
    ("cfrac(1,z,n,1)", "cfrac(A, B"), ("jtheta(5,z,0.1)", "1, 2, 3 or 4"),
    ("qpochhammer(z,1)", "|q| < 1"), ("sharpzeta(z,2,1)", "depend on z"),
    ("sum(z^n*x,n,0,inf)", "unknown name"), ("sum(z^n,n,0,inf)", "estimated and not bounded")])
def test_mistakes_are_named(formula, words):
    assert words in qzeros("run", "--function", formula, "--re=0:1", "--im=0:1", "--certify",
                           status=2).stderr


@pytest.mark.parametrize("seed", range(int(os.environ.get("QZEROS_PATCH_CASES", 12))))
def test_patches_lose_no_planted_root(seed):
    """erf has no version in doubles, and adding it and taking it away hides the factors."""
    seeded, roots = random.Random(seed), []
    for _ in range(seeded.randint(1, 4)):
        roots.append(complex(round(seeded.uniform(-1, 1), 3), round(seeded.uniform(-1, 1), 3)))
        if seeded.random() < 0.5:
            roots.append(roots[-1] + 10.0**-seeded.randint(2, 9))
    product = "*".join(f"(z-({z.real!r}{z.imag:+}i))" for z in roots)
    rest = seeded.choice(["1", "exp(40*z)", "exp(25i*z^2)", "(1+z^64/1e9)", "1e-30"])
    found = in_box(f"({product}*{rest}+erf(z))-erf(z)", "-1.02:1.03", "-1.01:1.04")
    inside = [row for row in found if abs(position(row)) < 1.37 or "64" not in rest]
    assert sum(map(order, inside)) == sum(abs(z) < 1.37 or "64" not in rest for z in roots)
    for z in roots:
        assert any(abs(position(row) - z) <= float(row["error"]) + 2e-16 for row in found)
