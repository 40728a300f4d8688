"""The figure that every picture is drawn on: it keeps its text inside at any size."""

from __future__ import annotations

import io
import textwrap
from typing import Any, Optional

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

Size = tuple[float, float]

# Journals refuse the Type 3 fonts that matplotlib embeds by default; 42 stands for TrueType.
JOURNAL_FONTS = {"pdf.fonttype": 42, "ps.fonttype": 42}
NARROW_INCHES = 5
NARROW_MARKS = 0.6
SMALLEST_MARK = 1.0  # In points.
TITLE_LETTERS_PER_INCH = 11


class Page(Figure):  # type: ignore[misc]
    """Only what it made itself is fitted, and only while the user has not changed that."""

    def __init__(self, title: str, size: Size) -> None:
        super().__init__(figsize=size, layout="constrained")
        self.words: Optional[str] = title
        self.own_legends: dict[Any, Any] = {}  # By their axes.
        self._shrunk = False
        self._title = self.suptitle(title, parse_math=False, fontsize=11)
        self._own_title = (title, 11.0)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        self._fit()
        with matplotlib.rc_context(JOURNAL_FONTS):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """For a notebook, which knows figures only after pyplot has drawn one."""
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()

    def keep_legend(self, axes: Any, legend: Any) -> None:
        self.own_legends[axes] = (legend, _look_of(legend))

    def _shrink(self) -> None:
        self._shrunk = True
        usual = FontProperties(size=matplotlib.rcParams["axes.labelsize"]).get_size_in_points()
        for axes in self.axes:
            for line in axes.lines:
                line.set(markersize=max(NARROW_MARKS * line.get_markersize(),
                                        min(line.get_markersize(), SMALLEST_MARK)),
                         markeredgewidth=NARROW_MARKS * line.get_markeredgewidth())
            for marks in axes.findobj(PathCollection):
                marks.set_sizes(NARROW_MARKS**2 * marks.get_sizes())
            for axis in (axes.xaxis, axes.yaxis):
                if axis.label.get_fontsize() == usual:
                    axis.label.set_fontsize(8)
                if "labelsize" not in getattr(axis, "_major_tick_kw", ()):
                    axis.set_tick_params(labelsize=7)
                    axis.get_offset_text().set_fontsize(7)

    def _fit(self) -> None:
        width = self.get_figwidth()
        narrow = width < NARROW_INCHES
        if (self._title.get_text(), self._title.get_fontsize()) == self._own_title:
            self._own_title = (textwrap.fill(self.words or "", int(TITLE_LETTERS_PER_INCH * width)),
                               9.0 if narrow else 11.0)
            self._title.set(text=self._own_title[0], fontsize=self._own_title[1],
                            in_layout=self.words is not None)
        if narrow and not self._shrunk:
            self._shrink()
        # The legends are as wide as their axes, whose widths are known once those are laid out.
        legends = [axes for axes, (legend, look) in self.own_legends.items()
                   if axes.get_legend() is legend and _look_of(legend) == look]
        for axes in legends:
            axes.get_legend().set_in_layout(False)
        renderer = FigureCanvasAgg(self).get_renderer()
        if self.get_layout_engine() is not None:
            self.get_layout_engine().execute(self)
        for axes in legends:
            for columns in range(4, 0, -1):
                legend = add_legend(axes, columns, 6.5 if narrow else 8.5)
                if legend.get_window_extent(renderer).width < axes.bbox.width:
                    break


def _look_of(legend: Any) -> Any:
    return (legend.get_visible(), legend.get_frame_on(), legend.get_title().get_text(),
            [(text.get_text(), text.get_fontsize()) for text in legend.get_texts()])


def add_legend(axes: Any, columns: int = 4, points: float = 8.5) -> Any:
    """Above the axes, where it hides no data."""
    legend = axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=columns, frameon=False,
                         fontsize=points, borderaxespad=0, columnspacing=1.2, handletextpad=0.5)
    for handle in getattr(legend, "legend_handles", None) or legend.legendHandles:
        if hasattr(handle, "set_markersize"):
            handle.set_markersize(6)
            handle.set_markeredgewidth(1)
    if isinstance(axes.figure, Page):
        axes.figure.keep_legend(axes, legend)
    return legend
