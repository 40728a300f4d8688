"""The Python package: what it loads, and the data in its pictures."""
import os
import sys
from pathlib import Path

import numpy as np
import pandas
import pytest
from support import DATA, JOBS, QZEROS, ROOT, call, find, position, reference, rows

sys.path.insert(0, str(ROOT / "python"))
os.environ["QZEROS"] = str(QZEROS)
import qzeros  # noqa: E402
from qzeros import cli, pictures, portrait  # noqa: E402

PLOT = QZEROS.with_name("qzeros-plot")
ZEROS = reference("zeros_a750_d2.csv")


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "sweep.h5"
    find("--a", 750, 3000, "1e4", output=path, ranks=2)
    return qzeros.load(path)


def lines(axes):
    return {line.get_label(): np.array(line.get_xdata()) + 1j * np.array(line.get_ydata())
            for line in axes.get_lines()}


def exact(family, source=ZEROS):
    return np.array([position(row) for row in source if row["family"] == family])


def test_pandas_takes_every_table_with_digits_intact():
    result = qzeros.load(DATA / "v1.h5")
    frame = pandas.DataFrame(result.zeros)
    assert list(frame.re_digits) == [row["re"] for row in rows(DATA / "v1.h5")]
    assert frame.certified.all() and set(frame.family) == {"zeta", "eta"}
    assert pandas.DataFrame(result.census).winding.sum() == len(frame)
    assert len(pandas.DataFrame(result.set_aside)) == 0
    steps = result.integrations_of(2)
    assert list(pandas.DataFrame(steps).grade) == ["good", "very good"]
    assert np.ptp(result.angles_of(steps, 1)["angle"]) == pytest.approx(2 * np.pi)
    assert result.newton_steps_of(2)["z"][-1] == pytest.approx(frame.z[2])
    with pytest.raises(qzeros.ResultError, match="unfinished"):
        qzeros.load(DATA / "v1-unfinished.h5")


def test_zeros(sweep):
    drawn = lines(pictures.zeros(sweep, a=750).axes[0])
    assert drawn["zeta (9)"] == pytest.approx(exact("zeta"), abs=1e-12)
    assert drawn["eta (5)"] == pytest.approx(exact("eta"), abs=1e-12)
    assert drawn["classical limit"][:2] == pytest.approx([0.5 + 9.0647j, 14.1347j], abs=1e-4)
    assert drawn["za"][1] == pytest.approx(0.1303 + 14.1465j, abs=1e-4)


def test_paths(sweep):
    track = pictures.paths(sweep).axes[0].collections[0].get_segments()[4] @ [1, 1j]
    ends = exact("zeta")[4], exact("zeta", reference("zeros_a10000_d2.csv"))[4]
    assert len(track) == 3 and track[[0, 2]] == pytest.approx(ends, abs=1e-12)


def test_rectangles():
    find(JOBS / "paper.toml")
    plane, turns = pictures.rectangles(qzeros.load("out.h5"), index=9).axes
    corner = 3.1103 + 47.5578j - 0.5 - 0.25j - exact("zeta")[8]
    assert lines(plane)["1: c = 4, bad"][0] == pytest.approx(corner, abs=1e-4)
    assert [line[-1] for line in lines(turns).values()] == pytest.approx(
        [1, 1 - 2j * np.pi, 1 - 2j * np.pi])


def test_shift(sweep):
    sixth = lines(pictures.shift(sweep, a=750).axes[0])["zeta"][5]
    miss = abs(1.7675 + 38.1895j - exact("zeta")[5])
    assert sixth == pytest.approx(37.9656 + 1j * miss, abs=2e-4)


def test_equal_spacings_unfold_to_one():
    find("--function", "sinh(z)", "--re=-1:1", "--im=1:100")
    bars = pictures.spacings(qzeros.load("out.h5")).axes[0].patches
    assert sum(bar.get_height() * bar.get_width() for bar in bars) == pytest.approx(1)
    assert all(abs(bar.get_x() - 1) < 0.2 for bar in bars if bar.get_height() > 0)


