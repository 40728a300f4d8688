"""Stops, kills, full disks and shards: nothing is lost, and no bit changes."""
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from support import (attribute, call, command, contents, find, qzeros, ranks_of, rows, same,
                     size_of, start, wait_for)

JOB = ("--a", "2e7", "--skip", "zeta:500")
RUN = ("run", *JOB, "-o", "out.h5", "--checkpoint-interval", "0.02")
CHECKPOINT = Path("out.h5.checkpoint")
# One evaluation of the series takes minutes here.
LONG = ("run", "--a", "1e8", "--zeros", "9000", "--digits", 30, "--method", "series",
        "-o", "out.h5", "--checkpoint-interval", "0.02")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "out.h5"
    find(*JOB, output=path)
    return contents(path)


def interrupted():
    process = start(*RUN, "--threads", 1)
    wait_for(lambda: size_of(CHECKPOINT) > 400_000)
    process.send_signal(signal.SIGUSR1)
    assert "--resume" in process.communicate(timeout=60)[1] and process.returncode == 75


def kill(pids):
    for pid in pids:
        try:
            os.kill(pid, signal.SIGKILL)
        except ProcessLookupError:
            pass


@pytest.mark.parametrize("seed", range(int(os.environ.get("QZEROS_KILL_RUNS", 8))))
def test_killed_runs_resume_to_the_same_bits(seed, unbroken):
    chance = random.Random(seed)
    ranks = chance.choice((2, 3))
    process = start(*RUN, "--threads", 1, ranks=ranks)
    pids = wait_for(lambda: len(found := ranks_of(process)) == ranks and found)
    if seed % 4 == 3:  # In the final write.
        wait_for(lambda: os.path.exists("out.h5.tmp") or os.path.exists("out.h5"), pause=0.0005)
        time.sleep(chance.uniform(0, 0.01))
    else:
        size = chance.uniform(0, 2e6)
        wait_for(lambda: size_of(CHECKPOINT) > size or os.path.exists("out.h5"), pause=0.001)
        time.sleep(chance.uniform(0, 0.02))
    kill([[pids[0]], [pids[1]], [*pids.values()]][seed % 3])
    try:
        process.communicate(timeout=15)
    except subprocess.TimeoutExpired:  # Open MPI's launcher can hang if a rank dies as MPI ends.
        process.kill()
        process.communicate()

    qzeros(*RUN, "--resume", "--threads", chance.choice((1, 2)), ranks=chance.choice((0, 0, 2, 4)))
    same("out.h5", unbroken)
    assert os.listdir() == ["out.h5"]


def test_resume_in_every_state(unbroken):
    interrupted()
    saved = CHECKPOINT.read_bytes()
    assert 0 < len(rows("out.h5")) < 8000 and "unfinished" in qzeros("show", "out.h5").stdout
    assert "--resume" in qzeros(*RUN, status=2).stderr
    assert "d is 2 there and 3 here" in qzeros(*RUN, "--d", 3, "--resume", status=2).stderr
    assert CHECKPOINT.read_bytes() == saved

    qzeros(*RUN, "--resume", ranks=2)
    same("out.h5", unbroken)
    assert attribute("out.h5", "restored_tasks") > 50
    written = os.stat("out.h5").st_mtime_ns
    assert "nothing to do" in qzeros(*RUN, "--resume").stderr
    assert "different job" in qzeros(*RUN, "--certify", "--resume", status=2).stderr
    assert os.stat("out.h5").st_mtime_ns == written and os.listdir() == ["out.h5"]


@pytest.mark.parametrize("offset", [10, 200_000])
def test_a_damaged_checkpoint_is_reported_and_redone(offset, unbroken):
    interrupted()
    with CHECKPOINT.open("r+b") as file:
        file.seek(offset)
        file.write(bytes(5000))
    assert "damaged" in qzeros(*RUN, "--resume").stderr
    same("out.h5", unbroken)
    assert attribute("out.h5", "restored_tasks") > 50


@pytest.mark.parametrize("number, ranks, target", [
    (signal.SIGUSR1, 0, None), (signal.SIGTERM, 0, None), (signal.SIGINT, 0, None),
    (signal.SIGUSR1, 2, None), (signal.SIGTERM, 2, 1)])
def test_signals_stop_in_the_middle_of_a_long_task(number, ranks, target):
    process = start(*LONG, ranks=ranks)
    try:
        wait_for(lambda: size_of(CHECKPOINT) > 1000)
        time.sleep(0.5)
        os.kill(process.pid if target is None else ranks_of(process)[target], number)
        process.communicate(timeout=30)
    finally:
        process.terminate()
    assert process.returncode == 75
    assert len(rows("out.h5")) == 1


def test_the_time_limit():
    qzeros(*LONG, "--time-limit", "00:00:01", ranks=2, status=75, timeout=30)


