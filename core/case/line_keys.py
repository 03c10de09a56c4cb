"""The keys of a hull's taut lines: a few numbers for lines that are evenly spaced, or a table for any others."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Number, Parameter, read_number
from wecscope.core.case.several import MOST, split

LINE_UNITS = (*"mmmmmm", "N/m", "N")
"""Those of a line's fairlead, anchor, stiffness and pretension."""
EVEN_KEYS = (
    "line_count",
    "line_angle",
    "fairlead_depth",
    "line_stiffness",
    "line_pretension",
    "line_length",
    "line_bearing",
)
_COLUMNS = (*(f"{end} {axis}" for end in ("fairlead", "anchor") for axis in "xyz"), "stiffness", "pretension")


@dataclass(frozen=True)
class Lines(Parameter):
    """Each is eight numbers, or a table of fairlead, anchor, stiffness and pretension."""

    def read(self, given: object) -> tuple[tuple[float, ...], ...]:
        is_text = isinstance(given, str) and not given.strip().startswith("[")
        lines = split(f"{str(given).strip()}\n.")[:-1] if is_text else split(given)
        if not isinstance(lines, list | tuple) or not 0 < len(lines) <= MOST:
            raise ValueError(f"Must be a list of 1 to {MOST} lines.")
        return tuple(self._line(line, f"Line {number}") for number, line in enumerate(lines, 1))

    def _line(self, line: Any, name: str) -> tuple[float, ...]:
        if isinstance(line, Mapping) and line.keys() == {"fairlead", "anchor", "stiffness", "pretension"}:
            ends: list[Any] = [
                line[end] if isinstance(line[end], list | tuple) else [] for end in ("fairlead", "anchor")
            ]
            line = [*ends[0], *ends[1], line["stiffness"], line["pretension"]] if len(ends[0]) == 3 else None
        if not isinstance(line, list | tuple) or len(line) != 8:
            raise ValueError(f"{name} needs a fairlead and an anchor, each as x, y, z, a stiffness and a pretension.")
        values = tuple(map(partial(self._cell, name), line, _COLUMNS, LINE_UNITS))
        if min(values[6:]) < 0 or max(map(abs, values)) > 1e12:
            raise ValueError(f"{name}: the stiffness and the pretension cannot be negative, nor any value above 1e12.")
        if math.dist(values[:3], values[3:6]) < 1e-3:
            raise ValueError(f"{name} has no length: its fairlead is at its anchor.")
        return values

    def _cell(self, name: str, given: object, column: str, unit: str) -> float:
        try:
            return read_number(given, unit)
        except ValueError as error:
            raise ValueError(f"{name}, {column}: {error}") from None


TABLE = Lines(
    "Table of lines",
    "",
    "Each runs from its fairlead on the hull to its anchor. The origin is the middle of the waterplane, and z is up.",
    affects=Affects.CONTROL,
)

_even = partial(Number, excludes="lines", affects=Affects.CONTROL)
COUNT = _even(
    "Number of lines",
    "",
    "They are alike, and evenly spaced round the hull.",
    valid=(1, MOST),
    usual=(1, 8),
    whole=True,
)
ANGLE = _even("Line angle", "°", "From the vertical: at 0° a line runs straight down.", valid=(0, 85), usual=(0, 80))
FAIRLEAD_DEPTH = _even(
    "Attached at depth",
    "m",
    "Where the lines are fixed to the hull's side. Left automatic, they point at its centre of mass.",
    valid=(0, 500),
    usual=(0, 15),
)
STIFFNESS = _even("Line stiffness", "N/m", "Of each line, along its length.", valid=(0, 1e12), usual=(1e4, 1e7))
PRETENSION = _even("Pretension", "N", "The pull of each line at rest.", valid=(0, 1e12), usual=(1e4, 3e6))
LENGTH = _even(
    "Line length", "m", "From hull to anchor. Left automatic, it reaches the seabed.", valid=(1e-3, 1e5), usual=(5, 300)
)
BEARING = _even(
    "Bearing of line 1",
    "°",
    "From the x axis, along which waves of heading 0° travel.",
    valid=(-360, 360),
    usual=(0, 180),
)
