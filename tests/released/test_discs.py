"""Today's certificates, proved again by the release's own program."""
import json
import math
import os
from decimal import Decimal
from random import Random

import pytest
from support import QZEROS, call, name

RELEASED = os.environ["QZEROS_RELEASED"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def discs(program, *job):
    return json.loads(call([program, "run", *job, "--format", "json"]).stdout)["zeros"]


@pytest.mark.parametrize("seed", range(52))
def test_the_release_certifies_a_zero_inside_each_disc(seed):
    if "--method" not in call([RELEASED, "run", "--help"]).stdout:
        pytest.skip("this release has only the series")
    random = Random(seed)
    a, d = f"{10 ** random.uniform(4.5, 11):.3g}", f"{10 ** random.uniform(-0.3, 1):.2g}"
    top = math.sqrt(2 * math.pi * float(a) / float(d))
    # Near their limits, anywhere, and just under the poles.
    y = [70 * (top / 100) ** random.random(), top * random.uniform(0.5, 0.9), 0.93 * top][seed % 3]
    family = "eta" if seed % 4 == 0 else "zeta"
    last = y / (2 * math.pi) * (math.log(2) if family == "eta" else math.log(y / 17.08))
    job = ("--a", a, "--d", d, "--family", family, "--certify", "--zeros",
           f"{max(1, int(last) - 9)}:{max(10, int(last))}")
    ours = {name(row): row for row in discs(QZEROS, *job, "-o", "new.h5")}
    theirs = discs(RELEASED, *job, "--digits", 24, "-o", "old.h5")
    assert len(theirs) == len(ours) >= 5
    for old in theirs:
        new = ours[name(old)]
        assert old["certified"] and new["certified"]
        gap = sum(abs(Decimal(old[part]) - Decimal(new[part])) for part in ("disc_re", "disc_im"))
        assert gap + Decimal(old["disc_radius"]) < Decimal(new["disc_radius"])
    print(len(theirs), "discs")