def test_two_runs_cannot_write_one_output():
    first = start(*LONG)
    try:
        wait_for(lambda: size_of(CHECKPOINT) > 1000)
        assert "another run" in qzeros(*LONG, "--force", status=2).stderr
        assert len(rows("out.h5")) == 1
    finally:
        first.kill()
        first.communicate()
    assert "resuming" in qzeros(*LONG, "--resume", "--time-limit", "0.2", status=75).stderr


def test_a_failed_write_keeps_what_was_saved(unbroken):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    assert "File too large" in qzeros(*RUN, preexec_fn=limit, status=1).stderr
    qzeros(*RUN, "--resume")
    same("out.h5", unbroken)
    assert attribute("out.h5", "restored_tasks") > 50


def test_a_disk_that_fills_in_the_final_write():
    Path("small").mkdir()
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode != 0:
        pytest.skip("a small file system needs a mount namespace")
    run = ("run", "--a", "3e6", "-o", "out.h5")  # Its checkpoint just fits.
    script = ('mount -t tmpfs -o size=4m none small && cd small && "$@"; status=$?; '
              'cp out.h5* ..; exit $status')
    done = call(["unshare", "--mount", "sh", "-c", script, "sh", *command(*run)], status=1)
    assert "out.h5.tmp: No space left" in done.stderr and "HDF5-DIAG" not in done.stderr
    assert sorted(os.listdir()) == ["out.h5.checkpoint", "small"]
    assert "computed 0 tasks" in qzeros(*run, "--resume").stderr
    find("--a", "3e6", output="whole.h5")
    same("out.h5", contents("whole.h5"))


def shards(job, count):
    parts = [f"part {i}.h5" for i in range(1, count + 1)]
    for i, part in enumerate(parts, 1):
        qzeros("run", *job, "--shard", f"{i}/{count}", "-o", part)
    return parts


def test_seven_shards_merge_to_the_unsharded_run(unbroken):
    parts = shards(JOB, 7)
    counts = [len(rows(part)) for part in parts]
    assert max(counts) < 1.1 * min(counts)
    done = qzeros("merge", *reversed(parts), "-o", "out.h5", ranks=2)
    same("out.h5", unbroken)
    assert "and agrees" in done.stdout and "computed 1 tasks" in done.stderr  # The withheld zero.

    qzeros("run", "--a", 750, "--shard", "3/7", "-o", "other.h5")
    for given, words in ((parts[:2] + parts[3:6], "missing part(s): 3/7, 7/7"),
                         (parts + parts[4:5], "part 5/7 is repeated"),
                         (parts + ["other.h5"], "other.h5 is foreign"),
                         (parts + ["out.h5"], "out.h5 is foreign")):
        assert words in qzeros("merge", *given, "-o", "bad.h5", status=2).stderr
    assert "one of the parts" in qzeros("merge", *parts, "-o", parts[0], "--force", status=2).stderr
    assert not list(Path().glob("bad.h5*"))


@pytest.mark.parametrize("job", [
    ("--a", 300, 750, "--digits", 20, "--certify"),
    ("--a", 750, "--im=1:20,30:40", "--prove"),
    ("--function", "tan(z)", "--re=0:10", "--im=-1:1", "--digits", 20)])
def test_more_shards_than_zeros(job):
    find(*job, output="whole.h5")
    qzeros("merge", *shards(job, 17), "-o", "out.h5")
    same("out.h5", contents("whole.h5"))


def test_the_lock_of_a_silent_run_is_taken_over(unbroken):
    """To all others, a suspended run is like one on a dead node whose lock the server keeps."""
    silent = start(*RUN, "--threads", 1)
    try:
        wait_for(lambda: size_of(CHECKPOINT) > 400_000, pause=0.001)
        silent.send_signal(signal.SIGSTOP)
        done = qzeros(*RUN, "--resume")
        assert "taken over" in done.stderr and "resuming with" in done.stderr
        written = os.stat("out.h5").st_ino
    finally:
        silent.send_signal(signal.SIGCONT)
    assert "taken over" in silent.communicate(timeout=60)[1] and silent.returncode == 2
    same("out.h5", unbroken)
    assert os.listdir() == ["out.h5"] and os.stat("out.h5").st_ino == written


def test_killed_proofs_resume_to_the_same_bits():
    job = ("--a", "2e4", "--prove")
    begun = time.monotonic()
    find(*job, output="whole.h5")
    seconds, expected = time.monotonic() - begun, contents("whole.h5")
    chance, kills = random.Random(7), 0
    while kills < int(os.environ.get("QZEROS_PROOF_KILLS", 10)):
        run = ("run", *job, "-o", "out.h5", "--resume", "--checkpoint-interval", "0.01")
        process = start(*run, "--threads", chance.choice((1, 2, 3)))
        try:
            process.communicate(timeout=chance.uniform(0, seconds))
        except subprocess.TimeoutExpired:
            process.kill()
            process.communicate()
        kills += process.returncode == -signal.SIGKILL
        qzeros(*run)
        same("out.h5", expected)
        assert sorted(os.listdir()) == ["out.h5", "whole.h5"]
        os.remove("out.h5")
