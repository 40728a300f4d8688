"""Python scripts on two ranks, also where the ranks do not do the same."""
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import QZEROS, ROOT, command

START = """
import cmath, os, sys, threading, time, qzeros
rank = qzeros.rank()
def note(*words):
    print(*words, file=open(f"rank{rank}", "a"))
def sines(f=cmath.sin, **options):
    note(len(qzeros.find_zeros(f, re=(-4, 4), im=(-1, 1), **options)))
"""
WITH_MPI4PY = "from mpi4py import MPI\n"


def on_two_ranks(script, works=True):
    """Gives stderr, and what each rank has noted."""
    done = subprocess.run(command("-B", "-c", START + script, ranks=2, program=sys.executable),
                          env=dict(os.environ, PYTHONPATH=ROOT / "python", QZEROS=QZEROS),
                          capture_output=True, text=True, timeout=90, stdin=subprocess.DEVNULL)
    assert (done.returncode == 0) == works, done.stderr
    return done.stderr, [path.read_text().split() for path in sorted(Path().glob("rank?"))]


def test_runs_and_callables_in_any_order_give_each_rank_the_fresh_result():
    _, notes = on_two_ranks("""
for a in (750, 1e4):
    result = qzeros.run(a=a, output="same.h5", force=True)
    note(len(result), result.attributes["ranks"])
    sines()
result = qzeros.run(a=750, shared=True)
note(len(qzeros.load(result.path)), result.attributes["ranks"])
note(qzeros.run(from_=result, certify=True, shared=True).zeros["certified"].sum())
""")
    assert notes == ["14 2 3 86 2 3 14 2 14".split()] * 2


def test_each_rank_computes_on_its_own_thread_or_on_as_many_as_asked():
    _, notes = on_two_ranks("""
for threads in (1, 3):
    seen = set()
    def f(z):
        seen.add(threading.get_ident())
        time.sleep(0.01)
        return cmath.sin(z)
    sines(f, threads=threads, shared=True)
    note(len(seen), seen == {threading.get_ident()})
""")
    assert notes == ["3 1 True 3 3 False".split()] * 2


@pytest.mark.parametrize("failing", [0, 1])
@pytest.mark.parametrize("start", ["", WITH_MPI4PY])
def test_a_rank_that_raises_between_two_searches_ends_the_job(failing, start):
    errors, _ = on_two_ranks(f"{start}sines()\nassert rank != {failing}, 'mine'\nsines()", False)
    assert "mine" in errors


@pytest.mark.parametrize("caller", [0, 1])
def test_a_call_that_one_rank_makes_after_the_other_has_ended(caller):
    errors, notes = on_two_ranks(f"sines()\nif rank == {caller}: sines(); sines()")
    assert "shared=False" in errors and notes[caller] == ["3"] * 3


def test_a_rank_that_waits_for_the_first_call_of_the_other_says_so():
    errors, notes = on_two_ranks("qzeros.ranks.PATIENCE = 1\ntime.sleep(4 * rank)\nsines()")
    assert "rank 0 waits" in errors and "shared=False" in errors and notes == [["3"]] * 2


@pytest.mark.parametrize("value", ["MPI.COMM_WORLD.allreduce(cmath.sin(z) / 2)",
                                   "MPI.COMM_WORLD.bcast(cmath.sin(z))"])
def test_a_function_that_needs_all_ranks(value):
    errors, notes = on_two_ranks(f"{WITH_MPI4PY}sines(lambda z: {value})")
    assert "shared=False" in errors and notes == [["3"]] * 2


@pytest.mark.parametrize("script", [WITH_MPI4PY + "sines()\n", "sines()\n" + WITH_MPI4PY])
def test_a_script_may_end_mpi_itself(script):
    assert on_two_ranks(script + "MPI.Finalize()\nsines()")[1] == [["3", "3"]] * 2


def test_ranks_whose_functions_differ_late_in_a_sweep_cannot_have_one_output():
    errors, _ = on_two_ranks("sines(lambda z, k: z - k * rank, sweep={'k': [0, 1]}, output='o.h5')",
                             False)
    assert "an output of their own" in errors


def test_faults_reach_both_ranks_and_the_next_search_works():
    _, notes = on_two_ranks("""
for job in ({"function": "z" + "+1" * 100_000}, {"command": "kill -9 $$"}):
    try:
        qzeros.run(re=(0, 1), im=(0, 1), shared=True, **job)
    except Exception as error:
        note(type(error).__name__, "signal 9" in str(error))
sines()
""")
    assert notes == ["InputError False RunError True 3".split()] * 2
