"""The zeros of the sharp q-zeta, against the paper and the reference files."""
import json
import re
from decimal import Decimal

import h5py
import mpmath
import pytest
from support import (JOBS, attribute, contents, find, name, position, qzeros, reference, rows, same,
                     table)


def first_rectangle(trace):
    block = trace.split("angles over the rd*rad rectangle:\n")[1].split("char=")[0]
    fields = [line.split() for line in block.splitlines()]
    return {(int(f[0]), int(f[1]) if len(f) == 3 else 0): float(f[-1]) for f in fields}


def test_the_papers_job():
    found = find(JOBS / "paper.toml", ranks=2)
    exact = [row for row in reference("zeros_a750_d2.csv") if row["family"] == "zeta"]
    assert len(found) == 9
    for row, printed, right in zip(found, reference("paper_table.csv"), exact):
        assert row["grade"] == "very good"
        for column in ("y", "za_re", "za_im"):
            assert f"{float(row[column]):.4f}" == printed[column]
        assert abs(position(row) - position(right)) < min(1e-12, float(row["error"]))

    for zero in range(1, 6):
        ours = first_rectangle(qzeros("show", "out.h5", "--trace", zero).stdout)
        theirs = {(int(row["point"]), int(row["part"])): float(row["angle"])
                  for row in reference("paper_angles.csv") if row["zero"] == str(zero)}
        assert ours.keys() == theirs.keys()
        for key in ours:
            assert abs(ours[key] - theirs[key]) < 1e-4
    ninth = qzeros("show", "out.h5", "--trace", 9).stdout
    assert re.findall(r"char= (\d)", ninth) == ["1", "0", "0"]
    assert "second try" in ninth


def test_a_second_variant_goes_through_the_master():
    plain = find(JOBS / "paper.toml", output="plain.h5")
    found = find(JOBS / "paper.toml", "--tries", 1, ranks=3)
    assert "VARIANT= 2  c= 6" in qzeros("show", "out.h5", "--trace", 9).stdout
    assert abs(position(found[8]) - position(plain[8])) < 1e-12
    with h5py.File("out.h5") as file:
        assert list(file["zeros/variant"]) == [1] * 8 + [2]
        assert file["ranks/tasks"][...].sum() == 10

    assert len(find(JOBS / "paper.toml", "--tries", 1, "--variants", 1, status=3)) == 8
    assert [(name(row), row["status"]) for row in rows("out.h5", "--set-aside")] == [
        (("zeta", 9), "unresolved")]


def test_za_that_leads_to_another_zero_is_unresolved():
    right = {name(row): position(row) for row in find("--a", "1e6", "--zeros", "200:260")}
    found = find("--a", "1e6", "--zeros", "200:260", "--start", "linear", status=3)
    aside = rows("out.h5", "--set-aside")
    assert len(found) + len(aside) == 61
    assert any("another zero" in row["note"] for row in aside)
    assert all(abs(position(row) - right[name(row)]) < 1e-10 for row in found)


@pytest.mark.parametrize("a, count, source", [
    ("750", 14, "zeros_a750_d2.csv"), ("1e4", 86, "zeros_a10000_d2.csv"),
    ("1e6", 1502, "zeros_a1000000_d2_sample.csv")])
def test_whole_strips(a, count, source):
    found = {name(row): row for row in find("--a", a, "--d", 2)}
    assert len(found) == count
    for right in reference(source):
        row = found[name(right)]
        miss = abs(complex(*(float(Decimal(row[part]) - Decimal(right[part]))
                             for part in ("re", "im"))))
        assert miss <= min(1e-13 * abs(position(right)), float(row["error"]))
    whole = json.loads(qzeros("show", "out.h5", "--format", "json").stdout)
    assert (whole["regions"][0]["verdict"], whole["regions"][0]["winding"]) == ("agree", count)
    if count == 1502:
        assert [(row["index"], row["status"]) for row in whole["set_aside"]] == [
            (index, "left strip") for index in range(1308, 1312)]


