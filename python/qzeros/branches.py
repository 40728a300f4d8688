"""The picture of a sweep with branches: their curves in the plane, and against the parameter."""

from __future__ import annotations

from typing import Any, Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from .page import Page
from .plane import draw_region, limits
from .result import Result, Table, select
from .style import GREY, Interval, PlotError, canvas, label_plane, variable

MOST_BRANCHES, SAMPLE_OF_BRANCHES = 100, 40
MOST_NUMBERED = 16
MARKERS = {"enter": "^", "leave": "v", "meet": "o", "near": "D", "cross": "s"}
# Without viridis's yellow, which is faint on paper.
SHADES = ListedColormap(colormaps["viridis"](np.linspace(0, 0.85, 256)))


def _panels(title: str, ax: Any) -> tuple[Any, list[Any]]:
    if ax is not None:
        return canvas(title, ax, 1 if np.size(ax) == 1 else 3)
    figure = Page(title, (9, 5))
    grid = figure.add_gridspec(2, 2, width_ratios=(1.15, 1))
    plane, real = figure.add_subplot(grid[:, 0]), figure.add_subplot(grid[0, 1])
    real.tick_params(labelbottom=False)
    return figure, [plane, real, figure.add_subplot(grid[1, 1], sharex=real)]


def _draw(axes: Any, curves: Table, x: Any, y: Any, norm: Any) -> Any:
    """Only neighbours on one branch are joined. A pole's curve is pale and broad."""
    points = np.column_stack((x, y))
    joined = np.flatnonzero(np.diff(curves["branch"]) == 0)
    poles = curves["kind"][joined] == "pole"
    for chosen, style in ((joined[poles], {"linewidths": 3, "colors": "#BBBBBB"}),
                          (joined[~poles], {"linewidths": 1.3, "cmap": SHADES, "norm": norm,
                                            "array": curves["value"][joined[~poles]]})):
        lines = LineCollection(np.stack((points[chosen], points[chosen + 1]), axis=1),
                               capstyle="round", **style)
        axes.add_collection(lines)
    return lines


def _mark(axes: Any, events: Table, x: Any, y: Any) -> None:
    for kind, marker in MARKERS.items():
        chosen = events["kind"] == kind
        if chosen.any():
            axes.plot(x[chosen], y[chosen], marker, markersize=5, markeredgewidth=0.8, label=kind,
                      color="black", markerfacecolor="black" if kind == "meet" else "white")


def _number(axes: Any, curves: Table, x: Any, y: Any) -> None:
    """Each number goes to the part of its curve that is farthest from other curves and marks."""
    branches = np.unique(curves["branch"])
    if len(branches) > MOST_NUMBERED:
        return
    to_axes = (axes.transScale + axes.transLimits).transform
    spots = to_axes(np.column_stack((x, y))) @ [1, 1j]
    taken = [spot for line in axes.lines for spot in to_axes(line.get_xydata()) @ [1, 1j]]
    for branch in branches:
        own = np.flatnonzero((curves["branch"] == branch) & (np.abs(spots.real - 0.5) < 0.5)
                             & (np.abs(spots.imag - 0.5) < 0.5))
        if len(own) == 0:
            continue
        others = np.append(spots[curves["branch"] != branch], 9)
        room = np.minimum(np.abs(spots[own, None] - others).min(axis=1), 0.05)
        for avoided in (spots[own[0]], spots[own[-1]], *taken):
            room += np.minimum(np.abs(spots[own] - avoided), 0.1)
        best = own[np.argmax(room)]
        taken.append(spots[best])
        axes.annotate(str(branch), (x[best], y[best]), fontsize=7.5, ha="center", va="center",
                      path_effects=[withStroke(linewidth=3, foreground="white")])


def draw_branches(result: Result, rows: Optional[Table], name: str, title: str,
                  re: Optional[Interval], im: Optional[Interval], ax: Any) -> Figure:
    """With ``rows``, only the branches of those."""
    curves = result.curves
    keep = np.ones(len(curves["z"]), dtype=bool)
    for window, place in ((re, curves["z"].real), (im, curves["z"].imag)):
        if window is not None:
            keep &= (window[0] <= place) & (place <= window[1])
    if rows is not None:
        keep &= np.isin(curves["branch"], rows["branch"])
    branches = np.unique(curves["branch"][keep])
    if len(branches) == 0:
        raise PlotError(f"{result.path} holds no branches there")
    if len(branches) > MOST_BRANCHES:
        stride = int(np.ceil(len(branches) / SAMPLE_OF_BRANCHES))
        branches, title = branches[::stride], f"{title}; one branch in {stride:,}"
    if any(result.regions["branch_note"]):
        title += "; the branches are IN DOUBT"
    seen = curves["z"][keep & np.isin(curves["branch"], branches)]
    curves = select(curves, np.isin(curves["branch"], branches))
    events = select(result.events, np.isin(result.events["branch"], branches)
                    | np.isin(result.events["other_branch"], branches))
    column = "value" if result.regions["sweep"][0] else name
    ends = result.regions[column].min(), result.regions[column].max()
    norm = LogNorm(*ends) if column == "a" else Normalize(*ends)
    figure, (plane, *sides) = _panels(title, ax)
    plane.set(xlim=limits(re, seen.real), ylim=limits(im, seen.imag))
    lines = _draw(plane, curves, curves["z"].real, curves["z"].imag, norm)
    _mark(plane, events, events["z"].real, events["z"].imag)
    _number(plane, curves, curves["z"].real, curves["z"].imag)
    if np.any(curves["kind"] == "pole"):
        plane.plot([], [], color="#BBBBBB", linewidth=3, label="pole")
    unknown = result.zeros["z"][result.zeros["branch"] == 0]
    if len(unknown):
        plane.plot(unknown.real, unknown.imag, "x", color=GREY, label="on no known branch")
    if column == "value":
        draw_region(plane, result, 0)
    if not plane.get_legend_handles_labels()[0]:
        plane.plot([], [], color=SHADES(0.5), label="branch")
    label_plane(plane, variable(result))
    figure.colorbar(lines, ax=plane, aspect=30, pad=0.02).set_label(name)
    for axes, part, words, window in zip(sides, (np.real, np.imag), ("Re", "Im"),
                                         (plane.get_xlim(), plane.get_ylim())):
        axes.set(xscale="log" if column == "a" else "linear", xlim=ends, ylim=window,
                 ylabel=f"{words} ${variable(result)}$")
        axes.ticklabel_format(axis="y", useOffset=False)
        _draw(axes, curves, curves["value"], part(curves["z"]), norm)
        _mark(axes, events, events["value"], part(events["z"]))
        _number(axes, curves, curves["value"], part(curves["z"]))
    if sides:
        sides[-1].set_xlabel(name)
    return figure
