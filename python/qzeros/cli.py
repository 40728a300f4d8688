"""qzeros-plot: one picture of a result file, with no display."""

from __future__ import annotations

import argparse
import inspect
import io
import math
import re
import sys
from pathlib import Path
from typing import Any, Callable, Optional, Sequence

from matplotlib.figure import Figure

from . import pictures
from .page import Size
from .result import ResultError, load
from .style import COLOURS, Interval, PlotError

PICTURES: dict[str, Callable[..., Figure]] = {
    "zeros": pictures.zeros, "paths": pictures.paths, "rectangles": pictures.rectangles,
    "shift": pictures.shift, "spacings": pictures.spacings, "portrait": pictures.portrait,
    "ranks": pictures.ranks, "drift": pictures.drift, "compare": pictures.compare,
    "variance": pictures.variance, "pairs": pictures.pairs,
}
FORMATS = ("png", "svg", "pdf")
PIXELS_ACROSS = 1200


def _interval(text: str) -> Interval:
    try:
        low, high = map(float, re.split(r":|\.\.+", re.sub("[−–]", "-", text)))
    except ValueError:
        low = high = math.nan
    if not (low < high and math.isfinite(high - low)):
        raise argparse.ArgumentTypeError("must be LOW:HIGH, with LOW below HIGH")
    return low, high


def _size(text: str) -> Size:
    found = re.fullmatch(r"(\d+\.?\d*)[x×](\d+\.?\d*)(in|cm|mm)?", text)
    if found:
        inch = {"cm": 2.54, "mm": 25.4}.get(found[3], 1)
        size = float(found[1]) / inch, float(found[2]) / inch
        if min(size) >= 2 and max(size) <= 40:
            return size
    raise argparse.ArgumentTypeError("must be WIDTHxHEIGHT, as in 6x4 (inches) or 8.6x7cm, "
                                     "with sides from 2 to 40 inches")


def _indices(text: str) -> Any:
    found = re.fullmatch(r"(\d{1,9})(?::(\d{1,9}))?", text)
    if not found:
        raise argparse.ArgumentTypeError("must be a whole number, or FIRST:LAST")
    return range(int(found[1]), int(found[2]) + 1) if found[2] else int(found[1])


def _joined(words: Sequence[str]) -> list[str]:
    """argparse takes the value of --re -1:4 for an option, unless the two are one word."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in ("--re", "--im", "--value") and re.match(r"-[\d.]", word):
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return joined


def _pixels(text: str) -> int:
    if not (text.isdecimal() and 2 <= int(text) <= 2000):
        raise argparse.ArgumentTypeError("must be a whole number from 2 to 2000")
    return int(text)


# A picture gets the options that its function has parameters for.
OPTIONS: dict[str, dict[str, Any]] = {
    "a": {"type": float, "help": "of a sweep, this a"},
    "d": {"type": float, "help": "of a sweep, this d"},
    "value": {"type": float, "help": "of a formula's sweep, this value"},
    "family": {"choices": list(COLOURS), "help": "only this family"},
    "index": {"type": _indices, "metavar": "N|FIRST:LAST", "help": "only these zeros"},
    "density": {"action": "store_true", "help": "count the zeros in cells, and draw no points"},
    "re": {"type": _interval, "metavar": "LOW:HIGH", "help": "the window"},
    "im": {"type": _interval, "metavar": "LOW:HIGH", "help": "the window"},
    "pixels": {"type": _pixels, "help": "along each side (default 300)"},
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="qzeros-plot", description=__doc__)
    commands = parser.add_subparsers(dest="picture", required=True, metavar="PICTURE")
    for name, draw in PICTURES.items():
        command = commands.add_parser(name, help=draw.__doc__, description=draw.__doc__)
        command.add_argument("file", type=Path, metavar="FILE.h5")
        command.add_argument("-o", "--output", type=Path,
                             help="a .png, .svg or .pdf file (default: FILE-PICTURE.png)")
        command.add_argument("--force", action="store_true", help="replace an existing picture")
        command.add_argument("--size", type=_size, metavar="WIDTHxHEIGHT",
                             help="in inches, or as in 8.6x7cm")
        command.add_argument("--no-title", action="store_true", help="leave the title to a caption")
        for option in inspect.signature(draw).parameters:
            if option in OPTIONS:
                command.add_argument("--" + option, default=argparse.SUPPRESS, **OPTIONS[option])
    return parser


def _write(arguments: argparse.Namespace) -> Path:
    output: Path = arguments.output or Path(f"{arguments.file.stem}-{arguments.picture}.png")
    kind = output.suffix[1:].lower()
    if kind not in FORMATS:
        raise PlotError(f"--output {output}: the name must end in .png, .svg or .pdf")
    result = load(arguments.file)
    if output.exists() and not arguments.force:
        raise PlotError(f"{output} exists and is kept; replace it with --force")
    if not output.parent.is_dir():
        raise PlotError(f"--output {output}: there is no folder {output.parent}")
    options = {name: value for name, value in vars(arguments).items() if name in OPTIONS}
    image = io.BytesIO()
    figure = PICTURES[arguments.picture](result, **options)
    if arguments.size:
        figure.set_size_inches(arguments.size)
    if arguments.no_title:
        figure.words = None
    # In a vector file this concerns only crowds of points, densities and phases.
    least = 150 if kind == "png" else 300
    figure.savefig(image, format=kind,
                   dpi=max(least, PIXELS_ACROSS / max(figure.get_size_inches())))
    output.write_bytes(image.getvalue())
    return output


def main(argv: Optional[Sequence[str]] = None) -> int:
    try:
        print(_write(_parser().parse_args(_joined(sys.argv[1:] if argv is None else argv))))
    except (ResultError, PlotError, OSError) as error:
        print(f"qzeros-plot: {error}", file=sys.stderr)
        return 1 if isinstance(error, OSError) else 2
    return 0
