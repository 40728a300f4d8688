"""Special functions, derivatives, sums, named parts, sweeps and lines."""
import json
import math
import random
from pathlib import Path

import mpmath as mp
import pytest
from support import BUILD, call, contents, find, position, qzeros, rows, same, table
from test_formulas import check, in_box, order

LANDAU = ("--function", "1+k^2+z*i*sqrt(pi)*faddeeva(z)", "--start-points", "2-0.2i")


def spherical(f):
    return lambda n, z: mp.sqrt(mp.pi / 2) * f(n + mp.mpf(0.5), z) / mp.sqrt(z)


# The name, its earlier arguments, and mpmath's function.
FUNCTIONS = [
    ("faddeeva", (), lambda z: mp.exp(-z**2) * mp.erfc(-1j * z)),
    ("erfcx", (), lambda z: mp.exp(z**2) * mp.erfc(z)),
    ("dawson", (), lambda z: mp.sqrt(mp.pi) / 2 * mp.exp(-z**2) * mp.erfi(z)),
    ("lambertw", (), mp.lambertw), ("ellipk", (), mp.ellipk), ("ellipe", (), mp.ellipe),
    ("dirichletl", (5, 2), lambda q, n, s: mp.dirichlet(s, [0, 1, 1j, -1j, -1])),
    ("dirichletl", (6, 1), lambda q, n, s: mp.dirichlet(s, [0, 1, 0, 0, 0, 1])),
    ("polylog", (2,), mp.polylog), ("polylog", (1.25,), mp.polylog),
    ("polygamma", (2,), lambda n, z: mp.polygamma(int(n), z)),
    ("expint", (1,), mp.expint), ("expint", (0.75,), mp.expint),
    ("gammaupper", (0.25,), mp.gammainc), ("gammaupper", (-2,), mp.gammainc),
    ("gammalower", (1.25,), lambda s, z: mp.gamma(s) - mp.gammainc(s, z)),
    ("hyp0f1", (1.5,), mp.hyp0f1), ("hyp1f1", (0.25, 1.5), mp.hyp1f1),
    ("hyp2f1", (0.25, 1.5, 2.125), mp.hyp2f1), ("hyperu", (0.75, 1), mp.hyperu),
    ("legendrep", (3,), lambda n, z: mp.legenp(n, 0, z)),
    ("legendrep", (0.25,), lambda n, z: mp.legenp(n, 0, z)),
    ("legendrep", (2.25, 0.5), mp.legenp),
    ("legendreq", (2,), lambda n, z: mp.legenq(n, 0, z)),
    ("legendreq", (0.25,), lambda n, z: mp.legenq(n, 0, z)),
    ("sphbesselj", (3,), spherical(mp.besselj)), ("sphbessely", (2,), spherical(mp.bessely)),
    ("sphbessely", (0.25,), spherical(mp.bessely)), ("sphhankel1", (2,), spherical(mp.hankel1)),
    ("sphhankel2", (1,), spherical(mp.hankel2)),
    ("besselj", (7,), mp.besselj), ("besselj", (0.25,), mp.besselj),
    ("besseli", (2.5,), mp.besseli), ("besselk", (1,), mp.besselk),
    ("bessely", (0.25,), mp.bessely),
    ("hankel1", (1,), mp.hankel1), ("hankel2", (0.25,), mp.hankel2),
    ("zeta", (), mp.zeta), ("gamma", (), mp.gamma),
    ("digamma", (), lambda z: mp.diff(mp.loggamma, z)),
    ("loggamma", (), mp.loggamma), ("airyai", (), mp.airyai), ("asin", (), mp.asin),
    ("acos", (), mp.acos), ("acosh", (), mp.acosh), ("atanh", (), mp.atanh),
    ("log10", (), mp.log10)]
each_function = pytest.mark.parametrize("name, earlier, f", FUNCTIONS,
                                        ids=[f"{one[0]}{one[1]}" for one in FUNCTIONS])


def written(name, earlier, last="z"):
    return f"{name}({','.join((*map(str, earlier), last))})"


def values(formula, points):
    found = table(qzeros("eval", "--function", formula, "--format", "csv", "--threads", 1,
                         *(f"--k={z.real!r}{z.imag:+}i" for z in points)).stdout)
    return [(mp.exp(mp.mpc(row["log_abs"], row["arg"])), float(row["error"])) for row in found]


def compare(formula, f, points):
    with mp.workdps(40):
        for z, (value, error) in zip(points, values(formula, points)):
            assert abs(value / f(mp.mpc(z)) - 1) <= error < 2e-10, (formula, z)


