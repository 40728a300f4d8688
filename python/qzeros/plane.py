"""Points in a plane: windows, densities, and the outlines of regions."""

from __future__ import annotations

import re as regex
from typing import Any, Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patches import Circle, Patch, Rectangle, Wedge
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from numpy.typing import NDArray

from .result import Result, Table, select
from .style import GREY, Interval, dots, windows_of

FEWEST_CELLS, MOST_CELLS = 120, 240  # Along a side.
# Its lightest colour still shows on white.
DENSITY_COLOURS = ListedColormap(colormaps["viridis"](np.linspace(0.85, 0, 128)))


def in_window(table: Table, re: Optional[Interval], im: Optional[Interval]) -> Table:
    for column, side in (("re", re), ("im", im)):
        if side is not None:
            table = select(table, (table[column] >= side[0]) & (table[column] <= side[1]))
    return table


def limits(window: Optional[Interval], *values: Any) -> Interval:
    """The window, or else the range of all the values with a margin."""
    if window is not None:
        return window
    joined = np.concatenate(values)
    low, high = float(np.nanmin(joined)), float(np.nanmax(joined))
    # A spread that is only rounding error is not magnified.
    margin = 0.04 * (high - low if high - low > 1e-12 * abs(high) else abs(high) or 1)
    return low - margin, high + margin


def draw_density(axes: Any, x: NDArray[Any], y: NDArray[Any], what: str) -> None:
    """The number of points in each cell of the axes, whose limits must be set."""
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    # The cells are odd in number, so that zeros on the middle line are in the middle of one.
    lines = 2 + 2 * int(np.clip(np.sqrt(len(x)), FEWEST_CELLS, MOST_CELLS) / 2)
    edges = (np.linspace(left, right, lines), np.geomspace(low, high, lines)
             if axes.get_yscale() == "log" else np.linspace(low, high, lines))
    counts = np.histogram2d(x, y, bins=edges)[0].T
    mesh = axes.pcolormesh(*edges, np.where(counts > 0, counts, np.nan), cmap=DENSITY_COLOURS,
                           norm=LogNorm(1, max(2, counts.max())), rasterized=True, zorder=2)
    steps = LogLocator(subs=(1, 2, 5) if counts.max() < 1000 else (1,))
    bar = axes.figure.colorbar(mesh, ax=axes, label=f"{what} in a cell", ticks=steps, aspect=30,
                               format=StrMethodFormatter("{x:g}"), pad=0.02)
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    axes.plot([], [], "s", color=DENSITY_COLOURS(0.6), label=f"{len(x):,} {what}")


def region_box(result: Result, regions: Any, prefix: str = "") -> tuple[Interval, Interval]:
    """The least box round one region or several; NaN if there is none."""
    def side(part: str) -> Interval:
        low, high = (np.atleast_1d(result.regions[f"{prefix}{part}_{end}"][regions])
                     for end in ("min", "max"))
        return float(np.fmin.reduce(low)), float(np.fmax.reduce(high))

    return side("re"), side("im")


def _round_outline(result: Result) -> list[Patch]:
    """Of the job's disc, annulus or sector; empty if it has a box."""
    lists = regex.findall(r"^(disc|annulus|angles) = \[([^]]*)", result.attributes["job"], regex.M)
    job = {key: regex.findall(r'[^\s",]+', items) for key, items in lists}
    if not job:
        return []
    point, *texts = job.get("disc") or job["annulus"]
    z, radii = complex(point.replace("i", "j")), [float(text) for text in texts]
    if "angles" not in job:
        return [Circle((z.real, z.imag), radius) for radius in radii if radius > 0]
    first, last = np.degrees(np.array(job["angles"], dtype=float))
    return [Wedge((z.real, z.imag), radii[-1], first, last,
                  width=radii[1] - radii[0] if len(radii) == 2 else None)]


def draw_region(axes: Any, result: Result, region: int, colour: str = GREY) -> None:
    """The searched windows, and those in which the list is proved to be complete."""
    (x_low, x_high), (y_low, y_high) = axes.get_xlim(), axes.get_ylim()
    legend, outline = {}, _round_outline(result)
    for window in windows_of(result, region):
        searched, proved = region_box(result, window), region_box(result, window, "proved_")
        verdict = result.regions["verdict"][window]
        words = "searched region" + ("" if verdict == "agree" else f" (census: {verdict})")
        if outline:
            is_proved = result.regions["count_proved"][window]
            name, style = ("proved: no other zeros", "-") if is_proved else (words, "--")
            for part in outline:
                part.set(fill=False, edgecolor=colour, linestyle=style, linewidth=0.9, zorder=1)
                axes.add_artist(part)
            legend[name] = style
            continue
        for box, name, style in ((searched, words, "--"), (proved, "proved: no other zeros", "-")):
            (left, right), (low, high) = box
            if not np.isfinite(box).all() or (box is searched and searched == proved):
                continue
            axes.add_artist(Rectangle((left, low), right - left, high - low, fill=False,
                                      edgecolor=colour, linestyle=style, linewidth=0.9, zorder=1))
            if left < x_low and x_high < right and low < y_low and y_high < high:
                name, style = ("all " if box is proved else "all in the ") + name, "none"
            legend[name] = style
    for name, style in legend.items():
        axes.plot([], [], linestyle=style, color=colour, linewidth=0.9, label=name)


def ring_certified(axes: Any, table: Table) -> None:
    proved = select(table, table["certified"])
    if len(proved["z"]):
        dots(axes, proved["re"], proved["im"], len(table["z"]), scale=1.7, markerfacecolor="none",
             markeredgecolor="black", markeredgewidth=0.6, zorder=4,
             label=f"proved ({len(proved['z']):,})")
