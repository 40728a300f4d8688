"""A followed root keeps its branch, alone and together with --from, merge, shards and verify."""
import cmath
import json
import math
import shutil

import mpmath as mp
import pytest
from support import DATA, attribute, contents, find, forged, position, qzeros, rows, same
from test_from import extend, is_as_fresh, merged
from test_round_regions import package

BESSEL = ("--function", "besselj(n,z)", "--start-points", 5.5)


def sweep(formula, values, *starts, **options):
    return find("--function", formula, "--sweep", values, "--start-points", *starts, **options)


@pytest.mark.parametrize("formula, values, start, end, note", [
    ("z^2-k^2-0.01", "k=-2,2", 2, 2.00249843945008, ""),
    ("z^2-k^2-1e-70", "k=-2,2", 2, 2, ""),
    ("z*tan(z)-k", "k=0.001,1e7", 0.03, 1.5707961697152797, ""),
    ("sin(z-k)", "k=0,1e8", 0, 1e8, ""),
    ("(z-k)^2*(z+3)/(z-1)", "k=0,1,2", 0.1, 2, ""),
    ("z^2-k^2", "k=-2:2:5", 2, -2, "smooth branch"),
    ("z^3-k^2*z", "k=1,-1", 1, -1, "smooth branch"),
    ("z^2-k^4", "k=1,-2", 1, 4, "smooth branch"),
    ("z-sqrt(k)", "k=0,4", 0, 2, "numerical"),
    ("cos(z-k)-1", "k=0,3", 0.01, 3, "numerical"),
    ("sin(k*z)/k-1", "k=0.5,-0.5", 1, math.pi / 3, None),
    ("bessely(n,z)", "n=0,2", 4, float(mp.besselyzero(2, 2)), "numerical")])
def test_known_paths(formula, values, start, end, note):
    row = sweep(formula, values, start)[-1]
    assert abs(position(row) - end) < 1e-14 * abs(end)
    assert note is None or (note in row["note"] if note else row["note"] == "")
    assert row["path"] == ("proved" if note == "" else "numerical")
    assert "paths to" in qzeros("verify", "out.h5").stdout


@pytest.mark.parametrize("turn", [
    "tanh((k-0.3)*1e12)", "tanh((k-0.5)*1e30)", "2*atan((k-0.7)*1e9)/pi", "erf((k-0.3)*1e12)",
    "(k-0.3)/sqrt((k-0.3)^2+1e-24)", "tanh((k-1e-5)*1e12)+1e-30*sqrt(k)"])
def test_a_sudden_half_turn_is_followed(turn):
    """The function is the same before and after it, but its two roots have changed places."""
    assert abs(position(sweep(f"z^2-exp(i*pi*(1+{turn}))", "k=0,1", 1)[-1]) + 1) < 1e-8


def test_a_turn_that_is_shorter_than_the_least_step_is_unresolved():
    assert len(sweep("z^2-exp(i*pi*(1+tanh((k-0.3)*1e60)))", "k=0,1", 1, status=3)) == 1
    lost, = rows("out.h5", "--set-aside")
    assert "at k = 0.3," in lost["note"] and lost["path"] == ""


def test_the_column_path_is_in_every_form_and_outlasts_from_and_merge():
    job = ("--function", "z^2-k^2", "--start-points", 2, "--sweep")
    kinds = ["", "proved", "numerical"]
    assert [row["path"] for row in find(*job, "k=-2,-1,1", output="old.h5")] == kinds
    listed = json.loads(qzeros("show", "old.h5", "--format", "json").stdout)["zeros"]
    assert [row["path"] for row in listed] == kinds
    for form in ("table", "latex"):
        assert "proved" in qzeros("show", "old.h5", "--format", form, "--columns", "z,path").stdout
    extend("--certify")
    assert list(package.load("new.h5").zeros["path"]) == kinds
    qzeros("merge", "old.h5", "-o", "out.h5")
    assert [row["path"] for row in rows("out.h5")] == kinds
    by_values = package.find_zeros(lambda z, k: z - k, start_points=[1], sweep={"k": [1, 2]})
    assert list(by_values.zeros["path"]) == ["", "numerical"] and "numerical" in repr(by_values)


def test_more_digits_resolve_a_closer_pass():
    job = ("z^2-k^2-1e-100", "k=-2,2", 2)
    assert "to 40 digits" in sweep(*job)[1]["note"]
    assert position(sweep(*job, "--digits", 60)[1]) == 2


