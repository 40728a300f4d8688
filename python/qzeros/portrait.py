"""A phase portrait. The values come from `qzeros eval`, so they are those that the solver saw."""

from __future__ import annotations

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .plane import MOST_MARKS, draw_region, in_window, region_box, ring_certified
from .result import Result, select
from .style import (Interval, PlotError, canvas, dots, label, one_region, region_title, variable,
                    zeros_of)

# A picture shows no finer difference, and this spares the series near the zeros.
TOLERANCE = "1e-3"
# By default a window holds the highest so many zeros; more would blur.
MOST_ZEROS = 20


def _function_arguments(result: Result, region: int) -> list[str]:
    formula = result.regions["function"][region]
    if not formula:
        return [f"--{name}={result.regions[name + '_text'][region]}" for name in "ad"]
    if formula.startswith("C++: "):
        raise PlotError(f"{result.path} comes from a C++ function, which qzeros cannot evaluate")
    if formula.startswith(("values of: ", "command: ")):
        raise PlotError(f"{result.path} comes from a C++ function, a Python function or a command, "
                        "which qzeros cannot evaluate")
    parameters = result.regions["parameters"][region]
    return [f"--function={formula}"] + [f"--param={one}" for one in parameters.split(";") if one]


def phases(result: Result, region: int, points: NDArray[Any]) -> NDArray[Any]:
    """arg f at the points; NaN where it has none."""
    program = os.environ.get("QZEROS", "qzeros")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.txt"
        np.savetxt(path, np.column_stack((points.real.ravel(), points.imag.ravel())))
        command = [program, "eval", *_function_arguments(result, region), f"--points={path}",
                   f"--tolerance={TOLERANCE}", "--format=csv"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        except OSError as error:
            raise PlotError(f"cannot run {program}: {error.strerror}; set QZEROS") from None
    if done.returncode not in (0, 3):
        raise PlotError("qzeros eval failed: " + " ".join(done.stderr.split()))
    sys.stderr.write(done.stderr)
    rows = csv.DictReader(done.stdout.splitlines())
    return np.array([float(row["arg"] or "nan") for row in rows]).reshape(points.shape)


def _window(result: Result, region: int, im: Optional[Interval]) -> tuple[Interval, Interval]:
    regions = result.regions
    box = region_box(result, region)
    z = zeros_of(result, region)["z"]
    own = result.zeros["z"][result.zeros["region"] == region]
    z = own[-MOST_ZEROS:] if im is None else z[(z.imag >= im[0]) & (z.imag <= im[1])]
    whole = variable(result) == "z" and len(own) <= 3 * MOST_ZEROS
    has_inside = box[0][0] < box[0][1] and box[1][0] < box[1][1]
    if has_inside and (whole or len(z) == 0):
        return box
    if len(z) == 0:
        raise PlotError(f"{result.path} has no zeros there; give --re and --im")
    margin = 0.06 * max(np.ptp(z.real), np.ptp(z.imag)) or 0.5
    top = z.imag.max() + margin
    if variable(result) == "k":
        top = min(top, np.sqrt(2 * np.pi * regions["a"][region] / regions["d"][region]))
    return (z.real.min() - margin, z.real.max() + margin), (z.imag.min() - margin, top)


def portrait(result: Result, a: Optional[float] = None, d: Optional[float] = None,
             re: Optional[Interval] = None, im: Optional[Interval] = None,
             pixels: int = 300, value: Optional[float] = None) -> Figure:
    """arg f as a colour, with the zeros marked."""
    region = one_region(result, a, d, value)
    if re is None or im is None:
        default = _window(result, region, im)
        re, im = re or default[0], im or default[1]
    centres = (np.arange(pixels) + 0.5) / pixels
    grid = np.add.outer(1j * (im[0] + centres * (im[1] - im[0])), re[0] + centres * (re[1] - re[0]))
    figure, (axes,) = canvas(region_title(result, region))
    image = axes.imshow(phases(result, region, grid), origin="lower", extent=(*re, *im),
                        aspect="auto", cmap="twilight", vmin=-np.pi, vmax=np.pi,
                        interpolation="nearest")
    bar = figure.colorbar(image, ticks=[-np.pi, 0, np.pi], label="argument", aspect=30, pad=0.02)
    bar.ax.set_yticklabels(["−π", "0", "π"])
    table = in_window(zeros_of(result, region), re, im)
    total = len(table["z"])
    if total > MOST_MARKS:
        axes.plot([], [], " ", label=f"{total:,} zeros, too many to mark")
    else:
        for kind, marker in (("zero", "o"), ("pole", "X")):
            rows = select(table, table["kind"] == kind)
            if kind == "zero" or len(rows["z"]):
                dots(axes, rows["re"], rows["im"], total, marker=marker, label=kind,
                     markerfacecolor="#FFDD33", markeredgecolor="black")
        ring_certified(axes, table)
    axes.set(xlim=re, ylim=im)
    draw_region(axes, result, region, colour="#00A060")
    label(axes, f"Re {variable(result)}", f"Im {variable(result)}")
    return figure
