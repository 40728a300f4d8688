"""--prove, the contour form, and verify on whole files."""
import json
import os
import shutil
import sys
from decimal import Decimal

import h5py
import pytest
from support import ROOT, call, contents, find, forged, name, qzeros, reference, rows, same, table


def regions(path="out.h5"):
    return json.loads(qzeros("show", path, "--format", "json").stdout)["regions"]


@pytest.mark.parametrize("right", reference("zeros_high.csv"), ids=lambda row: row["index"])
def test_high_zeros_to_their_last_place(right):
    digits = len(right["re"].split(".")[1])
    (row,) = find("--a", right["a"], "--family", right["family"], "--zeros", right["index"],
                  "--digits", digits, "--certify")
    assert row["certified"] == "true"
    for part in ("re", "im"):
        assert abs(Decimal(row[part]) - Decimal(right[part])) <= Decimal(10)**-digits


@pytest.mark.parametrize("job, counts", [
    (("--a", "1e4"), [86]), (("--a", "1e8", "--im=5000:5010"), [12]),
    (("--a", 300, 750, "--d", 2), [7, 14]), (("--a", 10), [0]), (("--a", 3, "--d", 1), [0]),
    (("--a", 20, "--d", "0.3", "--re=-3:6"), [2]), (("--a", 750, "--im=0.01:48.53"), [14]),
    (("--a", 1000, "--d", 1000), [0]), (("--a", "1e10", "--im=177000:177005"), [8]),
    (("--a", 100, "--method", "series", "--im=5:16", "--re=-1:3"), [2])])
def test_strips_windows_sweeps_and_small_shapes(job, counts):
    text = qzeros("run", *job, "--prove", "-o", "out.h5").stdout
    assert [(r["count_proved"], r["zeros"], r["certified"]) for r in regions()] == [
        (True, count, count) for count in counts]
    for r in regions():
        assert all(r["proved_" + side] == r[side] for side in ("im_min", "re_max", "im_max"))
        assert r["proved_re_min"] == max(r["re_min"], -15)
        assert f":{r['proved_im_max']!r}".removesuffix(".0") + " holds" in text
    assert f"proved again, for {len(counts)} region" in qzeros("verify", "out.h5").stdout


def test_a_crowded_strip_is_proved_and_the_series_confirms_its_discs():
    qzeros("run", "--a", 30, "--d", "0.2", "--prove", "-o", "out.h5")
    assert [(r["count_proved"], r["zeros"], r["certified"]) for r in regions()] == [(True, 36, 36)]
    assert "10 certificates" in qzeros("verify", "out.h5", "--method", "series", "--sample",
                                       10).stdout


def test_the_two_evaluators_confirm_each_other():
    job = ("--a", 3000, "--zeros", "1:20", "--digits", 40, "--certify", "--method")
    series, contour = (find(*job, method, output=f"{method}.h5")
                       for method in ("series", "contour"))
    assert [(row["re"], row["im"]) for row in series] == [(row["re"], row["im"]) for row in contour]
    assert "20 certificates" in qzeros("verify", "series.h5", "--method", "contour").stdout
    values = [table(qzeros("eval", "--a", 3000, "--k=-2-60i", "--digits", 40, "--method", method,
                           "--format", "csv").stdout)[0] for method in ("series", "contour")]
    assert [value["method"] for value in values] == ["series", "contour"]
    assert values[0]["log_abs"] == values[1]["log_abs"] and values[0]["arg"] == values[1]["arg"]


def test_a_proof_has_the_same_bits_from_shards_and_after_a_stop():
    job = ("run", "--a", "2e5", "--prove")
    qzeros(*job, "-o", "whole.h5", ranks=3)
    for i in (1, 2, 3):
        qzeros(*job, "--shard", f"{i}/3", "-o", f"{i}.h5")
    assert not regions("1.h5")[0]["count_proved"]
    assert "computed 0 tasks" in qzeros("merge", "1.h5", "2.h5", "3.h5", "-o", "out.h5").stderr
    same("out.h5", contents("whole.h5"))
    qzeros(*job, "-o", "late.h5", "--time-limit", "0.1", "--threads", 1, status=75)
    assert not regions("late.h5")[0]["count_proved"]
    qzeros(*job, "-o", "late.h5", "--resume")
    same("late.h5", contents("whole.h5"))


def test_a_zero_on_the_edge_is_named_and_nothing_is_proved():
    zero = reference("zeros_a750_d2.csv")[3]
    done = qzeros("run", "--a", 750, f"--im=15:{zero['im']}", "--prove", "-o", "out.h5", status=3)
    assert "NOT proved" in done.stdout and "near 0.3514469" in done.stdout
    assert (regions()[0]["count_proved"], regions()[0]["proved_re_min"]) == (False, None)


