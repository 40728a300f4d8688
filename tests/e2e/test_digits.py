"""Long digits, certificates and verify."""
import shutil
from decimal import Decimal, getcontext

import h5py
import mpmath
import pytest
from support import DATA, contents, find, name, qzeros, reference, same, table

getcontext().prec = 1100


def formula_one(k, a, d):
    """The series as the paper prints it."""
    exp, product, total, j = mpmath.exp, 1, 0, 0
    while True:
        term = product * (exp(d * k**2 / (4 * a)) + 1) / (exp(d * (k + j)**2 / (4 * a)) + 1)
        total, j = total + term, j + 1
        if j > 100 and abs(term) < mpmath.eps:
            return total
        product *= ((1 - exp(-(j + 2 * k - 1) / a)) * (1 - exp((j + k) / a))
                    / ((1 - exp(-(j + k - 1) / a)) * (1 - exp(j / a))))


@pytest.mark.parametrize("a, digits, source", [
    ("750", 50, "zeros_a750_d2.csv"), ("1e4", 25, "zeros_a10000_d2.csv")])
def test_certified_digits_match_the_reference(a, digits, source):
    found = find("--a", a, "--digits", digits, "--certify", ranks=2)
    assert [name(row) for row in found] == [name(row) for row in reference(source)]
    for row, right in zip(found, reference(source)):
        assert row["certified"] == "true" and row["error"] == f"1e-{digits}"
        for part in ("re", "im"):
            assert len(row[part].split(".")[1]) == digits
            assert abs(Decimal(row[part]) - Decimal(right[part])) <= Decimal(10)**-digits
    assert "5 certificates were" in qzeros("verify", "out.h5", "--sample", 5, ranks=2).stdout


def test_a_certificate_where_hundreds_of_bits_cancel():
    (row,) = find("--a", "1e6", "--zeros", "300:300", "--digits", 20, "--certify")
    right = {name(one): one for one in reference("zeros_a1000000_d2_sample.csv")}["zeta", 300]
    assert (row["re"], row["im"], row["certified"]) == (right["re"], right["im"], "true")


def test_a_thousand_digits_with_d_exactly_one_tenth():
    job = ("--a", "20.3", "--d", "0.1", "--family", "eta", "--zeros", 1, "--digits", 1000)
    (row,) = find(*job, "--threads", 1, output="one.h5")
    find(*job, "--threads", 2)
    same("out.h5", contents("one.h5"))
    with mpmath.workdps(1080):
        a, d, z = mpmath.mpf("20.3"), mpmath.mpf("0.1"), mpmath.mpc(row["re"], row["im"])
        value, step = formula_one(z, a, d), mpmath.mpf(10)**-100
        assert abs(value * step / (formula_one(z + step, a, d) - value)) < mpmath.mpf(10)**-1000


def test_eval_digits():
    (row,) = table(qzeros("eval", "--a", 60, "--d", "0.1", "--k=0.3+7.1i", "--digits", 60,
                          "--format", "csv").stdout)
    with mpmath.workdps(100):
        right = mpmath.log(formula_one(mpmath.mpc("0.3", "7.1"), mpmath.mpf(60), mpmath.mpf("0.1")))
        assert abs(right - mpmath.mpc(row["log_abs"], row["arg"])) < mpmath.mpf(10)**-60


def test_verify_names_a_moved_zero_whatever_its_error_claims():
    find("--a", 750)
    assert "Checked 14 of 14 rows: 0 failed" in qzeros("verify", "out.h5").stdout
    with h5py.File("out.h5", "r+") as file:
        file["zeros/z"][4] += 1e-8
        file["zeros/error"][4] = 1e-3
    text = qzeros("verify", "out.h5", ranks=2, status=3).stdout
    assert "row 5 (a = 750, d = 2: zeta 3) FAILS" in text and "1 failed" in text
    text = qzeros("verify", "out.h5", "--rows", "1:4", status=3).stdout
    assert "Checked 4 of 14 rows: 0 failed" in text and "/zeros/z does not match" in text
    text = qzeros("verify", "out.h5", "--family", "zeta", "--index", 3, status=3).stdout
    assert "Checked 1 of 14 rows: 1 failed" in text


@pytest.mark.parametrize("column, change, words", [
    ("re_digits", lambda text: text[:-1] + b"%d" % ((int(text[-1:]) + 3) % 10), "decimals are"),
    ("re_digits", lambda text: b"many", "not a number"),
    ("disc_radius", lambda text: b"1e-60", "certificate does not hold"),
    ("disc_radius", lambda text: b"", "has no disc"),
    ("error", lambda error: 1e-20, "from the true zero"),
    ("multiplicity", lambda one: 2, "no root of that multiplicity"),
    ("z", lambda z: complex("nan"), "not valid"),
    ("a", lambda a: a + 1, "not those of the job")])
def test_verify_trusts_nothing(column, change, words):
    shutil.copy(DATA / "v1.h5", "out.h5")
    with h5py.File("out.h5", "r+") as file:
        file["zeros"][column][1] = change(file["zeros"][column][1])
    text = qzeros("verify", "out.h5", status=3).stdout
    assert text.startswith("row 2 ") and words in text and "1 failed" in text


def test_verify_sees_one_zero_twice():
    find("--a", 750)
    with h5py.File("out.h5", "r+") as file:
        file["zeros/z"][7] = file["zeros/z"][2] + 1e-14
    assert "same zero as row 3" in qzeros("verify", "out.h5", status=3).stdout


def test_formulas_get_digits_and_certificates():
    found = find("--function", "(z^2-2)*(z-pi)^2/(z-0.1)", "--re=0:4", "--im=-1:1",
                 "--digits", 80, "--certify", status=3)
    assert [row["certified"] for row in found] == ["false", "true", "false"]
    with mpmath.workdps(100):
        for row, right in zip(found, (mpmath.mpf("0.1"), mpmath.sqrt(2), +mpmath.pi)):
            assert abs(mpmath.mpc(row["re"], row["im"]) - right) < mpmath.mpf(10)**-80
    assert "0 failed" in qzeros("verify", "out.h5").stdout
