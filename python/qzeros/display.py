"""The rows of a result for people: as plain text, and as HTML for a notebook."""

from __future__ import annotations

import html
from typing import Any, Mapping

import numpy as np

_LONGEST_TABLE = 60

Columns = Mapping[str, Any]


def useful_columns(zeros: Columns) -> list[str]:
    names = [name for name in ("a", "d", "value") if np.isfinite(zeros[name]).any()]
    digits = ["re_digits", "im_digits"] if any(zeros["re_digits"]) else []
    path = ["path"] if any(zeros["path"]) else []
    names += ["branch"] if zeros["branch"].any() else []
    return [*names, "family", "index", "z", *digits, "error", "kind", "multiplicity", "certified",
            *path]


def _cell(zeros: Columns, name: str, row: int) -> str:
    re, im = zeros["re_digits"][row], zeros["im_digits"][row]
    if name == "z" and re:
        return f"{re} {'' if im.startswith('-') else '+'}{im}i"
    if name == "error" and re:
        return f"1e-{len(re.partition('.')[2])}"
    forms = {"z": "{0.real:.15g} {0.imag:+.15g}i", "error": "{:.1e}"}
    return forms.get(name, "{}").format(zeros[name][row])


def _cells(zeros: Columns, summary: list[str]) -> tuple[list[list[str]], list[str]]:
    """The heading with the first rows, and the lines below them."""
    count = len(zeros["z"])
    shown = count if count <= _LONGEST_TABLE else _LONGEST_TABLE // 2
    names = [name for name in useful_columns(zeros) if not name.endswith("_digits")
             and (name != "certified" or zeros[name].any())]
    below = [f"... and {count - shown} more rows"] * (shown < count) + summary[:_LONGEST_TABLE]
    if len(summary) > _LONGEST_TABLE:
        below.append("... and more in summary()")
        below += [line for line in summary[-1:] if line.startswith("branches: ")]
    return [names] + [[_cell(zeros, name, row) for name in names] for row in range(shown)], below


def as_text(zeros: Columns, summary: list[str]) -> str:
    cells, below = _cells(zeros, summary)
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join(["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells] + below)


def as_html(zeros: Columns, summary: list[str]) -> str:
    def line(tag: str, texts: list[str]) -> str:
        return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

    (heading, *rows), below = _cells(zeros, summary)
    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    return (f"<table><thead><tr>{line('th', heading)}</tr></thead><tbody>{body}</tbody></table>"
            + line("pre", ["\n".join(below)]))
