"""The engine inside Python's process: its threads, its memory, and what it leaves alone."""
import cmath
import decimal
import multiprocessing
import os
import pickle
import sqlite3
import tempfile
import threading
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from support import qzeros as program
from test_python import python, qzeros

BOX = {"re": (-4, 4), "im": (-1, 1)}
SINES = pytest.approx([-np.pi, 0, np.pi], abs=1e-12)
JOBS = [{"a": 750, "digits": 20, "prove": True}, {"a": [750, 900], "im": (10, 30)},
        {"function": "tan(z) - k", "sweep": {"k": [1, 2]}, **BOX},
        {"function": "exp(z)", "disc": (0, 1)}]


def real_parts(result):
    return sorted(result.roots.real)


def tables(result):
    return {"zeros": result.zeros, "set_aside": result.set_aside, "census": result.census,
            "regions": result.regions, **vars(result.traces)}


@pytest.mark.parametrize("job", JOBS)
def test_tables_in_memory_are_those_of_the_file(job):
    held = qzeros.run(**job)
    for stored in (qzeros.run(output="out.h5", **job), qzeros.load(held.path)):
        assert set(stored.attributes) - set(held.attributes) == {"checksums"}
        assert stored.attributes["job"] == held.attributes["job"]
        for name, table in tables(stored).items():
            assert set(table) == set(tables(held)[name])
            for column, values in table.items():
                own = tables(held)[name][column]
                assert own.dtype == values.dtype, column
                assert np.array_equal(own, values, equal_nan=own.dtype.kind in "fc"), column


