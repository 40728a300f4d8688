"""--from and merge: old work is not done again, and the result is that of a fresh run."""
import os
import random
import re
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest
from support import (DATA, attribute, command, contents, find, name, position, qzeros, reference,
                     rows, same)

BOX = ("--re=0:10", "--im=-1:1")
LANDAU = ("--function", "z^2-k", "--start-points", "1.1+0.1i")


def extend(*arguments, old="old.h5", **options):
    """The log of a run from an old file, which must stay as it is."""
    before = Path(old).read_bytes()
    log = qzeros("run", "--from", old, *arguments, "-o", "new.h5", "--force", **options).stderr
    assert Path(old).read_bytes() == before
    return log


def reused(log, kind):
    found = re.search(rf"reused from the older results: .*?(\d+) {kind}", log)
    return int(found[1]) if found else 0


def is_as_fresh(path, *job, status=0, least=1):
    fresh, found = find(*job, output="fresh.h5", status=status), rows(path)
    assert len(found) == len(fresh) >= least
    for row, right in zip(found, fresh):
        assert abs(position(row) - position(right)) <= float(row["error"]) + float(right["error"])
        for column in ("a", "d", "family", "index", "kind", "multiplicity", "certified", "note"):
            assert row[column] == right[column]
    summary = [qzeros("show", one, "--summary").stdout for one in (path, "fresh.h5")]
    assert summary[0] == summary[1]
    qzeros("verify", path)


def test_more_zeros_and_certificates():
    old = find("--a", "3e4", "--zeros", "1:25", "--digits", 30, output="old.h5")
    assert reused(extend("--zeros", "1:30", "--certify", ranks=2), "located") == 25
    new = rows("new.h5")
    assert [name(row) for row in new] == [("zeta", n) for n in range(1, 31)]
    assert all(row["certified"] == "true" and len(row["im"].split(".")[1]) == 30 for row in new)
    assert [row["re"] for row in new[:25]] == [row["re"] for row in old]
    assert "30 certificates" in qzeros("verify", "new.h5").stdout
    shutil.move("new.h5", "old.h5")
    log = extend("--zeros", "1:32")
    assert reused(log, "refined") == 30 and "computed 3 tasks" in log


def test_more_digits_meet_the_reference():
    find("--a", 750, "--digits", 10, output="old.h5")
    assert "computed 14 tasks" in extend("--digits", 45)
    right = {name(row): row for row in reference("zeros_a750_d2.csv")}
    for row in rows("new.h5"):
        assert abs(Decimal(row["im"]) - Decimal(right[name(row)]["im"])) < Decimal("1e-45")


@pytest.mark.parametrize("job, status", [
    (("--a", "1e6"), 0), (("--a", 750, 1000, "--prove", "--digits", 20), 0),
    (("--a", 60, "--d", 0.3), 0), (("--a", "1e8", "--im=9000:9100"), 0),
    (("--function", "tan(z)*(z-1)^2", *BOX, "--digits", 20), 0),
    (("--function", "sin(z)", "--re=0:10", "--im=0:0", "--start-points", 3), 0),
    ((*LANDAU, "--sweep", "k=1:2:3"), 0)])
def test_the_same_job_needs_no_work_and_keeps_every_bit(job, status):
    find(*job, output="old.h5", status=status)
    log = extend(status=status)
    expected = {key: value for key, value in contents("old.h5").items() if "unlisted" not in key}
    same("new.h5", expected)
    assert "computed 0 tasks" in log


@pytest.mark.parametrize("old, change, new", [
    (("--a", "1e4"), ("--prove",), ("--a", "1e4", "--prove")),
    (("--a", 750, "--prove"), ("--zeros", "2:3"), ("--a", 750, "--zeros", "2:3", "--certify")),
    (("--a", 750, "--zeros", "1:9"), ("--zeros", "all"), ("--a", 750)),
    (("--a", 3000, "--im=10:50"), ("--zeros", "all"), ("--a", 3000)),
    (("--a", "1e4", "--im=20:60"), ("--im=10:150",), ("--a", "1e4", "--im=10:150")),
    (("--a", "1e4"), ("--im=21:60",), ("--a", "1e4", "--im=21:60")),
    (("--a", 750), ("--a", 750, 900), ("--a", 750, 900)),
    (("--a", 750, "--skip", "zeta:3"), ("--digits", 20),
     ("--a", 750, "--skip", "zeta:3", "--digits", 20)),
    (("--function", "tan(z)", *BOX), ("--prove", "--re=1:20"),
     ("--function", "tan(z)", "--re=1:20", "--im=-1:1", "--prove")),
    ((*LANDAU, "--sweep", "k=1,2"), ("--sweep", "k=1:4:4"), (*LANDAU, "--sweep", "k=1:4:4"))])
def test_a_changed_job_gives_what_a_fresh_run_does(old, change, new):
    find(*old, output="old.h5")
    assert "results: nothing" not in extend(*change)
    is_as_fresh("new.h5", *new)


