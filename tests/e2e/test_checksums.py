"""A damaged or edited result is refused, or else nothing that is shown of it has changed."""
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest
from support import DATA, QZEROS, ROOT, call, find, qzeros, rows

sys.path.insert(0, str(ROOT / "python"))
from qzeros import ResultError, load  # noqa: E402

READERS = (("show", "bad.h5"), ("merge", "bad.h5", "-o", "new.h5"),
           ("run", "--from", "bad.h5", "-o", "new.h5"))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("whole") / "whole.h5"
    find("--a", 750, "--digits", 30, "--prove", output=path)
    return path


def test_flipped_bits(whole):
    original, chance = whole.read_bytes(), random.Random(1)
    shown = qzeros("show", whole, "--format", "json").stdout
    places = [chance.randrange(len(original))
              for _ in range(int(os.environ.get("QZEROS_FLIPS", 100)))]
    refused = 0
    for place in [*places, *range(len(original) - 17, len(original))]:
        damaged = bytearray(original)
        damaged[place] ^= 1 << chance.randrange(8)
        Path("bad.h5").write_bytes(damaged)
        done = subprocess.run([QZEROS, "show", "bad.h5", "--format", "json"], capture_output=True,
                              text=True, timeout=20)
        assert (done.returncode, done.stdout) in ((0, shown), (2, "")), place
        if done.returncode == 0:
            assert repr(load("bad.h5")) == repr(load(whole))
            continue
        refused += 1
        with pytest.raises(ResultError, match="damaged"):
            load("bad.h5")
    print(f"{refused} of {len(places) + 17} were refused, and the others changed nothing")
    assert refused >= len(places)


def test_every_column_and_attribute_has_a_checksum(whole):
    with h5py.File(whole) as file:
        names = set(file.attrs) - {"checksums"}
        file.visititems(lambda _, item: names.add(item.name) if hasattr(item, "dtype") else None)
        assert names == {line[9:] for line in file.attrs["checksums"].splitlines()}


@pytest.mark.parametrize("part, value", [
    ("/zeros/re_digits", "0.5"), ("/zeros/z", 1j), ("/zeros/family", b"other"),
    ("/regions/remark", ""), ("/traces/angles/angle", 9), ("digits", 31), ("hosts", "")])
def test_an_edit_is_named(whole, part, value):
    shutil.copy(whole, "bad.h5")
    with h5py.File("bad.h5", "r+") as file:
        if part.startswith("/"):
            file[part][0] = value
        else:
            file.attrs[part] = value
    for reader in READERS:
        assert f"checksum fails for {part}\n" in qzeros(*reader, status=2).stderr
    assert f"{part} does not match" in qzeros("verify", "bad.h5", "--rows", 2, status=3).stdout
    with pytest.raises(ResultError, match=f"checksum fails for {part}$"):
        load("bad.h5")


def test_additions_and_repacking_do_no_harm():
    expected = find("--a", "3e6")  # Its columns have several chunks.
    call(["h5repack", "out.h5", "repacked.h5"])
    with h5py.File("out.h5", "r+") as file:
        file["mine"], file.attrs["author's note"] = [1, 2], "checked"
    for path in ("out.h5", "repacked.h5"):
        assert rows(path) == expected and len(load(path).zeros["z"]) == len(expected)


def test_a_file_that_h5py_has_open_or_left_open(whole):
    shutil.copy(whole, "open.h5")
    script = ("import h5py, os; file = h5py.File('open.h5', 'r+'); print(flush=True); input()\n"
              "file['zeros/mine'] = range(99); os._exit(1)")
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        assert rows("open.h5") == rows(whole) and repr(load("open.h5")) == repr(load(whole))
        writer.communicate(b"\n")
    assert rows("open.h5") == rows(whole) and repr(load("open.h5")) == repr(load(whole))


def test_a_users_datasets_among_the_columns(whole):
    shutil.copy(whole, "mine.h5")
    with h5py.File("mine.h5", "r+") as file:
        file["zeros/gaps"], file["zeros/fit/slope"], file["zeros/mean"] = range(13), [1], 0.5
        file["zeros/weight"], file["census/lost"] = range(14), h5py.SoftLink("/nowhere")
    assert set(load("mine.h5").zeros) - set(load(whole).zeros) == {"weight"}
    assert "proved in Re -6.0:14.0, Im 0.25:48.29" in load("mine.h5").summary()[0]
    assert rows("mine.h5") == rows(whole)


def test_a_damaged_file_says_what_can_be_saved(whole):
    Path("bad.h5").write_bytes(whole.read_bytes().replace(b"0.1303891", b"0.1303892"))
    assert "truncate -s -16" in qzeros("show", "bad.h5", status=2).stderr
    call(["truncate", "-s", "-16", "bad.h5"])
    with pytest.raises(ResultError, match="other parts are sound.*/zeros/re_digits"):
        load("bad.h5")


def test_empty_texts_are_no_null_strings(whole):
    dump = call(["h5dump", "--dataset=/zeros/note", whole]).stdout
    assert '"", ""' in dump and "NULL," not in dump


def test_format_2_opens_whole():
    assert len(rows(DATA / "v2.h5")) == 7 and load(DATA / "v2.h5").regions["count_proved"][0]
    assert "proved again, for 1 region" in qzeros("verify", DATA / "v2.h5").stdout


def test_an_unfinished_replacement_is_announced():
    find("--a", 750)
    job = ("run", "--a", "1e6", "-o", "out.h5")
    qzeros(*job, "--force", "--time-limit", "0.03", "--threads", 1, status=75)
    for reader in ("show", "verify"):
        assert "OLD result" in qzeros(reader, "out.h5").stderr
    with pytest.warns(UserWarning, match="OLD result"):
        load("out.h5")
    assert "--force" in qzeros(*job, "--resume", status=2).stderr
    qzeros(*job, "--resume", "--force")
    assert qzeros("show", "out.h5", "--summary").stderr == ""
