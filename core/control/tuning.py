"""The best damper and the best PI controller whose force saturates, for records in which it must.

Statistical linearisation gives a first guess. A simplex search by simulation then finds the most power among the gains
whose motion passes its limits no more often than is allowed.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from wecscope.core.base.crests import Crests
from wecscope.core.base.numeric import Real
from wecscope.core.control.feedback import Gains, GainsGrid
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.saturation import SaturatingPlant, passed_share, shortened
from wecscope.core.model.signals import LIMITS

_DEMANDS = np.geomspace(0.05, 4, 40)
"""RMS demands over the force limit. At the last the force is nearly a square wave."""
_TUNING_WAVES, _FEWEST_FOR_A_RATE = 1600, 15
_SURELY_HOLDS = 0.95
"""If even the firmest damper uses more of the limits, holding them would cost half the power and buy little."""
_PENALTY = 5.0
"""The share of the power that the search gives up to save a share of motion beyond its limit."""
_NEAR_THE_LIMIT, _AIM = 0.8, 0.997
_WIDEST = math.log(30)
"""How far the damping may stray from its first guess."""


@dataclass(frozen=True, eq=False)
class Trial:
    damping: float
    spring: float
    """These two are the first take-off's."""
    gains: Gains
    response: Response
    power: float
    usage: float
    """Of the limits on the motion, at the level that is passed as often as is allowed."""