@pytest.mark.parametrize("formula", ["z^2-k", "k*z-1", "sqrt(z)-k"])
def test_a_branch_point_infinity_and_a_cut_end_a_path(formula):
    assert len(sweep(formula, "k=1,-1", 1, status=3)) == 1
    assert "was lost" in rows("out.h5", "--set-aside")[0]["note"]


def test_a_parameter_that_must_be_whole_is_refused_before_any_work():
    job = ("run", "--function", "polygamma(n,z)", "--sweep")
    for words in (("n=1,2", "--start-points", "1+i"), ("n=1,1.5", "--re=1:2", "--im=0:1")):
        log = qzeros(*job, *words, status=2).stderr
        assert "whole number" in log and "thread" not in log


def test_a_long_sweep_on_ranks_in_shards_and_in_windows():
    job = ("--function", "z^2-k^2-1e-6", "--sweep", "k=-1:1:300", "--start-points", 1, -1)
    found = find(*job, output="whole.h5", ranks=3)
    assert len(found) == 600 and attribute("whole.h5", "restored_tasks") == 0
    assert [row["path"] for row in found] == [""] * 2 + ["proved"] * 598
    assert all((position(row).real > 0) == (row["index"] == "1") for row in found)
    for i in (1, 2):
        qzeros("run", *job, "--shard", f"{i}/2", "-o", f"{i}.h5")
    assert "computed 0 tasks" in qzeros("merge", "1.h5", "2.h5", "-o", "out.h5").stderr
    same("out.h5", contents("whole.h5"))
    found = sweep("z^2-k", "k=1,4,9", 1, "--re=-4:0,0.5:2.5", "--im=-1:1")
    assert [(row["family"], row["re"]) for row in found] == [
        ("other", "-1"), ("start", "1"), ("other", "-2"), ("start", "2"), ("other", "-3")]


def test_from_and_merge_never_splice_two_branches():
    find(*BESSEL, "--sweep", "n=0:4:5", output="old.h5")
    assert "were given at n=0" in extend("--sweep", "n=3:6:4")
    assert [round(position(row).real, 3) for row in rows("new.h5")] == [6.38, 7.588, 8.771, 9.936]
    extend("--param", "n=5")
    is_as_fresh("new.h5", *BESSEL, "--param", "n=5")
    shutil.move("new.h5", "kept.h5")
    log = merged((*BESSEL, "--sweep", "n=0:4:5"), (*BESSEL, "--sweep", "n=3:4:2"), status=2)
    assert "its starts were given at n=3" in log


def test_options_without_effect_are_named():
    log = qzeros("run", "--function", "z-k", "--sweep", "k=1,2", "--param", "k=5", "K=3",
                 "--start-points", 1).stderr
    assert "--param k=5 has no effect" in log and "parameter K has no effect" in log


def test_verify_follows_the_path_again():
    sweep("z^2-k^2-0.01", "k=-2,2", 2)
    with forged("out.h5") as file:
        file["zeros/z"][1] *= -1
    assert "is not on the path of start 1" in qzeros("verify", "out.h5", status=3).stdout


def test_sweeps_of_format_3_open_and_go_on():
    assert [row["re"][:4] for row in rows(DATA / "v3.h5")] == ["1.00", "1.41", "1.73", "2.00"]
    assert [row["path"] for row in rows(DATA / "v3.h5")] == ["", *["numerical"] * 3]
    assert list(package.load(DATA / "v3.h5").zeros["path"]) == ["", *["numerical"] * 3]
    assert "4 certificates" in qzeros("verify", DATA / "v3.h5").stdout
    before = rows(shutil.copy(DATA / "v3-unfinished.h5.checkpoint", "out.h5.checkpoint"))
    assert [row["path"] for row in before] == ["numerical"] * 4
    qzeros("run", *BESSEL, "--sweep", "n=0:4:60", "-o", "out.h5", "--resume")
    after = {row["value"]: position(row) for row in rows("out.h5")}
    assert all(abs(position(row) - after[row["value"]]) < 1e-13 for row in before)


def test_files_of_format_5_open():
    assert [position(row) for row in rows(DATA / "v5.h5")] == pytest.approx([1, 2, 3])
    begun = rows(DATA / "v5-unfinished.h5.checkpoint")
    assert len(begun) == 128
    for row in begun:
        assert position(row) == pytest.approx(cmath.exp(0.5j * float(row["value"])))
