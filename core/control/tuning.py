"""The best damper and the best PI controller: the gains with the most power whose motion rarely passes its limits.

Statistical linearisation gives a first guess. A simplex search then tries gains in the plant.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.numeric import Real
from wecscope.core.control.feedback import Gains, GainsGrid, best_damper, best_pi
from wecscope.core.control.grids import shortened
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.simulated import SimulatedResponse
from wecscope.core.model.signals import CLIPPED_IN_THE_PLANT, LIMITS, OVERRUN_SLACK
from wecscope.core.plant.plant import UnstableError

_DEMANDS = np.geomspace(0.05, 4, 40)
"""RMS demands over the force limit. At the last the force is nearly a square wave."""
_BANDS = 64
"""Harmonics. They are enough for the RMS values of a first guess."""
FEWEST_FOR_A_RATE = 15
"""In fewer waves the motion is steady, and must not pass its limits at all."""
_PENALTY = 5.0
"""The share of the power that the search gives up to save a share of motion beyond its limit."""
_MORE_WHEN_STEADY = 2
"""A trial in a few waves is quick, so this many times more are made."""
_HIGHER_WAVES = 1.5
"""A negative spring must leave the hull stable in a motion this much larger than any in the tuning waves."""
_UNSTABLE = 1e9
"""The usage that stands for a motion without bound."""
_NEAR_THE_LIMIT, _AIM = 0.8, 0.997
_WIDEST = math.log(30)
"""How far the damping may stray from its first guess."""
_LIGHTER = (0.2, 0.04, 0.008)
"""Shares of the first guess that are tried if it draws power. With a late drive, a firm damper feeds the motion."""


InGroups = Callable[[Gains, float], float]
"""It gives the usage of some gains, from the highest wave groups and a first estimate."""


@dataclass(frozen=True, eq=False)
class Trial:
    gains: Gains
    power: float
    usage: float
    """Of the limits on the motion, at the level that is passed as often as is allowed."""
    is_simulated: bool = True


class Tuner:
    """The motion may pass its limits `overruns_per_hour` times, on average."""

    def __init__(
        self, referee: Referee, overruns_per_hour: float, effort: int = 30, in_groups: InGroups | None = None
    ) -> None:
        """`effort` is about the number of simulations for a PI controller.

        Overruns that are too rare for the referee's waves are judged by `in_groups`.
        """
        self._in_groups = in_groups
        problem = referee.problem
        self._referee = referee
        self._effort = effort
        self.is_steady = problem.waves.count < FEWEST_FOR_A_RATE
        self._overruns = 0.0 if self.is_steady else overruns_per_hour * problem.waves.repeat_period / 3600
        bands = shortened(problem, _BANDS)
        self._linear = bands.equivalent(bands.matched_velocity)
        self._grid = GainsGrid(self._linear)
        self._trials: dict[Gains, Trial] = {}
        self._allowed = 1.0

    def firmest(self, with_spring: bool) -> Trial:
        """Give the gains that use the least of the limits, among those that were tried so far."""
        return min(self._among(with_spring), key=lambda trial: trial.usage)

    def best_damper(self, allowed: float = 1.0) -> Trial:
        """Give the most powerful within this usage. If there is none, give one that comes near."""
        self._allowed = allowed
        guess = self._guess(np.zeros(1))
        starts = [guess, *self._within_limits_unaided(with_spring=False)]
        for share in _LIGHTER:
            if any(self.trial(gains).power > 0 for gains in starts):
                break
            starts.append(guess.times(share))
        start = min(map(self.trial, starts), key=self._cost)
        self._search(start.gains, with_spring=False)
        best = self._best(with_spring=False)
        # In deep saturation the power is nearly flat, and the search may stop short of a damper that always saturates.
        if best.usage > _NEAR_THE_LIMIT or (best.is_simulated and self._effort > 20):
            self.trial(guess.times(math.exp(_WIDEST)))
        return self._best(with_spring=False)

    def best_pi(self, allowed: float = 1.0) -> Trial:
        """Give the same among gains with a spring and the dampers that were tried before, within this usage."""
        self._allowed = allowed
        for gains in (self._guess(self._grid.springs()), *self._within_limits_unaided(with_spring=True)):
            self.trial(gains)
        start = min(self._trials.values(), key=self._cost)
        self._search(start.gains, with_spring=True)
        return self._best(with_spring=True)

    def trial(self, gains: Gains) -> Trial:
        if gains not in self._trials:
            try:
                response = self._referee.response(gains)
                usage = motion_usage(response, self._overruns)
                if self._in_groups:
                    usage = min(self._in_groups(gains, usage), _UNSTABLE)
                usage = max(usage, _HIGHER_WAVES * self._referee.tipping(response))
                self._trials[gains] = Trial(gains, response.mean_power, usage, isinstance(response, SimulatedResponse))
            except UnstableError:  # A drive that lags makes high gains unstable.
                self._trials[gains] = Trial(gains, 0.0, _UNSTABLE)
        return self._trials[gains]

    def _within_limits_unaided(self, with_spring: bool) -> list[Gains]:
        """Give the best linear gains, where they may well be the answer, or show how take-offs should differ."""
        if not (self.is_steady or len(self._linear.system.device.takeoffs) > 1):
            return []
        damper = best_damper(self._linear)
        gains = best_pi(self._linear, damper) if with_spring else damper
        return [gains] if gains else []

    def _among(self, with_spring: bool) -> list[Trial]:
        return [trial for trial in self._trials.values() if with_spring or not trial.gains.has_spring]

    def _best(self, with_spring: bool) -> Trial:
        trials = self._among(with_spring)
        best = min([trial for trial in trials if trial.usage <= self._allowed] or trials, key=self._cost)
        if best.usage == _UNSTABLE:
            raise ComputationError("No gains were found that keep the device stable. Is the drive's delay too long?")
        return best

    def _cost(self, trial: Trial) -> float:
        scale = max(abs(early.power) for early in list(self._trials.values())[:2]) or 1.0
        excess = trial.usage / self._allowed - 1
        return -trial.power / scale + (0.02 + _PENALTY * excess if excess > 0 else 0)

    def _search(self, start: Gains, with_spring: bool) -> None:
        problem = self._referee.problem
        takeoffs = len(problem.system.device.takeoffs)
        dampings = start.dampings(takeoffs)
        springs = start.springs(takeoffs)
        softest = np.minimum(self._grid.gains(0, -0.98 * self._grid.stiffness).springs(takeoffs), springs)
        spring_steps = 0.3 * dampings * problem.port.omega[0] * problem.waves.count

        def cost(point: Real) -> float:
            scaled = dampings * math.exp(np.clip(0.35 * point[0], -_WIDEST, _WIDEST))
            shifted = np.maximum(springs + spring_steps * point[1], softest) if with_spring else 0.0
            return self._cost(self.trial(Gains.of(scaled, shifted)))

        simplex = [[0], [1]]
        if with_spring:
            simplex = [[0, 0], [1, 0], [0, -1 if (springs - spring_steps > softest).all() else 1]]
        effort = self._effort * (_MORE_WHEN_STEADY if self.is_steady else 1)
        options = {
            "initial_simplex": simplex,
            "maxfev": effort if with_spring else max(effort // 3, 5),
            "xatol": 15 / effort,
            "fatol": 0.03 / effort,
        }
        scipy.optimize.minimize(cost, simplex[0], method="Nelder-Mead", options=options)
        for _ in range(2):
            self._close_in(with_spring, takeoffs)

    def _close_in(self, with_spring: bool, takeoffs: int) -> None:
        """Try the gains on the edge of what is allowed, which a simplex is slow to reach."""
        best = self._best(with_spring)
        too_far = [trial for trial in self._among(with_spring) if trial.usage > self._allowed]
        stronger = [trial for trial in too_far if trial.power > best.power]
        if best.usage >= _AIM**2 * self._allowed or not stronger:
            return
        beyond = min(stronger, key=lambda trial: trial.usage)
        step = (_AIM * self._allowed - best.usage) / (beyond.usage - best.usage)
        dampings = best.gains.dampings(takeoffs) ** (1 - step) * beyond.gains.dampings(takeoffs) ** step
        springs = (1 - step) * best.gains.springs(takeoffs) + step * beyond.gains.springs(takeoffs)
        self.trial(Gains.of(dampings, springs))

    def _guess(self, springs: Real) -> Gains:
        """The best of a grid of linear stand-ins. The true gains are larger, since the clip passes only a share."""
        linear, dampings = self._linear, self._grid.dampings(24 if len(springs) > 1 else 96)
        power, rows = self._grid.responses(dampings, springs)
        crests = 2 * self._referee.problem.waves.count
        crest_factor = math.sqrt(2 * math.log(max(crests / max(self._overruns, 0.7), math.e)))
        rms = np.linalg.norm(rows, axis=-1) / math.sqrt(2)
        rms /= np.array([crest_factor if measure == "rms" else 1 for measure in linear.row_measures])
        is_cut = np.array([LIMITS[name].is_cut for name in linear.row_names], dtype=bool)
        force, motion = (rms[:, :, which].max(axis=2, initial=0) for which in (is_cut, ~is_cut))
        shares = _passed_share(_DEMANDS, linear.waves.is_regular)
        share = np.interp(force, shares * _DEMANDS, shares)
        is_stable = springs >= -0.98 * self._grid.stiffness * share
        is_possible = is_stable & (force <= max(shares[-1] * _DEMANDS[-1], force[0, springs == 0][0]))
        within = is_possible & (motion <= max(self._allowed / crest_factor, motion[is_possible].min()))
        row, column = divmod(int(np.argmax(np.where(within, power, -np.inf))), len(springs))
        return self._grid.gains(float(dampings[row] / share[row, column]), float(springs[column] / share[row, column]))


def tuned_gains(referee: Referee, overruns_per_hour: float) -> dict[str, Gains]:
    """Give the best "pi" and "damper" for the referee's waves.

    Where overruns are a matter of rates, both are held to the same one: PI may move as far as the damper must.
    """
    tuner = Tuner(referee, overruns_per_hour)
    damper = tuner.best_damper()
    pi = tuner.best_pi(1.0 if tuner.is_steady else max(damper.usage, 1.0))
    return {"pi": pi.gains, "damper": damper.gains}


def motion_usage(response: Response, overruns: float) -> float:
    """Of the limits on the motion, at the level that is passed this often in the record. With none, at the peak."""
    levels = [0.0]
    for name, rows in response.motion_crests.items():
        for crests in rows:
            if name in CLIPPED_IN_THE_PLANT:  # Crests that are cut off have no tail to follow.
                levels.append(crests.heights[min(int(overruns), len(crests.heights) - 1)] / (1 + OVERRUN_SLACK))
            else:
                levels.append(crests.level_passed(overruns) if overruns else crests.heights[0])
    rating = response.problem.limits.get("torque_rms")
    if rating:  # No cut-off holds it, so the gains must.
        levels.append(response.reached("torque_rms") / rating)
    return float(max(levels))


def _passed_share(demand: Real, is_sinusoid: bool) -> Real:
    """The gain of a linear stand-in for the clip, for a demand whose RMS is this many times the limit."""
    headroom = 1 / (math.sqrt(2) * demand + 1e-30)
    if not is_sinusoid:
        return scipy.special.erf(headroom)
    headroom = np.minimum(headroom, 1)
    return 2 / np.pi * (np.arcsin(headroom) + headroom * np.sqrt(1 - headroom**2))
