"""Files that a released qzeros writes, read by this one. scripts/compatibility.sh runs this."""
import os
import shutil
import sys
from pathlib import Path

import pytest
from support import (BUILD, JOBS, ROOT, attribute, call, contents, name, position, qzeros, rows,
                     table)

OLD = Path(os.environ["QZEROS_RELEASED"])
OLD_SOURCE = Path(os.environ["QZEROS_RELEASED_SOURCE"])
JOBS_OF_ALL_KINDS = [("--a", "1e6"), ("--a", 750, "--digits", 50, "--certify"),
                     (JOBS / "combustion.toml",)]
each_job = pytest.mark.parametrize("job", JOBS_OF_ALL_KINDS, ids=["strip", "digits", "formula"])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def old(*arguments, **options):
    return qzeros(*arguments, program=OLD, **options)


def old_rows(path):
    return table(old("show", path, "--format", "csv").stdout)


def same_zeros(found, expected):
    assert len(found) == len(expected) > 0
    for right in expected:
        row = min(found, key=lambda one: abs(position(one) - position(right)))
        assert abs(position(row) - position(right)) <= float(row["error"]) + float(right["error"])
        assert row["certified"] == right["certified"]
        assert name(row) == name(right) or row["family"] == right["family"] == "other"


def is_searched_again(job):
    """The search of a formula's box in version 1.0 could miss zeros, so it is not taken over."""
    return job[0] != "--a" and "qzeros 1.0" in old("--version").stdout


@each_job
def test_a_result_opens_and_the_job_gives_it_again(job):
    old("run", *job, "-o", "old.h5")
    assert rows("old.h5") == old_rows("old.h5")
    assert " 0 failed" in qzeros("verify", "old.h5", "--sample", 3).stdout
    qzeros("run", *job, "-o", "new.h5")
    same_zeros(rows("new.h5"), old_rows("old.h5"))
    before, after = contents("old.h5"), contents("new.h5")
    print("columns whose bits differ:", [key for key in before if after[key] != before[key]])


@each_job
def test_shards_merge(job):
    old("run", *job, "-o", "whole.h5")
    for i in (1, 2, 3):
        old("run", *job, "--shard", f"{i}/3", "-o", f"{i}.h5")
    qzeros("merge", "1.h5", "2.h5", "3.h5", "-o", "new.h5")
    assert attribute("new.h5", "restored_tasks") > 0 or is_searched_again(job)
    same_zeros(rows("new.h5"), old_rows("whole.h5"))


@pytest.mark.parametrize("job", [
    ("--a", "1e7"), ("--a", "1e4", "--digits", 25, "--certify"),
    ("--function", "besselj(20, z)", "--re=1:300", "--im=-1:1", "--digits", 300)],
    ids=["strip", "digits", "formula"])
def test_a_checkpoint_opens_and_resumes(job):
    old("run", *job, "-o", "whole.h5")
    half = attribute("whole.h5", "wall_seconds") * 0.6
    old("run", *job, "-o", "new.h5", "--time-limit", half, status=75)
    assert rows("new.h5") == old_rows("new.h5") != []
    qzeros("run", *job, "-o", "new.h5", "--resume")
    assert attribute("new.h5", "restored_tasks") > 0 or is_searched_again(job)
    same_zeros(rows("new.h5"), old_rows("whole.h5"))


def test_its_tests_of_python_pass_with_the_present_package():
    for folder in ("tests", "jobs"):
        shutil.copytree(OLD_SOURCE / folder, folder)
    os.symlink(ROOT / "python", "python")
    call([sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
          "tests/e2e/test_python.py", "-k", "not many_zeros_are_a_density"],  # See upgrading.md.
         env=dict(os.environ, QZEROS_BUILD=str(BUILD), PYTHONPATH="tests/e2e"))


def test_its_python_package_reads_the_same_as_the_present_one():
    old("run", "--a", 750, "--digits", 20, "-o", "old.h5")
    script = ("import qzeros\n"
              "for name, column in qzeros.load('old.h5').zeros.items(): print(name, list(column))")
    before, after = (set(call([sys.executable, "-B", "-c", script],
                              env=dict(os.environ, PYTHONPATH=str(source / "python"))
                              ).stdout.splitlines()) for source in (OLD_SOURCE, ROOT))
    assert len(before) > 20 and before <= after
