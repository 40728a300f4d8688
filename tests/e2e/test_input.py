"""Bad input and bad files: one clear message, and nothing lost."""
import json
import os
import resource
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest
from support import DATA, QZEROS, call, contents, find, qzeros, rows, same


@pytest.mark.parametrize("arguments, words", [
    ("", "nothing to compute"), ("--a 0", "--a '0'"), ("--a=-5", "positive"), ("--a nan", "--a"),
    ("--a inf", "--a"), ("--a 1e400", "--a"), ("--a 1e16", "1e+15"), ("--a 750 --d 0", "--d"),
    ("--a 1e14", "limit"), ("--a 1e4:750:3", "reversed"), ("--a 750 --zeros 9:1", "reversed"),
    ("--a 750 --zeros 0:3", "from 1"), ("--a 750 --zeros 1:10", "above the strip"),
    ("--a 750 1e3 --zeros 100", "a = 1000"), ("--a 750 --re=3:1", "reversed"),
    ("--a 750 --im=1:60", "within the strip"), ("--a 750 --start newton", "linear"),
    ("--a 750 --zeros 1 --re=0:1", "census"), ("--a 750 --digits 0", "--digits"),
    ("--a 1e15 --d 0.01 --zeros 1 --certify --method series", "terms"),
    ("--a 750 --threads 0", "--threads"),
    ("--a 0.01 --d 1e6", "is only 0.00025 high"),
    ("--a 750 --shard 8/7", "from 1 to 7"), ("--a 750 --time-limit soon", "HH:MM:SS"),
    ("--a 750 --colour red", "--colour"), ("--a 750 -o no/such/x.h5", "--output"),
    ("--a 750 -o .", "regular file"), ("--a 750 -o /proc/x.h5", "--output"),
    ("missing.toml", "missing.toml"), ("--function z", "needs a box"),
    ("--function 2z --re=0:1 --im=0:1", "column 2"), ("--function z --a 3", "--param"),
    ("--function z --starts none.txt", "none.txt")])
def test_bad_arguments(arguments, words):
    done = qzeros("run", *arguments.split(), status=2, timeout=20)
    assert words in done.stderr and done.stdout == ""
    assert os.listdir() == []


@pytest.mark.parametrize("text, words", [
    ("a = 750\ncolour = 3\n", "job.toml, line 2: unknown key 'colour'"),
    ("a = 750\nzeros = 1:9\n", "line 2"), ("a = 750\ncertify = 1\n", "true or false")])
def test_a_bad_job_file_is_reported_once_on_any_number_of_ranks(text, words):
    Path("job.toml").write_text(text)
    assert qzeros("run", "job.toml", ranks=3, status=2, timeout=60).stderr.count(words) == 1


def test_the_command_line_wins_and_paths_follow_the_job_file():
    Path("in here").mkdir()
    Path("in here/s.txt").write_text("1.3\n")
    Path("in here/job.toml").write_bytes(
        "function = 'z^2 - w'\r\nstarts = 's.txt'\r\nparam = {w = 3}\r\n".encode("utf-8-sig"))
    assert [row["re"] for row in find("in here/job.toml", "--param", "w=2")] == [repr(2**0.5)]


def test_an_existing_file_is_kept():
    Path("out.h5").write_text("precious")
    for flags in ((), ("--resume",)):
        qzeros("run", "--a", 750, "-o", "out.h5", *flags, status=2)
        assert Path("out.h5").read_text() == "precious"
    assert len(find("--a", 750)) == 14
    assert os.listdir() == ["out.h5"]


def test_help_and_version():
    assert qzeros("--version").stdout.startswith("qzeros 1.")
    assert "--time-limit" in qzeros("run", "--help").stdout
    assert qzeros("--help", ranks=2).stdout.lower().count("subcommands") == 1
    assert "subcommand" in qzeros(status=2).stderr


