"""What a precision cannot decide is not taken as equal, or else the result says so."""
from decimal import Decimal, localcontext

import pytest
from support import find, position, qzeros, rows
from test_formulas import in_box
from test_from import extend

PAIR = ("--re=0:1", "--im=-1:1")


def summary():
    return qzeros("show", "out.h5", "--summary").stdout


@pytest.mark.parametrize("constant, value, assumed", [
    ("sqrt(exp(-i*pi))", 1j, True), ("exp(-i*pi)^0.5", 1j, True),
    ("log(exp(-i*pi))/pi", 1j, True), ("sqrt(exp(-i*(pi-1e-40)))", -1j, False),
    ("sqrt(-1)", 1j, False)])
def test_a_constant_on_or_beside_a_cut(constant, value, assumed):
    (row,) = in_box(f"z-{constant}", "-2:2", "-2:2")
    assert abs(position(row) - value) < 1e-15
    assert ("cannot be told from its branch cut" in summary()) == assumed
    done = qzeros("run", "--from", "out.h5", "--certify", "-o", "new.h5", status=2 * assumed)
    assert ("nothing can be proved" in done.stderr) == assumed


@pytest.mark.parametrize("offset, digits, zeros", [
    ("-1e-65", 70, 1), ("+1e-65", 70, 0), ("-10^-700", 710, 1)])
def test_a_zero_just_beside_a_cut(offset, digits, zeros):
    found = find("--function", f"sqrt(z)+i{offset}", "--re=-2:-0.5", "--im=-1:1",
                 "--digits", digits)
    assert len(found) == zeros and "taken to lie" not in summary()
    assert all(Decimal(row["im"]) == -2 * Decimal(10)**(10 - digits if digits > 70 else -65)
               for row in found)


def test_the_side_that_was_assumed_is_said():
    assert in_box("sqrt(z)+i", "-2:-0.5", "-1:1") == []
    assert "within 1e-600 of a branch cut was taken to lie on it" in summary()


@pytest.mark.parametrize("formula, options, roots", [
    ("(z-0.1)*(z-0.1-1e-70)", ("--certify",), [(0, 1), (1, 1)]),
    ("z^2-0.2*z+0.01-1e-140", (), [(-1, 1), (1, 1)]),
    ("(z-0.1)^2*(z-0.1-1e-70)*(z-0.1+3e-70)", (), [(-3, 1), (0, 2), (1, 1)]),
    ("1/((z-0.1)*(z-0.1-1e-70))", (), [(0, 1), (1, 1)])])
def test_digits_take_a_cluster_apart(formula, options, roots):
    found = find("--function", formula, *PAIR, "--digits", 90, *options)
    with localcontext(prec=200):
        assert sorted(((Decimal(row["re"]) - Decimal("0.1")) * 10**70, int(row["multiplicity"]))
                      for row in found) == roots
    assert all(row["grade"] == "very good" and row["note"] == "" for row in found)
    qzeros("verify", "out.h5")
    extend(old="out.h5")
    assert rows("new.h5") == found


@pytest.mark.parametrize("digits", [(), ("--digits", 30)])
def test_a_cluster_that_the_digits_do_not_resolve_stays_one(digits):
    (row,) = find("--function", "(z-0.1)*(z-0.1-1e-70)", *PAIR, *digits)
    assert (row["grade"], row["multiplicity"]) == ("cluster", "2")
    qzeros("verify", "out.h5")
