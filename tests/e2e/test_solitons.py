"""The spectra of sampled pulses, against closed forms."""
import json
import os
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from support import QZEROS, ROOT, contents, find, position, qzeros as program, rows, same

sys.path[:0] = [str(ROOT / "python"), str(ROOT / "tests/judge")]
os.environ["QZEROS"] = str(QZEROS)
import pulses  # noqa: E402
import qzeros  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SMALL = pulses.sech(np.linspace(-20, 20, 401), 2.2, 1, 0.5)


def save(name, pulse=SMALL):
    np.savetxt(name, np.column_stack((pulse.t, pulse.q.real, pulse.q.imag)))
    return name


def distance(pulse, found):
    return abs(found.eigenvalues - pulse.eigenvalues[::-1]).max()


@pytest.mark.parametrize("amplitude, frequency, samples, half, tolerance", [
    (3.2, 0, 1024, 25, 1e-12), (5.4, -6, 1024, 33, 1e-9), (32.2, 0, 4096, 30, 1e-10),
    (128.2, 0, 16384, 30, 1e-8)])
def test_sech_pulses(amplitude, frequency, samples, half, tolerance):
    pulse = pulses.sech(np.linspace(-half, half, samples), amplitude, frequency)
    found = qzeros.soliton_spectrum(pulse.t, pulse.q)
    assert pulses.shares_of_errors(pulse, found).max() <= 1 and distance(pulse, found) < tolerance
    assert abs(found.norming_constants - pulse.norming[::-1]).max() < 1e-8
    assert np.isfinite(found.residue_errors).all()


def test_the_error_falls_at_least_at_the_sixth_order():
    errors = []
    for samples in (128, 256, 512):
        pulse = pulses.sech(np.linspace(-25, 25, samples), 3.2)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            errors.append(distance(pulse, qzeros.soliton_spectrum(pulse.t, pulse.q)))
    assert errors[0] > 64 * errors[1] > 64**2 * errors[2]


def test_seeded_pulses():
    verdicts = [pulses.judge(seed)[1] for seed in range(20)]
    assert "wrong" not in verdicts and verdicts.count("right") >= 17


def test_units_and_the_direction_of_time_do_not_matter():
    found = qzeros.soliton_spectrum(SMALL.t[::-1] * 1e-12, SMALL.q[::-1] * 1e12)
    assert found.eigenvalues == pytest.approx(SMALL.eigenvalues[::-1] * 1e12, rel=1e-9)
    assert found.norming_constants == pytest.approx(SMALL.norming[::-1], rel=1e-6)
    assert found.residues == pytest.approx((SMALL.norming / SMALL.slopes)[::-1] * 1e12, rel=1e-6)


def test_rows_are_pulses():
    found = qzeros.soliton_spectrum(SMALL.t, np.outer([0, 1, 0.1, 0.53 / 2.2], SMALL.q))
    assert list(found.pulses) == [1, 1, 3]
    assert found.eigenvalues == pytest.approx(-0.5 + 1j * np.array([0.7, 1.7, 0.03]), abs=1e-7)


@pytest.mark.parametrize("t, words", [(np.linspace(-6, 6, 400), "cut off"),
                                      (np.linspace(-20, 20, 100), "too coarsely")])
def test_poor_samples_are_warned_of(t, words):
    pulse = pulses.sech(t, 2.2)
    with pytest.warns(UserWarning, match=words):
        found = qzeros.soliton_spectrum(t, pulse.q)
    assert pulses.shares_of_errors(pulse, found).max() <= 1
    assert words in found.result.regions["remark"][0]


def test_a_pair_that_the_samples_cannot_part_is_a_cluster():
    pulse = pulses.solitons(np.array([1j, 1j + 1e-9]), np.array([1, 1]), 0.03)
    with pytest.warns(UserWarning, match="cluster"):
        found = qzeros.soliton_spectrum(pulse.t, pulse.q)
    assert list(found.multiplicities) == [2] and np.isnan(found.norming_constants[0])
    assert abs(found.eigenvalues[0] - 1j) < found.errors[0] < 1e-3


