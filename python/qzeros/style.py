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

Interval = tuple[float, float]


class PlotError(Exception):
    """The file has nothing to show for this picture. The message is one line."""


def canvas(title: str, panels: int = 1) -> tuple[Page, list[Any]]:
    figure = Page(title, (8 if panels == 1 else 11, 5.5))
    return figure, list(figure.subplots(1, panels, squeeze=False)[0])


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
    size = scale * float(np.clip(35 / np.sqrt(max(total, 1)), 1.5, 5))
    style.setdefault("marker", "o")
    style.setdefault("markeredgewidth", size / 6)
    axes.plot(x, y, linestyle="none", markersize=size, **style)


def families(zeros: Table) -> Iterator[tuple[str, Table]]:
    for family in COLOURS:
        if np.any(zeros["family"] == family):
            yield family, select(zeros, zeros["family"] == family)


def variable(result: Result) -> str:
    return "z" if result.regions["function"][0] else "k"


def region_title(result: Result, region: int) -> str:
    formula = " ".join(result.regions["function"][region].split())
    if formula:
        parts = [formula, result.regions["parameters"][region].replace(";", ", ")]
        return ", ".join(part if len(part) <= LONGEST_TITLE else part[:LONGEST_TITLE] + "..."
                         for part in parts if part)
    return f"a = {result.regions['a_text'][region]}, d = {result.regions['d_text'][region]}"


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
