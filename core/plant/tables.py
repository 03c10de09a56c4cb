"""The arrays that the compiled loop reads and writes. They describe one device, and all in an array are alike.

An *element* resists the motion along one direction: a hull's pressure, a force law, an end stop, a slack line or a
take-off. They are numbered in that order. A *level* is 0 for a whole step, and 1 for one of its short parts.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wecscope.core.base.numeric import Real

FREE, LATCHED, LOCKED = 0, 1, 2
"""A take-off follows its demand, is held still as far as its drive can, or is held still by a brake."""


class Steps(NamedTuple):
    lengths: Real
    """s, by level."""
    parts: int
    """The short steps that make a whole one."""
    transition: Real
    """By level, state and state."""
    forcing: Real
    """By level, state and mode."""
    directions: Real
    """By element and mode."""
    pushes: Real
    """What a unit force of an element takes from the positions and the velocities, by level, element and state."""
    gives: Real
    """The same along the element's own direction, by level, element, and position or velocity."""
    stiff_beyond: Real
    """By element, the travel beyond which it needs short steps."""


class Elements(NamedTuple):
    rises: Real
    pressures: Real
    """These two are those of a `Pressure`."""
    is_spring: NDArray[np.bool_]
    """By law."""
    unresisted: Real
    """What a law's variable would be without its force, by level, law and knot."""
    law_forces: Real
    """By law and knot."""
    has_flow: bool
    """Whether the water's velocity is given for each law."""
    stops: Real
    """By stop: its gap, its stiffness and its damping."""
    lines: Real
    """By line: its pretension and its stiffness."""
    winches: NDArray[np.int64]
    """By line, the take-off that pulls on it, or -1."""


class Drives(NamedTuple):
    """By take-off. Electrical values are referred to its motion, so a voltage is a velocity and a current an effort."""

    effort: Real
    lowest_force: Real
    highest_force: Real
    power: Real
    reverse_power: Real
    voltage: Real
    loss: Real
    resistance: Real
    inductance: Real
    inertia: Real
    friction: Real
    stiffness: Real
    lag: Real
    """The drive is asked for these shares of the present and the earlier demands."""
    persistence: float
    """And for this share of what it was last asked for."""


class Demand(NamedTuple):
    """What a controller asks for: the `effort`, plus `damping` times the velocity, plus `spring` times the stroke."""

    effort: Real
    damping: Real
    spring: Real
    """These three are by device and take-off."""
    hold: NDArray[np.int64]
    """By device: FREE, LATCHED or LOCKED."""


class Memory(NamedTuple):
    """All that the plant carries from one step to the next, by device."""

    states: Real
    forces: Real
    """By element."""
    efforts: Real
    asked: Real
    """These two are by take-off."""
    demands: Real
    """By take-off and step, in a ring."""
    radiated: NDArray[np.float32]
    """The force that is on its way from the other devices, by step. It has room for two kernels."""


class Scratch(NamedTuple):
    """For the step that is being solved."""

    coasting: Real
    """The state after it, with no force at all."""
    ahead: Real
    """The positions and velocities after it."""
    loads: Real
    """By mode."""
    waves: Real
    """By signal."""
    demands: Real
    lagging: Real
    """By take-off, what it is asked for on account of earlier steps."""


class Record(NamedTuple):
    """By device, row and step. Values are those of the middle of a step, or its means."""

    elevation: Real
    excitation: Real
    positions: Real
    velocities: Real
    """These three are by mode."""
    work: Real
    """J, taken by each element."""
    turn: Real
    """The stroke at which the take-off turned within a step that was divided. Otherwise it is zero."""
    effort: Real
    force: Real
    power: Real
    voltage: Real
    """These five are by take-off."""
    stop_force: Real
    """The largest within the step, by stop."""
    stop_load: Real
    """The mean, with its sign, by stop."""
