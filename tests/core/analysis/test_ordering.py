"""The controllers keep their order for every kind of device, sea, law and limit, with the harmonics left automatic."""

import numpy as np
import pytest
from support.cases import linear_controls, solved
from support.kinds import MACHINES, TO_WIRE, TYPED_SEAS, small_case

from wecscope.core import Feasibility

KINDS = [*MACHINES, *TO_WIRE]
QUICK = ("sphere", "lumped", "two lines")
CASES = [
    pytest.param(kind, seed, marks=() if kind in QUICK and not seed else pytest.mark.slow)
    for kind in KINDS
    for seed in range(2)
]
TOLERANCE = 0.01


def random_kind(kind, seed):
    """The machine in some sea, with limits that its free optimum passes and that are often too small."""
    random = np.random.default_rng([seed, KINDS.index(kind)])
    sea = list(TYPED_SEAS)[random.integers(len(TYPED_SEAS))]
    case = small_case(kind, sea).replace({"numerics.harmonics": None, "pto.damping": None})
    if case.sea.is_random:
        case = case.replace({"numerics.repeat_period": 6 * case.sea.peak_period})
    peaks = solved(case).unconstrained.peaks
    force = min(peaks["force"], case.limits["force"]) * 10 ** random.uniform(-1, 0)
    stroke = min(peaks["stroke"], case.limits["stroke"]) * 10 ** random.uniform(-0.3, 0.5)
    return case.with_limits({"force": force, "stroke": stroke})


def is_at_least(higher, lower, solution):
    worth = abs(solution.mean_power) + 0.01 * abs(solution.unconstrained_power)
    return lower is None or higher >= lower - TOLERANCE * worth


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_more_freedom_never_loses_power_and_every_remedy_holds(kind, seed):
    case = random_kind(kind, seed)
    solution = solved(case)
    if not solution.global_control:
        remedies = Feasibility(solution).remedies
        assert remedies
        mended = [solved(case.replace({remedy.key: remedy.value})) for remedy in remedies]
        assert all(each.global_control.holds_all for each in mended)
        solution = mended[-1]
    solution = solved(solution.case.replace({"array.control": None}))
    damper, pi = linear_controls(solution.problem)
    assert all(control.holds_all for control in (solution.optimum, solution.passive, pi, damper) if control)

    assert is_at_least(solution.unconstrained_power, solution.mean_power, solution)
    assert is_at_least(solution.power_bound or np.inf, solution.mean_power, solution)
    assert is_at_least(solution.mean_power, solution.passive_power, solution)
    assert is_at_least(solution.mean_power, pi and pi.mean_power, solution)
    if damper and not solution.problem.is_electrical:  # A damper draws power to drive an inductance.
        assert is_at_least(solution.passive_power, damper.mean_power, solution)
    for name in ("force", "stroke"):
        wider = solved(solution.case.with_limits({name: 1.3 * solution.case.limits[name]}))
        assert is_at_least(wider.mean_power, solution.mean_power, solution)
