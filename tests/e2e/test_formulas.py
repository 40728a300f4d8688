"""Other functions, with answers from closed forms and from mpmath."""
import cmath
import math
from pathlib import Path

import mpmath
import pytest
from support import BUILD, JOBS, call, command, find, name, position, qzeros, rows, table

PI = math.pi
KRAVANJA = 0.530894930292931 + 1.331791876751121j


def in_box(formula, re, im, **options):
    return find("--function", formula, f"--re={re}", f"--im={im}", **options)


def order(row):
    return int(row["multiplicity"]) * (-1 if row["kind"] == "pole" else 1)


def check(found, expected, tolerance):
    assert len(found) == len(expected)
    for z, its_order in expected.items():
        row = min(found, key=lambda one: abs(position(one) - z))
        assert abs(position(row) - z) < tolerance and order(row) == its_order


@pytest.mark.parametrize("formula, re, im, expected", [
    ("exp(3*z) + 2*z*cos(z) - 1", "-2:2", "-2:3",
     {0: 1, -1.844233953262213: 1, KRAVANJA: 1, KRAVANJA.conjugate(): 1}),
    ("(z-1)*(z-i)^2*(z+1)^3/(z+i)", "-2:2", "-2:2", {1: 1, 1j: 2, -1: 3, -1j: -1}),
    ("tan(z)", "-1:10", "-1:1", {n * PI / 2: (-1)**n for n in range(7)}),
    ("(z-3)*(z-3.00001)*(z-3.00002)*(z-8)*(z-8.00002)*(z-8-0.00001*i)", "2:9", "-1:1",
     dict.fromkeys((3, 3.00001, 3.00002, 8, 8.00002, 8 + 0.00001j), 1)),
    ("gamma(0.5-i*z)^2/(gamma(3.7-i*z)*gamma(-2.7-i*z))", "-2:2", "0.1:4",
     dict.fromkeys((0.7j, 1.7j, 2.7j), 1)),
    ("exp(1000*z)*(z-1)", "0:3", "-1:1", {1: 1}),
    ("gamma(z)", "-2.5:1", "-1:1", {0: -1, -1: -1, -2: -1}),
    ("besselj(0, z)", "0:10", "-1:1", {float(mpmath.besseljzero(0, n)): 1 for n in (1, 2, 3)}),
    ("exp(z)", "-1:1", "-1:1", {})])
def test_known_roots(formula, re, im, expected):
    check(in_box(formula, re, im), expected, 1e-12)


def test_a_nearly_triple_zero():
    coefficients = ["1", "-5", "-15.11", "65.33", "-70.33", "24.109999999999996"]
    with mpmath.workdps(60):
        roots = mpmath.polyroots([mpmath.mpf(c) for c in coefficients], maxsteps=500, extraprec=400)
    found = in_box("z^5 - 5*z^4 - 15.11*z^3 + 65.33*z^2 - 70.33*z + 24.109999999999996",
                   "-10:10", "-10:10")
    check(found, {complex(root): 1 for root in roots}, 1e-12)


def check_many(found, count, f):
    zeros = [position(row) for row in found]
    assert len({(round(z.real, 6), round(z.imag, 6)) for z in zeros}) == count == len(zeros)
    with mpmath.workdps(40):
        for z in zeros:
            assert abs(f(mpmath.mpc(z)) / mpmath.diff(f, mpmath.mpc(z))) < 1e-14 * max(1, abs(z))


def test_the_combustion_chamber():
    number = mpmath.mpf
    check_many(find(JOBS / "combustion.toml", ranks=2), 24, lambda z: (
        z**2 - number("0.19435") * z + number("1000.41") * mpmath.exp(-z / 200) + 522463))


def test_values_near_overflow():
    found = in_box("z^50 + z^12 - 5*sin(20*z)*cos(12*z) - 1", "-20.3:20.7", "-20.3:20.7")
    check_many(found, 424,
               lambda z: z**50 + z**12 - 5 * mpmath.sin(20 * z) * mpmath.cos(12 * z) - 1)


