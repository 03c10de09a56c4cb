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


class Basis(Protocol):
    """What a verdict stands on: the case's own record, or hours of sea at a confidence."""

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


def least_limit(basis: Basis, name: str) -> float | None:
    """The smallest value of one limit that works. It never exceeds the case's own, if that works."""
    least = basis.estimate_limit(name)
    if least:
        key = LIMITS[name].key
        least = least_that_works(
            lambda value: _verdict(basis, key, basis.case.stated_limit(name, value)), least, _SPARE, basis.precision
        )
    if (own := basis.problem.limits.get(name)) and basis.utilisation <= 1:
        return own if least is None else min(own, least)
    return least


def remedies(basis: Basis) -> Iterator[Remedy]:
    """Each limit that can mend the case on its own, then the largest waves that the limits can hold."""
    if basis.utilisation <= 1:
        return
    if basis.precision > BRACKET:
        yield from _without_limits_on_power(basis)
    for name in basis.case.limits:
        yield from _higher_limit(basis, name)
    yield from _lower_waves(basis)


def largest_height(basis: Basis) -> float | None:
    """The significant wave height (m) up to which the limits can be held. None if they never conflict."""
    sea = basis.case.sea
    if basis.utilisation < _FAR_FROM_CONFLICT:
        return None
    if not (basis.case.has_laws or basis.problem.converter.has_limits):
        return sea.significant_height / (basis.room * basis.utilisation)
    key, height = f"sea.{sea.height_key}", np.array(getattr(sea, sea.height_key))
    lower = least_that_works(
        lambda by: _verdict(basis, key, (height / by).tolist()), basis.utilisation, _SPARE, basis.precision
    )
    return lower and sea.significant_height / lower


def _without_limits_on_power(basis: Basis) -> Iterator[Remedy]:
    for key, words in {"pto.reverse_power_max": "reverse power", "pto.power_max": "power"}.items():
        if basis.case.values().get(key) is not None and _verdict(basis, key, None) <= 1:
            yield Remedy(key, None, f"lift the limit on {words}")


def _higher_limit(basis: Basis, name: str) -> Iterator[Remedy]:
    least = basis.estimate_limit(name)
    if least is None:
        return
    start = max(least, basis.problem.limits[name])
    value = _checked(basis, LIMITS[name].key, partial(limit_to_type, basis.case, name), start)
    if value:
        yield limit_remedy(basis.case, name, value)


def _lower_waves(basis: Basis) -> Iterator[Remedy]:
    case = basis.case
    needed = basis.room * basis.utilisation
    value = _checked(basis, f"sea.{case.sea.height_key}", partial(height_to_type, case), needed * (1 + 1e-4))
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


def _checked(basis: Basis, key: str, value_for: Callable[[float], Any], amount: float) -> Any:
    """Give the key's value for about this `amount` of change, tried as it will be typed. None if none works."""
    verdict = cache(partial(_verdict, basis, key))
    enough = least_that_works(lambda trial: verdict(value_for(trial)), amount, 2 * _SPARE, basis.precision)
    return enough and value_for(enough)


def _verdict(basis: Basis, key: str, value: Any) -> float:
    """The case is posed anew, since the damping that stands in for an array's drag changes with it."""
    try:
        return basis.utilisation_of(basis.case.replace({key: value}))
    except CaseError:  # Outside the key's range.
        return 1e9
