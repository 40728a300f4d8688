"""What show selects and says, and hints for the shape's options."""
import re

import pytest
from support import find, qzeros, rows


def test_windows_select_rows():
    found = find("--a", 750)
    assert rows("out.h5", "--re", "-1:1", "--im=10:20,25:31") == [
        row for row in found if float(row["re"]) < 1
        and any(low < float(row["im"]) < high for low, high in ((10, 20), (25, 31)))] != []


def test_columns_of_a_table_and_of_csv():
    first = find("--a", 750, "--digits", 20)[0]
    assert rows("out.h5", "--columns", "z,index")[0] == {
        key: first[key] for key in ("re", "im", "index")}
    lines = qzeros("show", "out.h5", "--columns", "im,family").stdout.splitlines()
    assert [line.split() for line in lines[1:3]] == [["im", "family"], [first["im"], "eta"]]
    assert "csv" in qzeros("show", "out.h5", "--columns", "z", "--format", "json", status=2).stderr


@pytest.mark.parametrize("job", [
    ("--a", "1e6"), ("--a", "1e10", "--zeros", "100000:100002"), ("--a", 300, 750, "--d", 1, 2),
    ("--a", 750, "--digits", 16)], ids=str)
def test_latex_keeps_a_number_on_one_line(job):
    count = len(find(*job))
    table = qzeros("show", "out.h5", "--format", "latex").stdout
    assert "p{" not in re.search(r"\\begin.*", table)[0]
    assert len(re.findall(r"\$[\d.]+ \+ [\d.]+i\$", table)) == count


def test_a_sweep_gives_its_note_once_and_z_is_explained():
    text = qzeros("run", "--a", 300, 500, 750, "-o", "out.h5").stdout
    assert text.count("Note:") == 1 and "each region below" in text
    assert text.count("a value of k") == 1
    assert "-2.66e+03" in qzeros("show", "out.h5", "--a", 750, "--summary").stdout


@pytest.mark.parametrize("words, hint", [
    (("--a", "10^6"), "write --a 1000000"), (("--a", "750,1000"), "--a 750 1000"),
    (("--a", 750, "--d", "1/2"), "write --d 0.5"), (("--q", "0.999"), "write --a 999.4999166")])
def test_hints_for_a_d_and_q(words, hint):
    assert hint in qzeros("run", *words, status=2).stderr
