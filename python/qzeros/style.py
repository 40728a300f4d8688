"""What all pictures share: the canvas, the colours, and the choice of rows."""

from __future__ import annotations

from typing import Any, Iterator, Optional

import numpy as np
from numpy.typing import NDArray

from .page import Page, add_legend
from .result import Result, Table, select

# These stay apart for colour-blind readers too.
COLOURS = {"zeta": "#0072B2", "eta": "#D55E00", "other": "#009E73", "start": "#CC79A7"}
GREY = "#777777"
LONGEST_TITLE = 60
# More zeros than these are only small points, with no further marks, and are kept as pixels.
MOST_MARKS = 300
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

Interval = tuple[float, float]


class PlotError(Exception):
    """The file has nothing to show for this picture. The message is one line."""


def canvas(title: str, ax: Any = None, panels: int = 1) -> tuple[Any, list[Any]]:
    """A new figure, or that of the user's axes, which get no title."""
    if ax is None:
        figure = Page(title, (8 if panels == 1 else 11, 5.5))
        return figure, list(figure.subplots(1, panels, squeeze=False)[0])
    given = list(np.ravel(ax))
    if len(given) != panels:
        raise PlotError(f"this picture needs {panels} axes, and ax has {len(given)}")
    return given[0].figure, given


def label(axes: Any, x: str, y: str, columns: int = 4) -> None:
    axes.set_xlabel(x)
    axes.set_ylabel(y)
    # A common offset or factor would stand where the legend is.
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "linear":
            axes.ticklabel_format(axis=axis.axis_name, useOffset=False, scilimits=(-7, 9))
    add_legend(axes, columns)


def dots(axes: Any, x: NDArray[Any], y: NDArray[Any], total: int, scale: float = 1,
         **style: Any) -> None:
    """Points, in a size that suits a picture with `total` of them."""
    size = scale * float(np.clip(45 / np.sqrt(max(total, 1)), 1.2, 5))
    style.setdefault("rasterized", total > MOST_MARKS)
    style.setdefault("marker", "o")
    style.setdefault("markeredgewidth", size / 6)
    axes.plot(x, y, linestyle="none", markersize=size, **style)


def families(zeros: Table) -> Iterator[tuple[str, Table]]:
    for family in COLOURS:
        if np.any(zeros["family"] == family):
            yield family, select(zeros, zeros["family"] == family)


def variable(result: Result) -> str:
    return "z" if result.regions["function"][0] else "k"


def number(value: float, digits: int = 12) -> str:
    """As it is printed in mathematics: 750, 10⁶ or 5.5×10⁹."""
    if value == 0 or 1e-3 <= abs(value) < 1e4:
        return f"{value:.{digits}g}"
    factor, power = f"{value:.{digits - 1}e}".split("e")
    factor = factor.rstrip("0").rstrip(".")
    return ("" if factor == "1" else factor + "×") + "10" + str(int(power)).translate(_RAISED)


def label_plane(axes: Any, name: str) -> None:
    label(axes, f"Re ${name}$", f"Im ${name}$")


def region_title(result: Result, region: int) -> str:
    formula = " ".join(result.regions["function"][region].split())
    if formula:
        parts = [formula, result.regions["parameters"][region].replace(";", ", ")]
        return ", ".join(part if len(part) <= LONGEST_TITLE else part[:LONGEST_TITLE] + "..."
                         for part in parts if part)
    shape = ", ".join(f"{name} = {number(result.regions[name][region])}" for name in "ad")
    return shape if cutoff_of(result) == "plus" else f"{shape}, cut-off {cutoff_of(result)}"


def cutoff_of(result: Result) -> str:
    """Of a result for ζ#."""
    return str(result.regions["parameters"][0].removeprefix("cutoff=") or "plus")


def strip_top(result: Result, region: int) -> float:
    cutoff = cutoff_of(result)
    period = {"plus": 2, "minus": 1}.get(cutoff) or int(cutoff.split(":")[1].split(".")[0])
    return float(np.sqrt(4 * np.pi * result.regions["a"][region]
                         / (period * result.regions["d"][region])))


def matching_regions(result: Result, a: Optional[float], d: Optional[float],
                     value: Optional[float] = None) -> NDArray[Any]:
    keep = np.ones(len(result.regions["a"]), dtype=bool)
    for name, wanted in (("a", a), ("d", d), ("value", value)):
        if wanted is not None:
            keep &= result.regions[name] == wanted
    if not keep.any():
        raise PlotError(f"{result.path} has no such a, d or value; "
                        "qzeros show --summary lists them")
    return np.flatnonzero(keep)


def one_region(result: Result, a: Optional[float], d: Optional[float],
               value: Optional[float] = None) -> int:
    """Of a sweep's matching regions, the one with the most zeros."""
    regions = matching_regions(result, a, d, value)
    return int(regions[np.argmax(result.regions["zeros"][regions])])


def windows_of(result: Result, region: int) -> NDArray[Any]:
    """The regions that have the function of this one."""
    same = [result.regions[name] == result.regions[name][region]
            for name in ("a_text", "d_text", "value_text")]
    return np.flatnonzero(np.all(same, axis=0))


def zeros_of(result: Result, region: int) -> Table:
    return select(result.zeros, np.isin(result.zeros["region"], windows_of(result, region)))
