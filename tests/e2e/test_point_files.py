"""Files of points, in the encodings, line ends and separators in which people save them."""
import itertools
from pathlib import Path

import pytest
from support import find, qzeros, table

REAL = [3.1, 6.2]
COMPLEX = [1.5 + 2j, -3 - 0.25j]
FORMS = list(zip(("utf-8", "utf-8-sig", "utf-16", "latin-1", "utf-32", "utf-16-be"),
                 itertools.cycle(("\n", "\r\n", "\r")), (",", ";", "\t", " ", ", ", "|")))


def saved(text):
    """In the text, / ends a line and _ parts two columns."""
    for encoding, line_end, separator in FORMS:
        lines = text.replace(" / ", line_end).replace("_", separator) + line_end
        Path("points.txt").write_bytes(lines.encode(encoding))
        yield


def evaluate(status=0):
    return qzeros("eval", "--function", "z+99", "--points", "points.txt", "--format", "csv",
                  status=status)


@pytest.mark.parametrize("text, points", [
    ("n_z / 1_3.1 / 2_6.2", REAL), ("index_re / 1_3.1 / 2_6.2", REAL),
    ("z_n / 3.1_1 / 6.2_2", REAL), ("# n_z / 7_3.1 / 9_6.2", REAL),
    ("n_z_error / 1_3.1_1e-3 / 2_6.2_1e-3", REAL), ("re_error / 3.1_0.1 / 6.2_0.1", REAL),
    ("k_z / 1_3.1 / 2_6.2", REAL), ("n_im / 1_3.1 / 2_6.2", [3.1j, 6.2j]),
    ("n_z / 1_1.5+2i / 2_-3-0.25i", COMPLEX), ("1_1.5+2i / 2_-3-0.25i", COMPLEX),
    ("1_1.5_2 / 2_-3_-0.25", COMPLEX), ("y_x / 2_1.5 / -0.25_-3", COMPLEX),
    ("# im_re / 1.5_2.5", [2.5 + 1.5j]), ("% columns: Im z_Re z / 1.5_2.5", [2.5 + 1.5j]),
    ("# zeros of today / # n_im_re / # ---- / 1_1.5_2.5", [2.5 + 1.5j]),
    ("# the re and im parts / 1.5_2.5", [1.5 + 2.5j]), ("# my zeros / 1.5_2.5", [1.5 + 2.5j]),
    ("# start points / 1.5_2.5", [1.5 + 2.5j]), ("# zeros, sorted / 1.5_2.5", [1.5 + 2.5j]),
    ("# no zeros / 1.5_2.5", [1.5 + 2.5j]), ("root_error / 3.1_0.1 / 6.2_0.1", REAL),
    ("re_im / 1_0.5 / 2_0.7", [1 + 0.5j, 2 + 0.7j]), ("1_0.5 / 2_0.5", [1 + 0.5j, 2 + 0.5j]),
    ("[3.1, 6.2, 9.4]", [*REAL, 9.4]), ("[(1.5+2j), (-3-0.25j)]", COMPLEX),
    ("zeros = [ / 1.5+2j,  # first / -3-0.25j, / ]", COMPLEX),
    ("array([ 1.5+2.j  , -3. -0.25j])", COMPLEX), ("[ 1.5+2.j   -3. -0.25j]", COMPLEX),
    ("[np.complex128(1.5+2j), complex(-3, -0.25)]", COMPLEX), ("[[1.5, 2], [-3, -0.25]]", COMPLEX),
    ("{1.5 + 2. I, / -3 - 2.5`20*^-1*I}", COMPLEX), ("{{1.5, 2}, {-3, -0.25}}", COMPLEX),
    ("{{z -> 1.5 + 2 I}, {z -> -3 - 0.25 I}}", COMPLEX)])
def test_the_points_are_those_that_were_meant(text, points):
    for _ in saved(text):
        done = evaluate()
        assert [complex(float(row["k_re"]), float(row["k_im"]))
                for row in table(done.stdout)] == points
        assert done.stderr == ""


@pytest.mark.parametrize("text, words", [
    ("3,14 / 6,28", "decimal comma"), ("1_3.1 / 2_6.2", "may number the rows"),
    ("101_3.1 / 102_6.2 / 103_9.4", "may number the rows"),
    ("pi/2 / 3.1", "line 1: 'pi/2': this may be a point"), ("~3.1 / 6.2", "line 1: '~3.1'"),
    ("z1 = 1.5+2i / 3.1", "line 1: 'z1 = 1.5+2i'"), ("sqrt(2)_0 / 3.1_0", "line 1"),
    ("# first im and then re / 1.5_2.5", "imaginary part comes first"),
    ("re,f / 3.1_0.1 / 6.2_0.2", "name them re and im"), ("n_z / 1_ / 2_", "line 2"),
    ("n_re_im / 1_3.1_0 / Total_3.1_0", "line 3"), ("[3.1, / pi]", "line 2: 'pi'"),
    ("n_z / 1_3.1 / 2", "line 3"), ("n_z / 1_3.1 / 2_6.2_0.5", "line 3")])
