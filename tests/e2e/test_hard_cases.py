"""Roots that sums along a boundary cannot see, cuts, edges, and all scales."""
import cmath
import json
import math

import mpmath
import pytest
from support import find, position, qzeros, rows
from test_formulas import check, in_box, order

PI = math.pi
BESSEL_K = (-1.978161863465907 + 2.204371981546871j, -2.628671167957124 + 0.432696648621779j)
P, Q = "sqrt(25/1.98^2-z^2)", "sqrt(25-z^2)"


def region():
    return json.loads(qzeros("show", "out.h5", "--format", "json").stdout)["regions"][0]


def verified():
    return " 0 failed" in qzeros("verify", "out.h5").stdout


def test_a_row_of_zeros_beyond_an_empty_column():
    zeros = [position(row) for row in find("--a", 120, "--d", 100)]
    assert len(zeros) == 10 and region()["re_min"] < -25
    assert [round(f(z.real for z in zeros), 2) for f in (min, max)] == [-24.95, -15.62]
    assert min(abs(z - (-19.8140006961 + 2.3672341121j)) for z in zeros) < 1e-10


def test_a_row_that_never_ends():
    zeros = [position(row) for row in find("--a", "14.09", "--d", "12.1", status=3)]
    assert round(max(z.real for z in zeros), 1) == -19.6
    assert sum(z.real > -40 for z in zeros) == 21
    assert region()["verdict"] == "too wide" and "never ends" in region()["remark"]


def test_a_zero_that_comes_down_from_above_the_strip():
    (row,) = find("--a", "22.6", "--d", "0.752", "--zeros", 1)
    assert abs(position(row) - (2.9118 + 13.2060j)) < 1e-4


def test_a_zero_beside_each_pole_of_gamma():
    found = find("--function", "gamma(z)-1", "--re=-20.5:-12.5", "--im=-1:1", "--digits", 50,
                 "--prove")
    assert sorted(position(row).real for row in found if order(row) < 0) == list(range(-20, -12))
    zeros = [row for row in found if order(row) == 1]
    with mpmath.workdps(60):
        gaps = [(mpmath.mpf(row["re"]) - round(float(row["re"])))
                * mpmath.factorial(-round(float(row["re"]))) for row in zeros]
    assert len(zeros) == 8 and all(abs(abs(gap) - 1) < 1e-8 for gap in gaps)
    assert region()["count_proved"] and verified()


TAN_ZEROS = [cmath.atan(10 * cmath.exp(2j * PI * j / 14)) for j in range(14)]


@pytest.mark.parametrize("formula, re, im, expected", [
    ("tan(z)^14-1e14", "0:5", "-2:3",
     {**{z + n * PI: 1 for z in TAN_ZEROS for n in range(3) if 0 < z.real + n * PI < 5},
      PI / 2: -14, 3 * PI / 2: -14}),
    *((f"1-z^({power})", "-30:30", "-30:30",
       {0: -14, **{cmath.exp(2j * PI * j / 14): 1 for j in range(14)}})
      for power in ("-2*7", "-1.4/0.1", "-sqrt(196)")),
    ("1+1e-13/(z-1)", "0:2", "-1:1", {1: -1, 1 - 1e-13: 1}),
    ("zeta(z)+1e12", "0:2", "-1:1", {1: -1, 1 - 1e-12: 1}),
    ("digamma(z)-1e12", "-0.4:1", "-1:1", {0: -1, -1e-12: 1}),
    ("z-1/z", "-1e20:1e20", "-1e20:1e20", {1: 1, -1: 1, 0: -1}),
    ("z-1.0000000001", "0:1", "-1:1", {}),
    ("z^2-1e-40", "-2:2", "-2:2", {1e-20: 1, -1e-20: 1}),
    ("z^3-3*z^2+3*z-1", "-2:2", "-2:2", {1: 3}),
    ("sin(z)", "1:100", "0:1e-8", {n * PI: 1 for n in range(1, 32)})])
