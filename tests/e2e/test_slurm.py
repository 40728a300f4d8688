"""The shipped scripts, unedited, under a real SLURM."""
import os
import re
import shlex
import sys
import tempfile
from pathlib import Path

import pytest
from slurm_cluster import Cluster, obstacle
from support import (QZEROS, ROOT, attribute, build_mpi_solver, contents, find, has_the_halves,
                     qzeros, rows, same, size_of, wait_for)

pytestmark = pytest.mark.skipif(obstacle() is not None, reason=f"no SLURM cluster: {obstacle()}")


def run_cluster(pmix):
    with tempfile.TemporaryDirectory() as folder:  # Short, for the paths of its sockets.
        running = Cluster(Path(folder), pmix)
        running.environment["QZEROS"] = str(QZEROS)
        yield running
        running.close()


@pytest.fixture(scope="module")
def cluster():
    yield from run_cluster(pmix=True)


@pytest.fixture
def cluster_without_pmix():
    yield from run_cluster(pmix=False)


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    path = tmp_path_factory.mktemp("jobs") / "my $jobs" / "a 'big' one.toml"
    path.parent.mkdir()
    path.write_text("a = 1e9\ncheckpoint-interval = 0.1\n")
    find(path, output=path.with_name("plain.h5"))
    return path


def logs():
    return "".join(path.read_text() for path in Path().glob("slurm-*.out"))


def test_the_hybrid_job_requeues_itself(cluster, job):
    number = cluster("sbatch", "--parsable", "--cpus-per-task=2", ROOT / "slurm/hybrid.sbatch", job)
    output = Path(job.stem + ".h5")
    wait_for(lambda: size_of(f"{output}.checkpoint") > 100_000)
    cluster("scancel", "--batch", "--signal=USR1", number)
    cluster.release_requeued(number)
    cluster.drain()
    assert "stopped early" in logs() and "resuming with" in logs(), logs()
    same(output, contents(job.with_name("plain.h5")))
    facts = [attribute(output, key) for key in ("slurm_job_id", "hosts", "ranks", "threads")]
    assert facts == [number, "n1,n2", 2, 2]


def test_the_array_and_its_merge(cluster, job):
    number = cluster("sbatch", "--parsable", "--array=1-3", "--cpus-per-task=1",
                     ROOT / "slurm/array.sbatch", job, "all zeros.h5")
    wait_for(lambda: size_of("all zeros.h5.parts/1-of-3.h5.checkpoint") > 100_000)
    cluster("scancel", "--batch", "--signal=USR1", f"{number}_1")
    cluster.release_requeued(f"{number}_1")
    cluster.drain()
    assert "resuming with" in logs() and logs().count("wrote all zeros.h5\n") == 1, logs()
    same("all zeros.h5", contents(job.with_name("plain.h5")))


def test_an_array_of_another_cutoff(cluster):
    Path("job.toml").write_text('a = 1e9\ncutoff = "minus"')
    cluster("sbatch", "--array=1-3", "--cpus-per-task=1", ROOT / "slurm/array.sbatch", "job.toml",
            "minus.h5")
    cluster.drain()
    assert "cut-off minus" in logs() and "and agrees" in logs(), logs()
    assert "0 failed" in qzeros("verify", "minus.h5", "--sample", 200).stdout


def test_a_verification_requeues_itself(cluster):
    find("--a", "3e5", "--prove", output="my zeros.h5")
    number = cluster("sbatch", "--parsable", "--cpus-per-task=1", ROOT / "slurm/verify.sbatch",
                     "my zeros.h5")
    wait_for(lambda: size_of("my zeros.h5.verify.checkpoint") > 0)
    cluster("scancel", "--batch", "--signal=USR1", number)
    cluster.release_requeued(number)
    cluster.drain()
    assert "stopped early" in logs() and "list is complete was proved again" in logs(), logs()


