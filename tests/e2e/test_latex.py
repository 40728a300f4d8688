"""The LaTeX goes into a plain article as it is, and prints the right digits."""
import re
import shutil
from pathlib import Path

import pytest
from support import call, find, position, qzeros

pytestmark = pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")),
                                reason="it needs pdflatex and pdftotext")


def latex(*options):
    return qzeros("show", "out.h5", "--format", "latex", *options).stdout


def typeset(table, points=10):
    """The text of the pages."""
    package = r"\usepackage{longtable}" if "longtable" in table else ""
    Path("paper.tex").write_text(rf"\documentclass[{points}pt]{{article}}{package}"
                                 + f"\\begin{{document}}\n{table}\n\\end{{document}}")
    Path("paper.aux").unlink(missing_ok=True)
    for _ in range(2):  # A longtable finds its widths in the first run.
        log = call(["pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex"]).stdout
        assert "Overfull" not in log and "Underfull" not in log, log
    return call(["pdftotext", "-raw", "paper.pdf", "-"]).stdout


@pytest.mark.parametrize("job", [
    ("--a", 750), ("--a", 750, "--digits", 20), ("--a", 750, "--digits", 50), ("--a", "1e6"),
    ("--a", 750, "--zeros", 1, "--digits", 1500),
    ("--a", "750:1e4:4", "--d", 0.75, 2, "--zeros", 3),
    ("--a", "1e12", "--im=1700000:1700005"), ("--function", "z^2-1e90", "--start-points", "1e45"),
    ("--function", "z^2+k", "--sweep", "k=1e-7:1:4", "--re=-2:2", "--im=-2:2")], ids=str)
def test_it_fits_the_page(job):
    zeros = find(*job)
    for points in (10, 12):
        text = typeset(latex(), points)
    assert len(re.findall(r"\di", text)) >= len(zeros)


def test_wrapped_digits_are_all_there():
    zeros = find("--a", 750, "--digits", 90)
    text = typeset(latex("--columns", "z"))
    digits = re.sub(r"\s", "", re.sub(r"\n\d\n\f(z\n)?", "", text))  # Less the page numbers.
    assert all(f"{row['re']}+{row['im']}i" in digits for row in zeros)


@pytest.mark.parametrize("job", [(), ("--digits", 30)])
def test_columns_and_decimals_with_an_honest_error(job):
    zeros = find("--a", 750, *job)
    table = latex("--columns", "index,re,im", "error", "--decimals", 5)
    assert "a = 750" in typeset(table) and table.startswith(r"\begin{tabular}")
    lines = re.findall(r"^(\d+) & \$(\d+\.\d{5})\$ & \$(\d+\.\d{5})\$ & \$(.*)\$", table, re.M)
    assert [line[0] for line in lines] == [row["index"] for row in zeros]
    for (_, real, imaginary, error), row in zip(lines, zeros):
        bound = float(error.replace(r" \times 10^{", "e").replace("10^{", "1e").rstrip("}"))
        assert abs(complex(float(real), float(imaginary)) - position(row)) <= bound <= 1.1e-5
    typeset(latex("--columns", "family,index,za,z"))
    typeset(latex("--environment", "longtable"))


def test_a_formulas_table_states_it_and_its_parameters():
    find("--function", "z^2 - big_w*k" + " + 0*z" * 20, "--param", "big_w=2^3", "--sweep", "k=1,2",
         "--re=0:5", "--im=-1:1")
    text = re.sub(r"\s", "", typeset(latex()))
    for words in ("z^2-big_w*k+0*z", "big_w=2^3", "simplezeros", "knz"):
        assert words in text
