"""Reads a result file of any format, and checks it."""

from __future__ import annotations

import os
import warnings
import weakref
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from .checksums import changed_parts, seal_holds
from .result import FORMAT_VERSION, SIDES, Result, ResultError, Table, Traces

_FIRST_WITH_CHECKSUMS = 3
_TRACES = ("integrations", "angles", "newton")
_LONGEST_EAGER_TRACE = 200_000  # Rows. A longer one keeps its file open instead.
_TEXTS_AT_ONCE = 1 << 16
_REQUIRED = {
    "zeros": ("region", "a", "d", "family", "index", "y", "za", "z", "error", "kind"),
    "regions": ("a_text", "d_text", "function", "verdict"),
}
_SOME_COLUMN = {"zeros": "z", "set_aside": "z", "census": "region", "regions": "verdict",
                "ranks": "host", "traces/integrations": "z", "traces/angles": "angle",
                "traces/newton": "z", "events": "z", "curves": "z"}


class _LazyTraces(Traces):
    """It keeps the file open, and so still has it when a later run takes its name."""

    def __init__(self, path: Path) -> None:
        stream = path.open("rb")
        weakref.finalize(self, stream.close)
        vars(self).update(_stream=stream, _written=os.fstat(stream.fileno()).st_mtime_ns)

    def __getattr__(self, name: str) -> Any:
        if name not in _TRACES:
            raise AttributeError(name)
        with h5py.File(self._stream, "r") as file:
            edited = os.fstat(self._stream.fileno()).st_mtime_ns != self._written
            if edited and changed_parts(file):
                raise ResultError(f"{self._stream.name} was changed after it was loaded")
            return vars(self).setdefault(name, _read_table(file, "traces/" + name))

    def __reduce__(self) -> Any:
        return Traces, tuple(getattr(self, name) for name in _TRACES)


def _read_texts(dataset: Any) -> NDArray[Any]:
    """Equal texts share one string, since most columns have only a few."""
    texts = np.empty(len(dataset), dtype=object)
    for first in range(0, len(dataset), _TEXTS_AT_ONCE):
        distinct, places = np.unique(dataset[first:first + _TEXTS_AT_ONCE], return_inverse=True)
        decoded = np.array([text.decode(errors="replace") for text in distinct], dtype=object)
        texts[first:first + _TEXTS_AT_ONCE] = decoded[places]
    return texts


def _read_table(file: Any, name: str) -> Table:
    columns = {column: item for column, item in file[name].items()
               if isinstance(item, h5py.Dataset) and item.ndim == 1}
    # A user's own dataset is taken as a column only if it fits.
    rows = len(file[name][_SOME_COLUMN[name]])
    table: Table = {}
    for column, dataset in columns.items():
        if column in _REQUIRED.get(name, ()) or len(dataset) == rows:
            text = h5py.check_string_dtype(dataset.dtype) is not None
            table[column] = _read_texts(dataset) if text else dataset[...]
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
    for side in SIDES:
        regions["proved_" + side] = np.full(count, np.nan)
    for column in ("proof_note", "remark", "sweep", "value_text"):
        regions[column] = np.full(count, "", dtype=object)


def _add_format_4(regions: Table) -> None:
    count = len(regions["verdict"])
    regions["round_region"] = np.full(count, "", dtype=object)
    regions["evaluations"] = np.zeros(count, dtype=np.int64)
    regions["least_pair"] = np.full(count, np.nan)


def _add_format_5(rows: Table, regions: Table) -> None:
    """Older releases did not check that a followed root lay in its tube."""
    later = regions["value_text"] != regions["value_text"][0]
    followed = later[rows["region"]] & (rows["family"] == "start")
    rows["path"] = np.full(len(followed), "", dtype=object)
    rows["path"][followed & (rows["status"] != "unresolved")] = "numerical"


def _add_format_6(rows: Table) -> None:
    for name in ("derivative", "norming_constant", "residue"):
        rows[name] = np.full(len(rows["z"]), complex(np.nan, np.nan))
        rows[name.split("_")[0] + "_error"] = np.full(len(rows["z"]), np.nan)
    rows["branch"] = np.zeros(len(rows["z"]), dtype=np.int64)


def _add_no_branches(tables: dict[str, Table]) -> None:
    for column in ("branch_note", "branch_remark"):
        tables["regions"][column] = np.full(len(tables["regions"]["verdict"]), "", dtype=object)
    curves: dict[str, Any] = {"branch": np.int64, "kind": object, "value": float, "z": complex,
                              "error": float}
    events = {**curves, "z_error": float, "other_branch": np.int64, "gap": float}
    for name, columns in (("events", events), ("curves", curves)):
        tables[name] = {column: np.empty(0, dtype=kind) for column, kind in columns.items()}


def _attributes(file: Any) -> dict[str, Any]:
    return {name: value.item() if isinstance(value, np.generic) else value
            for name, value in file.attrs.items()}


def attributes_of(path: Path) -> dict[str, Any]:
    with _open(path)[0] as file:
        return _attributes(file)


def _read(path: Path, file: Any, sealed: bool) -> Result:
    attributes = _attributes(file)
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
    long = any(len(file[name][_SOME_COLUMN[name]]) > _LONGEST_EAGER_TRACE
               for name in _SOME_COLUMN if name.startswith("traces/"))
    traces = _LazyTraces(path) if long else Traces(*(_read_table(file, "traces/" + name)
                                                     for name in _TRACES))
    tables = {name: _read_table(file, name)
              for name in ("zeros", "set_aside", "census", "regions", "ranks")}
    if attributes["format_version"] == 1:
        _add_format_2(tables)
    if attributes["format_version"] < 4:
        _add_format_4(tables["regions"])
    if attributes["format_version"] < 5:
        for name in ("zeros", "set_aside"):
            _add_format_5(tables[name], tables["regions"])
    if attributes["format_version"] < 6:
        for name in ("zeros", "set_aside"):
            _add_format_6(tables[name])
        _add_no_branches(tables)
    else:
        tables.update({name: _read_table(file, name) for name in ("events", "curves")})
    return Result(path=path, attributes=attributes, traces=traces, **tables)


def read_result(path: Path) -> Result:
    file, sealed = _open(path)
    checkpoint = Path(f"{path}.checkpoint")
    if checkpoint.is_file() and checkpoint.stat().st_size > 0:
        warnings.warn(f"{path} is the OLD result: a run that replaces it is unfinished",
                      stacklevel=2)
    with file:
        try:
            return _read(path, file, sealed)
        except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError,
                IndexError) as error:
            cause = " ".join(str(error).split())
            raise ResultError(f"{path} is damaged: {cause}") from None
