"""Pictures of what a result file holds. Each function gives a matplotlib Figure."""

from __future__ import annotations

from typing import Any, Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .plane import (MOST_MARKS, density, draw_region, in_window, limits, region_box,
                    ring_certified)
from .result import Result, Table, select
from .style import (COLOURS, GREY, Interval, PlotError, canvas, dots, families, label,
                    matching_regions, one_region, region_title, variable, windows_of, zeros_of)

# A spacing is divided by the mean of this many on each side of it.
UNFOLDING_WINDOW = 25
# Of a family. More would merge into an area, so a sample of them is drawn.
MOST_PATHS, SAMPLE_OF_PATHS = 100, 30
MOST_BARS = 100
# Wider spacings are counted in the legend, so that one gap does not squeeze the rest.
WIDEST_SPACING = 5.0


def _mark_zeros(axes: Any, result: Result, table: Table) -> None:
    total = len(table["z"])
    named = select(table, np.isfinite(table["y"]))
    if len(named["z"]) and axes.get_xlim()[0] < 0.5:
        dots(axes, np.where(named["family"] == "eta", 0.5, 0), named["y"], total, marker="_",
             color="black", label="classical limit")
    for family, rows in families(select(table, table["kind"] == "zero")):
        name = family if variable(result) == "k" or family == "start" else "zero"
        dots(axes, rows["re"], rows["im"], total, color=COLOURS[family], zorder=3,
             label=f"{'from a start' if name == 'start' else name} ({len(rows['z']):,})")
    poles = select(table, table["kind"] == "pole")
    if len(poles["z"]):
        dots(axes, poles["re"], poles["im"], total, marker="x", color="black", label="pole")
    ring_certified(axes, table)
    za = table["za"][np.isfinite(table["za"])]
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    if np.any((za.real > left) & (za.real < right) & (za.imag > low) & (za.imag < high)):
        dots(axes, za.real, za.imag, total, marker="+", color=GREY,
             label="za" if variable(result) == "k" else "start")


def zeros(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          value: Optional[float] = None, re: Optional[Interval] = None,
          im: Optional[Interval] = None) -> Figure:
    """The zeros in their region: by family if they are few, and else their density."""
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    box = region_box(result, windows_of(result, region))
    if len(table["z"]) == 0 and not np.isfinite(box).all():
        raise PlotError(f"{result.path} holds no zeros there")
    figure, (axes,) = canvas(region_title(result, region))
    # In a window, the free side follows the zeros; else the view holds the whole region.
    whole = (re is None and im is None) or len(table["z"]) == 0
    beside = [0, 0.5] if whole and variable(result) == "k" else []
    axes.set(xlim=limits(re, table["re"], box[0] if whole else [], beside),
             ylim=limits(im, table["im"], box[1] if whole else []))
    if len(table["z"]) <= MOST_MARKS:
        _mark_zeros(axes, result, table)
    else:
        density(axes, table["re"], table["im"],
                "zeros and poles" if np.any(table["kind"] == "pole") else "zeros")
        if table["certified"].any():
            axes.plot([], [], " ", label=f"of which {table['certified'].sum():,} are proved")
    draw_region(axes, result, region)
    if variable(result) == "k":
        top = np.sqrt(2 * np.pi * result.regions["a"][region] / result.regions["d"][region])
        if top < axes.get_ylim()[1]:
            axes.axhline(top, color="#CC79A7", linestyle=":", linewidth=1, label="top of the strip")
    label(axes, f"Re {variable(result)}", f"Im {variable(result)}")
    return figure


def _draw_tracks(axes: Any, table: Table, varies: str, name: str) -> None:
    firsts = []
    for family, rows in families(table):
        indices = np.unique(rows["index"])
        stride = 1 if len(indices) <= MOST_PATHS else int(np.ceil(len(indices) / SAMPLE_OF_PATHS))
        rows = select(rows, np.isin(rows["index"], indices[::stride]))
        rows = select(rows, np.lexsort((rows[varies], rows["index"])))
        starts = np.flatnonzero(np.diff(rows["index"])) + 1
        tracks = np.split(np.column_stack((rows["re"], rows["im"])), starts)
        words = "root of a start" if family == "start" else family
        axes.add_collection(LineCollection(
            tracks, colors=COLOURS[family], linewidths=0.8,
            label=words if stride == 1 else f"{words}, one in {stride:,}"))
        if len(rows["z"]) <= MOST_MARKS:
            dots(axes, rows["re"], rows["im"], 4 * len(rows["z"]), scale=0.7, color=COLOURS[family])
        firsts += [track[0] for track in tracks]
    if firsts:
        ends = np.array(firsts)
        dots(axes, ends[:, 0], ends[:, 1], 4 * len(ends), color="black",
             label=f"at its least {name}")