def spoil(kind):
    whole = (DATA / "v1-part-1.h5").read_bytes()
    if kind != "missing":
        Path("bad.h5").write_bytes({"truncated": whole[:len(whole) // 2], "text": b"a,b\n",
                                    "empty": b""}.get(kind, whole))
    if kind in ("foreign", "newer", "gutted"):
        with h5py.File("bad.h5", "w" if kind == "foreign" else "r+") as file:
            if kind == "newer":
                file.attrs["format_version"] = 99
            if kind == "gutted":
                del file["zeros/z"]


@pytest.mark.parametrize("kind, words", [
    ("missing", "such file"), ("truncated", "truncated"), ("text", "not an HDF5 file"),
    ("empty", "not an HDF5 file"), ("foreign", "not a result of qzeros"),
    ("newer", "format version 99"), ("gutted", "damaged")])
def test_bad_files_get_one_line(kind, words):
    spoil(kind)
    for done in (qzeros("show", "bad.h5", status=2), qzeros("verify", "bad.h5", status=2),
                 qzeros("merge", "bad.h5", "-o", "out.h5", status=2),
                 call([QZEROS.with_name("qzeros-plot"), "zeros", "bad.h5"], status=2)):
        assert len(done.stderr.splitlines()) == 1
        assert words in done.stderr and "bad.h5" in done.stderr


def test_a_flipped_bit_in_a_zero_is_noticed():
    with h5py.File(DATA / "v1.h5") as file:
        offset = file["zeros/z"].id.get_chunk_info(0).byte_offset
    damaged = bytearray((DATA / "v1.h5").read_bytes())
    damaged[offset + 3] ^= 1
    Path("bad.h5").write_bytes(damaged)
    assert "damaged" in qzeros("show", "bad.h5", status=2).stderr


def test_files_of_format_version_1_open_whole():
    old = rows(DATA / "v1.h5")
    job = ("--a", 300, "--digits", 20, "--certify")

    def digits(found):
        return [(row["family"], row["index"], row["re"], row["im"]) for row in found]

    assert len(old) == 7 and digits(old) == digits(find(*job))
    assert "7 certificates" in qzeros("verify", DATA / "v1.h5").stdout
    assert "very good" in qzeros("show", DATA / "v1.h5", "--trace").stdout

    assert len(rows(DATA / "v1-unfinished.h5")) > 0
    shutil.copy(DATA / "v1-unfinished.h5.checkpoint", "resumed.h5.checkpoint")
    done = qzeros("run", *job, "-o", "resumed.h5", "--resume")
    assert "damaged" not in done.stderr and digits(rows("resumed.h5")) == digits(old)
    with h5py.File("resumed.h5") as file:
        assert file.attrs["restored_tasks"] > 10

    qzeros("merge", DATA / "v1-part-1.h5", DATA / "v1-part-2.h5", "-o", "merged.h5")
    same("merged.h5", contents(DATA / "v1.h5"))


def test_show_in_a_pipe_and_on_a_full_disk():
    find("--a", "1e6")
    with subprocess.Popen([QZEROS, "show", "out.h5", "--format", "csv"], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as show:
        assert show.stdout.readline().startswith(
            b"a,d,family,index,y,za_re,za_im,re,im,error,kind,multiplicity,grade,certified")
        show.stdout.close()
        assert show.stderr.read() == b"" and show.wait() == 0
    with open("/dev/full", "w") as full:
        done = subprocess.run([QZEROS, "show", "out.h5"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1 and b"No space" in done.stderr


def test_latex_and_json():
    latex = qzeros("show", DATA / "v1.h5", "--format", "latex", "--family", "eta").stdout
    eta = rows(DATA / "v1.h5", "--family", "eta")
    assert latex.startswith("\\begin{tabular}") and latex.count("\\\\") == 1 + len(eta)
    assert f"${eta[0]['re']} + {eta[0]['im']}i$ & $10^{{-20}}$" in latex
    whole = json.loads(qzeros("show", DATA / "v1.h5", "--format", "json").stdout)
    assert whole["zeros"][0]["re_digits"] == eta[0]["re"]


@pytest.mark.parametrize("job, words", [
    (("--function", "z-k", "--sweep", "k=0:1:100000", "--im=0:1",
      "--re=" + ",".join(f"{2 * n}:{2 * n + 1}" for n in range(1000))), "100000 regions"),
    (("--function", "diff(" * 40 + "tan(exp(sin(z)))" + ")" * 40, "--re=0:1", "--im=0:1"),
     "too long")], ids=["regions", "derivatives"])
def test_limits_are_checked_before_any_work(job, words):
    done = qzeros("run", *job, status=2, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_DATA, (1 << 30, 1 << 30)))
    assert words in done.stderr and "thread" not in done.stderr


def test_json_has_the_parameters():
    done = qzeros("run", "--function", "z-k*w", "--param", "w=2*pi", "--sweep", "k=1,2",
                  "--start-points", 6, "--format", "json")
    assert [region["parameters"] for region in json.loads(done.stdout)["regions"]] == [
        {"k": k, "w": "2*pi"} for k in "12"]
