"""The last part of a search: from samples that nearly keep the limits to a control that keeps them at every instant."""

from collections.abc import Collection

import numpy as np

from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.response import Response
from wecscope.core.control.rows import towards
from wecscope.core.control.search import Search

_ROUNDS_A_CHECK = 10
_MOST_CHECKS, _HURRIED_CHECKS = 40, 4
_PRESSING = 2.5
"""The factor on the penalties at each of the first checks. Higher ones reach the limits sooner, the optimum later."""
_NEARLY = 0.005
"""Of the room that the control inside the limits has."""
_FIRST_MARGIN, _WIDEST_MARGIN = 3e-4, 0.02


def hold_limits(search: Search, inside: Response | None, names: Collection[str], enough: float) -> Response | None:
    """Go on until a control keeps these limits, and any on power. None if none does.

    A control that is `inside` the limits, on the search's grid, lets a last small step do that. The search ends with
    the first control that needs no such step or still has `enough` power (W) after it.
    """
    is_held = np.array([name in names for name in search.problem.row_names], dtype=bool)
    room = 1 - inside.row_usages if inside else np.full(search.limited, 2 * _WIDEST_MARGIN)
    aim = search.bounds.reach
    margin = _FIRST_MARGIN
    hidden = np.zeros(search.limited)
    best = None
    for check in range(_MOST_CHECKS):
        usages = search.sampled_usages()
        # The true peaks take longer to find, so they wait until the samples are nearly within the limits.
        if check >= _HURRIED_CHECKS or (usages - 1 < _NEARLY * room)[is_held].all():
            control = search.control()
            held = towards(control, inside, names) if inside else control
            if held.keeps(names) and _holds_power(search, held):
                best = max(filter(None, [best, held]), key=lambda response: response.mean_power)
                if held is control or best.mean_power >= enough:
                    break
            # Between its samples a signal may be higher than the search sees, so it aims that much lower.
            hidden = np.clip(np.nan_to_num(control.row_usages - usages), 0, 0.2)
            if search.converter:
                _lower_power_peaks(search, control)
        if search.converter:
            search.scale_converter_penalties(_PRESSING if check < _HURRIED_CHECKS else 1.3)
        is_passed = is_held & (usages + hidden > 1)
        lowering = np.where(is_passed, hidden + np.clip(room / 3, 0, margin), 0)[:, None]
        if is_passed.any():
            search.bounds.set_reach(np.minimum(search.bounds.reach, aim * (1 - lowering)))
        search.scale_limit_penalties(np.where(is_passed, _PRESSING if check < _HURRIED_CHECKS else 1.3, 1))
        margin = min(margin * 1.15, _WIDEST_MARGIN)
        search.advance(_ROUNDS_A_CHECK)
    return best


def _holds_power(search: Search, control: Response) -> bool:
    """Say whether the limits on power hold, and what is left of their violation is worth next to nothing."""
    if not search.converter:
        return True
    # With given harmonics the multipliers grow without bound as the reverse power vanishes, and so say nothing.
    worth = 0.0 if search.problem.is_bandlimited else search.violation_worth()[search.limited :].sum()
    scale = abs(control.mean_power) if search.seeks_power else search.sensitivities().sum()
    return control.problem.holds_power(control.pto_velocity) and worth <= 0.1 * ACCURACY * scale


def _lower_power_peaks(search: Search, control: Response) -> None:
    assert search.converter
    problem = control.problem
    power = problem.terminal_power(control.pto_velocity)
    search.converter.reach *= np.clip(problem.converter.highest / power.max(axis=1).clip(1e-300), 0.995, 1)
