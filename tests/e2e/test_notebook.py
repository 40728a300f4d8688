"""Values, results and pictures, as a notebook uses them."""
import gc
import os
import pickle
import re
import sys
from pathlib import Path

import h5py
import mpmath
import nbclient
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from support import BUILD, QZEROS, ROOT, call, reference
from test_docs import blocks
from test_python import PLOT, labels, lines, pictures, qzeros


def test_the_tutorial_runs_in_a_kernel_of_the_installed_package(tmp_path, monkeypatch):
    call(["cmake", "--install", BUILD, "--prefix", tmp_path / "prefix"])
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "prefix/lib/python3/dist-packages"))
    monkeypatch.delenv("QZEROS")
    for name in ("JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    cells = [*blocks(ROOT / "docs/tutorial.md", "python"), "qzeros.__file__",
             "_ = qzeros.run(a=3e9, traces='none', threads=1)"]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.NotebookClient(notebook, timeout=300, kernel_name="python3").execute()
    table, figure, place, progress = (cell.outputs[-1] for cell in notebook.cells)
    assert "0.13038912587903801853 +14.14500591716733898197i" in table.data["text/html"]
    assert len(figure.data["image/png"]) > 10_000
    assert "prefix" in place.data["text/plain"] and "tasks in" in progress.text


def test_values_meet_the_reference_and_keep_their_shape():
    for row in reference("values.csv")[::4]:
        a, d, x, y, log_abs, arg = list(row.values())[:6]
        log = qzeros.log_sharp_zeta(complex(float(x), float(y)), a, d)
        assert abs(np.exp(log - complex(float(log_abs), float(arg))) - 1) < 1e-9
    k = np.array([[1 + 20j, 1 - 20j, np.nan]] * 2)
    values = qzeros.sharp_zeta(k, 750)
    right = 4.35735313375856e15 + 8.76065213267550e15j
    assert values.shape == k.shape and np.isnan(values[:, 2]).all()
    assert values[1, :2] == pytest.approx([right, right.conjugate()], rel=1e-10)
    with pytest.warns(RuntimeWarning, match="log_sharp_zeta"):
        qzeros.sharp_zeta(25 + 1420j, 1e6)
    assert qzeros.sharp_zeta([], 750).shape == (0,)


def test_a_formula_at_points_a_zero_and_a_pole():
    assert qzeros.evaluate("besselj(n,z)", 2 + 1j, param={"n": 2}) == pytest.approx(
        complex(mpmath.besselj(2, 2 + 1j)), rel=1e-12)
    with pytest.warns(UserWarning, match="no value"):
        zero, pole = qzeros.evaluate("(z-1)/(z-2)", [1, 2])
    assert zero == 0 and np.isnan(pole)
    with pytest.raises(qzeros.InputError, match="column"):
        qzeros.evaluate("z +", 1)


def test_roots_are_no_poles_and_a_formula_stays_text():
    result = qzeros.find_zeros("tan(z)", re=(1, 7), im=(-1, 1), digits=25)
    assert result.roots == pytest.approx([np.pi, 2 * np.pi]) and len(result) == 2
    assert result.poles == pytest.approx([np.pi / 2, 1.5 * np.pi]) and len(result.zeros["z"]) == 4
    frame = result.to_pandas()
    assert list(frame)[:4] == ["family", "index", "z", "re_digits"]
    assert set(frame) == set(result.zeros)
    result.regions["remark"][0] = "<script>"
    assert "3.1415926535897932384626434" in result._repr_html_()
    assert "<script>" not in result._repr_html_()
    assert qzeros.find_zeros("exp(z)", re=(0, 1), im=(0, 1))  # Though it has no zeros.


def test_a_result_extends_another_and_its_file_goes_with_it():
    first = qzeros.run(a=750)
    assert qzeros.run(from_=first, certify=True).zeros["certified"].sum() == 14
    path = first.path
    del first
    gc.collect()
    assert not path.parent.exists()


def test_dry_run_version_and_help():
    estimate = qzeros.run(a=1e5, dry_run=True)
    assert 300 < estimate.zeros < 450 and 0 < estimate.core_seconds and "whole" in estimate.basis
    assert qzeros.find_zeros("z", re=(0, 1), im=(0, 1), dry_run=True).zeros is None
    assert qzeros.__version__ in call([QZEROS, "--version"]).stdout
    assert f'"{qzeros.__version__}"' in (ROOT / "python/pyproject.toml").read_text()
    options = re.findall(r"^  --([a-z-]+)", call([QZEROS, "run", "--help"]).stdout, re.M)
    for option in set(options) - {"format"}:
        assert re.search(rf"\b{option.replace('-', '_')}_?\b", qzeros.run.__doc__), option


