"""A result file as tables of numpy arrays."""

from __future__ import annotations

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, Union

import h5py
import numpy as np
from numpy.typing import NDArray

from .checksums import changed_parts, seal_holds

FORMAT_VERSION = 4
_FIRST_WITH_CHECKSUMS = 3
_LONGEST_TABLE = 60
_SIDES = ("re_min", "re_max", "im_min", "im_max")

Table = Dict[str, NDArray[Any]]
"""Columns of equal length, as ``pandas.DataFrame`` takes them."""

_REQUIRED = {
    "zeros": ("region", "a", "d", "family", "index", "y", "za", "z", "error", "kind"),
    "regions": ("a_text", "d_text", "function", "verdict"),
}
_SOME_COLUMN = {"zeros": "z", "set_aside": "z", "census": "region", "regions": "verdict",
                "ranks": "host", "traces/integrations": "z", "traces/angles": "angle",
                "traces/newton": "z"}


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

    @property
    def evaluations(self) -> int:
        """The values that the searches of regions took from a callable or a command."""
        return int(self.regions["evaluations"].sum())

    def summary(self) -> list[str]:
        """For each region its counts and verdict, and what is in doubt."""
        lines, regions = [], self.regions
        for i, verdict in enumerate(regions["verdict"]):
            totals = [f"{regions[total][i]} {total}" for total in ("zeros", "poles", "unresolved",
                                                                   "certified", "unproved")
                      if total == "zeros" or regions[total][i]]
            proved = ""
            if regions["count_proved"][i]:
                proved = ", and the count is proved in Re {}:{}, Im {}:{}".format(
                    *(regions["proved_" + side][i] for side in _SIDES))
                if regions["round_region"][i]:
                    proved = f", and the count is proved in {regions['round_region'][i]}"
            if regions["evaluations"][i]:
                proved += f"; {regions['evaluations'][i]} values were taken"
            lines.append(f"{', '.join(totals)}; the verdict of the census is '{verdict}'{proved}")
            doubts = [*self.census["note"][self.census["region"] == i],
                      regions["proof_note"][i], regions["remark"][i]]
            lines += [f"  {text}" for text in doubts if text]
        return lines

    def __repr__(self) -> str:
        zeros = self.zeros
        count = len(zeros["z"])
        shown = range(count) if count <= _LONGEST_TABLE else range(_LONGEST_TABLE // 2)
        columns = [name for name in ("a", "d", "value") if np.isfinite(zeros[name]).any()]
        columns += ["family", "index", "z", "error", "kind", "multiplicity"]
        forms = {"z": "{0.real:.15g} {0.imag:+.15g}i", "error": "{:.1e}"}
        cells = [columns] + [[forms.get(name, "{}").format(zeros[name][row]) for name in columns]
                             for row in shown]
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        if len(shown) < count:
            lines.append(f"... and {count - len(shown)} more rows")
        return "\n".join(lines + self.summary()[:_LONGEST_TABLE])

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


def _read_table(file: Any, name: str) -> Table:
    columns = {column: item for column, item in file[name].items()
               if isinstance(item, h5py.Dataset) and item.ndim == 1}
    # A user's own dataset is taken as a column only if it fits.
    rows = len(file[name][_SOME_COLUMN[name]])
    table: Table = {}
    for column, dataset in columns.items():
        if column in _REQUIRED.get(name, ()) or len(dataset) == rows:
            text = h5py.check_string_dtype(dataset.dtype) is not None
            table[column] = (dataset.asstr(errors="replace") if text else dataset)[...]
    if len({len(column) for column in table.values()}) != 1:
        raise ValueError(f"the columns of /{name} differ in length")
    for column in _REQUIRED.get(name, ()):
        if column not in table:
            raise ValueError(f"/{name}/{column} is missing")
    if name in ("zeros", "set_aside"):
        table["re"], table["im"] = table["z"].real.copy(), table["z"].imag.copy()
    return table


def _open(path: Path) -> tuple[Any, bool]:
    """The file, and whether its seal vouches for it."""
    try:
        with path.open("rb") as stream:
            start = stream.read(4)
            sealed = seal_holds(stream)
    except OSError as error:
        if Path(f"{path}.checkpoint").exists():
            raise ResultError(f"{path} does not exist yet: its job is unfinished") from None
        raise ResultError(f"cannot read {path}: {error.strerror}") from None
    if sealed is False:
        raise ResultError(f"{path} is damaged: its bytes do not match their checksum. To learn "
                          "which columns can be saved, copy it, cut off its seal with "
                          "'truncate -s -16', and open the copy")
    try:
        try:
            return h5py.File(path, "r"), bool(sealed)
        except OSError:
            # Another process may hold HDF5's lock on it, which a file object does not ask for.
            return h5py.File(path.open("rb"), "r"), bool(sealed)
    except OSError:
        cause = "is truncated or damaged" if start == b"\x89HDF" else "is not an HDF5 file"
        raise ResultError(f"{path} {cause}") from None


def _add_format_2(tables: dict[str, Table]) -> None:
    for name in ("zeros", "set_aside", "regions"):
        tables[name]["value"] = np.full(len(tables[name]["a"]), np.nan)
    regions = tables["regions"]
    count = len(regions["verdict"])
    regions["count_proved"] = np.zeros(count, dtype=bool)
    for side in _SIDES:
        regions["proved_" + side] = np.full(count, np.nan)
    for column in ("proof_note", "remark", "sweep", "value_text"):
        regions[column] = np.full(count, "", dtype=object)


def _add_format_4(regions: Table) -> None:
    count = len(regions["verdict"])
    regions["round_region"] = np.full(count, "", dtype=object)
    regions["evaluations"] = np.zeros(count, dtype=np.int64)
    regions["least_pair"] = np.full(count, np.nan)


def _read(path: Path, file: Any, sealed: bool) -> Result:
    attributes = {name: value.item() if isinstance(value, np.generic) else value
                  for name, value in file.attrs.items()}
    if "format_version" not in attributes or str(attributes.get("program")) != "qzeros":
        raise ResultError(f"{path} is an HDF5 file, but not a result of qzeros")
    if attributes["format_version"] > FORMAT_VERSION:
        raise ResultError(f"{path} has format version {attributes['format_version']}; "
                          f"this qzeros reads up to {FORMAT_VERSION}, so use a newer one")
    listed = attributes["format_version"] >= _FIRST_WITH_CHECKSUMS or "checksums" in attributes
    if listed and not sealed and (changed := changed_parts(file)):
        raise ResultError(f"{path} is damaged or was edited. Its other parts are sound, and "
                          "plain h5py reads them; the checksum fails for "
                          + ", ".join(changed)[:200])
    traces = Traces(*(_read_table(file, "traces/" + name)
                      for name in ("integrations", "angles", "newton")))
    tables = {name: _read_table(file, name)
              for name in ("zeros", "set_aside", "census", "regions", "ranks")}
    if attributes["format_version"] == 1:
        _add_format_2(tables)
    if attributes["format_version"] < 4:
        _add_format_4(tables["regions"])
    return Result(path=path, attributes=attributes, traces=traces, **tables)


def load(path: Union[str, os.PathLike[str]]) -> Result:
    """Read a whole result file, or raise ResultError."""
    path = Path(path)
    file, sealed = _open(path)
    checkpoint = Path(f"{path}.checkpoint")
    if checkpoint.is_file() and checkpoint.stat().st_size > 0:
        warnings.warn(f"{path} is the OLD result: a run that replaces it is unfinished",
                      stacklevel=2)
    with file:
        try:
            return _read(path, file, sealed)
        except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError) as error:
            cause = " ".join(str(error).split())
            raise ResultError(f"{path} is damaged: {cause}") from None