def random_job(chance, function):
    def side(low, high):
        ends = sorted(round(chance.uniform(low, high), chance.choice((0, 2))) for _ in range(2))
        return f"{ends[0]}:{ends[1] + 1}"

    box = [f"--im={side(1, 50)}"] if function[0] == "--a" else [f"--re={side(-7, 7)}",
                                                                f"--im={side(-2, 1)}"]
    return box, chance.choice(((), ("--digits", 20), ("--digits", 25, "--certify"), ("--prove",)))


@pytest.mark.parametrize("seed", range(int(os.environ.get("QZEROS_FROM_CASES", 6))))
def test_random_changes_give_what_a_fresh_run_does(seed):
    chance = random.Random(seed)
    function = chance.choice((("--a", "3e4"), ("--a", 300, "--d", 0.6), ("--a", 1000, 4000),
                              ("--function", "sin(3*z)*(z-1)^2/(z+i/2)"), ("--function", "tan(z)"),
                              ("--function", "sin(z)-2", "--start-points", "1.5+1.3i", "1.5-1.3i")))
    (box, wish), (new_box, new_wish) = (random_job(chance, function) for _ in range(2))

    def run(*job):
        done = subprocess.run(command("run", *job), capture_output=True, text=True)
        assert done.returncode in (0, 3), done.stderr
        return done.returncode

    run(*function, *box, *wish, "-o", "old.h5")
    status = run("--from", "old.h5", *new_box, *new_wish, "-o", "new.h5")
    is_as_fresh("new.h5", *function, *new_box, *wish, *new_wish, status=status, least=0)


def random_sweep(chance):
    """Each option may be left out, so that a change keeps that of the old job."""
    values = chance.sample(("-2", "-1", "-0.3", "0.5", "1", "2"), chance.randint(1, 4))
    low = chance.choice((-3, -1.5, 0.25))
    return {"k": chance.choice((("--sweep", "k=" + ",".join(values)),) * 3
                               + (("--param", "k=" + values[0]),)),
            "g": ("--param", "g=" + chance.choice(("0.01", "0.01", "1e-10"))),
            "starts": ("--start-points", *chance.choice((("2",), ("2",), ("-1.9", "2")))),
            "box": chance.choice(((), (f"--re={low}:{low + chance.choice((2, 6))}", "--im=-1:1"))),
            "wish": chance.choice(((), (), ("--digits", 20), ("--certify",)))}


@pytest.mark.parametrize("seed", range(int(os.environ.get("QZEROS_FROM_CASES", 6))))
def test_random_sweeps_are_extended_and_merged_as_their_jobs_say(seed):
    chance = random.Random(seed)
    function = ("--function", chance.choice(("z^2-k^2-g", "(z-k)*(z+k/2)-g", "sin(z-k)-g")))
    old, other = random_sweep(chance), random_sweep(chance)
    changes = {key: other[key] for key in chance.sample(sorted(other), chance.randint(1, 2))}
    if chance.random() < 0.5 and old["k"][0] == "--sweep":
        changes["k"] = ("--sweep", old["k"][1].split(",")[0] + ",0.75,3")

    def run(subcommand, *job, output):
        done = subprocess.run(command(subcommand, *job, "-o", output), capture_output=True,
                              text=True)
        assert done.returncode in ((0, 2, 3) if subcommand == "merge" else (0, 3)), done.stderr
        return done

    run("run", *function, *sum(old.values(), ()), output="old.h5")
    if seed % 2 == 0:
        done = run("run", "--from", "old.h5", *sum(changes.values(), ()), output="new.h5")
    else:
        run("run", *function, *sum({**old, **changes}.values(), ()), output="more.h5")
        done = run("merge", "old.h5", "more.h5", output="new.h5")
        if done.returncode == 2:
            assert re.search("cannot be joined|the parts differ", done.stderr)
            return
        # Nothing that a part lists is lost.
        for row in rows("old.h5") + rows("more.h5"):
            assert min(abs(position(row) - position(new)) for new in rows("new.h5")) < 1e-14
    Path("job.toml").write_text(attribute("new.h5", "job"))
    is_as_fresh("new.h5", "job.toml", status=done.returncode, least=0)


def test_an_array_and_a_stopped_run_from_an_old_file():
    job = ("--a", "2e5", "--digits", 20)
    find(*job[:2], output="old.h5")
    for part in (1, 2):
        qzeros("run", "--from", "old.h5", *job[2:], "--shard", f"{part}/2", "-o", f"{part}.h5")
    assert "computed 0 tasks" in qzeros("merge", "1.h5", "2.h5", "-o", "parts.h5").stderr
    extend(*job[2:], "--time-limit", "0.3", "--threads", 1, status=75)
    os.remove("old.h5")
    qzeros("run", *job, "-o", "new.h5", "--resume")
    assert rows("new.h5") == rows("parts.h5")