def test_a_zero_on_the_axis_leaves_the_count_in_doubt():
    done = program("run", "--pulse", save("edge.txt", pulses.sech(SMALL.t, 2.5)), status=3)
    assert "close to the real axis" in done.stdout


@pytest.mark.parametrize("header, row", [
    ("\ufefft,re,im\n", "{0},{1},{2}"), ("time  Im q  Re q\n", "{0} {2} {1}"),
    (",Time (ps),I,Q\n", "7,{0},{1},{2}"), ("", "{0} {1} + {2}i"), ("t\tq\n", "{0}\t({1}{2:+}j)"),
    ("power;Re(q);Im(q);t\n", "1;{1};{2};{0}")])
def test_forms_of_files(header, row):
    text = header + "\n".join(row.format(t, q.real, q.imag) for t, q in zip(SMALL.t, SMALL.q))
    Path("pulse.csv").write_text(text.replace(".", ",") if ";" in row else text)
    assert list(map(position, find("--pulse", "pulse.csv"))) == pytest.approx(
        SMALL.eigenvalues[::-1], abs=1e-9)


@pytest.mark.parametrize("header, row, words", [
    ("# t abs phase\n", "{0} {1} 0", "real and imaginary"), ("", "{2} {0} {1}", "may be the time"),
    ("", "{0} {1} 0 0", "4 column"), ("", "{1} {0}", "uneven"), ("", "{0} nan", "line 1"),
    ("t,q,other\n", "{0},{1},0", "does not tell"), ("", "{0} 1e9", "inverse of the unit"),
    ("t,P (W)\n", "{0},{1}", "real and imaginary"), ("t,|q|^2\n", "{0},{1}", "real and imaginary"),
    ("t,re,im\n", "{0},{1},", "in the header"), ("t,Q,I\n", "{0},{1},0", "does not tell")])
def test_doubtful_files_are_refused(header, row, words):
    Path("pulse.txt").write_text(header + "\n".join(
        row.format(t, abs(q), j) for j, (t, q) in enumerate(zip(SMALL.t, SMALL.q))))
    assert words in program("run", "--pulse", "pulse.txt", status=2).stderr


def test_a_latex_table_tells_the_pulses_apart():
    find("--pulse", save("p"), save("r"))
    text = program("show", "out.h5", "--format", "latex").stdout
    assert "2 pulses" in text and "\n0 & " in text and "\n1 & " in text


def test_what_does_not_apply_is_refused():
    for option in ("--re=0:1", "--digits=20", "--prove", "--a=750", "--sweep=k=1,2"):
        assert "cannot be combined" in program("run", option, "--pulse", save("p"), status=2).stderr
    find("--pulse", "p")
    assert "pulse" in program("verify", "out.h5", status=2).stderr
    for t, q in (([1, 2], [1, 2, 3]), (SMALL.q, SMALL.t), (SMALL.t, SMALL.q * np.nan)):
        with pytest.raises(qzeros.InputError):
            qzeros.soliton_spectrum(t, q)


def test_ranks_shards_and_older_results_give_the_same_bits():
    files = [save(f"{k}.txt", pulses.sech(SMALL.t, k + 0.2, k / 3)) for k in (1, 2, 3)]
    found = find("--pulse", *files, output="whole.h5")
    assert [row["region"] for row in found] == list("011222")
    expected = contents("whole.h5")
    find("--pulse", *files, ranks=2)
    same("out.h5", expected)
    for k in (1, 2):
        program("run", "--pulse", *files, "--shard", f"{k}/2", "-o", f"part{k}.h5")
    find("--pulse", *files[:2], output="two.h5")
    find("--pulse", files[2], output="one.h5")
    for file in files:
        os.remove(file)
    for words in (("merge", "part1.h5", "part2.h5"), ("merge", "two.h5", "one.h5"),
                  ("run", "--from", "whole.h5")):
        done = program(*words, "-o", "out.h5", "--force")
        same("out.h5", expected)
        assert "computed 0 tasks" in done.stderr
    assert float(rows("out.h5", "--columns", "residue")[0]["residue_im"]) != 0
    shown = json.loads(program("show", "out.h5", "--format", "json").stdout)
    assert shown["zeros"][0]["norming_constant_re"] == pytest.approx(-1)