def test_hidden_roots_are_found_and_verified(formula, re, im, expected):
    found = in_box(formula, re, im)
    check(found, expected, 3e-14)
    assert region()["winding"] == sum(expected.values()) and verified()


@pytest.mark.parametrize("formula, re, im, expected, status", [
    ("sqrt(z)-0.5", "0:8", "-1:1", {0.25: 1}, 0),
    ("besselk(4,z)", "-5:0", "0:5", dict.fromkeys(BESSEL_K, 1), 3),
    ("besselk(4,z)", "-5:0", "-5:5",
     {w: 1 for z in BESSEL_K for w in (z, z.conjugate())}, 3),
    ("besselj(0.3,z)", "-10:-1", "0:1",
     dict.fromkeys((-2.85409722437668, -5.98222132186351, -9.11933899289305), 1), 0),
    ("sqrt(z)-2*i", "-9:-1", "-1:1", {-4: 1}, 0), ("sqrt(z)+2*i", "-9:-1", "-1:1", {}, 0),
    ("sqrt(z)+2*i+1e-25", "-9:-1", "-1:1", {}, 0),
    ("sqrt(z)+2*i-1e-25", "-9:-1", "-1:1", {-4: 1}, 0),
    ("sin(sqrt(z))/sqrt(z)", "-5:45", "-3:3", {PI**2: 1, 4 * PI**2: 1}, 0),
    ("z^0.3-0.5", "-1:1", "-1:1", {0.5**(1 / 0.3): 1}, 0),
    ("sqrt(z^2+1)-0.3*z", "-2:2", "-2:2", {1j / math.sqrt(0.91): 1}, 0),
    ("atan(z)-1.5-0.5*i", "-3:3", "1.1:3", {cmath.tan(1.5 + 0.5j): 1}, 0)])
def test_zeros_beside_and_on_cuts(formula, re, im, expected, status):
    check(in_box(formula, re, im, status=status), expected, 1e-13)
    assert verified()


def test_lamb_waves():
    found = in_box(f"tan({Q})/tan({P})+4*z^2*{P}*{Q}/(z^2-{Q}^2)^2", "0:8", "-0.5:0.5", status=3)
    zeros = [row for row in found if order(row) > 0]
    check(zeros, dict.fromkeys((1.945286500581186, 2.804271788758701, 5.292834784181312), 1), 1e-13)
    assert "not searched: Re 4.999999999" in qzeros("show", "out.h5").stdout


def test_the_unsearched_box_round_a_branch_point_is_thin_and_named():
    in_box("log(z)", "-2:2", "-2:2", status=3)
    text = qzeros("show", "out.h5", "--summary").stdout
    bounds = text.split("not searched: ")[1].split(")")[0].replace(",", "").split()
    assert all(abs(float(x)) < 1e-9 for span in bounds[1::2] for x in span.split(":"))


@pytest.mark.parametrize("formula, side", [
    ("z^2*sin(1e-6/z)", 1), ("cos(1/z^7)", 30), ("z*exp(1e-30/z)", 1)])
def test_essential_singularities(formula, side):
    found = in_box(formula, f"-{side}:{side}", f"-{side}:{side}", status=3)
    assert "essential singularity" in qzeros("show", "out.h5", "--summary").stdout
    assert all(position(row) != 0 for row in found)
    assert not found or " 0 failed" in qzeros("verify", "out.h5", "--sample", 20).stdout


def test_a_pair_too_close_for_doubles_is_one_cluster():
    (row,) = in_box("z^2-2*z+1-1e-36", "0:2", "-1:1")
    assert (row["grade"], row["multiplicity"]) == ("cluster", "2") and verified()


