"""A damping and a spring for each take-off of one machine, by a local search from gains that meet the limits."""

from functools import lru_cache

import numpy as np
import scipy
from scipy.fft import next_fast_len

from wecscope.core.base.deadline import check_time
from wecscope.core.base.fourier import sample
from wecscope.core.base.numeric import Real
from wecscope.core.base.per_harmonic import apply, diagonal
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.model.signals import measured

_SAMPLES_A_HARMONIC = 24
_AIM = 0.996
"""Of each limit. True peaks lie a little above sampled ones."""
_MOST_STEPS = 15
_WIDEST = 5.0
"""How far the logarithm of a damping may stray, and a spring in units of its take-off's impedance."""


def separate_gains(problem: Problem, start: Gains, with_springs: bool) -> Gains:
    """Give the gains at which the search ends. They may have less power than the `start`, or pass a limit."""
    takeoffs = problem.takeoffs
    weights = np.abs(problem.waves.elevation) ** 2
    spring_unit = np.abs(diagonal(problem.port.impedance)) @ (problem.port.omega * weights) / weights.sum()
    power_unit = abs(problem.mean_power(start.velocity(problem))) or 1.0
    offsets, row_gains = problem.limited_rows()
    measures = problem.row_measures
    samples = next_fast_len(_SAMPLES_A_HARMONIC * problem.harmonics, real=True)

    def gains_at(point: tuple[float, ...]) -> Gains:
        dampings = start.dampings(takeoffs) * np.exp(point[:takeoffs])
        if not with_springs:
            return Gains.of(dampings)
        return Gains.of(dampings, start.springs(takeoffs) + spring_unit * point[takeoffs:])

    @lru_cache(maxsize=4 * takeoffs)
    def power_and_room(point: tuple[float, ...]) -> tuple[float, Real]:
        check_time()
        gains = gains_at(point)
        velocity = gains.velocity(problem)
        histories = sample(offsets + apply(row_gains, velocity), samples)
        usages = [measured(history, measure) for history, measure in zip(histories, measures, strict=True)]
        if problem.converter.has_limits:
            usages += problem.converter.usage(problem.terminal_power(velocity)).tolist()
        stiffness = problem.system.rest_stiffness + np.diag(gains.springs(takeoffs))
        softest = np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(spring_unit, spring_unit))).min()
        return problem.mean_power(velocity) / power_unit, np.append(
            _AIM - np.array(usages), softest - 1e-4 * with_springs
        )

    origin = np.zeros(takeoffs * (1 + with_springs))
    ended = scipy.optimize.minimize(
        lambda point: -power_and_room(tuple(point))[0],
        origin,
        method="SLSQP",
        bounds=[(-_WIDEST, _WIDEST)] * len(origin),
        constraints={"type": "ineq", "fun": lambda point: power_and_room(tuple(point))[1]},
        options={"maxiter": _MOST_STEPS, "ftol": 1e-3, "eps": 1e-5},
    )
    gains = gains_at(tuple(ended.x))
    return gains if gains.are_stable(problem.system) else start