def _draw_unnamed(axes: Any, table: Table, varies: str, name: str) -> None:
    """The roots that a search of a box finds have no names, so no lines can join them."""
    if len(table["z"]) > 10 * MOST_MARKS:
        return density(axes, table["re"], table["im"], "roots")
    shades = {"cmap": "viridis", "vmin": table[varies].min(), "vmax": table[varies].max()}
    for kind, marker in (("zero", "o"), ("pole", "x")):
        rows = select(table, table["kind"] == kind)
        if len(rows["z"]):
            marks = axes.scatter(rows["re"], rows["im"], c=rows[varies], marker=marker, label=kind,
                                 s=np.clip(2000 / len(table["z"]), 3, 20), **shades)
    axes.figure.colorbar(marks, ax=axes, aspect=30, pad=0.02).set_label(name)


def paths(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          re: Optional[Interval] = None, im: Optional[Interval] = None) -> Figure:
    """Each named zero across a sweep: in a, in d if a is fixed, or in a formula's parameter."""
    regions = matching_regions(result, a, d)
    varies, name, title = "value", result.regions["sweep"][0], ""
    if not name:
        varies = name = "a" if len(set(result.regions["a"][regions])) > 1 else "d"
        fixed = "d" if varies == "a" else "a"
        title = f", {fixed} = {result.regions[fixed + '_text'][regions[0]]}"
        regions = regions[result.regions[fixed][regions] == result.regions[fixed][regions[0]]]
    table = select(result.zeros, np.isin(result.zeros["region"], regions)
                   & (np.isfinite(result.zeros["y"]) | (varies == "value")))
    if len(regions) <= len(windows_of(result, regions[0])) or len(table["z"]) == 0:
        raise PlotError(f"{result.path} holds no sweep of named zeros; "
                        "run with several --a, or with --sweep")
    seen = in_window(table, re, im)
    if len(seen["z"]) == 0:
        raise PlotError(f"{result.path} holds no zeros there")
    values = result.regions[varies][regions]
    figure, (axes,) = canvas(f"{name} from {values.min():g} to {values.max():g}{title}")
    box = region_box(result, regions) if varies == "value" else ((), ())
    axes.set(xlim=limits(re, seen["re"], box[0]), ylim=limits(im, seen["im"], box[1]))
    # A path that enters the window is drawn whole.
    enters = np.zeros(len(table["z"]), dtype=bool)
    for family, rows in families(select(seen, seen["family"] != "other")):
        enters |= (table["family"] == family) & np.isin(table["index"], rows["index"])
    _draw_tracks(axes, select(table, enters), varies, name)
    if np.any(seen["family"] == "other"):
        _draw_unnamed(axes, select(seen, seen["family"] == "other"), varies, name)
    if varies == "value":
        draw_region(axes, result, regions[0])
    label(axes, f"Re {variable(result)}", f"Im {variable(result)}")
    return figure


def rectangles(result: Result, a: Optional[float] = None, d: Optional[float] = None,
               family: Optional[str] = None, index: Optional[int] = None,
               value: Optional[float] = None) -> Figure:
    """One zero's rectangles and their angles; by default the highest zero's."""
    region = one_region(result, a, d, value)
    table = result.zeros
    keep = (table["region"] == region) & (table["integration_count"] > 0)
    if index is not None:
        keep &= table["index"] == index
    if family is not None or np.any(keep & (table["family"] == "zeta")):
        keep &= table["family"] == (family or "zeta")
    if not keep.any():
        raise PlotError(f"{result.path} has no such zero that was found by rectangles")
    row = int(np.flatnonzero(keep)[-1])
    z = table["z"][row]
    figure, (plane, turns) = canvas(f"{region_title(result, region)}: {table['family'][row]} "
                                    f"{table['index'][row]} at {z.real:.6f}{z.imag:+.6f}i", 2)
    steps = result.integrations_of(row)
    count = len(steps["rd"])
    for i in range(count):
        style = {"color": colormaps["viridis"](0.85 * i / max(count - 1, 1)),
                 "label": f"{i + 1}: c = {steps['c'][i]}, {steps['grade'][i]}"}
        corners = steps["zn"][i] - z + (steps["rd"][i] * np.array([-1, 1, 1, -1, -1])
                                        + 1j * steps["rad"][i] * np.array([-1, -1, 1, 1, -1]))
        plane.plot(corners.real, corners.imag, **style)
        angles = result.angles_of(steps, i)
        parts = np.bincount(angles["point"])[angles["point"]]
        along = (angles["point"] - 1 + angles["part"] / parts) / steps["c"][i]
        turns.plot(along, angles["angle"] - angles["angle"][:1], marker=".", **style)
    plane.plot([0], [0], "k+", label="the zero")
    plane.set_aspect("equal", adjustable="datalim")
    plane.locator_params(nbins=5)
    name = variable(result)
    label(plane, f"Re {name}, from the zero", f"Im {name}, from the zero", columns=3)
    label(turns, "part of each side", "angle, less the first (radians)", columns=3)
    return figure


