"""Limits on power and a converter's losses, as conditions in a search. Neither is convex.

Both bear on the product of the generator's effort and flow at each instant. The rows are the efforts and then the
flows, in units of their amplitudes at the start.
"""

import numpy as np

from wecscope.core.base.fourier import smoothing
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.solvers.projections import with_product_between


class ConverterRows:
    def __init__(self, start: Response, counts_losses: bool) -> None:
        problem = start.problem
        self._converters = [problem.converter.of(takeoff) for takeoff in range(problem.takeoffs)]
        self._efficiency = problem.converter.efficiency if counts_losses else 1.0

        def amplitude(name: str, velocity: Complex) -> Real:
            return np.linalg.norm(problem.channels[name](velocity), axis=1) + 1e-30

        # A resonant start swings far wider than any machine that pays for reverse power.
        usual_effort = amplitude("effort", problem.matched_velocity)
        usual_flow = amplitude("velocity", problem.matched_velocity)
        effort = np.clip(amplitude("effort", start.pto_velocity), 0.01 * usual_effort, 2 * usual_effort)
        flow = np.clip(amplitude("flow", start.pto_velocity), 0.01 * usual_flow, 2 * usual_flow)
        self.scales = [("effort", 1 / effort), ("flow", 1 / flow)]
        self.apparent_power = effort * flow
        """W, by take-off."""
        self.reach = np.ones(problem.takeoffs)
        """By take-off, the share of the limits on power that the samples keep within."""

    def factors(self, problem: Problem) -> list[Real]:
        """Give each row's factors by term.

        A straight effort is taken at its corners, and the flow as its mean round each. Their product is then exactly
        the work that the effort does there.
        """
        weakening = smoothing(problem.harmonics, problem.knots) if problem.knots else np.ones(problem.harmonics + 1)
        return [1 / weakening] * problem.takeoffs + [weakening] * problem.takeoffs

    def nearest(self, state: Real, penalties: Real) -> Real:
        allowed = np.empty_like(state)
        takeoffs = len(self._converters)
        for takeoff, converter in enumerate(self._converters):
            apparent = float(self.apparent_power[takeoff])
            reach = float(self.reach[takeoff]) / apparent
            lowest = -reach * float(converter.most_drawn[0])
            highest = reach * float(converter.highest[0])
            # Over the efficiency, the delivered power is that at the terminals less a penalty on what flows back.
            reverse_power_penalty = (self._efficiency**-2 - 1) * apparent / float(penalties[takeoff])
            allowed[takeoff], allowed[takeoff + takeoffs] = with_product_between(
                state[takeoff], state[takeoff + takeoffs], lowest, highest, reverse_power_penalty
            )
        return allowed
