"""How a search comes to hold the limits on power: by stages, from a problem that is nearly convex.

A passive machine switches its force at the instant when the velocity turns. So its last stages need finer knots than
any other search, and a drive's cut-off is not held to any harmonics that the case gives.
"""

import numpy as np

from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.search import EXCESS, Search

_ROUNDS_A_STAGE = 10
_STAGES = 30
_STIFFENING = 150.0
"""The converter's penalty after those stages, over its first."""
_MOST_MORE_STAGES = 20
_SMALL_EXCESS = 0.05
"""Of the signals' amplitudes. Samples that are pulled farther than this still jump between the allowed quadrants."""
_KNOTS_A_WAVE = 120
"""At the usual accuracy. A drive that replays the force and cuts off all reverse power then loses under 1%."""
_ROUNDS_A_GRID = 50
_MOST_PRESSINGS = 50
_CLOSE_ENOUGH = 1e-4
"""Of the peak power, for a force of given harmonics, whose power is very sensitive to the last reverse flow."""


def close_in(search: Search, accuracy: float) -> Search:
    """Run a search with a converter until its limits on power nearly hold. Give it on its last grid."""
    stages = max(round(_STAGES * ACCURACY / accuracy), 10)
    for stage in range(stages + _MOST_MORE_STAGES):
        search.advance(_ROUNDS_A_STAGE)
        if stage >= stages and search.converter_excess() < _SMALL_EXCESS:
            break
        search.scale_converter_penalties(_STIFFENING ** (1 / stages))
        if search.seeks_power:
            search.scale_limit_penalties(np.clip(2 * search.excess() / EXCESS, 0.7, 2))
    search.splitting.relaxation = 1.0
    if not search.problem.converter.limits_reverse_power:
        return search
    if not search.problem.knots:
        return _with_given_harmonics(search)
    search.advance(_ROUNDS_A_GRID)
    while search.samples / search.problem.wave_count < _KNOTS_A_WAVE * ACCURACY / accuracy and search.can_refine:
        search = search.refined()
        search.scale_converter_penalties(1.5)
        search.advance(_ROUNDS_A_GRID)
    return search


def _with_given_harmonics(search: Search) -> Search:
    """Press the reverse power out of a force of given harmonics. Where some remains, let the drive cut it off."""
    for _ in range(_MOST_PRESSINGS):
        control = search.control()
        if control.problem.converter.excess(control.problem.terminal_power(control.pto_velocity)) <= _CLOSE_ENOUGH:
            break
        search.scale_converter_penalties(1.3)
        search.scale_limit_penalties(np.full(search.limited, 1.2))
        search.advance(_ROUNDS_A_STAGE)
    if control.problem.holds_power(control.pto_velocity):
        return search
    # The penalties are now so high that the search only moves to the nearest control that holds the limits.
    search = search.on_knots(2 * search.samples)
    search.advance(_ROUNDS_A_GRID)
    return search
