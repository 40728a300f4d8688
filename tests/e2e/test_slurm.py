"""The shipped scripts, unedited, under a real SLURM."""
import tempfile
from pathlib import Path

import pytest
from slurm_cluster import Cluster, obstacle
from support import QZEROS, ROOT, attribute, contents, find, same, size_of, wait_for

pytestmark = pytest.mark.skipif(obstacle() is not None, reason=f"no SLURM cluster: {obstacle()}")


@pytest.fixture(scope="module")
def cluster():
    with tempfile.TemporaryDirectory() as folder:  # Short, for the paths of its sockets.
        running = Cluster(Path(folder))
        running.environment["QZEROS"] = str(QZEROS)
        yield running
        running.close()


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


def test_a_verification_requeues_itself(cluster):
    find("--a", "3e5", "--prove", output="my zeros.h5")
    number = cluster("sbatch", "--parsable", "--cpus-per-task=1", ROOT / "slurm/verify.sbatch",
                     "my zeros.h5")
    wait_for(lambda: size_of("my zeros.h5.verify.checkpoint") > 0)
    cluster("scancel", "--batch", "--signal=USR1", number)
    cluster.release_requeued(number)
    cluster.drain()
    assert "stopped early" in logs() and "list is complete was proved again" in logs(), logs()