def array(cluster, tasks, job, *options, sbatch=()):
    for log in Path().glob("slurm-*.out"):
        log.unlink()
    return cluster("sbatch", "--parsable", f"--array={tasks}", "--cpus-per-task=1", *sbatch,
                   ROOT / "slurm/array.sbatch", job, "all.h5", *options)


def test_repeated_parts_and_a_refused_array(cluster):
    Path("job.toml").write_text("a = 1e4")
    find("job.toml", output="plain.h5")
    array(cluster, "0-3", "job.toml")
    cluster.drain()
    for tasks, parts in (("1", [2]), ("0,3", [1, 4])):
        for path in ("all.h5", *(f"all.h5.parts/{part}-of-4.h5" for part in parts)):
            Path(path).unlink()
        array(cluster, tasks, "job.toml")
        cluster.drain()
        assert logs().count("wrote all.h5.parts") == len(parts) and "1-of-1" not in logs(), logs()
        same("all.h5", contents("plain.h5"))

    Path("all.h5").unlink()
    array(cluster, "0-3", "job.toml", "--digits", 20)
    cluster.drain()
    assert "belongs to a different job" in logs() and not Path("all.h5").exists(), logs()
    # The first shard is sound here, so a merge is submitted; the others are those of the old job.
    Path("all.h5.parts/1-of-4.h5").unlink()
    array(cluster, "0-3", "job.toml", "--digits", 20)
    cluster.drain()
    assert "is foreign" in logs() and not Path("all.h5").exists(), logs()
    array(cluster, "0-1", "job.toml", "--digits", 20, "--force")
    cluster.drain()
    assert len(rows("all.h5")[0]["re"]) == 22, logs()


def test_the_merge_gets_the_arrays_requests(cluster):
    Path("job.toml").write_text("a = 750")
    array(cluster, "1-2", "job.toml",
          sbatch=("--mem=123", "--constraint=fast", "--time=7", "-o", "my log %A.txt"))
    (mark,) = wait_for(lambda: [x for x in Path().glob("all.h5.parts/merge-*") if size_of(x)])
    merge = mark.read_text().strip()
    cluster.drain()
    shown = cluster("scontrol", "show", "job", merge)
    for request in ("MinMemoryNode=123M", "Features=fast", "TimeLimit=00:07:00"):
        assert request in shown
    assert "wrote all.h5\n" in Path(f"my log {merge}.txt").read_text() and logs() == ""


def test_a_killed_rank_is_requeued_and_at_last_explained(cluster, job):
    wrapper = Path("wrapper").absolute()
    wrapper.write_text(f'#!/bin/sh\necho $$ >rank-$SLURM_PROCID.pid\nexec "{QZEROS}" "$@"\n')
    wrapper.chmod(0o755)
    submit = ("sbatch", "--parsable", "--cpus-per-task=1",
              f"--export=ALL,QZEROS={wrapper},QZEROS_MAX_KILLS=1", ROOT / "slurm/hybrid.sbatch",
              job, "-o", "out.h5")
    number = cluster(*submit)
    for rank in (1, 0):
        saved = size_of("out.h5.checkpoint")
        wait_for(lambda: size_of("out.h5.checkpoint") > saved + 100_000)
        cluster.kill(Path(f"rank-{rank}.pid").read_text())
        if rank == 1:
            cluster.release_requeued(number)
    cluster.drain()
    assert logs().count("requeueing") == 1 and "submit the same command again" in logs(), logs()
    cluster(*submit)
    cluster.drain()
    same("out.h5", contents(job.with_name("plain.h5")))
    assert not list(Path().glob(".qzeros-*"))


