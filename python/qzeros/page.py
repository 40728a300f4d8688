"""The figure that every picture is drawn on: it keeps its text inside at any size."""

from __future__ import annotations

import textwrap
from typing import Any, Optional

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

Size = tuple[float, float]

# Journals refuse the Type 3 fonts that matplotlib embeds by default; 42 stands for TrueType.
JOURNAL_FONTS = {"pdf.fonttype": 42, "ps.fonttype": 42}
NARROW_INCHES = 5
NARROW_MARKS = 0.6
TITLE_LETTERS_PER_INCH = 11


class Page(Figure):  # type: ignore[misc]
    def __init__(self, title: str, size: Size) -> None:
        super().__init__(figsize=size, layout="constrained")
        self.words: Optional[str] = title
        self._marks_shrunk = False
        self._title = self.suptitle(title, parse_math=False)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        self._fit()
        with matplotlib.rc_context(JOURNAL_FONTS):
            super().savefig(*arguments, **options)

    def _shrink_marks(self) -> None:
        self._marks_shrunk = True
        for axes in self.axes:
            for line in axes.lines:
                line.set(markersize=NARROW_MARKS * line.get_markersize(),
                         markeredgewidth=NARROW_MARKS * line.get_markeredgewidth())
            for marks in axes.findobj(PathCollection):
                marks.set_sizes(NARROW_MARKS**2 * marks.get_sizes())

    def _fit(self) -> None:
        width = self.get_figwidth()
        narrow = width < NARROW_INCHES
        self._title.set(text=textwrap.fill(self.words or "", int(TITLE_LETTERS_PER_INCH * width)),
                        fontsize=9 if narrow else 11, visible=self.words is not None,
                        in_layout=self.words is not None)
        if narrow and not self._marks_shrunk:
            self._shrink_marks()
        for axes in self.axes if narrow else ():
            axes.tick_params(labelsize=7)
            for axis in (axes.xaxis, axes.yaxis):
                axis.label.set_fontsize(8)
                axis.get_offset_text().set_fontsize(7)
        # The legends are as wide as their axes, whose widths are known once those are laid out.
        legends = [axes for axes in self.axes if axes.get_legend()]
        for axes in legends:
            axes.get_legend().set_in_layout(False)
        renderer = FigureCanvasAgg(self).get_renderer()
        self.get_layout_engine().execute(self)
        for axes in legends:
            for columns in range(4, 0, -1):
                legend = add_legend(axes, columns, 6.5 if narrow else 8.5)
                if legend.get_window_extent(renderer).width < axes.bbox.width:
                    break


def add_legend(axes: Any, columns: int = 4, points: float = 8.5) -> Any:
    """Above the axes, where it hides no data."""
    legend = axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=columns, frameon=False,
                         fontsize=points, borderaxespad=0, columnspacing=1.2, handletextpad=0.5)
    for handle in getattr(legend, "legend_handles", None) or legend.legendHandles:
        if hasattr(handle, "set_markersize"):
            handle.set_markersize(6)
            handle.set_markeredgewidth(1)
    return legend
