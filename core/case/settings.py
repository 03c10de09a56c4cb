"""The tables that have the same keys in every case: water, power take-off and numerics."""

import math
from typing import Annotated

from wecscope.core.case.parameter import Number
from wecscope.core.case.seas import MOST_HARMONICS, REPEAT_PERIOD
from wecscope.core.case.table import Table

_DEPTH = Number("Water depth", "m", "Depth of a flat seabed.", "h", valid=(0.01, 2e4), usual=(8, 300), off="deep water")
_DENSITY = Number("Density", "kg/m³", "Sea water is 1025, fresh water 1000.", "ρ", valid=(100, 2e4), usual=(990, 1040))
_GRAVITY = Number("Gravity", "m/s²", "Acceleration of free fall.", "g", valid=(0.1, 100), usual=(9.7, 9.9))


class Water(Table):
    depth: Annotated[float | None, _DEPTH] = None
    density: Annotated[float, _DENSITY] = 1025.0
    gravity: Annotated[float, _GRAVITY] = 9.81

    @property
    def seabed(self) -> float:
        """The depth (m), infinite in deep water."""
        return self.depth or math.inf


def _limit(label: str, unit: str, symbol: str, help: str, usual: tuple[float, float]) -> Number:
    return Number(label, unit, help, symbol, valid=(1e-6, 1e12 if unit == "N" else 1e4), usual=usual, off="no limit")


_FORCE = _limit("Force", "N", "F_max", "Largest force that the power take-off can apply, either way.", (1e4, 1e7))
_STROKE = _limit("Stroke", "m", "Z_max", "Largest travel from rest, either way: half the full range.", (0.1, 10))
_VELOCITY = _limit("Velocity", "m/s", "V_max", "Highest speed of the power take-off, either way.", (0.1, 10))
_SUBMERGENCE = _limit("Submergence", "m", "S_max", "Largest wave elevation minus hull position, either way.", (0.1, 10))
_LOSS = Number(
    "Loss",
    "W/N²",
    "Power lost is this times the force squared, as in a generator's windings.",
    "L",
    valid=(0, 1e6),
    usual=(1e-8, 1e-5),
    off="no loss",
)


class Pto(Table):
    force_max: Annotated[float | None, _FORCE] = None
    stroke_max: Annotated[float | None, _STROKE] = None
    velocity_max: Annotated[float | None, _VELOCITY] = None
    submergence_max: Annotated[float | None, _SUBMERGENCE] = None
    loss: Annotated[float | None, _LOSS] = None


_HARMONICS = Number(
    "Harmonics",
    "",
    "Number of frequencies in every signal.",
    "n",
    valid=(1, MOST_HARMONICS),
    usual=(1, 200),
    whole=True,
)
_REFINEMENT = Number(
    "Mesh refinement", "", "Multiplies the number of panels in each direction.", valid=(0.5, 3), usual=(0.5, 2)
)


class Numerics(Table):
    harmonics: Annotated[int | None, _HARMONICS] = None
    repeat_period: Annotated[float | None, REPEAT_PERIOD] = None
    mesh_refinement: Annotated[float, _REFINEMENT] = 1.0
