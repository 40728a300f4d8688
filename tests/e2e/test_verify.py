"""`verify` passes what is true, and tells what is false from what it cannot decide."""
import sys
from random import Random

import pytest
from support import QZEROS, ROOT, find, forged, qzeros

sys.path.insert(0, str(ROOT / "tests/judge"))
from round_trip import KINDS, fault_of  # noqa: E402


@pytest.mark.parametrize("kind", KINDS)
def test_what_a_run_proves_is_verified(kind):
    job, top = KINDS[kind](Random(f"tests/{kind}"))
    assert fault_of(str(QZEROS), job, top if kind in ("plain", "sharp_formula") else None) == ""


def test_a_crowded_strip_whose_discs_need_another_evaluator():
    assert len(find("--a", 60, "--d", 0.1, "--re=40:43", "--im=40:42", "--prove")) == 7
    assert "7 certificates were proved again" in qzeros("verify", "out.h5").stdout
    text = qzeros("verify", "out.h5", "--method", "series", "--rows", "1:6").stdout
    assert "6 certificates were proved again" in text and "Shared with the run" in text


def test_the_series_proves_a_disc_that_is_far_too_large_for_a_cubic():
    find("--a", "1e4", "--zeros", 50, "--certify")
    assert "1 certificates" in qzeros("verify", "out.h5", "--method", "series").stdout


def test_a_row_that_an_evaluator_cannot_reach_is_undecided_and_not_false():
    assert find("--a", 3, "--d", 0.7, "--certify")
    text = qzeros("verify", "out.h5", "--method", "contour", status=3).stdout
    assert "could not be decided" in text and " 0 failed" in text and "FAILS" not in text


def test_a_moved_disc_is_false_for_each_method():
    find("--a", 750, "--zeros", 2, "--certify")
    with forged("out.h5") as file:
        centre = file["zeros/disc_re"][0]
        file["zeros/disc_re"][0] = centre[:-5] + (b"7" if centre[-5:-4] < b"5" else b"2") + b"0000"
        file["zeros/error"][0] = 1e-12
    for method in ("auto", "series", "contour"):
        text = qzeros("verify", "out.h5", "--method", method, status=3).stdout
        assert "FAILS: its certificate does not hold" in text


def test_the_series_method_holds_inside_a_formula():
    """Here the series is too long to be summed, though the contour form is quick."""
    find("--function", "sharpzeta(1e15,1e-3,z)", "--start-points", "14.134725i", "--digits", 12)
    qzeros("verify", "out.h5")
    text = qzeros("verify", "out.h5", "--method", "series", status=3).stdout
    assert "could not be decided" in text and "FAILS" not in text


@pytest.mark.parametrize("spike", [100, 10**6])
def test_nothing_is_proved_of_an_infinite_sum_whatever_the_job_says(spike):
    finite = f"z-1+sum(2^(-40*n)+exp(-1000*(n-{spike})^2),n,1,50)"
    find("--function", finite, "--re=-2:2", "--im=-2:2", "--prove")
    with forged("out.h5") as file:
        lines = file.attrs["job"].replace(",50)", ",inf)").splitlines(True)
        file.attrs["job"] = "".join(x for x in lines if not x.startswith(("prove", "certify")))
        file["regions/function"][0] = finite.replace(",50)", ",inf)")
    text = qzeros("verify", "out.h5", status=3).stdout
    assert "marked certified, but nothing can be proved" in text
    assert "marked proved, but nothing can be proved" in text
    assert "proved again" not in text and "checksum" not in text


def test_a_numerical_path_may_not_be_marked_proved():
    found = find("--function", "sum(z^n*rgamma(n+1),n,0,inf)-k", "--sweep", "k=2,3",
                 "--start-points", 0.7)
    assert found[1]["path"] == "numerical"
    qzeros("verify", "out.h5")
    with forged("out.h5") as file:
        file["zeros/path"][1] = "proved"
    assert "marked proved" in qzeros("verify", "out.h5", status=3).stdout


def test_a_true_row_is_never_called_false_for_its_scale_or_its_neighbour():
    find("--function", "u^3-6*u^2+11*u-6", "--param", "u=z/1e20", "--re=5e19:4e20",
         "--im=-1e20:1e20", "--prove")
    qzeros("verify", "out.h5")
    for job in (("1/((z-0.1)^2-1e-40)", "--re=-1:1", "--im=-1:1", "--digits", 25),
                ("(z-1)*(z-1-1e-15i)", "--re=0:2", "--im=-1:0")):
        find("--function", *job)
        assert "FAILS" not in qzeros("verify", "out.h5", status=3).stdout


@pytest.mark.parametrize("job", [
    ("(z-1)^2-t", "--sweep", "t=1,1e-40", "--start-points", 0, "--digits", 30),
    ("(z-1)^2-t", "--sweep", "t=1,1e-40", "--start-points", 0, "--certify"),
    ("z^2-t", "--sweep", "t=1,1e-80", "--start-points", 1)])
def test_a_path_that_ends_beside_another_root_is_not_given_that_one(job):
    assert len(find("--function", *job, status=3)) == 1