def test_long_traces_wait_and_outlive_the_name_of_their_file():
    result = qzeros.run(a=1e8, output="out.h5")
    with h5py.File("out.h5") as file:
        angles = file["traces/angles/angle"][...]
    assert "angles" not in vars(result.traces)
    qzeros.run(a=750, output="out.h5", force=True)
    assert np.array_equal(result.traces.angles["angle"], angles)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.newton_steps_of(20_000)["z"][-1] == pytest.approx(result.zeros["z"][20_000])


@pytest.fixture(scope="module")
def strips():
    return qzeros.run(a=[1e5, 1e6, 1e8], im=(1, 550))


def test_pictures_draw_on_given_axes_and_keep_changes(strips):
    mine = Figure()
    left, right = mine.subplots(1, 2)
    assert pictures.zeros(strips, ax=right) is mine and right.lines and not left.lines
    figure = pictures.zeros(strips)
    figure.set_size_inches(3, 3)
    figure.suptitle("my title")
    figure.axes[0].set_xlabel("mine", fontsize=15)
    legend = figure.axes[0].legend(["one"], loc="center")
    figure.savefig("z.pdf")
    assert figure.axes[0].get_legend() is legend and figure.axes[0].xaxis.label.get_fontsize() == 15
    assert "my title" in call(["pdftotext", "z.pdf", "-"]).stdout
    assert pictures.zeros(strips, a=1e6).words == "a = 10⁶, d = 2"
    script = "import qzeros; qzeros.pictures.zeros, qzeros.portrait.portrait"
    call([sys.executable, "-B", "-c", script], env=dict(os.environ, PYTHONPATH=ROOT / "python"))


def test_riemanns_zeros_are_drawn_on_the_critical_line():
    result = qzeros.find_zeros("zeta(z)", re=(0, 1), im=(1, 1000))
    axes = pictures.zeros(result).axes[0]
    assert lines(axes)["zero (649)"].real == pytest.approx(0.5)
    assert np.mean(axes.get_xlim()) == pytest.approx(0.5)
    mesh = pictures.zeros(result, density=True).axes[0].collections[0]
    edges = mesh.get_coordinates()[0, :, 0]
    (column,) = np.flatnonzero(np.nansum(mesh.get_array().reshape(-1, len(edges) - 1), axis=0))
    assert edges[column:column + 2].mean() == pytest.approx(0.5)


def test_paths_are_chosen_and_thinned_alike(strips):
    (tracks,) = pictures.paths(strips, family="zeta", index=[2, 3]).axes[0].collections
    assert len(tracks.get_segments()) == 2
    zeta, eta = (text for text in labels(pictures.paths(strips)) if "one in" in text)
    assert zeta.split(",")[1] == eta.split(",")[1]
    call([PLOT, "paths", strips.path, "--index", "1:3", "--re", "-1:4", "-o", "z.png"])
    assert Path("z.png").stat().st_size > 5000


def test_drift_and_compare(strips):
    (track,) = pictures.drift(strips, family="zeta", index=1).axes[0].collections[0].get_segments()
    assert track[:, 0] * track[:, 1] == pytest.approx(750 * abs(0.1303 + 0.0118j), rel=1e-2)
    drawn = lines(pictures.compare(strips).axes[0])
    assert list(drawn["a = 10⁶"]) == list(strips.roots[strips.zeros["a"] == 1e6])


def test_gaps_of_a_lattice_and_of_riemanns_zeros(strips):
    lattice = qzeros.find_zeros("sinh(z)", re=(-1, 1), im=(1, 2000))
    assert max(pictures.variance(lattice).axes[0].lines[0].get_ydata()) < 1e-20
    values, edges, _ = pictures.pairs(lattice).axes[0].patches[0].get_data()
    middles = (edges[1:] + edges[:-1]) / 2
    assert middles[values > 0] == pytest.approx([1, 2, 3, 4])
    assert (values * np.diff(edges))[values > 0] == pytest.approx(1, abs=0.01)
    riemann = {"a": 1e8, "family": "zeta", "im": (1, 500)}
    assert 0.1 < np.mean(pictures.variance(strips, **riemann).axes[0].lines[0].get_ydata()) < 0.2
    values, edges, _ = pictures.pairs(strips, **riemann).axes[0].patches[0].get_data()
    assert values[0] < 0.1 and np.mean(values[edges[1:] > 1.5]) == pytest.approx(1, abs=0.1)


def test_the_portrait_of_a_python_function():
    image = pictures.portrait(lambda z: z * z, re=(-1, 1), im=(0, 1), pixels=2).axes[0].images[0]
    assert image.get_array()[0, 1] == pytest.approx(np.angle((0.5 + 0.25j)**2))
    result = qzeros.find_zeros(np.sin, re=(1, 4), im=(-1, 1))
    drawn = lines(pictures.portrait(result, f=np.sin, pixels=4).axes[0])
    assert drawn["zero"] == pytest.approx([np.pi])
