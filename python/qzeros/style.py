"""What all pictures share: the canvas, the colours, and the choice of rows."""

from __future__ import annotations

from typing import Any, Iterator, Optional

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .result import Result, Table, select

# These stay apart for colour-blind readers too.
COLOURS = {"zeta": "#0072B2", "eta": "#D55E00", "other": "#009E73", "start": "#CC79A7"}
GREY = "#777777"
LONGEST_TITLE = 60
# Above this many points, markers shrink and are stored as pixels in SVG and PDF.
MANY_POINTS = 2000


class PlotError(Exception):
    """The file has nothing to show for this picture. The message is one line."""


def canvas(title: str, panels: int = 1) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(8 if panels == 1 else 11, 5.5), layout="constrained")
    figure.suptitle(title, parse_math=False)
    return figure, list(figure.subplots(1, panels, squeeze=False)[0])


def label(axes: Any, x: str, y: str, columns: int = 4) -> None:
    """Name the axes, and put the legend above them, where it hides no data."""
    axes.set_xlabel(x)
    axes.set_ylabel(y)
    legend = axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=columns, frameon=False,
                         fontsize="small")
    for handle in getattr(legend, "legend_handles", None) or legend.legendHandles:
        if hasattr(handle, "set_markersize"):
            handle.set_markersize(6)
            handle.set_markeredgewidth(1)


def dots(axes: Any, x: NDArray[Any], y: NDArray[Any], total: int, **style: Any) -> None:
    """Points, in a size that suits a picture with `total` of them."""
    size = float(np.clip(45 / np.sqrt(max(total, 1)), 0.8, 6))
    style.setdefault("marker", "o")
    style.setdefault("markeredgewidth", size / 6)
    axes.plot(x, y, linestyle="none", markersize=size, rasterized=total > MANY_POINTS, **style)


def families(zeros: Table) -> Iterator[tuple[str, Table]]:
    for family in COLOURS:
        if np.any(zeros["family"] == family):
            yield family, select(zeros, zeros["family"] == family)


def variable(result: Result) -> str:
    return "z" if result.regions["function"][0] else "k"


def region_title(result: Result, region: int) -> str:
    formula = " ".join(result.regions["function"][region].split())
    if formula:
        return formula if len(formula) <= LONGEST_TITLE else formula[:LONGEST_TITLE] + "..."
    return f"a = {result.regions['a_text'][region]}, d = {result.regions['d_text'][region]}"


def matching_regions(result: Result, a: Optional[float], d: Optional[float]) -> NDArray[Any]:
    keep = np.ones(len(result.regions["a"]), dtype=bool)
    for name, value in (("a", a), ("d", d)):
        if value is not None:
            keep &= result.regions[name] == value
    if not keep.any():
        raise PlotError(f"{result.path} has no such a and d; qzeros show --summary lists them")
    return np.flatnonzero(keep)


def one_region(result: Result, a: Optional[float], d: Optional[float]) -> int:
    """Of a sweep's matching pairs, the one with the most zeros."""
    regions = matching_regions(result, a, d)
    return int(regions[np.argmax(result.regions["zeros"][regions])])


def zeros_of(result: Result, region: int) -> Table:
    return select(result.zeros, result.zeros["region"] == region)