class Tuner:
    """The motion may pass its limits `overruns` times in the plant's record, on average."""

    def __init__(self, plant: SaturatingPlant, overruns: float, effort: int = 40) -> None:
        """`effort` is about the number of simulations for a PI controller."""
        self._plant, self._overruns, self._effort = plant, overruns, effort
        self._linear = plant.bands.equivalent(plant.bands.matched_velocity)
        self._grid, self._trials = GainsGrid(self._linear), list[Trial]()

    @property
    def least_usage(self) -> float:
        """Among the gains that were tried so far."""
        return min(trial.usage for trial in self._trials)

    def best_damper(self, allowed: float = 1.0) -> Trial:
        """The most powerful within this usage, or if none is, the firmest."""
        damping, _ = self._guess(np.zeros(1), allowed)
        self._search(damping, None, allowed)
        best = self._best(allowed)
        # In deep saturation the power is nearly flat, and the search may stop short of a damper that always saturates.
        if best.usage > _NEAR_THE_LIMIT * allowed or (best.response.simulated and self._effort > 20):
            self.trial(damping * math.exp(_WIDEST))
        return self._best(allowed)

    def best_pi(self, allowed: float = 1.0) -> Trial:
        """Within this usage. The dampers that were tried before count too."""
        starts = [self.trial(*self._guess(self._grid.springs(), allowed)), *self._trials]
        start = min(starts, key=lambda trial: self._cost(trial, allowed))
        self._search(start.damping, start.spring, allowed)
        return self._best(allowed)

    def _best(self, allowed: float) -> Trial:
        return max(self._trials, key=lambda trial: (-max(trial.usage, allowed), trial.power))

    def trial(self, damping: float, spring: float = 0.0) -> Trial:
        gains = self._grid.gains(damping, spring)
        response = self._plant.response(gains)
        trial = Trial(damping, spring, gains, response, response.mean_power, motion_usage(response, self._overruns))
        self._trials.append(trial)
        return trial

    def _cost(self, trial: Trial, allowed: float) -> float:
        scale = max(abs(each.power) for each in self._trials[:2]) or 1.0
        excess = trial.usage / allowed - 1
        return -trial.power / scale + (0.02 + _PENALTY * excess if excess > 0 else 0)

    def _search(self, first_damping: float, first_spring: float | None, allowed: float) -> None:
        problem = self._plant.problem
        softest = -0.98 * self._grid.stiffness
        spring_step = 0.3 * first_damping * problem.port.omega[0] * problem.waves.count

        def cost(point: Real) -> float:
            spring = 0.0 if first_spring is None else max(first_spring + spring_step * float(point[1]), softest)
            damping = first_damping * math.exp(np.clip(0.35 * point[0], -_WIDEST, _WIDEST))
            return self._cost(self.trial(damping, spring), allowed)

        simplex = [[0], [1]]
        if first_spring is not None:
            simplex = [[0, 0], [1, 0], [0, -1 if first_spring - spring_step > softest else 1]]
        trials = max(self._effort // 3, 5) if first_spring is None else self._effort
        options = {
            "initial_simplex": simplex,
            "maxfev": trials,
            "xatol": 20 / self._effort,
            "fatol": 0.03 / self._effort,
        }
        scipy.optimize.minimize(cost, simplex[0], method="Nelder-Mead", options=options)
        for _ in range(2):  # A simplex is slow to close in on the edge of what is allowed.
            best, beyond = self._best(allowed), min(self._trials, key=lambda trial: self._beyond(trial, allowed))
            if best.usage >= _AIM**2 * allowed or beyond.power <= best.power:
                break
            step = (_AIM * allowed - best.usage) / (beyond.usage - best.usage)
            damping = best.damping * (beyond.damping / best.damping) ** step
            self.trial(damping, best.spring + step * (beyond.spring - best.spring))

    def _beyond(self, trial: Trial, allowed: float) -> tuple[bool, float]:
        """Orders the trials so that the first is the calmest of those with more power than any that is allowed."""
        return trial.power <= self._best(allowed).power, trial.usage

    def _guess(self, springs: Real, allowed: float) -> tuple[float, float]:
        """The best of a grid of linear stand-ins. The true gains are larger, since the clip passes only a share."""
        linear, dampings = self._linear, self._grid.dampings(24 if len(springs) > 1 else 96)
        power, rows = self._grid.responses(dampings, springs)
        crests = 2 * self._plant.problem.waves.count
        crest_factor = math.sqrt(2 * math.log(max(crests / max(self._overruns, 0.7), math.e)))
        rms = np.linalg.norm(rows, axis=-1) / math.sqrt(2)
        rms /= np.array([crest_factor if measure == "rms" else 1 for measure in linear.row_measures])
        is_cut = np.array([LIMITS[name].is_cut for name in linear.row_names], dtype=bool)
        force, motion = (rms[:, :, which].max(axis=2, initial=0) for which in (is_cut, ~is_cut))
        shares = passed_share(_DEMANDS, linear.waves.is_regular)
        share = np.interp(force, shares * _DEMANDS, shares)
        is_stable = springs >= -0.98 * self._grid.stiffness * share
        is_possible = is_stable & (force <= max(shares[-1] * _DEMANDS[-1], force[0, springs == 0][0]))
        within = is_possible & (motion <= max(allowed / crest_factor, motion[is_possible].min()))
        row, column = divmod(int(np.argmax(np.where(within, power, -np.inf))), len(springs))
        return float(dampings[row] / share[row, column]), float(springs[column] / share[row, column])


def tuned_gains(problem: Problem, overruns_per_hour: float) -> dict[str, Gains]:
    """Under "pi" and "damper".

    If no damper keeps well within the rate, the most powerful is taken, and PI may then move as far as it does.
    """
    record = shortened(problem, round(_TUNING_WAVES * problem.harmonics / problem.waves.count))
    is_steady = record.waves.count < _FEWEST_FOR_A_RATE
    tuner = Tuner(SaturatingPlant(record), 0 if is_steady else overruns_per_hour * record.waves.repeat_period / 3600)
    damper = tuner.best_damper()
    if damper.usage > 1 or tuner.least_usage > _SURELY_HOLDS:
        damper = tuner.best_damper(math.inf)
    return {"pi": tuner.best_pi(max(damper.usage, 1)).gains, "damper": damper.gains}


def motion_crests(response: Response) -> list[Crests]:
    """For each limit on the motion and each take-off, in units of that limit."""
    limits = {name: limit for name, limit in response.problem.limits.items() if not LIMITS[name].is_held}
    return [Crests.of(each / at) for name, at in limits.items() for each in response.weighted_history(name)]


def motion_usage(response: Response, overruns: float) -> float:
    """Of the limits on the motion, at the level that is passed this often in the record. With none, at the peak."""
    levels = [each.level_passed(overruns) if overruns else float(each.heights[0]) for each in motion_crests(response)]
    if rating := response.problem.limits.get("torque_rms"):  # No cut-off holds it, so the gains must.
        levels.append(response.reached("torque_rms") / rating)
    return max(levels, default=0.0)
