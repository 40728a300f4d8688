"""A result as tables of numpy arrays. reading.py makes one from a file."""

from __future__ import annotations

import importlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, Union

import numpy as np
from numpy.typing import NDArray

from . import display

FORMAT_VERSION = 6
SIDES = ("re_min", "re_max", "im_min", "im_max")

Table = Dict[str, NDArray[Any]]
"""Columns of equal length, as ``pandas.DataFrame`` takes them."""


class ResultError(Exception):
    """The file is missing or is no readable result. The message is one line."""


@dataclass(frozen=True)
class Traces:
    """Rows are linked by the columns ``*_offset`` and ``*_count``."""

    integrations: Table
    angles: Table
    newton: Table


@dataclass(frozen=True, repr=False)
class Result:
    path: Path
    attributes: dict[str, Any]
    zeros: Table
    """With ``re`` and ``im`` beside ``z``. Long digits are strings in ``*_digits``."""
    set_aside: Table
    traces: Traces
    census: Table
    regions: Table
    ranks: Table
    scratch: Any = field(default=None, compare=False)
    """Keeps the file of a run that named no output."""
    events: Table = field(default_factory=dict)
    """What happens to the branches of a sweep, with ``branches=True``."""
    curves: Table = field(default_factory=dict)
    """Points along each of those branches, for drawing it."""

    @property
    def roots(self) -> NDArray[Any]:
        """The zeros as complex numbers, without the poles. A multiple one stands once."""
        return np.asarray(self.zeros["z"][self.zeros["kind"] != "pole"])

    @property
    def poles(self) -> NDArray[Any]:
        return np.asarray(self.zeros["z"][self.zeros["kind"] == "pole"])

    @property
    def derivatives(self) -> NDArray[Any]:
        """f' at each of ``roots``. NaN at a multiple one, and where it is not known."""
        return np.asarray(self.zeros["derivative"][self.zeros["kind"] != "pole"])

    @property
    def residues(self) -> NDArray[Any]:
        """The residue at each of ``poles``, likewise."""
        return np.asarray(self.zeros["derivative"][self.zeros["kind"] == "pole"])

    def __len__(self) -> int:
        """That of ``roots``."""
        return int(np.sum(self.zeros["kind"] != "pole"))

    def __bool__(self) -> bool:
        return True  # Also without zeros.

    def to_pandas(self) -> Any:
        """The rows of ``zeros`` as a DataFrame, with the useful columns first."""
        first = display.useful_columns(self.zeros)
        return importlib.import_module("pandas").DataFrame(
            {name: self.zeros[name] for name in (*first, *self.zeros)})

    @property
    def evaluations(self) -> int:
        """The values that were taken from a callable or a command."""
        return int(self.regions["evaluations"].sum())

    def _place(self, i: int) -> str:
        sides = [self.regions[side][i] for side in SIDES]
        if self.regions["round_region"][i]:
            return f" in {self.regions['round_region'][i]}"
        if self.regions["verdict"][i] == "none" or not np.all(np.isfinite(sides)):
            return ""
        return " in Re {:.12g}:{:.12g}, Im {:.12g}:{:.12g}".format(*sides)

    def summary(self) -> list[str]:
        """For each region its counts and verdict, and what is in doubt."""
        lines, regions = [], self.regions
        one_note = len(regions["remark"]) > 1 and len(set(regions["remark"])) == 1
        for i, verdict in enumerate(regions["verdict"]):
            totals = [f"{regions[total][i]} {total}" for total in ("zeros", "poles", "unresolved",
                                                                   "certified", "unproved")
                      if total == "zeros" or regions[total][i]]
            proved = ""
            if regions["count_proved"][i]:
                proved = ", and the count is proved in Re {}:{}, Im {}:{}".format(
                    *(regions["proved_" + side][i] for side in SIDES))
                if regions["round_region"][i]:
                    proved = f", and the count is proved in {regions['round_region'][i]}"
            if regions["evaluations"][i]:
                proved += f"; {regions['evaluations'][i]} values were taken"
            lines.append(f"{', '.join(totals)}; the verdict of the census is '{verdict}'"
                         f"{proved if regions['count_proved'][i] else self._place(i) + proved}")
            doubts = [*self.census["note"][self.census["region"] == i],
                      regions["proof_note"][i], regions["branch_note"][i],
                      "" if one_note else regions["remark"][i]]
            lines += [f"  {text}" for text in doubts if text]
        if one_note and regions["remark"][0]:
            lines.append(f"  for each region: {regions['remark'][0]}")
        return lines + [f"branches: {text}" for text in regions["branch_remark"] if text]

    def __repr__(self) -> str:
        return display.as_text(self.zeros, self.summary())

    def _repr_html_(self) -> str:
        return display.as_html(self.zeros, self.summary())

    def integrations_of(self, row: int) -> Table:
        """The integrations that led to one row of ``zeros``."""
        return _linked(self.traces.integrations, self.zeros, "integration", row)

    def newton_steps_of(self, row: int) -> Table:
        return _linked(self.traces.newton, self.zeros, "newton", row)

    def angles_of(self, integrations: Table, row: int) -> Table:
        """The angles of one row of a table of integrations."""
        return _linked(self.traces.angles, integrations, "angle", row)


def select(table: Table, rows: Union[slice, NDArray[Any]]) -> Table:
    return {name: column[rows] for name, column in table.items()}


def _linked(table: Table, owner: Table, prefix: str, row: int) -> Table:
    first = int(owner[prefix + "_offset"][row])
    return select(table, slice(first, first + int(owner[prefix + "_count"][row])))


def load(path: Union[str, os.PathLike[str]]) -> Result:
    """Read a result file, or raise ResultError. Long traces are read when they are first used."""
    from .reading import read_result  # It needs the classes above.
    return read_result(Path(path))