@pytest.mark.parametrize("tasks, terminal", [(1, False), (2, False), (1, True), (2, True)])
def test_several_commands_in_one_step(cluster, tasks, terminal):
    commands = ("$QZEROS --version && $QZEROS run --a 750 -o one.h5 && "
                "$QZEROS run --a 800 -o two.h5 && $QZEROS show two.h5 --summary && true")
    srun = ["srun", "--mpi=pmix", f"--ntasks={tasks}"]
    if terminal:
        Path("typed").write_text(commands + "; exit\n")
        shell = shlex.join([*srun, "--pty", "bash", "--norc"])
        shown = cluster("sh", "-c", f"script -qec {shlex.quote(shell)} /dev/null <typed")
    else:
        shown = cluster(*srun, "bash", "-c", commands)
    assert shown.count("a = 800, d = 2: 14 zeros") == 2, shown
    assert attribute("one.h5", "ranks") == (1 if terminal else tasks)


def test_the_tutorial(cluster):
    os.symlink(ROOT / "slurm", "slurm")
    page = (ROOT / "docs/tutorial.md").read_text()
    for block in re.findall(r"^```(?:ba)?sh\n(.*?)^```", page, re.S | re.M):
        cluster("env", f"PATH={QZEROS.parent}:{os.environ['PATH']}", "bash", "-e", "-c", block)
    assert attribute("strip.h5", "hosts") == "n1,n2" and "Proved: " in logs()
    assert size_of("article.pdf") > 0 and "Overfull" not in Path("article.log").read_text()


def test_force_starts_afresh_beside_the_checkpoint_of_another_job(cluster):
    qzeros("run", "--a", "1e8", "-o", "out.h5", "--time-limit", 0.2, status=75)
    Path("job.toml").write_text("a = 750")
    cluster("sbatch", "--cpus-per-task=1", ROOT / "slurm/hybrid.sbatch", "job.toml", "-o", "out.h5",
            "--force")
    cluster.drain()
    assert "starts afresh" in logs() and len(rows("out.h5")) == 14, logs()


def test_an_array_whose_merge_cannot_be_submitted(cluster):
    Path("job.toml").write_text("a = 750")
    number = array(cluster, "1-2", "job.toml", sbatch=("--hold",))
    partition = "PartitionName=" + cluster("sinfo", "--noheader", "--format=%R").split()[0]
    cluster("scontrol", "update", partition, "State=DRAIN")  # It takes no new jobs.
    try:
        cluster("scontrol", "release", number)
        cluster.drain()
    finally:
        cluster("scontrol", "update", partition, "State=UP")
    cluster("bash", "-c", re.search("are done, run:\n(.*)", logs())[1])
    assert len(rows("all.h5")) == 14


def test_a_python_script_shares_its_values(cluster):
    Path("my script.py").write_text(f"""
import cmath, sys, time
sys.dont_write_bytecode = True
sys.path.insert(0, {str(ROOT / "python")!r})
import qzeros
def f(z):
    time.sleep(0.02)
    return z*z - 0.19435*z + 1000.41*cmath.exp(-0.005*z) + 522463
result = qzeros.find_zeros(f, (-15000, 5000), (-15000, 15000), output="out.h5", resume=True)
print(len(result.zeros["z"]), "zeros, and the least share is", result.ranks["tasks"].min() > 100)
""")
    cluster("sbatch", "--nodes=2", "--ntasks=4", f"--export=ALL,PYTHON={sys.executable}",
            ROOT / "slurm/python.sbatch", "my script.py")
    cluster.drain()
    assert logs().count("24 zeros, and the least share is True") == 4, logs()
    assert attribute("out.h5", "hosts") == "n1,n2"


def submit_python(cluster, text, exports=""):
    Path("script.py").write_text(f"""import os, sys, time
sys.dont_write_bytecode = True
sys.path.insert(0, {str(ROOT / "python")!r})
import qzeros
{text}""")
    return cluster("sbatch", "--parsable", "--nodes=2", "--ntasks=2",
                   f"--export=ALL,PYTHON={sys.executable}{exports}", ROOT / "slurm/python.sbatch",
                   "script.py")


