"""Mistakes on the command line work, or get a message that gives the right form."""
import os
import shlex
from pathlib import Path

import pytest
from support import BUILD, ROOT, call, find, name, position, qzeros, rows


@pytest.fixture(autouse=True)
def job_file(in_empty_folder):
    Path("job.toml").write_text("a = 750\n")


@pytest.mark.parametrize("line", [
    "run --zeros 1:3 job.toml", "run --zeros 1 2 3 job.toml -q", "job.toml --zeros 1:3",
    "run job.toml --zeros 1..3", "run job.toml --zeros 1-3", "run job.toml --zeros 1–3",
    "run job.toml –zeros 1:3", "run job.toml —zeros=1:3"])
def test_the_first_three_zeros(line):
    qzeros(*line.split())
    assert [name(row) for row in rows("job.h5")] == [("zeta", 1), ("zeta", 2), ("zeta", 3)]
    assert qzeros("show", "--index", "2-3", "job.h5", "--format", "csv").stdout.count("zeta") == 2


@pytest.mark.parametrize("line", [
    "--function 'z − 2π' --re=−1:7 --im −1:1", "--function sin(z/2) --re=π..3π --im=–1:1",
    "--function 2·z−w --param w=4π --start-points 6−0.1i", "--function z/π−2 --start-points 2π",
    "--function z²−4π² --re=1-7 --im=-1..1"])
def test_typeset_mathematics(line):
    (row,) = find(*shlex.split(line))
    assert position(row) == pytest.approx(6.283185307179586, abs=1e-14)


@pytest.mark.parametrize("formula", [
    "z/2π", "1/πz", "e^2π-z", "z/(1+z)π", "z/ 1e-3π", "e^-πz", "z²3"])
def test_a_typeset_product_with_two_readings_is_refused(formula):
    assert "column" in qzeros("eval", f"--function={formula}", "--k=2", status=2).stderr


@pytest.mark.parametrize("typeset, plain", [
    ("z²³", "z^23"), ("z/(2π)", "z/(2*pi)"), ("1/z+2πz", "1/z+2*pi*z"),
    ("e^(πz)/π", "e^(pi*z)/pi")])
def test_typeset_formulas_keep_their_meaning(typeset, plain):
    one, other = (qzeros("eval", "--function", f, "--k=2").stdout for f in (typeset, plain))
    assert one == other


def test_typeset_mathematics_in_a_job_file_and_in_eval():
    Path("π−.toml").write_text('function = "z + π"\nre = "−4:0"\nim = "−1:1"\n')
    assert find("π−.toml")[0]["re"] == "-3.141592653589793"
    assert "-2" in qzeros("eval", "--function", "z−π", "--k=−2").stdout


@pytest.mark.parametrize("line, words", [
    ("run --a 750 --digts 30", "no option --digts; did you mean '--digits'?"),
    ("run -a 750", "did you mean '--a'?"), ("show x.h5 --fromat=csv", "'--format'"),
    ("run --a 750 --time_limit 1:00", "'--time-limit'"), ("rnu job.toml", "did you mean 'run'?"),
    ("verfy x.h5", "'verify'"), ("--a 750", "qzeros run --a"), ("x.h5", "qzeros show x.h5"),
    ("plot zeros x.h5", "qzeros-plot"), ("run --a 1e3..1e5", "LOW:HIGH:COUNT"),
    ("eval --a 750 --k=π", "digits in place of pi"), ("show x.h5 --decimals 3", "--format latex")])
def test_the_message_gives_the_right_form(line, words):
    assert words in qzeros(*line.split(), status=2).stderr


@pytest.mark.parametrize("text, words", [("digts = 30", "did you mean 'digits'?"),
                                         ("zeros = 1..9", 'zeros = "1:9"')])
def test_mistakes_in_a_job_file(text, words):
    Path("job.toml").write_text(f"a = 750\n{text}\n")
    assert words in qzeros("job.toml", status=2).stderr


def test_an_output_that_is_named_like_text():
    warning = qzeros("job.toml", "-o", "out.csv").stderr
    command = warning.split("run afterwards: ")[1].splitlines()[0]
    call(["sh", "-c", command], env=dict(os.environ, PATH=f"{BUILD}:{os.environ['PATH']}"))
    assert Path("out.csv").read_bytes().startswith(b"\x89HDF")
    assert len(Path("out-rows.csv").read_text().splitlines()) == 15


def test_a_bare_time_limit_gets_a_hint():
    assert "write 90:00" in qzeros("job.toml", "--time-limit", 90, "--dry-run").stderr
    assert qzeros("job.toml", "--time-limit", "1-00", "--dry-run").stderr == ""


@pytest.mark.parametrize("choice, low, words", [
    (("--zeros", "5:40"), 5, "31 starts left the strip"),
    (("--zeros", 1300), 0, "1 start left the strip"),
    (("--im=40:100", "--prove"), 4, "was moved to 40:48.53"),
    (("--im=60:100", "--prove"), 0, "the window lies above this strip")])
def test_a_sweep_goes_on_past_a_strip_that_is_too_low(choice, low, words):
    high = "1e6" if choice[1] == 1300 else "1e4"
    done = qzeros("run", "--a", 750, high, *choice, "-o", "sweep.h5")
    assert "a = 750" in done.stderr and "The sweep goes on" in done.stderr and words in done.stdout
    assert rows("sweep.h5", "--a", high) == find("--a", high, *choice) != []
    assert len(rows("sweep.h5", "--a", 750)) == low
    qzeros("verify", "sweep.h5")


def test_a_moved_bound_is_in_the_output():
    done = qzeros("job.toml", "--im=0.005:30")
    for text in (done.stderr, done.stdout, qzeros("show", "job.h5").stdout):
        assert "Im 0.005:30 was moved to 0.01:30" in text
    assert "moved" not in qzeros("job.toml", "--im=1:30", "--force").stdout


@pytest.mark.parametrize("line, offered", [
    ("qzeros ", "run show eval double verify merge"), ("qzeros --v", "--version"),
    ("qzeros run --d", "--d --disc --derivative --digits --dry-run"),
    ("qzeros run --method s", "series"),
    ("qzeros show x.h5 --format = l", "latex"), ("qzeros run --traces ", "all none"),
    ("qzeros run --output ", ""), ("qzeros-plot s", "shift spacings"),
    ("qzeros-plot zeros x.h5 --no", "--no-title")])
def test_completion(line, offered):
    script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _qzeros "$1"; echo ${COMPREPLY[*]}'
    done = call(["bash", "-c", script, ROOT / "completion/qzeros", *line.split(" ")],
                env=dict(os.environ, PATH=f"{BUILD}:{os.environ['PATH']}"))
    assert done.stdout.split() == offered.split()
