"""Pictures of the gaps between zeros, beside the laws of random matrices (GUE)."""

from __future__ import annotations

from typing import Any, NamedTuple, Optional

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .plane import in_window
from .result import Result
from .style import (COLOURS, GREY, Interval, PlotError, canvas, label, one_region, region_title,
                    variable, windows_of, zeros_of)

# A gap is divided by the mean of itself and of this many on each side.
UNFOLDING_WINDOW = 25
# Wider spacings are counted in the legend, so that one gap does not squeeze the rest.
WIDEST_SPACING = 5.0
WIDEST_PAIR = 4.0
GUE_VARIANCE = 0.180
MOST_BANDS, LEAST_BAND = 60, 100  # The second is in gaps.


class Gaps(NamedTuple):
    sizes: NDArray[Any]
    """Over their local mean."""
    places: NDArray[Any]
    """Of their middles, along the axis."""
    runs: NDArray[Any]
    """The window that each lies in."""
    axis: str
    title: str


def unfolded_gaps(result: Result, a: Optional[float] = None, d: Optional[float] = None,
                  family: Optional[str] = None, value: Optional[float] = None,
                  re: Optional[Interval] = None, im: Optional[Interval] = None) -> Gaps:
    region = one_region(result, a, d, value)
    table = in_window(zeros_of(result, region), re, im)
    keep = table["kind"] == "zero"
    if family is not None:
        keep &= table["family"] == family
    # The zeros of a formula may lie along the real axis.
    along_re = variable(result) == "z" and keep.any() and (
        np.ptp(table["re"][keep]) > np.ptp(table["im"][keep]))
    runs = [np.sort(table["re" if along_re else "im"][keep & (table["region"] == window)])
            for window in windows_of(result, region)]
    sizes = []
    for run in runs:
        middle = np.arange(max(len(run) - 1, 0))
        low = np.maximum(middle - UNFOLDING_WINDOW, 0)
        high = np.minimum(middle + UNFOLDING_WINDOW + 1, len(middle))
        with np.errstate(invalid="ignore"):
            sizes.append(np.diff(run) * (high - low) / (run[high] - run[low]))
    joined = np.concatenate(sizes)
    if len(joined) < 2 or not np.isfinite(joined).all():
        raise PlotError(f"{result.path} has too few zeros at different heights for spacings")
    return Gaps(joined, np.concatenate([(run[1:] + run[:-1]) / 2 for run in runs]),
                np.repeat(np.arange(len(runs)), [len(one) for one in sizes]),
                f"{'Re' if along_re else 'Im'} ${variable(result)}$", region_title(result, region))


def spacings(result: Result, a: Optional[float] = None, d: Optional[float] = None,
             family: Optional[str] = None, value: Optional[float] = None,
             re: Optional[Interval] = None, im: Optional[Interval] = None,
             ax: Any = None) -> Figure:
    """The gaps in height between neighbouring zeros, over their local mean."""
    gaps = unfolded_gaps(result, a, d, family, value, re, im)
    sizes, count = gaps.sizes, len(gaps.sizes)
    figure, (axes,) = canvas(gaps.title, ax)
    end = float(np.clip(sizes.max(), 3, WIDEST_SPACING))
    bins, beyond = int(np.clip(3 * np.sqrt(count), 8, 75)), np.sum(sizes > end)
    axes.hist(sizes, bins=bins, range=(0, end), color=COLOURS["zeta"], alpha=0.7,
              weights=np.full(count, bins / end / count),
              label=f"{count:,} spacings" + (f" ({beyond:,} above {end:g})" if beyond else ""))
    s = np.linspace(0, end, 300)
    axes.plot(s, 32 / np.pi**2 * s**2 * np.exp(-4 * s**2 / np.pi), color="black",
              label="GUE (Wigner's surmise)")
    axes.plot(s, np.exp(-s), color=GREY, linestyle="--", label="Poisson")
    label(axes, "spacing / local mean", "density")
    return figure


def variance(result: Result, a: Optional[float] = None, d: Optional[float] = None,
             family: Optional[str] = None, value: Optional[float] = None,
             re: Optional[Interval] = None, im: Optional[Interval] = None,
             ax: Any = None) -> Figure:
    """The variance of those gaps against the height. In a lattice it is 0."""
    gaps = unfolded_gaps(result, a, d, family, value, re, im)
    # Near the end of a window the mean is one-sided, and that alone would look like a variance.
    inner = np.concatenate([np.flatnonzero(gaps.runs == run)[UNFOLDING_WINDOW:-UNFOLDING_WINDOW]
                            for run in np.unique(gaps.runs)])
    if len(inner) < LEAST_BAND:
        inner = np.arange(len(gaps.sizes))
    count = int(np.clip(len(inner) // LEAST_BAND, min(2, len(inner) // 2), MOST_BANDS))
    bands = np.array_split(inner, count)
    figure, (axes,) = canvas(gaps.title, ax)
    axes.plot([gaps.places[band].mean() for band in bands],
              [max(gaps.sizes[band].var(), 1e-32) for band in bands], marker="o", markersize=3,
              linewidth=0.8, color=COLOURS["zeta"], label=f"of {len(bands[-1]):,} gaps each")
    axes.axhline(GUE_VARIANCE, color="black", linewidth=1, label="GUE")
    axes.set_yscale("log")
    label(axes, gaps.axis, "variance of spacing / local mean")
    return figure


def pairs(result: Result, a: Optional[float] = None, d: Optional[float] = None,
          family: Optional[str] = None, value: Optional[float] = None,
          re: Optional[Interval] = None, im: Optional[Interval] = None, ax: Any = None) -> Figure:
    """The pair correlation: how often two zeros, neighbours or not, are a given distance apart."""
    gaps = unfolded_gaps(result, a, d, family, value, re, im)
    count = len(gaps.sizes)
    # An odd number for each unit puts the distances of a lattice into the middles of their bars.
    width = 1 / (2 * int(np.clip(np.sqrt(count) / 6, 1, 12)) + 1)
    edges = np.arange(width / 2, WIDEST_PAIR + width, width)
    edges, totals = np.insert(edges, 0, 0), np.zeros(len(edges))
    for run in np.unique(gaps.runs):
        places = np.insert(np.cumsum(gaps.sizes[gaps.runs == run]), 0, 0)
        totals += np.diff([np.searchsorted(places, places + edge, "right").sum() for edge in edges])
    figure, (axes,) = canvas(gaps.title, ax)
    axes.stairs(totals / count / np.diff(edges), edges, fill=True, color=COLOURS["zeta"], alpha=0.7,
                label=f"{count + len(np.unique(gaps.runs)):,} zeros")
    s = np.linspace(0, edges[-1], 400)
    axes.plot(s, 1 - np.sinc(s)**2, color="black", label=r"GUE: $1 - (\sin \pi s / \pi s)^2$")
    label(axes, "distance $s$, in mean spacings", "pair correlation")
    return figure