def test_the_portrait_shows_the_functions_phase():
    find("--function", "(z-w)/(z+v)", "--param", "w=0.5i", "v=1/3", "--re=-1:1", "--im=-1:1")
    axes = portrait.portrait(qzeros.load("out.h5"), pixels=8).axes[0]
    centres = np.linspace(-7 / 8, 7 / 8, 8)
    z = np.add.outer(1j * centres, centres)
    assert np.allclose(axes.images[0].get_array(), np.angle((z - 0.5j) / (z + 1 / 3)))
    assert np.hstack([lines(axes)["zero"], lines(axes)["pole"]]) == pytest.approx([0.5j, -1 / 3])


def test_ranks(sweep):
    heights = [bar.get_height() for bar in pictures.ranks(sweep).axes[0].containers[0]]
    capacity = sweep.ranks["threads"] * sweep.attributes["wall_seconds"]
    assert len(heights) == 2 and 0 < min(heights) and max(heights) <= 100
    assert heights * capacity / 100 == pytest.approx(sweep.ranks["busy_seconds"])


@pytest.mark.parametrize("picture", cli.PICTURES)
def test_every_picture_is_labelled(picture, sweep):
    options = {"pixels": 10} if picture == "portrait" else {}
    axes = cli.PICTURES[picture](sweep, **options).axes[0]
    assert axes.get_xlabel() and axes.get_ylabel() and axes.get_legend().get_texts()


def test_the_tool_writes_three_formats_and_keeps_files():
    for suffix, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        call([PLOT, "zeros", DATA / "v1.h5", "-o", f"z.{suffix}"])
        assert Path(f"z.{suffix}").read_bytes().startswith(start)
    assert "--force" in call([PLOT, "shift", DATA / "v1.h5", "-o", "z.png"], status=2).stderr
    assert "no sweep" in call([PLOT, "paths", DATA / "v1.h5"], status=2).stderr


def python(program):
    environment = dict(os.environ, PYTHONPATH=str(ROOT / "python"), QZEROS=str(QZEROS))
    return call([sys.executable, "-B", "-c", "import cmath, qzeros\n" + program],
                env=environment, timeout=60)


def test_find_zeros_of_a_callable_and_of_a_formula():
    text = python("""
box = dict(re=(-15000, 5000), im=(-15000, 15000))
one = qzeros.find_zeros(lambda z: z*z - 0.19435*z + 1000.41*cmath.exp(-0.005*z) + 522463, **box)
two = qzeros.find_zeros("z^2 - A*z + 1000.41*exp(-0.005*z) + 522463", param={"A": 0.19435}, **box)
print(len(one.zeros["z"]), max(abs(one.zeros["z"] - two.zeros["z"])) < 1e-9)
print(qzeros.find_zeros(cmath.sin, re=(1, 7), im=(0, 0)))
qzeros.run(a=750, zeros="1:2", digits=20, output="old.h5")
print(qzeros.run(from_="old.h5", certify=True).zeros["certified"].sum())
print(qzeros.find_zeros("z^2-t", start_points=[1 + 0.1j], sweep={"t": [1, 4]}).zeros["re"])
""").stdout
    assert text.startswith("24 True\nfamily  index  z") and text.endswith("2\n[1. 2.]\n")
    assert "3.14159265358979 +0i" in text
    assert "2 zeros; the verdict of the census is 'agree'" in text


