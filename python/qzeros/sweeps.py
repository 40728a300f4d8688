"""Pictures of how the zeros change with a, with d, or with a formula's parameter."""

from __future__ import annotations

from typing import Any, Iterator, Optional, Sequence, Union

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .branches import draw_branches
from .plane import draw_region, in_window, limits
from .result import Result, Table, select
from .style import (COLOURS, GREY, MOST_MARKS, Interval, PlotError, canvas, dots, families, label,
                    label_plane, matching_regions, number, variable, windows_of)

# More would merge into an area, so a sample of them is drawn.
MOST_PATHS, SAMPLE_OF_PATHS = 100, 40
MOST_COMPARED = 8  # Values of a sweep; more colours cannot be told apart.

Indices = Union[int, Sequence[int], None]


def _thinned(table: Table, varies: str) -> Iterator[tuple[str, str, Table]]:
    """For each family its name, its legend, and the rows of every so many of its zeros."""
    count = sum(len(np.unique(rows["index"])) for _, rows in families(table))
    stride = 1 if count <= MOST_PATHS else int(np.ceil(count / SAMPLE_OF_PATHS))
    for family, rows in families(table):
        rows = select(rows, np.isin(rows["index"], np.unique(rows["index"])[::stride]))
        words = "root of a start" if family == "start" else family
        yield (family, words if stride == 1 else f"{words}, one in {stride:,}",
               select(rows, np.lexsort((rows[varies], rows["index"]))))


def _tracks(rows: Table, x: Any, y: Any) -> list[Any]:
    return list(np.split(np.column_stack((x, y)), np.flatnonzero(np.diff(rows["index"])) + 1))


def _draw_tracks(axes: Any, table: Table, varies: str, name: str) -> None:
    firsts = []
    for family, words, rows in _thinned(table, varies):
        tracks = _tracks(rows, rows["re"], rows["im"])
        axes.add_collection(LineCollection(tracks, colors=COLOURS[family], linewidths=0.8,
                                           label=words))
        if len(rows["z"]) <= MOST_MARKS:
            dots(axes, rows["re"], rows["im"], 4 * len(rows["z"]), scale=0.7, color=COLOURS[family])
        firsts += [track[0] for track in tracks]
    if firsts:
        ends = np.array(firsts)
        dots(axes, ends[:, 0], ends[:, 1], 4 * len(ends), color="black",
             label=f"at its least {name}")


def _draw_unnamed(axes: Any, table: Table, varies: str, name: str) -> None:
    """Roots that are not known to be on one path, so no lines can join them."""
    shades = {"cmap": "viridis", "vmin": table[varies].min(), "vmax": table[varies].max()}
    for kind, marker in (("zero", "o"), ("pole", "x")):
        rows = select(table, table["kind"] == kind)
        if len(rows["z"]):
            marks = axes.scatter(rows["re"], rows["im"], c=rows[varies], marker=marker, label=kind,
                                 s=np.clip(2000 / len(table["z"]), 3, 20), linewidths=0.8,
                                 rasterized=len(table["z"]) > MOST_MARKS, **shades)
    axes.figure.colorbar(marks, ax=axes, aspect=30, pad=0.02).set_label(name)


def _sweep(result: Result, a: Optional[float], d: Optional[float]) -> tuple[Any, str, str, str]:
    """Its regions, the column that varies, the name of that, and a title."""
    regions = matching_regions(result, a, d)
    varies, name, rest = "value", result.regions["sweep"][0], ""
    if not name:
        varies = name = "a" if len(set(result.regions["a"][regions])) > 1 else "d"
        fixed = "d" if varies == "a" else "a"
        regions = regions[result.regions[fixed][regions] == result.regions[fixed][regions[:1]]]
        rest = f", {fixed} = {number(result.regions[fixed][regions[0]])}" if len(regions) else ""
    if len(regions) == 0 or len(regions) <= len(windows_of(result, regions[0])):
        raise PlotError(f"{result.path} holds no sweep; run with several --a, or with --sweep")
    values = result.regions[varies][regions]
    title = f"{name} from {number(values.min())} to {number(values.max())}{rest}"
    return regions, varies, name, title


def _chosen(result: Result, regions: Any, family: Optional[str], index: Indices,
            named: bool) -> Table:
    zeros = result.zeros
    keep = np.isin(zeros["region"], regions) & (np.isfinite(zeros["y"]) | (not named))
    if family is not None:
        keep &= zeros["family"] == family
    if index is not None:
        keep &= np.isin(zeros["index"], index)
    if not keep.any():
        raise PlotError(f"{result.path} holds no such zeros in its sweep")
    return select(zeros, keep)


