"""A phase portrait, of the function of a result or of a Python function."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Optional, Union

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .errors import InputError, RunError
from .plane import draw_region, in_window, region_box, ring_certified
from .result import Result, select
from .style import (MOST_MARKS, Interval, PlotError, canvas, cutoff_of, dots, label_plane,
                    one_region, region_title, strip_top, variable, zeros_of)
from .values import logarithms

# A picture shows no finer difference, and this spares the series near the zeros.
TOLERANCE = 1e-3
# By default a window holds the highest so many zeros; more would blur.
MOST_ZEROS = 20

Function = Callable[[complex], complex]


def _function_options(result: Result, region: int) -> dict[str, Any]:
    formula = result.regions["function"][region]
    if not formula:
        return {"cutoff": cutoff_of(result),
                **{name: result.regions[name + "_text"][region] for name in "ad"}}
    if formula.startswith("C++: "):
        raise PlotError(f"{result.path} comes from a C++ function, which qzeros cannot evaluate")
    if formula.startswith(("values of: ", "command: ")):
        raise PlotError(f"{result.path} comes from a C++ function, a Python function or a command, "
                        "which qzeros cannot evaluate; in Python, give it as f=")
    parameters = result.regions["parameters"][region]
    return {"function": formula, "param": [one for one in parameters.split(";") if one]}


def phases(result: Result, region: int, points: NDArray[Any]) -> NDArray[Any]:
    """arg f at the points; NaN where it has none."""
    try:
        return np.asarray(logarithms(points, _function_options(result, region), TOLERANCE).imag)
    except (InputError, RunError) as error:
        raise PlotError("qzeros eval failed: " + " ".join(str(error).split())) from None


def _own_phases(f: Function, points: NDArray[Any]) -> NDArray[Any]:
    def value(z: complex) -> complex:
        try:
            return complex(f(complex(z)))
        except (ZeroDivisionError, OverflowError):
            return complex(np.nan, np.nan)

    return np.asarray(np.angle([[value(z) for z in row] for row in points]))


def _window(result: Result, region: int, im: Optional[Interval]) -> tuple[Interval, Interval]:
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
        top = min(top, strip_top(result, region))
    return (z.real.min() - margin, z.real.max() + margin), (z.imag.min() - margin, top)


def _mark_roots(axes: Any, result: Result, region: int, re: Interval, im: Interval) -> None:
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
    draw_region(axes, result, region, colour="#00A060")


def _colour(axes: Any, angles: Callable[[NDArray[Any]], NDArray[Any]], re: Interval, im: Interval,
            pixels: int) -> None:
    centres = (np.arange(pixels) + 0.5) / pixels
    grid = np.add.outer(1j * (im[0] + centres * (im[1] - im[0])), re[0] + centres * (re[1] - re[0]))
    image = axes.imshow(angles(grid), origin="lower", extent=(*re, *im), aspect="auto",
                        cmap="twilight", vmin=-np.pi, vmax=np.pi, interpolation="nearest")
    bar = axes.figure.colorbar(image, ax=axes, ticks=[-np.pi, 0, np.pi], label="argument",
                               aspect=30, pad=0.02)
    bar.ax.set_yticklabels(["−π", "0", "π"])
    axes.set(xlim=re, ylim=im)


def portrait(result: Union[Result, Function], a: Optional[float] = None, d: Optional[float] = None,
             re: Optional[Interval] = None, im: Optional[Interval] = None, pixels: int = 300,
             value: Optional[float] = None, f: Optional[Function] = None, ax: Any = None) -> Figure:
    """arg f as a colour, with the zeros marked."""
    if not isinstance(result, Result):
        if re is None or im is None:
            raise PlotError("the portrait of a function needs re=(low, high) and im=(low, high)")
        figure, (axes,) = canvas("", ax)
        _colour(axes, partial(_own_phases, result), re, im, pixels)
        axes.set(xlabel="Re $z$", ylabel="Im $z$")
        return figure
    region = one_region(result, a, d, value)
    if re is None or im is None:
        default = _window(result, region, im)
        re, im = re or default[0], im or default[1]
    figure, (axes,) = canvas(region_title(result, region), ax)
    _colour(axes, partial(phases, result, region) if f is None else partial(_own_phases, f), re, im,
            pixels)
    _mark_roots(axes, result, region, re, im)
    label_plane(axes, variable(result))
    return figure
