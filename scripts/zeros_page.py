#!/usr/bin/python3
"""Makes the figures and tables of docs/zeros.md from the jobs in jobs/.

    PYTHONPATH=python scripts/zeros_page.py [FOLDER]

The results are kept in the folder, by default build/zeros-page, and a second run reuses them.
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterable

import numpy as np
import qzeros
from qzeros import gaps, pictures
from qzeros.launch import program
from qzeros.page import Page

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs/zeros.md"
BANDS = ((300, 1000), (1000, 2000), (2000, 3000), (6000, 10_000))
LEFT = {"left": "(1 - 2^(1-s))·ζ(s)", "left-minus": "ζ(s)", "left-l4": "L(s, χ₄)"}


def result_of(job: str) -> qzeros.Result:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "build/zeros-page"
    folder.mkdir(parents=True, exist_ok=True)
    return qzeros.run(ROOT / f"jobs/{job}.toml", output=folder / f"{job}.h5", resume=True)


def save(figure: Any, name: str, height: float = 4.4) -> None:
    figure.set_size_inches(8, height)
    figure.savefig(ROOT / f"docs/figures/{name}.png", dpi=130)


def put_table(name: str, rows: Iterable[Iterable[object]]) -> None:
    """Between the two comments that bear its name."""
    heading, *body = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    table = "\n".join([heading, "|---" * (heading.count("|") - 1) + "|", *body])
    text, count = re.subn(f"(<!-- {name} -->\n).*?(<!-- end -->)",
                          rf"\1\n{table}\n\n\2", PAGE.read_text(), flags=re.S)
    if count != 1:
        sys.exit(f"{PAGE} has no place for the table {name}")
    PAGE.write_text(text)


def lattice() -> None:
    strip = result_of("twenty-thousand")
    save(pictures.variance(strip, im=(100, 8000)), "variance")
    figure = Page("a = 10⁸, d = 2", (8, 4))
    for axes, band in zip(figure.subplots(1, 2), (BANDS[0], BANDS[2])):
        pictures.pairs(strip, im=band, ax=axes)
        axes.set_xlabel(f"distance $s$, for Im $k$ from {band[0]:,} to {band[1]:,}")
    save(figure, "pairs", 3.8)
    unfolded = gaps.unfolded_gaps(strip)
    inside = [(unfolded.places > low) & (unfolded.places < high) for low, high in BANDS]
    put_table("variance", [["Im k", *(f"{low:,} to {high:,}" for low, high in BANDS)],
                           ["variance", *(f"{unfolded.sizes[x].var():.2g}" for x in inside)]])


def crossing_of(z: complex) -> str:
    """The a at which the zero that is at z for a = 1e14 first crosses the critical line."""
    result = qzeros.run(a=[1e14, 3e9], re=(-0.1, 0.1), im=(z.imag - 0.25, z.imag + 0.25),
                        branches=True, cross="re=0")
    (branch,) = result.zeros["branch"][np.abs(result.zeros["z"] - z) < 1e-8]
    events = result.events
    own = np.flatnonzero((events["kind"] == "cross") & (events["branch"] == branch))
    if any(result.regions["branch_note"]) or len(own) == 0:
        sys.exit(f"the crossing of the zero at {z} is in doubt")
    a, error = events["value"][own[0]], events["error"][own[0]]
    return f"{a:.{int(np.clip(np.floor(np.log10(a)) - np.ceil(np.log10(error)), 0, 3))}e}"


def meeting() -> None:
    found = json.loads(subprocess.run(
        [program(), "double", "--a=4e6", "--d=0.24", "--z=0.5+888.4i", "--format=json"],
        check=True, capture_output=True).stdout)
    (a, d), z = found["parameters"].values(), found["z"]
    put_table("meeting", [
        ("", "a", "d", "k"),
        ("value", f"{a['re']:,.1f}", f"{d['re']:.9f}", f"{z['re']:.8f} + {z['im']:.8f}i"),
        ("error, before rounding", *(f"{x['error']:.0e}" for x in (a, d, z)))])


def write_left(job: str) -> None:
    """Those of the family zeta. The row of minus has no classical limits."""
    result = result_of(job)
    subprocess.run([program(), "verify", result.path], check=True)
    if not result.regions["count_proved"].all():
        sys.exit(f"the list of {job} is not proved")
    crosses = job == "left"
    lines = ["zero,im,re" + ",crosses_at_a" * crosses]
    for family, index, z in zip(*(result.zeros[name] for name in ("family", "index", "z"))):
        if family == "zeta":
            lines.append(f"zeta {index},{z.imag:.6f},{z.real:.3e}"
                         + (f",{crossing_of(z)}" if crosses else ""))
    (ROOT / f"docs/{job}.csv").write_text("\n".join(lines) + "\n")


def tabulate_left() -> None:
    rows = [("limit", "up to the height", "zeros on the left", "the lowest", "its Im k", "list")]
    for job, limit in LEFT.items():
        lines = (ROOT / f"docs/{job}.csv").read_text().splitlines()[1:]
        name, height = lines[0].split(",")[:2]
        top = int(re.findall(r'im = ".*:(\d+)"', (ROOT / f"jobs/{job}.toml").read_text())[0])
        rows.append((limit, f"{top:,}", str(len(lines)), f"`{name}`", height,
                     f"[{job}.csv]({job}.csv)"))
    put_table("left", rows)


def crossing() -> None:
    zeros = result_of("crossing").zeros
    if not (zeros["certified"].all() and np.prod(zeros["re"]) < 0):
        sys.exit("the two zeros do not bracket the crossing")
    put_table("crossing", [("a", "Re k", "Im k"), *zip(
        (f"{a:,.0f}" for a in zeros["a"]), zeros["re_digits"], zeros["im_digits"])])


def main() -> None:
    (ROOT / "docs/figures").mkdir(exist_ok=True)
    save(pictures.compare(result_of("growing-a"), re=(-0.2, 6)), "growing-a", 5)
    save(pictures.drift(result_of("drift")), "drift")
    lattice()
    crossing()
    meeting()
    for job in LEFT:
        write_left(job)
    tabulate_left()


if __name__ == "__main__":
    main()