def test_a_python_script_requeues_itself_before_its_time_limit(cluster):
    number = submit_python(cluster, """
def f(z):
    print(z, file=open("points", "a"))
    if os.path.getsize("points") > 800 and "SLURM_RESTART_COUNT" not in os.environ:
        open("stuck", "w")
        time.sleep(200)
    return z * z - 0.25
qzeros.find_zeros(f, (-1, 1), (-1, 1), output="out.h5", resume=True, shared=True)
""")
    wait_for(lambda: Path("stuck").exists() and size_of("out.h5.checkpoint") > 1000)
    assert "#SBATCH --signal=B:USR1@120\n" in cluster("scontrol", "write", "batch_script", number,
                                                      "-")
    cluster("scancel", "--batch", "--signal=USR1", number)  # SLURM's own takes up to a minute.
    cluster.release_requeued(number)
    cluster.drain()
    assert has_the_halves(rows("out.h5")) and "was killed" not in logs(), logs()
    points = Path("points").read_text().split()
    assert len(points) - len(set(points)) < 10


@pytest.mark.parametrize("fault, words", [("1 / 0", "is not requeued"),
                                          ("os.kill(os.getpid(), 9)", "requeueing")])
def test_a_python_script_is_requeued_if_it_is_killed_but_not_if_it_fails(cluster, fault, words):
    number = submit_python(cluster, f"time.sleep(200) if qzeros.rank() else {fault}")
    wait_for(lambda: "requeue" in logs())
    cluster("sh", "-c", f"scancel {number} || true")
    assert words in logs(), logs()


@pytest.mark.parametrize("text", [
    "./mpi_solver 1", "mpirun --oversubscribe --mca mpi_yield_when_idle 1 -n 2 ./mpi_solver 2"])
def test_a_command_that_is_an_mpi_program(cluster, text):
    build_mpi_solver()
    Path("job.toml").write_text(f'command = "{text}"\nre = "-1:1"\nim = "-1:1"')
    cluster("sbatch", "--cpus-per-task=1", ROOT / "slurm/hybrid.sbatch", "job.toml",
            "--command-timeout", 60)
    cluster.drain()
    assert "wrote job.h5" in logs() and attribute("job.h5", "hosts") == "n1,n2", logs()
    assert has_the_halves(rows("job.h5"))


def test_a_command_in_a_batch_script_may_use_the_allocation(cluster):
    build_mpi_solver()
    cluster("sbatch", "--nodes=2", "--ntasks=2", "--wrap",
            "$QZEROS run --command 'srun --mpi=pmix ./mpi_solver 2' --re=-1:1 --im=-1:1 "
            "--threads 1 --command-timeout 60 -o out.h5")
    cluster.drain()
    assert "wrote out.h5" in logs() and has_the_halves(rows("out.h5")), logs()


def test_the_scripts_say_what_to_do_without_pmix(cluster_without_pmix):
    cluster = cluster_without_pmix
    Path("job.toml").write_text("a = 750")
    hybrid = ("--cpus-per-task=2", ROOT / "slurm/hybrid.sbatch", "job.toml")
    script = "qzeros.find_zeros(lambda z: z * z - 0.25, (-1, 1), (-1, 1), output='python.h5')"
    cluster("sbatch", *hybrid)
    cluster("sbatch", ROOT / "slurm/verify.sbatch", "job.toml")
    submit_python(cluster, script)
    cluster.drain()
    assert logs().count("Submit again with QZEROS_MPI=mpirun") == 3, logs()
    cluster("sbatch", "--export=ALL,QZEROS_MPI=mpirun", *hybrid)
    cluster.drain()
    submit_python(cluster, script, ",QZEROS_MPI=mpirun")
    cluster.drain()
    assert len(rows("job.h5")) == 14 and has_the_halves(rows("python.h5")), logs()
    assert [attribute("job.h5", key) for key in ("ranks", "threads")] == [2, 2]
    assert attribute("python.h5", "ranks") == 2
