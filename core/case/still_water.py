"""A case's decay test, and the waves that stand in where still water gives nothing to solve."""

import math

from wecscope.core.base.units import round_to_digits
from wecscope.core.case.details import details_of
from wecscope.core.case.model import Case
from wecscope.core.case.parameter import REFERENCE_SIZE
from wecscope.core.case.seas import Still

_USUAL_PERIOD = 8.0
"""s, for a device of the reference size."""
_USUAL_ANGLE = 0.1
"""rad"""
_CLEAR_OF_A_STOP = 0.8
"""The share of the way to an end stop from which a test starts at most."""


def is_still(case: Case) -> bool:
    return isinstance(case.sea, Still)


def decay_case(case: Case) -> Case:
    """Give the case in still water, under its own gains if it has any. One that is there already stays as it is."""
    if is_still(case):
        return case
    return case.replace(
        {"sea.kind": "still", "sea.spreading": None, "simulation.controller": None, "simulation.duration": None}
    )


def in_small_waves(case: Case, period: float | None = None) -> Case:
    """Give the case in a low regular wave of this period (s), or else of one that suits its size."""
    size = case.device.size
    usual = round_to_digits(_USUAL_PERIOD * math.sqrt(size / REFERENCE_SIZE))
    sea = {"sea.kind": "regular", "sea.amplitude": round_to_digits(size / 10), "sea.period": period or usual}
    return case.replace(sea | {"numerics.harmonics": None, "numerics.repeat_period": None})


def usual_release(case: Case, rotates: bool) -> float:
    """Give the position (m or rad) from which a decay test starts, unless the case has its own."""
    lengths = [case.device.size, *(hull.float_depth for hull in case.device.hulls[:1])]
    usual = _USUAL_ANGLE if rotates else round_to_digits(min(lengths) / 5, digits=1)
    return min([usual, *(_CLEAR_OF_A_STOP * stop.gap for stop in details_of(case).end_stops.values())])


def solvable(case: Case) -> Case:
    """Give the case, or for still water the same device in small waves."""
    return in_small_waves(case) if is_still(case) else case
