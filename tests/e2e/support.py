import csv
import os
import subprocess
import time
import zlib
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
JOBS = ROOT / "jobs"
BUILD = Path(os.environ.get("QZEROS_BUILD", ROOT / "build"))
QZEROS = BUILD / "qzeros"

os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                  OMPI_MCA_oob_tcp_if_include="lo", OMPI_MCA_btl="self,vader",
                  OMPI_MCA_odls_base_sigkill_timeout="0")
os.environ.pop("OMP_NUM_THREADS", None)


def command(*arguments, ranks=0, program=QZEROS):
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", ranks] if ranks else []
    return [str(word) for word in (*launcher, program, *arguments)]


def call(words, status=0, timeout=600, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                          timeout=timeout, stdin=subprocess.DEVNULL, **options)
    assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
    return done


def qzeros(*arguments, ranks=0, program=QZEROS, **options):
    return call(command(*arguments, ranks=ranks, program=program), **options)


def start(*arguments, ranks=0):
    return subprocess.Popen(command(*arguments, ranks=ranks), stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def table(text):
    return list(csv.DictReader(text.splitlines()))


def reference(name):
    return table((DATA / name).read_text())


def rows(path, *arguments):
    return table(qzeros("show", path, "--format", "csv", *arguments).stdout)


def find(*arguments, output="out.h5", **options):
    qzeros("run", *arguments, "-o", output, "--force", **options)
    return rows(output)


def position(row):
    return complex(float(row["re"]), float(row["im"]))


def has_the_halves(found):
    """Whether the rows are the zeros of z^2 - 1/4, which is computed to 1e-16."""
    zeros = sorted(map(position, found), key=lambda z: z.real)
    return len(zeros) == 2 and abs(zeros[0] + 0.5) < 1e-13 and abs(zeros[1] - 0.5) < 1e-13


def build_mpi_solver():
    call(["mpicc", "-Wall", "-Werror", ROOT / "tests/e2e/mpi_solver.c", "-o", "mpi_solver"])


def name(row):
    return row["family"], int(row["index"])


def contents(path):
    """Every bit of a result, apart from how its run went."""
    found = {}

    def visit(key, item):
        if isinstance(item, h5py.Dataset) and not key.startswith("ranks"):
            values = item[...]
            found[key] = list(values) if values.dtype == object else values.tobytes()

    with h5py.File(path, "r") as file:
        assert file.attrs["complete"] == 1
        file.visititems(visit)
    assert found["zeros/z"]
    return found


def same(path, expected):
    found = contents(path)
    assert [key for key in expected if found[key] != expected[key]] == []


def attribute(path, key):
    with h5py.File(path, "r") as file:
        return file.attrs[key]


@contextmanager
def forged(path):
    """The file, open for changes. Its checksums are then made anew."""
    def checksum(value):
        if isinstance(value, str):
            return zlib.crc32(value.encode() + b"\0")
        value = numpy.asarray(value)
        return zlib.crc32(b"".join(text + b"\0" for text in value) if value.dtype == object
                          else value.tobytes())

    with h5py.File(path, "r+") as file:
        yield file
        parts = [line[9:] for line in file.attrs["checksums"].splitlines()]
        file.attrs["checksums"] = "".join(
            f"{checksum(file[part][...] if part[0] == '/' else file.attrs[part]):08x} {part}\n"
            for part in parts)


def wait_for(condition, seconds=60, pause=0.01):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)
    return value


def size_of(path):
    try:
        return os.path.getsize(path)
    except FileNotFoundError:
        return 0


def ranks_of(process):
    """The process ids of an mpirun's ranks, by rank."""
    pids = {}
    try:
        for children in Path(f"/proc/{process.pid}/task").glob("*/children"):
            for pid in children.read_text().split():
                for entry in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
                    if entry.startswith(b"OMPI_COMM_WORLD_RANK="):
                        pids[int(entry.split(b"=")[1])] = int(pid)
    except OSError:
        pass  # It has just ended.
    return pids
