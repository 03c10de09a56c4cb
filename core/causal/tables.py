"""The arrays that the compiled controller reads and writes. All devices of an array share those that it reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wecscope.core.base.numeric import Real


class Filter(NamedTuple):
    """These are an `Estimator`'s."""

    transition: Real
    push: Real
    sensing: Real
    gain: Real
    surprise: Real
    braking: Real
    """By take-off and state: the effort that slows the take-off, for when a plan fails."""


class Shape(NamedTuple):
    """What the controller knows of the real pressure on its hulls."""

    rises: Real
    pressures: Real
    """These two are those of a `Pressure`."""
    waves: Real
    """The elevation and the pressure's signals, by block, signal and state."""
    lifting: Real
    """By state and hull."""


class Program(NamedTuple):
    """Its first rows are the planned orders, by block and take-off. Under limits on power, their velocities follow."""

    free: Real
    """Where each row would lie with no bounds, by known value and row."""
    coupling: Real
    """How far a unit multiplier on one row moves each other row."""
    softness: Real
    """How far a unit multiplier lets each row pass its own bound."""
    lower: Real
    upper: Real
    most_pivots: int
    first_heave: int
    """The row from which the heaves follow, by block and hull."""
    usual_effort: Real
    """By take-off: the unit of the orders."""
    following: NDArray[np.int64]
    """For each block, that of the last plan which held the same instant. Empty without limits on power."""
    power: Real
    reverse_power: Real
    """These two are by take-off, in the rows' units."""


class Mind(NamedTuple):
    """All that the controllers carry from one decision to the next, by device."""

    known: Real
    """The estimate, the real pressure by block and hull, the orders with the newest first, and the last efforts."""
    expected: Real
    """The state that was foreseen for now. It is only room to work in."""
    waves: Real
    """So is this, for one block of a `Shape`."""
    rows: Real
    """Where the last plan put each row."""
    lower: Real
    upper: Real
    free: Real
    """These three are by row, at this decision."""
    active: NDArray[np.int64]
    """The rows that are at a bound. The last entry is their number."""
    sides: Real
    """By row: 1 at its upper bound, -1 at its lower, and otherwise 0."""
    multipliers: Real
    wanted: Real
    """These two are by active row."""
    factor: Real
    """The Cholesky factor of the active rows' coupling."""
    bias: Real
    """By sensor: the recent mean of the readings' surprises, in standard deviations of that mean."""
    highest_bias: Real
    failures: NDArray[np.int64]


class Sensors(NamedTuple):
    """What joins the controllers to the plant."""

    every: int
    """The plant's steps between two decisions."""
    weights: Real
    """By sensor and mode."""
    readings: Real
    """By sensor."""
    stops: NDArray[np.int64]
    """The take-off of each end stop."""
    efforts: Real
    """The mean that each drive and its end stop gave since the last decision, by device and take-off."""
