"""Launchers, and ranks that do not agree."""
import os
import random
import shutil
import signal
import time
from pathlib import Path

import h5py
import pytest
from support import (BUILD, QZEROS, call, command, contents, find, qzeros, ranks_of, rows, same,
                     start, wait_for)

USER = BUILD / "tests" / "library_user"


def two_ranks(first, second, status):
    return call(command(*first, ":", "-n", 1, *second, ranks=1), status=status, timeout=60)


def test_ranks_with_different_jobs_say_so():
    job = ("run", "--a", 750, "-o", "out.h5")
    done = two_ranks(job, (QZEROS, "run", "--a", 800, "-o", "other.h5"), 2)
    assert "different jobs: rank 1 has 'run --a 800" in done.stderr and os.listdir() == []
    two_ranks(job, (QZEROS, *job, "--threads", 1), 0)
    Path("there").mkdir()
    Path("job.toml").write_text("a = 750")
    two_ranks(("job.toml",), ("-wdir", "there", QZEROS, "job.toml"), 0)  # Only the master needs it.
    Path("there/job.toml").write_text("a = 800")
    done = two_ranks(("job.toml", "--force"), ("-wdir", "there", QZEROS, "job.toml", "--force"), 2)
    assert "a job file with other contents" in done.stderr
    assert "different jobs" in qzeros("differ", program=USER, ranks=2, status=1).stderr


@pytest.mark.skipif(shutil.which("mpirun.mpich") is None, reason="it needs MPICH's launcher")
def test_the_launcher_of_another_mpi_is_refused():
    done = call(["mpirun.mpich", "-n", 2, QZEROS, "run", "--a", 750], status=2, timeout=60)
    assert "another MPI" in done.stderr and "Open MPI" in done.stderr and os.listdir() == []


def test_a_program_that_has_its_own_mpi_and_hdf5():
    done = qzeros("host", "out.h5", program=USER, ranks=2)
    assert done.stderr.count("needs MPI_THREAD_FUNNELED") == 1 and len(rows("out.h5")) == 7
    assert done.stderr.count("HDF5-DIAG") == 2
    for path in Path().glob("own-*.h5"):
        with h5py.File(path) as file:
            assert list(file) == ["mine"]
    assert "FUNNELED" not in qzeros("file", "other.h5", program=USER, ranks=2).stderr


def holds_or_catches(pid, number):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    masks = [int(line.split()[1], 16) for line in lines if line.startswith(("SigBlk", "SigCgt"))]
    return Path(f"/proc/{pid}/exe").resolve() == QZEROS.resolve() and any(
        mask >> (number - 1) & 1 for mask in masks)


@pytest.mark.parametrize("seed", range(int(os.environ.get("QZEROS_SIGNAL_RUNS", 3))))
def test_warnings_all_through_the_start_of_mpi(seed):
    chance = random.Random(seed)
    process = start("run", "--a", "1e9", "-o", "out.h5", ranks=2)
    pids = wait_for(lambda: len(found := ranks_of(process)) == 2 and found, pause=0.001).values()
    wait_for(lambda: all(holds_or_catches(pid, signal.SIGUSR1) for pid in pids), pause=0.001)
    try:
        while process.poll() is None:
            os.kill(chance.choice(list(pids)), signal.SIGUSR1)
            time.sleep(chance.uniform(0, 0.001))
    except ProcessLookupError:
        pass
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 75, errors


def test_many_oversubscribed_ranks_give_the_same_bits():
    job, ranks = ("--a", "1e5", "--prove"), int(os.environ.get("QZEROS_MANY_RANKS", 12))
    find(*job, "--threads", 1, output="one.h5")
    find(*job, ranks=ranks)
    same("out.h5", contents("one.h5"))
    with h5py.File("out.h5") as file:
        assert sum(file["ranks/tasks"][1:] > 0) == ranks - 1  # The master may only hand out.
