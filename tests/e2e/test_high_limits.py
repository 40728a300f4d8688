"""Where d is small, zeros come down into the strip from limits far above it."""
import pytest
from support import contents, find, name, position, qzeros, rows, same
from test_from import extend

SHAPE = ("--a", 100, "--d", 0.05)
WINDOW = (*SHAPE, "--re=80.6:81.2", "--im=80.7:83.4")


def test_zeros_takes_a_limit_above_the_strip():
    (row,) = find(*SHAPE, "--zeros", 104)
    assert abs(position(row) - (80.7799 + 83.2606j)) < 1e-4
    assert [name(row) for row in find(*SHAPE, "--zeros", "104,150")] == [("zeta", 104)]
    assert [row["status"] for row in rows("out.h5", "--set-aside")] == ["left strip"]
    for index in (150, 10**6):
        assert "above the strip" in qzeros("run", *SHAPE, "--zeros", index, status=2).stderr


def test_a_census_names_them_also_if_they_have_been_above_the_poles():
    found = {name(row): position(row) for row in find(*WINDOW)}
    assert all(family != "other" for family, _ in found)
    assert abs(found["zeta", 104] - (80.7799 + 83.2606j)) < 1e-4
    assert ("eta", 222) in found
    assert " 0 failed" in qzeros("verify", "out.h5").stdout
    skipped = find(*WINDOW, "--skip", "zeta:104")
    assert [position(row) for row in skipped if row["family"] == "other"] == [
        pytest.approx(found["zeta", 104])]


def test_such_names_outlast_from_and_shards():
    job = (*SHAPE, "--re=80.6:81.2", "--im=83:83.4")
    assert ("zeta", 104) in map(name, find(*job, output="old.h5"))
    assert "computed 0 tasks" in extend()
    same("new.h5", contents("old.h5"))
    for i in (1, 2):
        qzeros("run", *job, "--shard", f"{i}/2", "-o", f"{i}.h5")
    qzeros("merge", "1.h5", "2.h5", "-o", "out.h5")
    same("out.h5", contents("old.h5"))


def test_two_paths_that_nearly_meet_say_so():
    found = find("--a", "4213271.089", "--d", "0.24460482992", "--im=887.5:889.2", status=3)
    assert [row["family"] for row in found] == ["other", "other"]
    notes = {name(row): row["note"] for row in rows("out.h5", "--set-aside")}
    assert notes.keys() == {("zeta", 560), ("eta", 98)}
    assert all("two paths nearly meet at 0.4940+888.384" in note for note in notes.values())