@pytest.mark.parametrize("search, outcome", [
    ("qzeros.find_zeros(lambda z: {}['mine'], re=(0, 1), im=(0, 1))", "KeyError"),
    ("qzeros.find_zeros('z +', re=(0, 1), im=(0, 1))", "InputError"),
    ("qzeros.find_zeros(cmath.sin, re=(1, 0), im=(0, 1))", "InputError"),
    ("qzeros.run(a=750, colour='red')", "InputError"),
    ("qzeros.find_zeros('log(z)', re=(-1, 2), im=(-1, 1))", "IncompleteWarning"),
    ("qzeros.find_zeros(lambda z: time.sleep(0.1) or z, re=(0, 1), im=(0, 1))",
     "KeyboardInterrupt"),
    ("qzeros.run(a=1e11)", "KeyboardInterrupt")])
def test_failures_are_exceptions_and_the_next_search_works(search, outcome):
    assert python(f"""
import os, signal, threading, time, warnings
warnings.simplefilter("error", qzeros.IncompleteWarning)
signal.signal(signal.SIGINT, signal.default_int_handler)
if "{outcome}" == "KeyboardInterrupt":
    threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {search}
except BaseException as error:
    print(type(error).__name__)
print(len(qzeros.find_zeros(cmath.sin, re=(1, 4), im=(-1, 1)).zeros["z"]))
""").stdout == outcome + "\n1\n"


def labels(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_many_zeros_are_points_or_a_density_and_a_window_has_marks():
    z = np.array([position(row) for row in find("--a", "1e6")])
    result = qzeros.load("out.h5")
    for picture in (pictures.zeros, pictures.shift):
        assert np.nansum(picture(result, density=True).axes[0].collections[0].get_array()) == 1502
    axes = pictures.zeros(result).axes[0]
    points = [line for line in axes.lines if "eta (" in line.get_label()]
    assert sorted(np.hstack([line.get_xdata() for line in points])) == sorted(z.real)
    assert all(line.get_rasterized() for line in points)
    assert np.ptp(axes.get_xlim()) < 1.1 * np.ptp(z.real)
    window = pictures.zeros(result, re=(0, 3), im=(400, 430)).axes[0]
    inside = z[(z.real < 3) & (z.imag > 400) & (z.imag < 430)]
    marks = np.hstack([points for name, points in lines(window).items() if "eta (" in name])
    assert sorted(marks.imag) == sorted(inside.imag) and window.get_ylim() == (400, 430)


def test_the_region_and_the_proved_zeros_are_drawn(sweep):
    figure = pictures.zeros(sweep, a=750)
    (box,) = figure.axes[0].patches
    assert box.get_bbox().extents == pytest.approx([-6, 0.25, 14, 48.29065])
    assert "searched region" in labels(figure) and "proved" not in str(labels(figure))
    figure = pictures.zeros(qzeros.load(DATA / "v2.h5"))
    assert len(lines(figure.axes[0])["proved (7)"]) == 7
    assert "proved: no other zeros" in labels(figure)


@pytest.mark.parametrize("picture", ["zeros", "paths", "rectangles", "portrait"])
def test_a_figure_for_a_journal(picture, sweep):
    small = ("--pixels", 10) if picture == "portrait" else ()
    call([PLOT, picture, sweep.path, "--size", "12.7x7.62cm", "--no-title", "-o", "z.pdf", *small])
    assert "360 x 216 pts" in call(["pdfinfo", "z.pdf"]).stdout
    fonts = call(["pdffonts", "z.pdf"]).stdout
    assert "TrueType" in fonts and "Type 3" not in fonts
    text = call(["pdftotext", "z.pdf", "-"]).stdout
    assert "Re k" in text and "d = 2" not in text


def test_the_programs_warnings_reach_python():
    with pytest.warns(UserWarning, match="was moved to 0.01:20"):
        qzeros.run(a=750, im=(0, 20))


def test_all_windows_of_a_function_are_drawn():
    result = qzeros.run(a=750, im=["1:20", "30:40"])
    axes = pictures.zeros(result).axes[0]
    assert len(axes.patches) == 2 and len(lines(axes)["zeta (4)"]) == 4
    assert "5 spacings" in labels(pictures.spacings(result))
