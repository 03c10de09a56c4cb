"""The smallest limits that work, and the ways out of an infeasible case, each rounded to the side on which it works."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Protocol

import numpy as np

from wecscope.core.base.errors import CaseError
from wecscope.core.base.units import format_quantity, format_share, round_to_digits
from wecscope.core.case import Case
from wecscope.core.case.several import first_of
from wecscope.core.control.problem import Problem
from wecscope.core.control.smallest_limit import BRACKET, least_that_works
from wecscope.core.model.signals import LIMITS

_FAR_FROM_CONFLICT = 0.01
_SPARE = 0.004
"""A search stops at a value that leaves less than this share of the limits unused."""


class Judge(Protocol):
    """What a verdict is found from: the case's own record, or hours of sea at a confidence."""

    @property
    def case(self) -> Case: ...
    @property
    def problem(self) -> Problem: ...
    @property
    def utilisation(self) -> float: ...
    @property
    def room(self) -> float: ...
    @property
    def precision(self) -> float: ...
    def utilisation_of(self, case: Case) -> float: ...
    def estimate_limit(self, name: str) -> float | None: ...


@dataclass(frozen=True)
class Remedy:
    key: str
    """The dotted key to change, as in `case.replace({remedy.key: remedy.value})`."""
    value: Any
    advice: str


def least_limit(judge: Judge, name: str) -> float | None:
    """The smallest value of one limit that works. It never exceeds the case's own, if that works."""
    least = judge.estimate_limit(name)
    if least:
        key = LIMITS[name].key
        least = least_that_works(
            lambda value: _verdict(judge, key, judge.case.stated_limit(name, value)), least, _SPARE, judge.precision
        )
    if (own := judge.problem.limits.get(name)) and judge.utilisation <= 1:
        return own if least is None else min(own, least)
    return least


def remedies(judge: Judge) -> Iterator[Remedy]:
    """Each limit that can mend the case on its own, then the largest waves that the limits can hold."""
    if judge.utilisation <= 1:
        return
    if judge.precision > BRACKET:
        yield from _without_limits_on_power(judge)
    for name in judge.case.limits:
        yield from _higher_limit(judge, name)
    yield from _lower_waves(judge)


def largest_height(judge: Judge) -> float | None:
    """The significant wave height (m) up to which the limits can be held. None if they never conflict."""
    sea = judge.case.sea
    if judge.utilisation < _FAR_FROM_CONFLICT:
        return None
    if not (judge.case.has_laws or judge.problem.converter.has_limits):
        return sea.significant_height / (judge.room * judge.utilisation)
    key, height = f"sea.{sea.height_key}", np.array(getattr(sea, sea.height_key))
    lower = least_that_works(
        lambda by: _verdict(judge, key, (height / by).tolist()), judge.utilisation, _SPARE, judge.precision
    )
    return lower and sea.significant_height / lower


def _without_limits_on_power(judge: Judge) -> Iterator[Remedy]:
    for key, words in {"pto.reverse_power_max": "reverse power", "pto.power_max": "power"}.items():
        if judge.case.values().get(key) is not None and _verdict(judge, key, None) <= 1:
            yield Remedy(key, None, f"lift the limit on {words}")


def _higher_limit(judge: Judge, name: str) -> Iterator[Remedy]:
    least = judge.estimate_limit(name)
    if least is None:
        return
    start = max(least, judge.problem.limits[name])
    value = _checked(judge, LIMITS[name].key, partial(limit_to_type, judge.case, name), start)
    if value:
        yield limit_remedy(judge.case, name, value)


def _lower_waves(judge: Judge) -> Iterator[Remedy]:
    case = judge.case
    needed = judge.room * judge.utilisation
    value = _checked(judge, f"sea.{case.sea.height_key}", partial(height_to_type, case), needed * (1 + 1e-4))
    if value:
        yield height_remedy(case, value)


def limit_to_type(case: Case, name: str, limit: float) -> Any:
    """Give the value of a limit's key, rounded up."""
    return case.stated_limit(name, round_to_digits(limit, math.ceil))


def height_to_type(case: Case, lower: float) -> Any:
    """Give the value of the sea's height key for waves that are so many times lower, rounded down."""
    height = getattr(case.sea, case.sea.height_key)
    if not isinstance(height, tuple):
        return round_to_digits(height / lower, math.floor)
    return tuple(float(f"{amplitude * round_to_digits(1 / lower, math.floor):.10g}") for amplitude in height)


def limit_remedy(case: Case, name: str, value: Any) -> Remedy:
    first = first_of(value) or 0
    change = f"limit to {format_quantity(first, case.terms.of(name))}"
    if isinstance(value, tuple):
        change = f"limits by {format_share(abs(first) / case.limits[name] - 1)}"
    return Remedy(LIMITS[name].key, value, f"{'raise' if first > 0 else 'ease'} the {case.terms.word(name)} {change}")


def height_remedy(case: Case, value: Any) -> Remedy:
    sea = case.sea
    key = f"sea.{sea.height_key}"
    if isinstance(value, tuple):
        return Remedy(key, value, f"scale the waves to {100 * max(value) / max(getattr(sea, sea.height_key)):.3g}%")
    parameter = sea.parameters()[sea.height_key]
    return Remedy(key, value, f"lower the {parameter.label.lower()} to {format_quantity(value, parameter.unit)}")


def _checked(judge: Judge, key: str, value_for: Callable[[float], Any], amount: float) -> Any:
    """Give the key's value for about this `amount` of change, tried as it will be typed. None if none works."""
    verdict = cache(partial(_verdict, judge, key))
    enough = least_that_works(lambda trial: verdict(value_for(trial)), amount, 2 * _SPARE, judge.precision)
    return enough and value_for(enough)


def _verdict(judge: Judge, key: str, value: Any) -> float:
    """The case is posed anew, since the damping that stands in for an array's drag changes with it."""
    try:
        return judge.utilisation_of(judge.case.replace({key: value}))
    except CaseError:  # Outside the key's range.
        return 1e9