def shift(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          value: Optional[float] = None, re: Optional[Interval] = None,
          im: Optional[Interval] = None) -> Figure:
    """How far the linear approximation misses, against the height."""
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    table = select(table, np.isfinite(table["za"]))
    if len(table["z"]) == 0:
        raise PlotError(f"{result.path} holds no zeros with an approximation za")
    figure, (axes,) = canvas(region_title(result, region))
    table["miss"] = np.maximum(np.abs(table["z"] - table["za"]), table["error"])
    axes.set(yscale="log", xlim=limits(im, table["im"]),
             ylim=np.exp(limits(None, np.log(np.maximum(table["miss"], 1e-300)))))
    if len(table["z"]) > MOST_MARKS:
        density(axes, table["im"], table["miss"], "zeros")
    else:
        for family, rows in families(table):
            dots(axes, rows["im"], rows["miss"], len(table["z"]), color=COLOURS[family],
                 label=family)
    name = variable(result)
    label(axes, f"Im {name}", "|z − za|" if name == "k" else "|z − start|")
    return figure


def spacings(result: Result, a: Optional[float] = None, d: Optional[float] = None,
             family: Optional[str] = None, value: Optional[float] = None,
             re: Optional[Interval] = None, im: Optional[Interval] = None) -> Figure:
    """The gaps in height between neighbouring zeros, over their local mean."""
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    keep = table["kind"] == "zero"
    if family is not None:
        keep &= table["family"] == family
    # The zeros of a formula may lie along the real axis.
    along_re = variable(result) == "z" and keep.any() and (
        np.ptp(table["re"][keep]) > np.ptp(table["im"][keep]))
    places = table["re" if along_re else "im"]
    gaps = np.concatenate([np.diff(np.sort(places[keep & (table["region"] == window)]))
                           for window in windows_of(result, region)])
    sums = np.concatenate(([0], np.cumsum(gaps)))
    low = np.maximum(np.arange(len(gaps)) - UNFOLDING_WINDOW, 0)
    high = np.minimum(np.arange(len(gaps)) + UNFOLDING_WINDOW + 1, len(gaps))
    means = (sums[high] - sums[low]) / (high - low)
    if len(gaps) < 2 or not np.all(means > 0):
        raise PlotError(f"{result.path} has too few zeros at different heights for spacings")
    unfolded = gaps / means
    figure, (axes,) = canvas(region_title(result, region))
    end = float(np.clip(unfolded.max(), 3, WIDEST_SPACING))
    bins, beyond = int(np.clip(3 * np.sqrt(len(gaps)), 8, 75)), np.sum(unfolded > end)
    axes.hist(unfolded, bins=bins, range=(0, end), color=COLOURS["zeta"], alpha=0.7,
              weights=np.full(len(gaps), bins / end / len(gaps)),
              label=f"{len(gaps):,} spacings" + (f" ({beyond:,} above {end:g})" if beyond else ""))
    s = np.linspace(0, end, 300)
    axes.plot(s, 32 / np.pi**2 * s**2 * np.exp(-4 * s**2 / np.pi), color="black",
              label="GUE (Wigner's surmise)")
    axes.plot(s, np.exp(-s), color=GREY, linestyle="--", label="Poisson")
    label(axes, "spacing / local mean", "density")
    return figure


def ranks(result: Result) -> Figure:
    """The part of the run that each rank's threads spent in tasks."""
    table = result.ranks
    wall = result.attributes["wall_seconds"]
    busy = 100 * table["busy_seconds"] / (np.maximum(table["threads"], 1) * wall)
    figure, (axes,) = canvas(f"{table['tasks'].sum():,} tasks on {table['threads'].sum()} "
                             f"threads in {wall:.3g} s")
    numbers = np.arange(len(busy))
    bars = {"width": 1 if len(busy) > MOST_BARS else 0.8, "antialiased": len(busy) <= MOST_BARS}
    axes.bar(numbers, busy, color=COLOURS["zeta"], label="in tasks", **bars)
    axes.bar(numbers, np.maximum(100 - busy, 0), bottom=busy, color="#DDDDDD", label="waiting",
             **bars)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    label(axes, "rank", "time of its threads (%)")
    return figure