def test_ranks_and_threads_change_no_bit():
    job = ("--a", "3e4", "--skip", "zeta:7")
    find(*job, "--threads", 1, output="alone.h5")
    expected = contents("alone.h5")
    for ranks in (1, 2, 4):
        for threads in (1, 2):
            find(*job, "--threads", threads, ranks=ranks)
            same("out.h5", expected)
            assert [attribute("out.h5", key) for key in ("ranks", "threads")] == [ranks, threads]


def test_the_census_finds_a_withheld_zero():
    others = [row for row in find("--a", 750, "--skip", "zeta:3") if row["family"] == "other"]
    right = {name(row): row for row in reference("zeros_a750_d2.csv")}["zeta", 3]
    assert [abs(position(row) - position(right)) < 1e-12 for row in others] == [True]


def test_small_a_times_d():
    found = find("--a", 60, "--d", "0.1", "--re=-6:30")
    assert sum(float(row["im"]) > 1 for row in found) == 45
    assert "0 failed" in qzeros("verify", "out.h5").stdout


def test_a_whole_strip_with_its_zeros_along_the_diagonal():
    found = find("--a", 100, "--d", "0.1")
    assert "counts 171 and agrees" in qzeros("show", "out.h5").stdout
    assert len(found) == 171
    assert "0 failed" in qzeros("verify", "out.h5", "--sample", 20).stdout


def test_a_zero_beyond_an_empty_column_on_the_left():
    found = [position(row) for row in find("--a", "5.7", "--d", "0.35")]
    assert [round(float(z.real)) for z in found if z.real < 0] == [-5, -12]
    assert "0 failed" in qzeros("verify", "out.h5").stdout
    assert len(find("--a", "5.7", "--d", "0.35", "--re=-40:40", output="wide.h5")) == len(found)


def test_an_empty_strip_is_a_success():
    assert find("--a", 10, "--d", 2) == []
    assert "counts 0 and agrees" in qzeros("show", "out.h5").stdout


def test_a_zero_on_an_edge_moves_the_edge():
    zero = reference("zeros_a750_d2.csv")[3]
    found = find("--a", 750, f"--re=-1:{zero['re']}", f"--im=1:{zero['im']}")
    assert [name(row) for row in found] == [("zeta", 1), ("zeta", 2)]
    assert "counts 2 and agrees" in qzeros("show", "out.h5").stdout


def test_zeros_up_to_the_limit_of_the_width_give_status_3():
    assert "more may lie beyond" in qzeros("run", "--a", "0.2", "--d", "0.8", status=3).stdout


def test_a_window_in_a_huge_strip_is_searched_near_its_own_zeros():
    assert len(find("--a", "1e15", "--im=1e5:100020", timeout=120)) > 25
    (region,) = json.loads(qzeros("show", "out.h5", "--format", "json").stdout)["regions"]
    assert region["verdict"] == "agree" and region["re_max"] < 20


def test_the_linear_start_gives_up_where_za_is_far_off():
    find("--a", "1e6", "--zeros", "1290:1311", "--start", "linear", status=3, timeout=120)
    assert any("--start continuation" in row["note"] for row in rows("out.h5", "--set-aside"))


def test_a_sweep_follows_a_zero():
    found = find("--a", 750, "1e4:1e6:3", "--d", 2, 3, "--zeros", "1:2")
    assert [(row["a"], row["d"]) for row in found[::2]] == [
        (a, d) for a in ("750", "10000", "100000", "1000000") for d in "23"]
    track = rows("out.h5", "--family", "zeta", "--index", 2, "--d", "2.0")
    right = {name(row): row for row in reference("zeros_a10000_d2.csv")}["zeta", 2]
    assert len(track) == 4 and abs(position(track[1]) - position(right)) < 1e-12
    assert rows("out.h5", "--a", "1e5", "--d", 3) == found[10:12]


def test_eval_meets_the_reference_values():
    mpmath.mp.dps = 40
    for right in reference("values.csv"):
        (row,) = table(qzeros("eval", "--a", right["a"], "--d", right["d"], "--format", "csv",
                              f"--k={right['k_re']}+{right['k_im']}i").stdout)
        miss = abs(mpmath.expm1(mpmath.mpc(row["log_abs"], row["arg"])
                                - mpmath.mpc(right["log_abs"], right["arg"])))
        assert miss <= float(row["error"]) <= 1e-10, right


