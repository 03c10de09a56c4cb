"""Independent control (thesis, sections 5.2.3 and 5.6.3): each device optimises as if it were alone.

All start with their take-offs off. In each round every controller plans its force for the waves that it feels, and the
array answers. A controller whose device then passes a limit on its motion plans for a tighter one.

Applied whole, as in the thesis, the plans of close devices often swing ever wider about the state in which each is the
best answer to the others. Gradual changes lead there, and so do the far fewer Newton steps taken here.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wecscope.core.control.coupled import CoupledProblem, unapply
from wecscope.core.control.optimum import Optimum, optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import utilisation
from wecscope.core.farm.response import ArrayResponse
from wecscope.core.numeric import Complex, Real

_MOST_ROUNDS = 60
_SETTLED, _NEARLY_SETTLED = 3e-3, 0.2
_AIM = 0.995
"""A tightened limit aims at this share of the real one."""
_MEMORY = 10


@dataclass(frozen=True, eq=False)
class Independent:
    outcome: Literal["converged", "not converged", "limits broken", "infeasible"]
    rounds: int
    response: ArrayResponse | None = None
    """None unless it converged within the limits."""
    tightening: float | None = None
    """The smallest share of a limit that a controller plans for: the thesis's alpha."""


@dataclass(frozen=True, eq=False)
class _Plan:
    force: Complex
    usage: dict[str, float]
    """Of the real limits, as the controller expects it."""
    slope: Complex
    """About how each harmonic of the force follows that of the excitation."""
    possible: bool


def independent_control(problem: CoupledProblem, first_iteration: bool = False) -> Independent:
    """In the `first_iteration` the controllers know only how the others move with their take-offs off."""
    force, devices = np.zeros_like(problem.blocked_force), range(problem.count)
    seen, alone = problem.motion_under(force), np.eye(problem.count)
    heard = problem.impedance * (1 - alone) @ np.linalg.inv(problem.impedance)
    shares: list[dict[str, float]] = [dict.fromkeys(problem.limits, 1.0) for _ in devices]
    steps, stuck = _Extrapolation(), 0
    for rounds in range(1, _MOST_ROUNDS + 1):
        plans = [_plan(problem.as_seen_by(device, seen), shares[device]) for device in devices]
        planned = np.array([plan.force for plan in plans])
        velocity = problem.motion_under(planned)
        change = 0.0 if first_iteration else np.linalg.norm(velocity - seen) / np.linalg.norm(velocity)
        if change < _SETTLED and problem.worst_usage(velocity) <= 1:
            tightest = min((share for each in shares for share in each.values()), default=1.0)
            return Independent("converged", rounds, ArrayResponse(problem, velocity), tightest)
        if change < _NEARLY_SETTLED:
            if (stuck := 0 if all(plan.possible for plan in plans) else stuck + 1) > 2:
                return Independent("limits broken", rounds)
            _tighten(problem, velocity, plans, shares)
        if not first_iteration:
            slopes = np.array([plan.slope for plan in plans]).T[:, :, None]
            newton = force + unapply(alone - slopes * heard, planned - force)
            seen = steps.towards(problem.motion_under(newton), seen)
            force = problem.channels["force"](seen)
    return Independent("limits broken" if first_iteration else "not converged", _MOST_ROUNDS)


def _plan(own: Problem, shares: dict[str, float]) -> _Plan:
    tightened = own.with_limits({name: limit * shares[name] for name, limit in own.limits.items()})
    found = optimum(tightened)
    best = found or Optimum(utilisation(tightened).velocity, {})
    # For the slope, each limit acts as a penalty on its signal's square: a weak one, since it holds only at crests.
    pull, bend = 0.5 + own.loss * own.port.impedance.conj(), own.curvature + np.finfo(float).tiny
    for name, price in best.power_per_limit.items():
        channel = own.channels[name]
        weight = 0.3 * price * tightened.limits[name] / (float(np.linalg.norm(channel(best.velocity))) ** 2 or 1)
        pull, bend = pull - (name == "force") * weight * channel.gain.conj(), bend + weight * np.abs(channel.gain) ** 2
    slope = 1 - own.port.impedance * pull / bend if found else 0 * pull
    return _Plan(
        own.channels["force"](best.velocity),
        own.usage(best.velocity),
        slope,
        bool(found) and min(shares.values(), default=1) > 0.05,
    )


def _tighten(problem: CoupledProblem, velocity: Complex, plans: list[_Plan], shares: list[dict[str, float]]) -> None:
    for name in problem.limits.keys() - {"force"}:
        usages = problem.channels[name].peaks(velocity) / problem.limits[name]
        for usage, plan, own in zip(usages, plans, shares, strict=True):
            if usage > 1 or (usage < 2 * _AIM - 1 and own[name] < 1):
                own[name] = min(1.0, float(_AIM * plan.usage[name] / usage))


class _Extrapolation:
    """Anderson's method: of the last few aims, the mixture whose steps cancel best."""

    def __init__(self) -> None:
        self._history: list[tuple[Complex, Real]] = []

    def towards(self, aim: Complex, start: Complex) -> Complex:
        step, earlier = (aim - start).ravel().view(float), self._history[-_MEMORY:]
        self._history = [*earlier, (aim, step)]
        if not earlier:
            return aim
        weights = np.linalg.lstsq(np.transpose([step - other for _, other in earlier]), step, rcond=1e-6)[0]
        return aim + np.tensordot(weights, [other - aim for other, _ in earlier], 1)
