"""Pictures of what a result file holds. Each function gives a matplotlib Figure."""

from __future__ import annotations

from typing import Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .result import Result, select
from .style import (COLOURS, GREY, PlotError, canvas, dots, families, label, matching_regions,
                    one_region, region_title, variable, zeros_of)

# A spacing is divided by the mean of this many on each side of it.
UNFOLDING_WINDOW = 25
# Of a family; more would merge into an area.
MOST_PATHS = 100


def zeros(result: Result, a: Optional[float] = None, d: Optional[float] = None) -> Figure:
    """The zeros by family, beside their classical limits and za."""
    region = one_region(result, a, d)
    table = zeros_of(result, region)
    total = len(table["z"])
    if total == 0:
        raise PlotError(f"{result.path} holds no zeros")
    figure, (axes,) = canvas(region_title(result, region))
    named = select(table, np.isfinite(table["y"]))
    if len(named["z"]):
        dots(axes, np.where(named["family"] == "eta", 0.5, 0), named["y"], total, marker="_",
             color="black", label="classical limit")
    for family, rows in families(select(table, table["kind"] == "zero")):
        name = family if variable(result) == "k" else "zero"
        dots(axes, rows["re"], rows["im"], total, color=COLOURS[family], zorder=3,
             label=f"{name} ({len(rows['z']):,})")
    poles = select(table, table["kind"] == "pole")
    if len(poles["z"]):
        dots(axes, poles["re"], poles["im"], total, marker="x", color="black", label="pole")
    if variable(result) == "k":
        top = np.sqrt(2 * np.pi * table["a"][0] / table["d"][0])
        if top < 1.5 * table["im"].max():
            axes.axhline(top, color=GREY, linestyle="--", linewidth=0.8, label="top of the strip")
    # High up za strays far; the view stays with the zeros.
    axes.margins(0.08, 0.04)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    za = table["za"][np.isfinite(table["za"])]
    if len(za):
        dots(axes, za.real, za.imag, total, marker="+", color=GREY,
             label="za" if variable(result) == "k" else "start")
    label(axes, f"Re {variable(result)}", f"Im {variable(result)}", columns=6)
    return figure


def paths(result: Result, a: Optional[float] = None, d: Optional[float] = None) -> Figure:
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
    if len(regions) < 2 or len(table["z"]) == 0:
        raise PlotError(f"{result.path} holds no sweep of named zeros; "
                        "run with several --a, or with --sweep")
    values = result.regions[varies][regions]
    figure, (axes,) = canvas(f"{name} from {values.min():g} to {values.max():g}{title}")
    indices = np.unique(table["index"])
    stride = int(np.ceil(len(indices) / MOST_PATHS))
    table = select(table, np.isin(table["index"], indices[::stride]))
    # The roots that a search of a box finds have no names, so no lines join them.
    for family, rows in families(select(table, table["family"] != "other")):
        rows = select(rows, np.lexsort((rows[varies], rows["index"])))
        starts = np.flatnonzero(np.diff(rows["index"])) + 1
        tracks = np.split(np.column_stack((rows["re"], rows["im"])), starts)
        axes.add_collection(LineCollection(
            tracks, colors=COLOURS[family], linewidths=0.8,
            label=family if stride == 1 else f"{family}, one in {stride}"))
    least = select(table, table[varies] == table[varies].min())
    dots(axes, table["re"], table["im"], 2 * len(table["z"]), color=GREY,
         label=f"each {name}")
    dots(axes, least["re"], least["im"], 4 * len(least["z"]), color="black",
         label=f"{name} = {table[varies].min():g}")
    label(axes, f"Re {variable(result)}", f"Im {variable(result)}")
    return figure


def rectangles(result: Result, a: Optional[float] = None, d: Optional[float] = None,
               family: Optional[str] = None, index: Optional[int] = None) -> Figure:
    """One zero's rectangles and their angles; by default the highest zero's."""
    region = one_region(result, a, d)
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
    name = variable(result)
    label(plane, f"Re {name}, from the zero", f"Im {name}, from the zero", columns=3)
    label(turns, "part of each side", "angle, less the first (radians)", columns=3)
    return figure


def shift(result: Result, a: Optional[float] = None, d: Optional[float] = None) -> Figure:
    """How far the linear approximation misses, against the height."""
    region = one_region(result, a, d)
    table = zeros_of(result, region)
    table = select(table, np.isfinite(table["za"]))
    if len(table["z"]) == 0:
        raise PlotError(f"{result.path} holds no zeros with an approximation za")
    figure, (axes,) = canvas(region_title(result, region))
    for family, rows in families(table):
        dots(axes, rows["im"], np.abs(rows["z"] - rows["za"]), len(table["z"]),
             color=COLOURS[family], label=family)
    axes.set_yscale("log")
    label(axes, f"Im {variable(result)}", "|z − za|")
    return figure


def spacings(result: Result, a: Optional[float] = None, d: Optional[float] = None,
             family: Optional[str] = None) -> Figure:
    """The gaps in height between neighbouring zeros, over their local mean."""
    region = one_region(result, a, d)
    table = zeros_of(result, region)
    keep = table["kind"] == "zero"
    if family is not None:
        keep &= table["family"] == family
    gaps = np.diff(np.sort(table["im"][keep]))
    sums = np.concatenate(([0], np.cumsum(gaps)))
    low = np.maximum(np.arange(len(gaps)) - UNFOLDING_WINDOW, 0)
    high = np.minimum(np.arange(len(gaps)) + UNFOLDING_WINDOW + 1, len(gaps))
    means = (sums[high] - sums[low]) / (high - low)
    if len(gaps) < 2 or not np.all(means > 0):
        raise PlotError(f"{result.path} has too few zeros at different heights for spacings")
    unfolded = gaps / means
    figure, (axes,) = canvas(region_title(result, region))
    end = max(3.0, float(unfolded.max()))
    axes.hist(unfolded, bins=int(np.clip(3 * np.sqrt(len(gaps)), 8, 75)), range=(0, end),
              density=True, color=COLOURS["zeta"], alpha=0.7, label=f"{len(gaps):,} spacings")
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
    axes.bar(numbers, busy, color=COLOURS["zeta"], label="in tasks")
    axes.bar(numbers, np.maximum(100 - busy, 0), bottom=busy, color="#DDDDDD", label="waiting")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    label(axes, "rank", "time of its threads (%)")
    return figure
