"""One build with other compilers or libraries. scripts/portability.sh runs this."""
import os
import signal
import subprocess
import time

import pytest
from support import (JOBS, QZEROS, attribute, call, name, position, qzeros, reference, rows,
                     size_of, wait_for)

LAUNCHER = os.environ["QZEROS_LAUNCHER"]
LONG = ("--a", "1e8", "--zeros", 9000, "--digits", 30, "--method", "series",
        "--checkpoint-interval", 0.02)
os.environ["OMPI_MCA_rmaps_base_oversubscribe"] = "1"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*job, ranks=2, launcher=LAUNCHER):
    return [str(word) for word in (launcher, "-n", ranks, QZEROS, "run", *job, "-o", "out.h5")]


def test_it_is_the_build_that_was_asked_for():
    assert os.environ["QZEROS_LIBRARY"] in call(["ldd", QZEROS]).stdout


@pytest.mark.parametrize("job, count", [((JOBS / "paper.toml",), 9), (("--a", 750, "--prove"), 14)])
def test_the_papers_strip(job, count):
    call(run(*job))
    right = {name(row): position(row) for row in reference("zeros_a750_d2.csv")}
    assert len(rows("out.h5")) == count and attribute("out.h5", "ranks") == 2
    assert all(abs(position(row) - right[name(row)]) < 1e-11 for row in rows("out.h5"))
    qzeros("verify", "out.h5")


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_stopped_run_has_its_status(ranks):
    with subprocess.Popen(run(*LONG, ranks=ranks), stdin=subprocess.DEVNULL) as process:
        wait_for(lambda: size_of("out.h5.checkpoint") > 1000)
        time.sleep(0.3)
        process.send_signal(signal.SIGUSR1)
        assert process.wait(timeout=30) == 75
    call(run(*LONG, "--resume", "--time-limit", "0:01", ranks=ranks), status=75)


def test_a_disk_that_fills_in_the_final_write():
    os.mkdir("small")
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode != 0:
        pytest.skip("a small file system needs a mount namespace")
    script = 'mount -t tmpfs -o size=4m none small && cd small && "$@"'
    done = call(["unshare", "--mount", "sh", "-c", script, "sh", *run("--a", "3e6")], status=1)
    assert "out.h5.tmp: No space left" in done.stderr and "HDF5" not in done.stderr


def test_the_other_launcher_is_refused():
    other = "mpirun.openmpi" if LAUNCHER == "mpirun.mpich" else "mpirun.mpich"
    assert "another MPI" in call(run("--a", 750, launcher=other), status=2).stderr