@pytest.mark.parametrize("box", [(), ("--re=-2:2", "--im=-1:1")])
def test_a_start_at_a_double_zero_with_a_pole_beside_it(box):
    found = find("--function", "(z-1)^2/(z-1-1e-11)", "--start-points", "1.1", *box)
    assert [(row["family"], order(row)) for row in found if order(row) > 0] == [("start", 2)]


def test_two_starts_at_a_multiple_zero_give_one_row():
    found = find("--function", "sin(z)^3", "--start-points", "3.1", "3.2", status=3)
    check(found, {PI: 3}, 1e-14)
    assert len(rows("out.h5", "--set-aside")) == 1


def test_starts_on_a_cut_and_far_from_their_zero():
    check(find("--function", "sqrt(z)-2*i", "--start-points=-4"), {-4: 1}, 1e-14)
    assert "on a branch cut" in qzeros("show", "out.h5").stdout
    weibel = "z^2-1.25^2-1+12*(1+L*i*sqrt(pi)*exp(-L^2)*erfc(-i*L))".replace("L", "(20*z)")
    (row,) = find("--function", weibel, "--start-points=-0.03i")
    with mpmath.workdps(40):
        z = mpmath.mpc(position(row))
        faddeeva = mpmath.exp(-400 * z**2) * mpmath.erfc(-20j * z)
        plasma = 1 + 20j * z * mpmath.sqrt(mpmath.pi) * faddeeva
        assert abs(z**2 - 1.25**2 - 1 + 12 * plasma) < 1e-11


def test_digits_at_a_removable_singularity():
    (row,) = find("--function", "sin(z)^2/z", "--re=-1:1", "--im=-1:1", "--digits", 20)
    assert (row["re"], row["multiplicity"]) == ("0." + "0" * 20, "1") and verified()


@pytest.mark.parametrize("power", [-30, -15, 0, 20])
@pytest.mark.parametrize("how", ["box", "start"])
def test_certificates_at_any_scale(power, how):
    unit = 10.0**power
    where = ((f"--re=-1e{power}:7e{power}", f"--im=-1e{power}:1e{power}", "--prove")
             if how == "box" else ("--start-points", f"0.1e{power}", f"3e{power}", f"6.3e{power}"))
    found = find("--function", f"sin(z/1e{power})", *where, "--certify")
    check(found, {n * PI * unit: 1 for n in range(3)}, 1e-14 * unit)
    assert all(row["certified"] == "true" for row in found) and verified()


@pytest.mark.parametrize("formula, zeros, poles", [
    ("(z-1)*(z-i)^2*(z+1)^3/(z+i)", 6, 1), ("tan(z)+tan(z)^2", 2, 4), ("1-cos(z)", 2, 0),
    ("exp(3*z)+2*z*cos(z)-1", 4, 0), ("besselj(2,3*z)", 4, 0), ("log(z+3)-1", 1, 0)])
def test_proved_multiplicities_and_counts(formula, zeros, poles):
    found = find("--function", formula, "--re=-2.2:2.2", "--im=-2:2", "--prove")
    assert all(row["certified"] == "true" for row in found)
    proof = region()
    assert (proof["count_proved"], proof["poles"]) == (True, poles)
    assert proof["zeros"] == zeros
    assert "complete was proved again" in qzeros("verify", "out.h5").stdout


@pytest.mark.parametrize("formula, words", [
    ("sqrt(z)-0.5", "cuts and singularities"), ("z-1", "the edge"), ("sin(z)/z", "cancel")])
def test_what_cannot_be_proved_is_named(formula, words):
    find("--function", formula, "--re=-1:1", "--im=-1:1", "--prove", status=3)
    assert words in region()["proof_note"] and not region()["count_proved"]


def test_a_parameter_given_twice():
    done = qzeros("run", "--function", "z-k", "--param", "k=0.1", "--param", "k=0.5",
                  "--re=0:1", "--im=-1:1", "-o", "out.h5")
    assert "k=0.5 is used" in done.stderr
    check(rows("out.h5"), {0.5: 1}, 1e-15)
