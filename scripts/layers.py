#!/usr/bin/python3
"""Fails if a file includes a header of a later layer than its own.

The layers are the rows of the table in docs/architecture.md, in their order.
"""

from __future__ import annotations

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAYERS = re.findall(r"^\| `([a-z/]+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.M)

# An installed header cannot move with its source, so its layer is that of the first entry here
# with which its path under include/qzeros/ begins.
INSTALLED = {
    "function/errors": "base", "function/decimal": "base", "job/text_file": "base",
    "run/log": "base", "version": "base", "function/analytic": "base",
    "function/formula": "formula", "function/": "function",
    "solver/procedure": "solver/paper", "solver/rectangle": "solver/paper",
    "solver/certificate": "solver/proof", "solver/refine": "solver/proof",
    "solver/": "solver/find", "zeta/": "zeta",
    "job/report": "job/plan", "job/schedule": "job/plan", "job/": "job/points",
    "cluster/": "cluster", "store/rows": "solve", "store/": "store",
    "run/verify": "run/verify", "run/": "run",
    "qzeros.hpp": "run/library",
}


def layer_of(name: str) -> int:
    """`name` is a path as an include gives it."""
    if name.startswith("qzeros/"):
        return LAYERS.index(next(layer for start, layer in INSTALLED.items()
                                 if name.removeprefix("qzeros/").startswith(start)))
    folder = Path(name).parent.as_posix()
    # The folders under zeta/ use each other, and are one layer.
    for known in (folder, re.sub(r"^(zeta|job/problem)/.*", r"\1", folder)):
        if known in LAYERS:
            return LAYERS.index(known)
    sys.exit(f"{name}: docs/architecture.md has no row for its folder")


def main() -> None:
    faults = []
    for top in (ROOT / "src", ROOT / "include"):
        for path in sorted(top.rglob("*.[ch]pp")):
            own = layer_of(path.relative_to(top).as_posix())
            for name in re.findall(r'^#include "(.*)"', path.read_text(), re.M):
                if layer_of(name) > own:
                    faults.append(f"{path.relative_to(ROOT)} is in {LAYERS[own]}/, and includes "
                                  f"{name} of the later layer {LAYERS[layer_of(name)]}/")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
