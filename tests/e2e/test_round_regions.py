"""Discs, annuli and sectors, with the features that work on boxes."""
import cmath
import os
import sys

import numpy as np
import pytest
from support import QZEROS, ROOT, find, position, qzeros, rows

sys.path.insert(0, str(ROOT / "python"))
os.environ["QZEROS"] = str(QZEROS)
import qzeros as package  # noqa: E402
from qzeros import pictures  # noqa: E402


@pytest.mark.parametrize("formula, f, region, exact", [
    ("sin(z)", cmath.sin, {"disc": (1 + 1j, 7)}, np.pi * np.arange(-1, 3)),
    ("sin(1/z)", lambda z: cmath.sin(1 / z), {"annulus": (0, 0.1, 1)},
     [1 / (np.pi * k) for k in (-1, -2, -3, 3, 2, 1)]),
    ("z^12 - 1", lambda z: z**12 - 1, {"disc": (0, 2), "angles": (2, 4.5)},
     np.exp(1j * np.pi / 6 * np.arange(4, 9))),
    ("log(z) - 3i", lambda z: cmath.log(z) - 3j, {"annulus": (0, 0.5, 2), "angles": (-3.1, 3.1)},
     [cmath.exp(3j)])])
def test_formulas_and_callables_agree_with_closed_forms(formula, f, region, exact):
    proved = package.find_zeros(formula, prove=True, output="out.h5", **region)
    assert proved.regions["count_proved"][0] and "|z" in proved.summary()[0]
    assert "proved again" in qzeros("verify", "out.h5").stdout
    for result in (proved, package.find_zeros(f, **region)):
        assert result.regions["verdict"][0] == "agree" and len(result.zeros["z"]) == len(exact)
        assert all(abs(result.zeros["z"] - z).min() < 1e-12 for z in exact)
        axes = pictures.zeros(result).axes[0]
        assert {type(part).__name__ for part in axes.patches} == {
            "Wedge" if "angles" in region else "Circle"}


def test_a_zero_on_the_rim_is_marked_and_one_in_a_corner_of_the_box_is_left_out():
    (row,) = find("--function", "(z - 1)*(z - 0.9 - 0.9i)", "--disc=0,1")
    assert position(row) == pytest.approx(1) and package.load("out.h5").zeros["on_edge"][0]


def test_shards_sweeps_and_older_results():
    job = ("--function", "tan(z) - k", "--sweep", "k=1,2", "--annulus=0,1,8")
    whole = find(*job, output="whole.h5")
    assert len(whole) == 21
    for part in (1, 2, 3):
        qzeros("run", *job, "--shard", f"{part}/3", "-o", f"{part}.h5")
    qzeros("merge", "1.h5", "2.h5", "3.h5", "-o", "merged.h5")
    assert rows("merged.h5") == whole
    for region in (["--disc=0,12"], ["--re=-3:3", "--im=-1:1"], ["--annulus=0,2,5"]):
        extended, fresh = find("--from", "whole.h5", *region), find(*job[:4], *region)
        assert [position(row) for row in extended] == pytest.approx(list(map(position, fresh)))
    assert len(find("--from", "whole.h5", "--prove")) == 21


@pytest.mark.parametrize("words, cause", [
    (["--disc=0,-1"], "positive"), (["--annulus=0,2,1"], "rising"), (["--disc=1"], "CENTRE,RADIUS"),
    (["--disc=0,1", "--re=0:1"], "cannot be combined"),
    (["--disc=0,1", "--angles=0:90"], "radians"),
    (["--re=0:1", "--im=0:1", "--angles=0:1"], "needs --disc")])
def test_bad_regions_are_refused(words, cause):
    assert cause in qzeros("run", "--function", "z", *words, status=2).stderr
