"""How an outside program is started and ended, and what is taken for its answer."""
import os
import shlex
import shutil
import signal
import sys
from pathlib import Path

import pytest
from support import (QZEROS, ROOT, build_mpi_solver, call, find, has_the_halves, position, qzeros,
                     ranks_of, rows, start, wait_for)

UNIT = ("--re=-1:1", "--im=-1:1", "--command-timeout", 60)
PLAIN = "print(f.real, f.imag)"


def solver(answer=PLAIN, source="sys.stdin"):
    """Its f is z^2 - 1/4."""
    Path("solver.py").write_text(f"""import cmath, sys
for line in {source}:
    z = complex(*map(float, line.split()))
    f = z * z - 0.25
    {answer}
""")
    return f"{shlex.quote(sys.executable)} solver.py"


@pytest.mark.parametrize("answer, options, cause", [
    ("print(z.real, z.imag, f.real, f.imag)", (), "only with --derivative"),
    ("print(z.real, z.imag, f.real, f.imag)", ("--derivative",), "prints the point"),
    ("print('%f %f %f %f' % (z.real, z.imag, f.real, f.imag))", ("--derivative",),
     "prints the point"),
    ("print(z.real, z.imag); __import__('time').sleep(0.2); " + PLAIN, (), "belongs on stderr")])
def test_a_program_that_prints_the_point_is_refused_and_leaves_no_false_value(answer, options,
                                                                              cause):
    job = ("run", "--command", solver(answer), *UNIT, *options, "-o", "out.h5", "--resume")
    assert cause in qzeros(*job, status=1).stderr
    solver("print(f.real, f.imag, 2 * z.real, 2 * z.imag)" if options else PLAIN)
    assert "resuming with" not in qzeros(*job).stderr
    assert has_the_halves(rows("out.h5"))


def test_a_true_function_may_have_the_value_z():
    for text, options in (("cat", ()), (solver("print(z.real, z.imag, 1, 0)"), ("--derivative",))):
        (zero,) = find("--command", text, *UNIT, *options)
        assert abs(position(zero)) < 1e-14
    fixed_at_one = solver("f = 2 * z - 1; print(f.real, f.imag, 2, 0)")
    (zero,) = find("--command", fixed_at_one, "--derivative", "--start-points", 1)
    assert abs(position(zero) - 0.5) < 1e-14


def test_it_can_open_its_stdin():
    assert has_the_halves(find("--command", solver(source="open('/dev/stdin')"), *UNIT))


def test_colours_are_not_asked_for_and_are_ignored():
    text = solver(r"print(f'\033[1;33m{f.real}\033[39m \033[38:5:2m{f.imag}\033[m')")
    environment = dict(os.environ, TERM="xterm-256color", FORCE_COLOR="1")
    assert has_the_halves(find("--command", f"env >seen; {text}", *UNIT, "--threads", 1,
                               env=environment))
    seen = Path("seen").read_text().splitlines()
    assert {"TERM=dumb", "NO_COLOR=1"} <= set(seen) and "FORCE_COLOR=1" not in seen


@pytest.mark.skipif(shutil.which("node") is None, reason="it needs Node")
def test_a_program_in_node():
    Path("solver.js").write_text("""
require("readline").createInterface({input: process.stdin}).on("line", line => {
  const [x, y] = line.split(" ").map(Number);
  console.log(x * x - y * y - 0.25, 2 * x * y);
});""")
    assert has_the_halves(find("--command", "node solver.js", *UNIT,
                               env=dict(os.environ, TERM="xterm-256color")))


@pytest.mark.parametrize("text", [
    "./mpi_solver 1", "mpirun --oversubscribe --mca mpi_yield_when_idle 1 -n 2 ./mpi_solver 2"])
def test_an_mpi_program_under_mpirun(text):
    build_mpi_solver()
    assert has_the_halves(find("--command", text, *UNIT, "--threads", 1, ranks=2, timeout=120))


def test_only_a_rank_hides_variables_and_never_those_of_the_user():
    own = dict(OMPI_MCA_btl="self,vader", PMIX_MCA_gds="hash", SLURM_JOB_ID="7", LICENCE="a=b")
    layout = dict(SLURM_NTASKS="4")
    for ranks in (0, 2):
        find("--command", f"env >seen-{ranks}-$$; {solver()}", *UNIT, "--threads", 1, ranks=ranks,
             env={**os.environ, **own, **layout})
        seen = next(Path().glob(f"seen-{ranks}-*")).read_text().splitlines()
        assert {f"{name}={value}" for name, value in own.items()} <= set(seen)
        assert ("SLURM_NTASKS=4" in seen) == (ranks == 0)
        assert not [line for line in seen if line.startswith(("OMPI_COMM_WORLD", "PMIX_RANK"))]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("name, ranks", [("HUP", 0), ("KILL", 0), ("TERM", 0), ("KILL", 2)])
def test_a_busy_program_and_its_children_end_with_qzeros(name, ranks):
    """The children are a plain one, an orphan, and those of another group and another session. They
    ignore TERM, and their parent notes it."""
    Path("child").write_text("trap '' TERM HUP; echo $$ >>pids; exec sleep 100")
    text = ("trap 'touch warned; exit' TERM; read point; echo $$ >>pids; sh child & (sh child &); "
            "timeout 100 sh child & setsid sh child & wait")
    Path("pids").touch()
    with start("run", "--command", text, *UNIT, "--threads", 1, ranks=ranks) as run:
        wait_for(lambda: len(Path("pids").read_text().split()) == 5 * max(ranks, 1))
        pids = Path("pids").read_text().split()
        assert all(map(is_running, pids))
        os.kill(ranks_of(run)[1] if ranks else run.pid, signal.Signals["SIG" + name])
        wait_for(lambda: not any(map(is_running, pids)), seconds=30)
    assert Path("warned").exists()


def test_a_program_may_finish_after_its_last_point_but_leaves_nothing_running():
    text = f"timeout 100 sleep 100 & echo $! >pid; {solver()}; touch finished"
    find("--command", text, *UNIT, "--threads", 1, timeout=60)
    assert Path("finished").exists() and not is_running(Path("pid").read_text().strip())


def test_merge_names_the_run_that_joins_two_boxes():
    text = "touch ran; " + solver("f = cmath.log(f); " + PLAIN)
    for part, box in (("left.h5", "--re=-1:0"), ("right.h5", "--re=0:1")):
        find("--command", text, "--log", box, "--im=-1:1", output=part)
    os.remove("ran")
    said = qzeros("merge", "left.h5", "right.h5", "-o", "both.h5", status=2).stderr
    assert "qzeros run --from PART.h5... --command" in said and "--resume" not in said
    assert not Path("ran").exists() and not list(Path().glob("both.h5*"))
    assert has_the_halves(find("--from", "left.h5", "right.h5", "--command", text))


def test_merge_says_how_to_join_two_boxes_of_a_callable():
    def python(script):
        call([sys.executable, "-B", "-c", "import qzeros; f = lambda z: z * z - 0.25\n" + script],
             env=dict(os.environ, PYTHONPATH=str(ROOT / "python"), QZEROS=str(QZEROS)))

    python("for x in (-1, 0): qzeros.find_zeros(f, (x, x + 1), (-1, 1), output=f'at{x}.h5')")
    said = qzeros("merge", "at-1.h5", "at0.h5", "-o", "both.h5", status=2).stderr
    assert "from_" in said and "--resume" not in said
    python("qzeros.find_zeros(f, (-1, 1), (-1, 1), from_=['at-1.h5', 'at0.h5'], output='both.h5')")
    assert has_the_halves(rows("both.h5"))