@each_function
def test_values_and_derivatives_meet_mpmath(name, earlier, f):
    seeded = random.Random(name)
    points = [complex(seeded.uniform(-4, 4), seeded.uniform(-3, 3)) for _ in range(3)]
    points += [complex(x, side * 2**-20) for x in (-2.375, 2.625) for side in (1, -1)]
    compare(written(name, earlier), lambda z: f(*earlier, z), points)
    compare(written(name + "'", earlier), lambda z: mp.diff(lambda t: f(*earlier, t), z), points)


@each_function
def test_a_planted_zero_on_each_side_of_the_real_axis(name, earlier, f):
    """The box lies across the axis. Where that is a cut, both continuations must be analytic."""
    for z in (-2.375 + 0.001j, -2.375 - 0.001j, 2.625 + 0.001j, 2.625 - 0.001j):
        with mp.workdps(30):
            value = f(*earlier, mp.mpc(z))
            formula = f"{written(name, earlier)}-({value.real}+{value.imag}*i)"
        how = [f"--start-points={z.real}{z.imag:+}i"]
        if z.real * z.imag < 0:
            how = [f"--re={z.real - 0.0002}:{z.real + 0.0003}", "--im=-0.004:0.005"]
        (row,) = find("--function", formula, *how, "--threads", 1)
        assert abs(position(row) - z) < 1e-12


@pytest.mark.parametrize("formula, f", [
    ("hurwitz(z,0.25)", lambda z: mp.zeta(z, 0.25)),
    ("hurwitz(2.5,z+5)", lambda z: mp.zeta(2.5, z + 5)),
    ("hurwitz'(z,0.25)", lambda z: mp.zeta(z, 0.25, 1)), ("zeta''(z)", lambda z: mp.zeta(z, 1, 2)),
    ("diff(besselj(z,3))", lambda z: mp.diff(lambda n: mp.besselj(n, 3), z)),
    ("diff(hyp1f1(z,z+1,z^2))", lambda z: mp.diff(lambda t: mp.hyp1f1(t, t + 1, t**2), z)),
    ("diff(diff(z^z/tan(z)))", lambda z: mp.diff(lambda t: t**t / mp.tan(t), z, 2)),
    ("sum(prod(z+m,m,1,n)/n^z,n,1,4)", lambda z: sum(mp.rf(z + 1, n) / n**z for n in range(1, 5)))])
def test_z_in_parameters_and_in_derivatives(formula, f):
    compare(formula, f, [0.75 + 1.5j, -1.25 - 0.5j])


def test_landau_damping_ends_at_one_root_however_few_the_values():
    found = find(*LANDAU, "--sweep", "k=0.5:0.2:7")
    assert [(row["value"], row["index"]) for row in found] == [
        (value, "1") for value in ("0.5", "0.45", "0.4", "0.35", "0.3", "0.25", "0.2")]
    for place, z in ((0, 2.002048242599245 - 0.216883038021871j),
                     (3, 2.466698582058326 - 0.069332932797167j),
                     (6, 3.761752711882862 - 0.000194834133383j)):
        assert abs(position(found[place]) - z) < 1e-12
    assert " 0 failed" in qzeros("verify", "out.h5").stdout
    assert "k = 0.35: 1 zero" in qzeros("show", "out.h5").stdout
    assert "$0.35$ &" in qzeros("show", "out.h5", "--format", "latex").stdout
    assert json.loads(qzeros("show", "out.h5", "--format",
                             "json").stdout)["zeros"][3]["value"] == 0.35
    call([BUILD / "qzeros-plot", "paths", "out.h5", "-o", "paths.png"])
    assert Path("paths.png").stat().st_size > 5000
    for count in (2, 31):
        assert find(*LANDAU, "--sweep", f"k=0.5:0.2:{count}")[-1] == found[-1]


def test_a_followed_root_keeps_its_branch_or_says_where_it_was_lost():
    found = find("--function", "sin(z-t^2)", "--start-points", 0, 3, "--sweep", "t=0,10")
    assert [round(position(row).real, 9) for row in found[2:]] == [100, round(100 + math.pi, 9)]
    find("--function", "z^2-t", "--start-points", 1, "--sweep", "t=1,-1", status=3)
    assert "meets another root" in rows("out.h5", "--set-aside")[0]["note"]


def test_a_sweep_of_boxes_in_shards():
    job = ("run", "--function", "z^3-t", "--re=-2:2", "--im=-2:2", "--sweep", "t=1:27:3", "--prove")
    qzeros(*job, "-o", "whole.h5", ranks=2)
    assert [row["value"] for row in rows("whole.h5")] == ["1"] * 3
    for i in (1, 2):
        qzeros(*job, "--shard", f"{i}/2", "-o", f"{i}.h5")
    qzeros("merge", "1.h5", "2.h5", "-o", "out.h5")
    same("out.h5", contents("whole.h5"))