def test_what_has_two_readings_or_none_is_named(text, words):
    for _ in saved(text):
        assert words in evaluate(status=2).stderr


@pytest.mark.parametrize("text, count, words", [
    ("Zeros of J0 / a = 750 / 3.1", 1, "line 2: 'a = 750': taken as a title"),
    ("# z values / 1.5_2.5", 1, "'# z values': taken as a title"),
    ("3,1 / 6,2", 2, "read as two columns"), ("[3.1, 6.2]", 2, "read as two real points"),
    ("{3.1, 6.2}", 1, "read as one point")])
def test_a_choice_of_reading_is_said(text, count, words):
    for _ in saved(text):
        done = evaluate()
        assert words in done.stderr and len(table(done.stdout)) == count
    done = qzeros("run", "--function", "sin(z)", "--starts", "points.txt", "--dry-run")
    assert words in done.stderr


@pytest.mark.parametrize("title", ["My zeros", "Start points", "Real zeros", "z values"])
def test_a_title_of_two_words_is_no_header(title):
    for _ in saved(title + " / 1.5_2.5"):
        done = evaluate()
        assert table(done.stdout)[0]["k_im"] == "2.5" and "taken as a title" in done.stderr


@pytest.mark.parametrize("text", [
    "2_21.022039639 / 4_30.424876126", "21.022039639_2 / 30.424876126_4",
    "2_21.022039639_1e-9 / 4_30.424876126_1e-9", "21.022039639_1e-9 / 30.424876126_1e-9",
    "y_n / 21.022039639_2 / 30.424876126_4", "# n_gamma_gap / 2_21.02204_3.99 / 4_30.42488_2.51",
    "re_im / 0.5_21.022039639 / 0.5_30.424876126", "[21.022039639, 30.424876126]",
    "{21.022039639, 30.424876126}", "{{2, 21.022039639}, {4, 30.424876126}}",
    "{0.5 + 21.022039639 I, 0.5 + 30.424876126 I}"])
def test_ordinates(text):
    for _ in saved(text):
        done = qzeros("run", "--a", 750, "--ordinates", "points.txt", "--force", "--format", "csv")
        assert [row["index"] for row in table(done.stdout)] == ["2", "4"]


def test_an_ordinate_with_the_wrong_index():
    for _ in saved("21.022039639_3 / 30.424876126_4"):
        done = qzeros("run", "--a", 750, "--ordinates", "points.txt", status=2)
        assert "of zero 2, not of zero 3" in done.stderr


@pytest.mark.parametrize("text", [
    "t,sigma\n14.13,0.5\n", "gamma beta\n14.13 0.5\n", "name,re,im\nfirst,0.5,14.13\n",
    "label z\nfirst 0.5+14.13i\n", "first 0.5 14.13\n"])
def test_heights_that_come_first_and_rows_that_begin_with_a_word(text):
    Path("points.txt").write_text(text)
    (row,) = find("--function", "z-1/2-14*i", "--starts", "points.txt")
    assert (row["za_re"], row["za_im"]) == ("0.5", "14.13")


def test_a_height_beside_an_unknown_name_is_not_guessed():
    Path("points.txt").write_text("t,offset\n14.13,0.5\n")
    assert "name them re and im" in qzeros("run", "--function", "z", "--starts", "points.txt",
                                           status=2).stderr


@pytest.mark.parametrize("formula, options", [
    ("sin(z)", ()), ("z*(z-3)", ("--digits", 20)),
    ("(z-1)*(z-1-1e-30)*(z-k)", ("--sweep", "k=2,3"))])
def test_our_own_csv_gives_its_points(formula, options):
    found = find("--function", formula, "--re=-1:4", "--im=-1:1", *options)
    Path("points.csv").write_text(qzeros("show", "out.h5", "--format", "csv").stdout)
    done = qzeros("eval", "--function", "exp(z)", "--points", "points.csv", "--format", "csv")
    assert [float(row["log_abs"]) for row in table(done.stdout)] == pytest.approx(
        [float(row["re"]) for row in found])
    assert done.stderr == ""