def test_nothing_is_taken_from_another_function_or_from_a_list_in_doubt():
    find("--function", "z-w", "--param", "w=1", *BOX, output="old.h5")
    assert "results: nothing" in extend("--param", "w=2")
    assert [row["re"] for row in rows("new.h5")] == ["2"]
    find("--function", "log(z)", "--re=-1:2", "--im=-1:1", output="old.h5", status=3)
    assert reused(extend(status=3), "searches") == 0


@pytest.mark.parametrize("old", ["v1.h5", "v2.h5", "v1-unfinished.h5.checkpoint", "v1-part-1.h5"])
def test_older_formats_and_unfinished_runs_serve_too(old):
    assert reused(extend("--prove", old=DATA / old), "located") > 0
    is_as_fresh("new.h5", "--a", 300, "--digits", 20, "--prove")


def test_the_old_file_is_never_the_output():
    find("--a", 750, output="old.h5")
    done = qzeros("run", "--from", "old.h5", "--digits", 20, "-o", "./old.h5", "--force", status=2)
    assert "is kept" in done.stderr


def merged(*jobs, status=0):
    for i, job in enumerate(jobs):
        find(*job, output=f"{i}.h5")
    return qzeros("merge", *(f"{i}.h5" for i in range(len(jobs))), "-o", "new.h5",
                  status=status).stderr


def test_windows_apart_stay_apart():
    merged(("--a", 750, "--im=30:40"), ("--a", 750, "--im=1:20"))
    assert rows("new.h5") == rows("1.h5") + rows("0.h5")
    summary = qzeros("show", "new.h5", "--summary").stdout
    assert "Im 1:20 counts 3 and agrees" in summary and "Im 30:40 counts 4 and agrees" in summary
    assert reused(extend("--im=1:40", old=shutil.move("new.h5", "old.h5")), "located") >= 7
    is_as_fresh("new.h5", "--a", 750, "--im=1:40")


def test_more_parts_than_are_kept_open():
    assert "computed 0 tasks" in merged(*(("--a", "1e4", "--zeros", n, "--digits", 12)
                                          for n in range(1, 21)))
    is_as_fresh("new.h5", "--a", "1e4", "--zeros", "1:20", "--digits", 12)


def test_ranges_merge_without_work():
    log = merged(("--a", "3e4", "--zeros", "26:40", "--digits", 30),
                 ("--a", "3e4", "--zeros", "1:25", "--digits", 30))
    assert [name(row) for row in rows("new.h5")] == [("zeta", n) for n in range(1, 41)]
    assert "computed 0 tasks" in log


@pytest.mark.parametrize("common, parts, whole", [
    (("--a", 750), [("--zeros", "1:3", "--digits", 20), ("--zeros", 3, "7:9")],
     ("--zeros", "1:3", "7:9", "--digits", 20)),
    (("--a", "1e4", "--prove"), [("--im=1:80",), ("--im=120:170",), ("--im=80:130",)],
     ("--im=1:170",)),
    (("--a", 750, 900, "--prove"), [("--im=30:40",), ("--im=1:20",)], ("--im=1:20,30:40",)),
    (("--function", "z^2-k", "--sweep", "k=1,4", "--im=0:0"), [("--re=0.5:3",), ("--re=-3:-0.5",)],
     ("--re=-3:-0.5,0.5:3",)),
    ((), [("--a", 900), ("--a", 750, 1000)], ("--a", 750, 900, 1000)),
    (("--function", "tan(z)", "--im=-1:1"), [("--re=-4:0",), ("--re=0:7",)], ("--re=-4:7",)),
    (("--function", "z^2-k", *BOX), [("--sweep", "k=1,2"), ("--param", "k=3.0")],
     ("--sweep", "k=1:3:3",)),
    (("--function", "sin(z)"), [("--start-points", 3), ("--start-points", 6, 3)],
     ("--start-points", 3, 6))])
def test_windows_and_sweeps_merge(common, parts, whole):
    merged(*(common + part for part in parts))
    is_as_fresh("new.h5", *common, *whole)


@pytest.mark.parametrize("parts, words", [
    ([("--function", "z-1", *BOX), ("--function", "z-1", "--re=11:12", "--im=0:2")],
     "differ in --re and --im"),
    ([("--a", 750, "--zeros", 1), ("--a", 900, "--zeros", 2)], "differ in --a and --zeros"),
    ([("--a", 750, "--zeros", 1), ("--a", 750, "--zeros", 1, "--family", "eta")], "family"),
    ([("--a", 750), ("--function", "z-1", *BOX)], "1.h5 is foreign")])
def test_what_cannot_be_merged_is_named(parts, words):
    assert words in merged(*parts, status=2)
    assert not list(Path().glob("new.h5*"))
    if "differ" in words:
        assert "results: nothing" not in extend("1.h5", old="0.h5")