def test_prove_needs_a_region():
    assert "use --certify" in qzeros("run", "--a", 750, "--zeros", 1, "--prove", status=2).stderr


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    path = tmp_path_factory.mktemp("proved") / "proved.h5"
    qzeros("run", "--a", 750, "--digits", 30, "--prove", "-o", path)
    return path


def delete_row(file, row):
    for column in list(file["zeros"]):
        values, dtype = list(file["zeros"][column]), file["zeros"][column].dtype
        del values[row], file["zeros"][column]
        file["zeros"].create_dataset(column, data=values, dtype=dtype)


def delete_and_hide(file):
    delete_row(file, 4)
    for total in ("zeros", "certified", "winding"):
        file["regions"][total][0] -= 1


def swap_indices(file):
    file["zeros/index"][3], file["zeros/index"][4] = 3, 2


def swap_names(file):
    swap_indices(file)
    y = file["zeros/y"]
    y[3], y[4] = y[4], y[3]


def spoil_digits(file):
    file["zeros/re_digits"][2] = file["zeros/re_digits"][2][:7]
    file["zeros/im_digits"][2] = file["zeros/im_digits"][2][:-10] + b"0123456789"


def cut_digits(file):
    file["zeros/re_digits"][2] = file["zeros/re_digits"][2][:7]


def widen_the_proof(file):
    file["regions/proved_re_max"][0] = 40


@pytest.mark.parametrize("alter, messages", [
    (lambda file: delete_row(file, 4), ["the total 'zeros' is 14, but the rows give 13"]),
    (delete_and_hide, ["the row for zeta 3 is missing", "holds 14 zeros, but the discs hold 13",
                       "but the rows give"]),
    (swap_indices, ["row 4 (a = 750, d = 2: zeta 3) FAILS: its name is wrong", "row 5 "]),
    (swap_names, ["row 4 ", "row 5 ", "rests on a row that fails"]),
    (spoil_digits, ["row 3 (a = 750, d = 2: eta 2) FAILS: its 30 decimals are wrong"]),
    (cut_digits, ["row 3 ", "30 decimals in both parts"]),
    (widen_the_proof, ["its proved rectangle is not its region"])])
def test_verify_refuses_an_altered_file(proved, alter, messages):
    shutil.copy(proved, "out.h5")
    with h5py.File("out.h5", "r+") as file:
        alter(file)
    text = qzeros("verify", "out.h5", status=3).stdout
    assert [message for message in messages if message not in text] == []
    assert "complete was proved again" not in text or alter is widen_the_proof


def test_a_sample_says_that_it_left_the_counts(proved):
    assert "counts were not checked" in qzeros("verify", proved, "--sample", 2).stdout


def test_a_verification_resumes():
    found = find("--a", "3e5", "--prove")
    qzeros("verify", "out.h5", "--resume", "--time-limit", "0.8", "--threads", 1, status=75)
    text = qzeros("verify", "out.h5", "--resume", ranks=2).stdout
    assert f"Checked {len(found)} of {len(found)} rows: 0 failed" in text
    assert "read from the checkpoint" in text and os.listdir() == ["out.h5"]
    assert "is kept" in qzeros("verify", "out.h5", "--resume", "--checkpoint", "out.h5",
                               status=2).stderr
    assert [name(row) for row in rows("out.h5")] == [name(row) for row in found]


def test_python_reads_the_proof_and_files_without_one(proved):
    program = "import sys, qzeros; print(qzeros.load(sys.argv[1]).regions['count_proved'][0])"
    for path, answer in ((proved, "True"), (ROOT / "tests/data/v1.h5", "False")):
        done = call([sys.executable, "-B", "-c", program, path],
                    env=dict(os.environ, PYTHONPATH=str(ROOT / "python")))
        assert done.stdout.strip() == answer


@pytest.mark.parametrize("job, old, new", [
    (("--a", 750, "--re=-6:1"), 're = "-6:1"\n', ""),
    (("--a", 750, "--im=1:20"), "1:20", "1:30"),
    (("--function", "sin(z)", "--re=1:4", "--im=-1:1"), "1:4", "1:7")])
def test_verify_takes_the_region_from_the_job(job, old, new):
    find(*job, "--prove")
    assert "the rectangle Re " in qzeros("verify", "out.h5").stdout
    with forged("out.h5") as file:
        assert old in file.attrs["job"]
        file.attrs["job"] = file.attrs["job"].replace(old, new)
    assert "but its region is only" in qzeros("verify", "out.h5", status=3).stdout


def test_a_disc_must_prove_its_digits():
    find("--a", 750, "--zeros", 1, "--digits", 40, "--certify")
    with forged("out.h5") as file:
        file["zeros/disc_radius"][0], file["zeros/error"][0] = "1e-16", 1e-14
    assert "too wide to prove its digits" in qzeros("verify", "out.h5", status=3).stdout