def paths(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          re: Optional[Interval] = None, im: Optional[Interval] = None,
          family: Optional[str] = None, index: Indices = None, ax: Any = None) -> Figure:
    """The branches of a sweep; without --branches, the paths of its starts or its names over a."""
    regions, varies, name, title = _sweep(result, a, d)
    if any(result.regions["branch_remark"]):
        whole = family is None and index is None
        chosen = None if whole else _chosen(result, regions, family, index, False)
        return draw_branches(result, chosen, name, title, re, im, ax)
    table = _chosen(result, regions, family, index, varies != "value")
    seen = in_window(table, re, im)
    if len(seen["z"]) == 0:
        raise PlotError(f"{result.path} holds no zeros there")
    figure, (axes,) = canvas(title, ax)
    axes.set(xlim=limits(re, seen["re"]), ylim=limits(im, seen["im"]))
    # A name follows a at a fixed d. Over d, two zeros can exchange their names.
    loose = (seen["family"] == "other") | (varies == "d")
    # A path that enters the window is drawn whole.
    enters = np.zeros(len(table["z"]), dtype=bool)
    for family, rows in families(select(seen, ~loose)):
        enters |= (table["family"] == family) & np.isin(table["index"], rows["index"])
    _draw_tracks(axes, select(table, enters), varies, name)
    if loose.any():
        _draw_unnamed(axes, select(seen, loose), varies, name)
    if varies == "value":
        draw_region(axes, result, regions[0])
    label_plane(axes, variable(result))
    return figure


def drift(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          family: Optional[str] = None, index: Indices = None, ax: Any = None) -> Figure:
    """The step from each classical limit to its zero, z - iy, against a."""
    regions, varies, _, title = _sweep(result, a, d)
    table = _chosen(result, regions, family, index, True)
    table["step"] = table["z"] - 1j * table["y"] - 0.5 * (table["family"] == "eta")
    figure, (axes,) = canvas(title, ax)
    for name, words, rows in _thinned(table, varies):
        tracks = _tracks(rows, rows[varies], np.abs(rows["step"]))
        axes.add_collection(LineCollection(tracks, colors=COLOURS[name], linewidths=0.8,
                                           label=words))
        for side, marker, text in ((rows["step"].real >= 0, "o", None),
                                   (rows["step"].real < 0, "<", f"{name}, left of its limit")):
            if side.any():
                dots(axes, rows[varies][side], np.abs(rows["step"][side]), len(rows["z"]),
                     scale=1.2 if text else 0.6, marker=marker, label=text,
                     color="black" if text else COLOURS[name])
    axes.set(xscale="log", yscale="log")
    if varies == "a":
        ends = np.array([table["a"].min(), table["a"].max()])
        least = np.abs(table["step"][table["a"] == table["a"].max()]).min(initial=np.inf)
        axes.plot(ends, least * ends[1] / ends / 2, "--", color=GREY, label="slope of $1/a$")
    label(axes, f"${varies}$", "distance from the classical limit, $|k - iy|$")
    return figure


def compare(result: Result, a: Optional[float] = None, d: Optional[float] = None,
            family: Optional[str] = None, re: Optional[Interval] = None,
            im: Optional[Interval] = None, ax: Any = None) -> Figure:
    """The zeros for several values of a sweep in one frame, with a colour for each."""
    regions, varies, name, title = _sweep(result, a, d)
    table = _chosen(result, regions, family, None, False)
    table = in_window(select(table, table["kind"] == "zero"), re, im)
    values = np.unique(table[varies])
    if len(values) == 0:
        raise PlotError(f"{result.path} holds no zeros there")
    values = values[np.unique(np.linspace(0, len(values) - 1, MOST_COMPARED).round().astype(int))]
    digits = 4 if len({number(value, 4) for value in values}) == len(values) else 12
    figure, (axes,) = canvas(title, ax)
    for value, shade in zip(values, np.linspace(0.85, 0, len(values))):
        rows = table[varies] == value
        dots(axes, table["re"][rows], table["im"][rows], len(rows),
             color=colormaps["viridis"](shade), label=f"{name} = {number(value, digits)}")
    axes.set(xlim=limits(re, table["re"]), ylim=limits(im, table["im"]))
    label_plane(axes, variable(result))
    return figure