def test_eval_says_where_the_saddle_form_does_not_hold():
    done = qzeros("eval", "--a", 10, "--k=1+3i", "--method", "saddle", "--format", "json", status=3)
    assert json.loads(done.stdout)[0]["log_abs"] is None


def test_dry_run_estimates_and_writes_nothing(tmp_path):
    text = qzeros("run", JOBS / "thousand.toml", "--dry-run").stdout
    assert abs(int(re.search(r"zeros: +about (\d+)", text)[1]) - 1502) < 15
    assert list(tmp_path.iterdir()) == []
    qzeros("run", JOBS / "thousand.toml")
    size = float(re.search(r"file size: +about ([\d.]+) MB", text)[1]) * 1e6
    assert 0.7 < size / (tmp_path / "thousand.h5").stat().st_size < 1.4
    assert " h " in qzeros("run", JOBS / "thousand.toml", "--dry-run", "--certify",
                           "--method", "series").stdout


@pytest.mark.parametrize("job, basis", [
    (("--function", "sin(z)", "--re=1:9", "--im=-1:1", "--prove"), "as the whole job took"),
    (("--a", "1e10", "--prove", "--shard", "1/2"), "from some of its tasks"),
    (("--function", "dirichletl(997,5,z)", "--re=0:1", "--im=1e6:1.1e6"), "at least"),
    (("--a", "1e10", "--quiet"), "nothing was timed"),
    (("--command", "touch ran", "--re=0:1", "--im=0:1"), "core time:  not known")])
def test_dry_run_says_what_it_timed_and_runs_no_command(tmp_path, job, basis):
    assert basis in qzeros("run", *job, "--dry-run").stdout
    assert list(tmp_path.iterdir()) == []


def test_traces_are_compressed_or_left_out():
    whole = find("--a", "1e7", output="all.h5")
    assert find("--a", "1e7", "--traces", "none") == whole
    with h5py.File("all.h5") as kept, h5py.File("out.h5") as bare:
        assert kept["traces/angles/angle"].compression == "gzip"
        assert len(bare["traces/angles/angle"]) == 0 < len(kept["traces/angles/angle"])
    assert "--traces none" in qzeros("show", "out.h5", "--trace", 1, status=2).stderr
    assert rows("out.h5", "--family", "zeta", "--index", "4000:4001") == [
        row for row in whole if name(row) in (("zeta", 4000), ("zeta", 4001))]


def test_the_stated_errors_hold_high_up():
    for right in reference("zeros_high.csv"):
        (row,) = find("--a", right["a"], "--family", right["family"], "--zeros", right["index"])
        miss = [float(Decimal(row[part]) - Decimal(right[part])) for part in ("re", "im")]
        assert abs(complex(*miss)) < float(row["error"])


def test_a_high_window_gets_the_zeros_of_limits_far_below_it():
    found = find("--a", "1e12", "--im=1700000:1700020")
    assert "agrees" in qzeros("show", "out.h5", "--summary").stdout
    assert len(found) > 35 and all(float(row["y"]) < 1_698_500 for row in found)


def test_a_strip_so_low_that_its_edges_run_beside_the_poles():
    assert len(find("--a", "14.79", "--d", 793, "--re=-6:-2")) == 4


def test_a_path_that_passes_within_a_few_thousandths_of_another():
    """The census of the whole strip has a zero here that no other path reaches."""
    (row,) = find("--a", "1.1e11", "--family", "zeta", "--zeros", 777329)
    assert abs(position(row) - (4349.876710555 + 477384.198154273j)) < 2e-9


def test_a_side_along_the_critical_line_is_counted_rightly():
    done = qzeros("run", "--a", "1e14", "--re=-6:0", "--im=7700:9700", "-o", "out.h5")
    assert "and agrees" in done.stdout and len(rows("out.h5")) > 10