def test_no_file_is_written_until_one_is_needed(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    results = [qzeros.run(a=750), qzeros.find_zeros(cmath.sin, **BOX)]
    qzeros.sharp_zeta(1 + 20j, 750)
    copy = pickle.loads(pickle.dumps(results[0]))
    assert os.listdir() == []
    assert " 0 failed" in program("verify", copy.path).stdout
    assert real_parts(qzeros.find_zeros(cmath.sin, from_=results[1])) == SINES


def test_mpi_is_not_loaded_without_ranks():
    assert "libmpi" not in python("qzeros.run(a=750, output='out.h5')\n"
                                  "print(open('/proc/self/maps').read())").stdout


def test_a_callable_has_what_its_thread_has_set():
    database, seen = sqlite3.connect(":memory:"), set()

    def f(z):
        database.execute("select 1")
        seen.add((threading.get_ident(), decimal.getcontext().prec, np.geterr()["under"]))
        return cmath.sin(z)

    with decimal.localcontext() as context, np.errstate(under="call"):
        context.prec = 60
        np.seterrcall(lambda *_: None)
        assert real_parts(qzeros.find_zeros(f, **BOX)) == SINES
    assert seen == {(threading.get_ident(), 60, "call")}


def test_threads_wait_side_by_side():
    inside, most = set(), []

    def waits(z):
        inside.add(threading.get_ident())
        most.append(len(inside))
        time.sleep(0.005)
        inside.remove(threading.get_ident())
        return cmath.sin(z)

    result = qzeros.find_zeros(waits, threads=4, **BOX)
    assert max(most) == 4
    assert list(result.roots) == list(qzeros.find_zeros(cmath.sin, **BOX).roots)


def test_workers_are_processes_or_any_map():
    def backwards(f, points):
        return map(f, reversed(points))

    alone = list(qzeros.find_zeros(cmath.sin, **BOX).roots)
    with ThreadPoolExecutor(3) as pool:
        for workers in (2, pool.map, backwards):
            assert list(qzeros.find_zeros(cmath.sin, workers=workers, **BOX).roots) == alone
    for wrong in (0, "many", lambda f, points: []):
        with pytest.raises(qzeros.InputError, match="workers"):
            qzeros.find_zeros(cmath.sin, workers=wrong, **BOX)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_search_that_fails_leaves_another_alone(threads):
    begun, failed = threading.Event(), threading.Event()

    def patient(z):
        begun.set()
        failed.wait(20)
        return cmath.sin(z)

    def fails(z):
        raise KeyError("mine")

    with ThreadPoolExecutor(2) as pool:
        others = [pool.submit(qzeros.find_zeros, patient, threads=threads, **BOX),
                  pool.submit(qzeros.run, a=1e7)]
        begun.wait(20)
        while not others[1].done():
            with pytest.raises(KeyError, match="mine"):
                qzeros.find_zeros(fails, threads=threads, **BOX)
            failed.set()
        failed.set()
        assert real_parts(others[0].result()) == SINES
        assert others[1].result().regions["verdict"][0] == "agree"


def strip_size(a):
    qzeros.sharp_zeta([1 + 20j, 2 + 20j], a)
    return qzeros.run(a=a)


def test_a_fork_after_a_threaded_run_can_run_and_send_its_result():
    strip_size(750)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(strip_size, [750, 1e4]).get(60)
    assert [len(qzeros.load(result.path)) for result in results] == [14, 86]


def test_a_callable_may_search_and_evaluate():
    def f(z):
        return z - qzeros.find_zeros("z^2 - 2", re=(1, 2), im=(-1, 1)).roots[0] * qzeros.evaluate(
            "exp(z)", 0)

    assert qzeros.find_zeros(f, threads=2, **BOX).roots == pytest.approx([2**0.5])


def test_faults_are_named():
    with pytest.raises(qzeros.InputError, match="characters"):
        qzeros.find_zeros("z" + "+1" * 100_000, **BOX)
    with pytest.raises(qzeros.RunError, match="signal 9"):
        qzeros.run(command="kill -9 $$", **BOX)
    with pytest.raises(qzeros.RunError, match="time limit"):
        qzeros.run(a=1e11, time_limit="0:01")
    for keywords, cause in (({"output": "a\0b"}, "null"), ({"prove": "yes"}, "True or False"),
                            ({"digit": 3}, "'digits'"), ({"digits": [3, 4]}, "one value")):
        with pytest.raises(qzeros.InputError, match=cause):
            qzeros.run(a=750, **keywords)
    assert os.listdir() == []


def test_numbers_keep_their_digits_and_shapes_broadcast():
    with mpmath.workdps(50):
        third = mpmath.mpf(1) / 3
        assert qzeros.evaluate("tan(z)", np.pi / 2) == pytest.approx(
            float(mpmath.tan(np.pi / 2)), rel=1e-10)
    assert qzeros.evaluate("sin(z)", 2.0**70) == pytest.approx(np.sin(2.0**70), rel=1e-10)
    result = qzeros.find_zeros("z - c", param={"c": third}, digits=30, **BOX)
    assert result.zeros["re_digits"][0] == "0." + "3" * 30
    assert qzeros.find_zeros("z - c", param={"c": np.float32(0.1)}, **BOX).roots == pytest.approx(
        [float(np.float32(0.1))], rel=1e-14)
    assert list(qzeros.sharp_zeta(1 + 10j, [750, 1000])) == [
        qzeros.sharp_zeta(1 + 10j, a) for a in (750, 1000)]


def test_an_older_result_keeps_its_meaning():
    def line(z, k=0):
        return z - k

    swept = qzeros.find_zeros(line, sweep={"k": [1, 2]}, **BOX)
    assert qzeros.find_zeros(line, from_=swept, re=(-5, 5)).roots == pytest.approx([1, 2])
    logs = qzeros.find_zeros(lambda z: cmath.log(z + 9), log=True, **BOX)
    with pytest.raises(qzeros.InputError, match="log=True"):
        qzeros.find_zeros(lambda z: cmath.log(z + 9), from_=logs, re=(-8.5, 0))
    sines = qzeros.find_zeros("sin(z)", output="out.h5", **BOX)
    qzeros.find_zeros("cos(z)", output="out.h5", force=True, **BOX)
    with pytest.raises(qzeros.InputError, match="no longer holds"):
        qzeros.run(from_=sines, digits=20)


@pytest.mark.parametrize("old, new, job", [
    (lambda z, k: z - k, lambda z, k: z - k * k, {"sweep": {"k": [0, 0.5]}, **BOX}),
    (lambda z: cmath.exp(-z) - 2, lambda z: cmath.exp(-z) - 3, {"re": (-40, 40), "im": (-1, 1)})])
def test_a_change_that_the_first_value_hides_is_seen(old, new, job):
    with pytest.raises(qzeros.InputError, match="has changed"):
        qzeros.find_zeros(new, from_=qzeros.find_zeros(old, **job), output="out.h5")
    assert os.listdir() == []


def test_the_starts_of_a_changed_function_are_followed_again():
    old = qzeros.find_zeros(lambda z, k: z - k, sweep={"k": [0, 0.5]}, start_points=[0.1])
    assert qzeros.find_zeros(lambda z, k: z - k * k, from_=old).roots == pytest.approx([0, 0.25])


def test_a_worker_that_dies_ends_the_search():
    with pytest.raises(BrokenExecutor):
        qzeros.find_zeros(dies, workers=2, **BOX)


def dies(z):
    os._exit(1)