def test_riemanns_zeta():
    found = find(JOBS / "riemann.toml")
    assert len(found) == 649
    for n in (1, 127, 400, 649):
        assert abs(position(found[n - 1]) - complex(mpmath.zetazero(n))) < 1e-12


def test_a_zero_on_the_edge_is_reported_as_such():
    found = find(JOBS / "solitons.toml", "--param", "A=2.5", "--im=0:4")
    check(found, {0: 1, 1j: 1, 2j: 1}, 1e-12)
    assert [row["on_edge"] for row in found] == ["true", "false", "false"]
    assert "on the edge" in qzeros("show", "out.h5").stdout


def test_a_branch_cut_is_no_pole():
    done = qzeros("run", "--function", "log(z)", "--re=-2:2", "--im=-2:2", "-o", "out.h5", status=3)
    assert "not analytic" in done.stdout and "not analytic" in done.stderr
    check(rows("out.h5"), {1: 1}, 1e-12)


def test_zeros_that_pile_up_end_in_a_message():
    found = in_box("sin(1/z)", "-1:1", "-1:1", status=3)
    assert "essential singularity" in qzeros("show", "out.h5").stdout
    assert found and all(abs(cmath.sin(1 / position(row))) < 1e-9 for row in found)


def test_starts_as_a_spreadsheet_saves_them():
    job = ("--function", "sin(z)*(z-2i)^2", "--starts", "starts.txt")
    Path("starts.txt").write_text("3+0.2i\n-6.1\n0.1+2.05i\n")
    clean = find(*job)
    check(clean, {PI: 1, -2 * PI: 1, 2j: 2}, 1e-11)
    assert sorted(map(name, clean)) == [("start", 1), ("start", 2), ("start", 3)]
    Path("starts.txt").write_bytes("Re;Im\r\n3;0,2\r\n;\r\n-6,1;0\r\n0,1;2,05\r\n".encode("utf-16"))
    assert find(*job) == clean


def test_two_starts_never_report_one_zero():
    found = find("--function", "exp(z)*(z-1)", "--start-points", "1.2", "0.99", "50i", status=3)
    assert [name(row) for row in found] == [("start", 2)]
    assert [row["status"] for row in rows("out.h5", "--set-aside")] == ["unresolved"] * 2


def test_ordinates_of_classical_zeros():
    expected = find("--a", 750, "--zeros", "2:3,5")
    for text in ("  21.022039639\n  25.010857580\n  32.935061588\n 236.524229666\n",
                 "2 21.0220396387715549926\n3 25.0108575801456887632\n5 32.9350615877391896906\n"):
        Path("zeros.txt").write_text(text)
        assert find("--a", 750, "--ordinates", "zeros.txt") == expected
    for text, words in (("21.022039639\n22.5\n", "line 2: 22.5 is not"),
                        ("1 21.022039639\n", "of zero 2, not of zero 1")):
        Path("zeros.txt").write_text(text)
        assert words in qzeros("run", "--a", 750, "--ordinates", "zeros.txt", status=2).stderr


def test_the_soliton_example_converges():
    errors = []
    for samples, ranks in ((128, 0), (256, 2), (512, 0)):
        done = call(command(samples, ranks=ranks, program=BUILD / "examples/soliton"))
        found = table(done.stdout)
        errors.append([float(row["distance_from_exact"]) for row in found])
        assert len(found) == 3
    assert list(map(position, found)) == pytest.approx([0.7j, 1.7j, 2.7j], abs=1e-11)
    for coarse, fine in zip(errors, errors[1:]):
        assert max(coarse) > 64 * max(fine)


def test_a_compiled_function_gets_result_files():
    call(command("file", "out.h5", ranks=2, program=BUILD / "tests/library_user"))
    check(rows("out.h5"), {n * PI: 1 for n in range(7)}, 1e-13)
    assert "C++ function" in qzeros("verify", "out.h5", status=2).stderr


def test_an_error_on_a_worker_names_its_task():
    done = call(command("throw", ranks=3, program=BUILD / "tests/library_user"), status=1)
    assert done.stderr.count("on rank 1, the task 'count the zeros in ") == 1
    assert "no value here" in done.stderr