@pytest.mark.parametrize("formula, parts, re, im, count, zeros", [
    *((f, (), "0:5", "10:50", 5, (2.463161869454321 + 23.29832049276286j,
                                  0.964685622705686 + 48.84715990506848j))
      for f in ("zeta'(z)", "diff(zeta(z))")),
    ("besseli'(m,x)*hankel1(m,z)/h+besseli(m,x)*hankel1'(m,z)", ("m=12", "h=sqrt(1.1)", "x=h*z"),
     "0.1:6", "-1:0.001", 1, (3.590517338449181 - 4.4524372e-9j,)),
    ("dirichletl(5,4,z)", (), "0:1", "1:20", 6, (0.5 + 6.648453344727715j,)),
    ("sum(n^(-z),n,1,10)", (), "-4:12", "-12:12", 8, (0.862348261826135 + 2.180215247490499j,)),
    ("hyperu((1-z)/2,1,1)", (), "0:30", "0:0", 12, (3, 5.576880626241586, 8.004413729657339)),
    ("sphhankel1(5,z)", (), "-10:10", "-10:10", 5, (-3.646738595329643j,)),
    ("besselj(281,z)", (), "281:345", "-1:1", 8, (293.312758283702,)),
    ("besselj(1250,z)", (), "1250:1322", "-1:1", 5, (1270.086442539015,)),
    ("zeta(z)", (), "0:1", "10000:10005", 7, (0.5 + 10000.065345414536j,)),
    ("sum+diff*sum(z,n,1,2)", ("sum=1", "diff=2"), "-1:0", "0:0", 1, (-0.25,)),
    ("cosh(z)", (), "0:0", "0:5", 2, (0.5j * math.pi,))])
def test_problems_that_people_have(formula, parts, re, im, count, zeros):
    found = find("--function", formula, f"--re={re}", f"--im={im}",
                 *(("--param", *parts) if parts else ()))
    assert sum(order(row) > 0 for row in found) == count
    assert [order(row) for row in found if order(row) < 0] == [-6] * formula.startswith("sph")
    for z in zeros:
        assert min(abs(position(row) - z) for row in found) < max(1e-12, 4e-16 * abs(z))
    assert " 0 failed" in qzeros("verify", "out.h5", "--sample", 2).stdout


def test_thirty_certified_digits_of_a_zero_of_a_derivative():
    (row,) = find("--function", "zeta'(z)", "--start-points", "2.4+23.3i", "--digits", 30,
                  "--certify")
    with mp.workdps(45):
        right = mp.findroot(lambda s: mp.zeta(s, 1, 1), mp.mpc(2.46, 23.3))
        assert abs(mp.mpc(row["re"], row["im"]) - right) < 1e-30 and row["certified"] == "true"


def test_the_pole_of_zeta_is_proved_with_its_zeros():
    found = find("--function", "zeta(z)", "--re=-5:3", "--im=-1:15", "--prove")
    check(found, {-4: 1, -2: 1, 1: -1, complex(mp.zetazero(1)): 1}, 1e-14)
    assert all(row["certified"] == "true" for row in found)


def test_a_pole_in_a_parameter_at_the_branch_point_is_not_passed_over():
    check(in_box("polylog(z,1)+1e13", "0.5:2", "-1:1"), {1: -1, 1 - 1e-13: 1}, 1e-15)
    assert in_box("hyp2f1(1,1,z+2,1)+1e13", "-0.5:1", "-1:1", status=3) == []


def test_poles_of_new_functions_and_of_derivatives():
    check([row for row in in_box("gamma'(z)*polygamma(1,z)", "-0.4:0.5", "-0.3:0.3")], {0: -4},
          1e-14)
    check(in_box("hurwitz(z,0.5)+1e9", "0.5:2", "-1:1"), {1: -1, 1 - 1e-9: 1}, 1e-14)


@pytest.mark.parametrize("arguments, words", [
    (("--function", "fadeeva(z)"), "did you mean 'faddeeva'"),
    (("--function", "hyp2f1(1,z)"), "four arguments"),
    (("--function", "_pick(1,z,1,1)"), "unknown"),
    (("--function", "dirichletl(6,3,z)"), "coprime"),
    (("--function", "sum(z,n,1,z)"), "whole number"),
    (("--function", "sum(z,n,1,1e5)"), "10000 terms"), (("--function", "sum(z,1,2)"), "sum(TERM"),
    (("--function", "p", "--param", "p=q", "q=p+z"), "through itself"),
    (("--function", "z-k", "--sweep", "k=1:2"), "FIRST:LAST:COUNT"),
    (("--function", "z", "--prove"), "with an inside")])
def test_mistakes_are_named(arguments, words):
    assert words in qzeros("run", *arguments, "--re=0:1", "--im=0:0", status=2).stderr
