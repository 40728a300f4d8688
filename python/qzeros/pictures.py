"""Pictures of what a result holds. Each gives a matplotlib Figure, and takes ``ax=`` to draw on."""

from __future__ import annotations

from typing import Any, Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .gaps import pairs, spacings, variance
from .plane import draw_density, draw_region, in_window, limits, region_box, ring_certified
from .portrait import portrait
from .result import Result, Table, select
from .style import (COLOURS, GREY, MOST_MARKS, Interval, PlotError, canvas, dots, families, label,
                    label_plane, one_region, region_title, strip_top, variable, windows_of,
                    zeros_of)
from .sweeps import compare, drift, paths

__all__ = ["compare", "drift", "pairs", "paths", "portrait", "ranks", "rectangles", "shift",
           "spacings", "variance", "zeros"]

MOST_BARS = 100


def _mark_zeros(axes: Any, result: Result, table: Table) -> None:
    total = len(table["z"])
    named = select(table, np.isfinite(table["y"]))
    if 0 < len(named["z"]) <= MOST_MARKS and axes.get_xlim()[0] < 0.5:
        dots(axes, np.where(named["family"] == "eta", 0.5, 0), named["y"], total, marker="_",
             color="black", label="classical limit")
    for family, rows in families(select(table, table["kind"] == "zero")):
        name = family if variable(result) == "k" or family == "start" else "zero"
        # In a crowd, the family that is drawn first must still show round the others.
        scale = 1.8 if family == "zeta" and total > 10 * MOST_MARKS else 1
        dots(axes, rows["re"], rows["im"], total, scale, color=COLOURS[family], zorder=3,
             label=f"{'from a start' if name == 'start' else name} ({len(rows['z']):,})")
    poles = select(table, table["kind"] == "pole")
    if len(poles["z"]):
        dots(axes, poles["re"], poles["im"], total, marker="x", color="black", label="pole")
    if total > MOST_MARKS:
        return
    ring_certified(axes, table)
    za = table["za"][np.isfinite(table["za"])]
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    if np.any((za.real > left) & (za.real < right) & (za.imag > low) & (za.imag < high)):
        dots(axes, za.real, za.imag, total, marker="+", color=GREY,
             label="za" if variable(result) == "k" else "start")


def zeros(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          value: Optional[float] = None, re: Optional[Interval] = None,
          im: Optional[Interval] = None, density: bool = False, ax: Any = None) -> Figure:
    """The zeros in the plane, by family."""
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    box = region_box(result, windows_of(result, region))
    if len(table["z"]) == 0 and not np.isfinite(box).all():
        raise PlotError(f"{result.path} holds no zeros there")
    figure, (axes,) = canvas(region_title(result, region), ax)
    count = len(table["z"])
    # One zero gives no scale, and a few are shown beside their classical limits.
    beside = [0, 0.5] if re is im is None and variable(result) == "k" and (
        count <= MOST_MARKS) else []
    axes.set(xlim=limits(re, table["re"], box[0] if count < 2 else [], beside),
             ylim=limits(im, table["im"], box[1] if count < 2 else []))
    if density:
        draw_density(axes, table["re"], table["im"],
                     "zeros and poles" if np.any(table["kind"] == "pole") else "zeros")
    else:
        _mark_zeros(axes, result, table)
    if (density or count > MOST_MARKS) and table["certified"].any():
        axes.plot([], [], " ", label=f"of which {table['certified'].sum():,} are proved")
    draw_region(axes, result, region)
    if variable(result) == "k":
        top = strip_top(result, region)
        if top < axes.get_ylim()[1]:
            axes.axhline(top, color="#CC79A7", linestyle=":", linewidth=1, label="top of the strip")
    label_plane(axes, variable(result))
    return figure


def rectangles(result: Result, a: Optional[float] = None, d: Optional[float] = None,
               family: Optional[str] = None, index: Optional[int] = None,
               value: Optional[float] = None, ax: Any = None) -> Figure:
    """One zero's rectangles and their angles, in two axes; by default the highest zero's."""
    region = one_region(result, a, d, value)
    table = result.zeros
    keep = (table["region"] == region) & (table["integration_count"] > 0)
    if index is not None:
        keep &= np.isin(table["index"], index)
    if family is not None or np.any(keep & (table["family"] == "zeta")):
        keep &= table["family"] == (family or "zeta")
    if not keep.any():
        raise PlotError(f"{result.path} has no such zero that was found by rectangles")
    row = int(np.flatnonzero(keep)[-1])
    z = table["z"][row]
    figure, (plane, turns) = canvas(f"{region_title(result, region)}: {table['family'][row]} "
                                    f"{table['index'][row]} at {z.real:.6f}{z.imag:+.6f}i",
                                    ax, 2)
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
    label(plane, f"Re ${name}$, from the zero", f"Im ${name}$, from the zero", columns=3)
    label(turns, "part of each side", "angle, less the first (radians)", columns=3)
    return figure


def shift(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          value: Optional[float] = None, re: Optional[Interval] = None,
          im: Optional[Interval] = None, density: bool = False, ax: Any = None) -> Figure:
    """How far the linear approximation misses, against the height."""
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    table = select(table, np.isfinite(table["za"]))
    if len(table["z"]) == 0:
        raise PlotError(f"{result.path} holds no zeros with an approximation za")
    figure, (axes,) = canvas(region_title(result, region), ax)
    table["miss"] = np.maximum(np.abs(table["z"] - table["za"]), table["error"])
    axes.set(yscale="log", xlim=limits(im, table["im"]),
             ylim=np.exp(limits(None, np.log(np.maximum(table["miss"], 1e-300)))))
    if density:
        draw_density(axes, table["im"], table["miss"], "zeros")
    else:
        for family, rows in families(table):
            dots(axes, rows["im"], rows["miss"], len(table["z"]), color=COLOURS[family],
                 label=family)
    name = variable(result)
    label(axes, f"Im ${name}$", "$|k - z_a|$" if name == "k" else "distance from the start")
    return figure


def ranks(result: Result, ax: Any = None) -> Figure:
    """The part of the run that each rank's threads spent in tasks."""
    table = result.ranks
    wall = result.attributes["wall_seconds"]
    busy = 100 * table["busy_seconds"] / (np.maximum(table["threads"], 1) * wall)
    figure, (axes,) = canvas(f"{table['tasks'].sum():,} tasks on {table['threads'].sum()} "
                             f"threads in {wall:.3g} s", ax)
    numbers = np.arange(len(busy))
    bars = {"width": 1 if len(busy) > MOST_BARS else 0.8, "antialiased": len(busy) <= MOST_BARS}
    axes.bar(numbers, busy, color=COLOURS["zeta"], label="in tasks", **bars)
    axes.bar(numbers, np.maximum(100 - busy, 0), bottom=busy, color="#DDDDDD", label="waiting",
             **bars)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    label(axes, "rank", "time of its threads (%)")
    return figure
