"""The least limits and the highest waves that hold as built.

Each is searched for on the tuning records. It is then checked, just as it will be typed, on the case's own records, and
raised until it holds there too. These functions run wherever the executor puts them.
"""

import math
from collections.abc import Callable
from typing import Any

from wecscope.core.analysis.as_built.commissioning import Commissioning
from wecscope.core.analysis.as_built.groups import Groups
from wecscope.core.analysis.as_built.machine import Machine
from wecscope.core.analysis.feasibility.remedies import height_to_type, limit_to_type
from wecscope.core.base.errors import CaseError, ComputationError
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.signals import LIMITS

WAVES = "waves"
"""It stands among the limits' names for the sea's height."""
ANY = 0.0
"""The value of a rating that was still found to hold at the far end of the search."""
_FIRST_STEP, _STEPS = 1.3, 6
"""Each step away from the start is half as long again as the last, on a scale of factors. They reach 200-fold."""
_PRECISION = 1.035
_ALLOWANCE = 1.03
"""So few records place the edge only to about this factor."""
_RAISES, _RAISE = 6, 1.04


def find_rating(case: Case, hydrodynamics: Hydrodynamics, holds: bool, wanted: tuple[str, float]) -> Any:
    """Give the value of a key at the edge of holding. None if no value was found to hold.

    `wanted` is a limit's name with a value to start from, or `WAVES` with one. `holds` is the case's own verdict.
    """
    name, start = wanted
    controller = case.pto.machine_controller
    key = f"sea.{case.sea.height_key}" if name == WAVES else LIMITS[name].key
    shared = None if name == WAVES else Groups(Machine.of(case, hydrodynamics), None, for_tuning=True)

    def typed(amount: float) -> Any:
        return height_to_type(case, amount) if name == WAVES else limit_to_type(case, name, amount)

    def passes(amount: float, is_the_check: bool) -> bool:
        try:
            machine = Machine.of(case.replace({key: typed(amount)}), hydrodynamics)
            if is_the_check:
                return Commissioning(machine).commission(controller).finding.holds
            return Commissioning(machine, None, shared and shared.under(machine)).can_hold(controller)
        except (CaseError, ComputationError):  # Outside the key's range, or no gains are stable.
            return False

    has_the_start = name == WAVES or name in case.limits
    holds_at_start = holds if has_the_start else passes(start, False)
    amount = _edge(lambda amount: passes(amount, False), start, holds_at_start)
    if not amount:
        return amount
    enough = start if holds and has_the_start else math.inf
    amount *= _ALLOWANCE
    for _ in range(_RAISES):
        if amount >= enough or passes(amount, True):
            return typed(min(amount, enough))
        amount *= _RAISE
    return typed(enough) if math.isfinite(enough) else None


def _edge(works: Callable[[float], bool], start: float, works_at_start: bool) -> float | None:
    """Give about the least amount that works. That is `ANY` if all that were tried do, and None if none does."""
    near = start
    for step in range(_STEPS):
        factor = _FIRST_STEP ** (1.5**step)
        far = near / factor if works_at_start else near * factor
        if works(far) != works_at_start:
            break
        near = far
    else:
        return ANY if works_at_start else None
    failing, working = sorted([near, far])
    while working > _PRECISION * failing:
        middle = math.sqrt(failing * working)
        if works(middle):
            working = middle
        else:
            failing = middle
    return working
