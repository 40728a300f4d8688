"""Outside programs as functions, and costly functions on several ranks."""
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import (JOBS, QZEROS, ROOT, call, command, find, position, qzeros, ranks_of, rows,
                     size_of, wait_for)

ENVIRONMENT = dict(os.environ, PYTHONPATH=str(ROOT / "python"), QZEROS=str(QZEROS),
                   PYTHONDONTWRITEBYTECODE="1")
CHAMBER = ("--re=-15000:5000", "--im=-15000:15000")
UNIT = ("--re=-1:1", "--im=-1:1")
FUNCTION = """
import cmath, os, sys, time
def f(z):
    with open("points", "a") as log:
        print(z, os.getpid(), file=log)
    time.sleep(0.002)
    return z*z - 0.19435*z + 1000.41*cmath.exp(-0.005*z) + 522463
"""
SERVER = """
for line in sys.stdin:
    value = f(complex(*map(float, line.split())))
    print(value.real, value.imag)
"""
SCRIPT = """
import qzeros
result = qzeros.find_zeros(f, (-15000, 5000), (-15000, 15000), output="out.h5", resume=True)
open(f"rank{qzeros.rank()}", "w").write(str(len(result.zeros["z"])))
"""


def solver(text):
    Path("solver.py").write_text(text)
    return f"{shlex.quote(sys.executable)} solver.py"


def asked():
    return [line.split() for line in Path("points").read_text().splitlines()]


def test_the_c_example_gives_the_formulas_zeros_on_any_ranks():
    call(["cc", "-Wall", "-Werror", ROOT / "examples/combustion.c", "-o", "chamber", "-lm"])
    exact = find(JOBS / "combustion.toml")
    alone = find("--command", "./chamber", *CHAMBER, "--threads", 1)
    assert find("--command", "./chamber", *CHAMBER, ranks=3) == alone and len(alone) == 24
    for row in alone:
        assert min(abs(position(row) - position(x)) - float(x["error"])
                   for x in exact) <= float(row["error"])


@pytest.mark.parametrize("way", ["command", "python"])
def test_ranks_share_the_values_and_a_killed_search_repeats_few(way):
    if way == "command":
        words = command("run", "--command", solver(FUNCTION + SERVER), *CHAMBER, "--threads", 1,
                        "-o", "out.h5", "--resume", ranks=4)
    else:
        words = command("-c", FUNCTION + SCRIPT, ranks=4, program=sys.executable)
    with subprocess.Popen(words, env=ENVIRONMENT, stdin=subprocess.DEVNULL) as first:
        wait_for(lambda: size_of("points") > 22_000, pause=0.002)
        for pid in ranks_of(first).values():
            os.kill(pid, signal.SIGKILL)
    assert not Path("out.h5").exists()
    before = len(asked())
    call(words, env=ENVIRONMENT)
    points = [point for point, _ in asked()]
    assert len(rows("out.h5")) == 24 and len({pid for _, pid in asked()[before:]}) == 4
    assert len(points) - len(set(points)) < 0.1 * len(set(points))
    if way == "python":
        assert [Path(f"rank{rank}").read_text() for rank in range(4)] == ["24"] * 4


def test_ranks_with_different_functions_do_not_mix_them_and_an_exception_ends_all():
    done = call(command("-c", """
import qzeros
def fails(z):
    if qzeros.rank() == 1:
        raise KeyError
    return z
try:
    qzeros.find_zeros(fails, disc=(0, 1), shared=True)
except (KeyError, qzeros.RunError) as error:
    print(type(error).__name__)
c = 0.5 + 1e-6 * qzeros.rank()
for f in (lambda z: z - c, f"z - {c}"):
    assert abs(qzeros.find_zeros(f, disc=(0, 1)).zeros["z"][0] - c) < 1e-14
""", ranks=2, program=sys.executable), env=ENVIRONMENT, timeout=60)
    assert "KeyError" in done.stdout and "RunError" in done.stdout and "alone" in done.stderr


@pytest.mark.parametrize("fault, cause", [
    ("sys.exit(7)", "status 7"), ("time.sleep(60)", "command-timeout"),
    ("print('converged after 3 steps')", "belongs on stderr")])
def test_a_faulty_program_is_named_and_its_values_are_kept(fault, cause):
    faulty = FUNCTION + SERVER + f"    if os.path.getsize('points') > 9000: {fault}\n"
    job = ("run", "--command", solver(faulty), *CHAMBER, "--threads", 1, "--command-timeout", 2,
           "-o", "out.h5", "--resume")
    assert cause in qzeros(*job, status=1, timeout=40).stderr
    solver(FUNCTION + SERVER)
    qzeros(*job)
    assert len(rows("out.h5")) == 24 and len(asked()) - len({z for z, _ in asked()}) <= 3


def test_a_stored_command_is_never_run():
    text = "touch ran; awk -W interactive '{printf \"%.17g %s\\n\", $1 - 0.5, $2}' 2>/dev/null"
    for part in (1, 2):
        qzeros("run", "--command", text, *UNIT, "--shard", f"{part}/2", "-o", f"{part}.h5")
    qzeros("run", "--command", text, *UNIT, "-o", "old.h5")
    os.remove("ran")
    qzeros("show", "old.h5")
    qzeros("merge", "1.h5", "2.h5", "-o", "merged.h5")
    assert rows("merged.h5") == rows("old.h5")
    wider = ("run", "--from", "old.h5", "--re=-2:2", "-o", "new.h5")
    for words in (("verify", "old.h5"), wider):
        assert "--command" in qzeros(*words, status=2).stderr
    assert not Path("ran").exists()
    qzeros(*wider, "--command", text)
    assert position(*rows("new.h5")) == pytest.approx(0.5)


def test_logarithms_derivatives_and_a_limit():
    text = solver("""import cmath, sys
for line in sys.stdin:
    z = complex(*map(float, line.split()))
    value, slope = 900 * z + cmath.log(z - 0.25j), 900 + 1 / (z - 0.25j)
    print(f"({value.real:.17e}, {value.imag:.17e})".replace("e", "D"), slope.real, slope.imag)
""")
    job = ("--command", text, "--log", "--derivative", "--disc=0,1")
    assert position(*find(*job)) == pytest.approx(0.25j, abs=1e-11)
    qzeros("run", *job, "--max-evaluations", 10, "-o", "short.h5", status=3)


def test_the_soliton_example_reads_samples():
    t = np.arange(-15, 15, 0.05)
    q = 2.2 / np.cosh(t) * np.exp(-1j * t)
    np.savetxt("pulse.txt", np.column_stack((t, q.real, q.imag)))
    call(command(ROOT / "examples/soliton_spectrum.py", "pulse.txt", "out.h5", ranks=2,
                 program=sys.executable), env=ENVIRONMENT)
    assert list(map(position, rows("out.h5"))) == pytest.approx([0.5 + 0.7j, 0.5 + 1.7j], abs=1e-7)
