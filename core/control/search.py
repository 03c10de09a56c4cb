"""A control problem set up for operator splitting, whatever is sought: the most power, or the most room."""

from functools import partial

import numpy as np

from wecscope.core.base.fourier import sample_terms, terms_of, through_knots
from wecscope.core.base.numeric import Real
from wecscope.core.base.per_harmonic import apply
from wecscope.core.control.beliefs import independent_quadratic
from wecscope.core.control.bounds import Bounds
from wecscope.core.control.converter_rows import ConverterRows
from wecscope.core.control.grids import most_samples, moved_to, on_knots, samples_of
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.linearisation import Linearisation
from wecscope.core.control.response import Response
from wecscope.core.control.rows import Rows, control_with, limit_scales, power_terms, unknowns_of, widening
from wecscope.core.model.signals import measured
from wecscope.core.solvers.splitting import Quadratic, Splitting

EXCESS = 0.5
"""Penalties are set so that the multipliers are this share of a limit. Rounds then converge fastest."""
_ROUNDS_A_LINEARISATION = 5
_WILDEST = 1e9
"""m/s"""


class Search:
    """Its first rows are the limited signals in units of their limits. Those of a converter follow.

    The `penalties` are by row. Unless it `seeks_power`, it has no objective but what its `bounds` ask for.
    """

    def __init__(
        self,
        start: Response,
        bounds: Bounds,
        penalties: Real,
        seeks_power: bool,
        converter: ConverterRows | None = None,
        is_independent: bool = False,
        samples: int | None = None,
    ) -> None:
        problem = self.problem = start.problem.displaced(np.zeros(1))
        self.bounds = bounds
        self.seeks_power = seeks_power
        self.converter = converter
        self.is_independent = is_independent
        self.samples = samples or samples_of(problem)
        self.limited = len(bounds.measures)
        self.rounds = 0

        scales = limit_scales(problem)
        factors = [widening(problem, name, self.samples) for name in problem.row_names]
        if converter:
            scales += converter.scales
            factors += converter.factors(problem)
        self._factors = np.reshape(factors, (-1, problem.harmonics + 1))
        unknowns = unknowns_of(start)
        self._laws = None
        if isinstance(problem, LawProblem):
            self._laws = Linearisation(problem, scales, self._factors, seeks_power, start)
            quadratic = self._laws.at(unknowns, 0j * self._factors, penalties)
        elif is_independent:
            quadratic = independent_quadratic(problem, scales, self._factors, self.limited)
        else:
            rows = Rows.of(problem, scales).times(self._factors)
            curvature, drive = power_terms(problem)
            quadratic = Quadratic(curvature * seeks_power, drive * seeks_power, rows.offsets, rows.gains, rows.gains)
        state = sample_terms(quadratic.offsets + apply(quadratic.gains, unknowns), self.samples)
        self.splitting = Splitting(quadratic, penalties, state)

    def advance(self, rounds: int) -> None:
        self.rounds += rounds
        if not self._laws:
            self._run(rounds)
            return
        for _ in range(rounds // _ROUNDS_A_LINEARISATION):
            self._run(_ROUNDS_A_LINEARISATION)
            if self.has_diverged:
                return
            multipliers = terms_of(self.splitting.multipliers, self.problem.harmonics)
            self.splitting.change(self._laws.at(self.splitting.unknowns, multipliers, self.splitting.penalties))

    @property
    def has_diverged(self) -> bool:
        """Whether an abrupt law has thrown it off. It then holds no limits, and so finds nothing."""
        return not np.abs(self.splitting.unknowns).max() < _WILDEST

    def take_slopes(self) -> None:
        """Let any force laws act by their mean slopes in the present control."""
        if self._laws and not self.has_diverged:
            self._laws.take_slopes(self.splitting.unknowns)
            multipliers = terms_of(self.splitting.multipliers, self.problem.harmonics)
            self.splitting.change(self._laws.at(self.splitting.unknowns, multipliers, self.splitting.penalties))

    def control(self) -> Response:
        control = control_with(self.problem, self.splitting.unknowns)
        if self._laws and isinstance(control.problem, LawProblem):
            control.problem.along_laws(control.pto_velocity, self._laws.along)
        return control

    @property
    def can_refine(self) -> bool:
        if self.converter and self.problem.is_bandlimited:
            return False
        return 2 * self.samples <= most_samples(self.problem)

    def refined(self) -> "Search":
        """Give a search that goes on from here with twice the samples."""
        samples = 2 * self.samples
        search = self.on_knots(samples) if self.problem.knots else self._from(self.control(), samples)
        beyond = self.splitting.state - self.splitting.allowed
        if len(beyond):
            search.splitting.state += through_knots(beyond, search.samples).astype(np.float32)
        return search

    def on_knots(self, knots: int) -> "Search":
        """Give a search that starts from this one's control and penalties, with a force that has so many knots."""
        return self._from(moved_to(on_knots(self.problem, knots), self.control()), knots)

    def _from(self, start: Response, samples: int) -> "Search":
        bounds = self.bounds.for_samples(samples / self.samples)
        penalties = self.splitting.penalties
        search = Search(start, bounds, penalties, self.seeks_power, self.converter, self.is_independent, samples)
        search.splitting.relaxation = self.splitting.relaxation
        return search

    def converter_excess(self) -> float:
        return float(self.splitting.excess()[self.limited :].max())

    def scale_limit_penalties(self, factors: Real) -> None:
        self.splitting.scale_penalties(np.append(factors, np.ones(len(self.splitting.penalties) - self.limited)))

    def scale_converter_penalties(self, factor: float) -> None:
        is_of_converter = np.arange(len(self.splitting.penalties)) >= self.limited
        self.splitting.scale_penalties(np.where(is_of_converter, factor, 1.0))

    def excess(self) -> Real:
        return self.splitting.excess()[: self.limited]

    def sampled_usages(self) -> Real:
        """Give the usage of each limited row as the search sees it, at its samples."""
        signals = self.splitting.signals[: self.limited]
        return np.array([measured(*row) for row in zip(signals, self.bounds.measures, strict=True)])

    def sensitivities(self) -> Real:
        """Give, by limited row, what the objective gains for each share more of room."""
        splitting = self.splitting
        return np.abs(splitting.multipliers * splitting.allowed)[: self.limited].mean(axis=1)

    def violation_worth(self) -> Real:
        """Give, by row, what the objective owes to the signals' distance from their allowed values, to first order."""
        splitting = self.splitting
        return (splitting.multipliers * (splitting.signals - splitting.allowed)).mean(axis=1)

    def discretisation_loss(self) -> float:
        """Estimate what the objective would gain from ever more samples.

        A smooth row is held as a polygon round its crests. A straight one is held at its corners, where a force of any
        bandwidth need only hold its mean round each.
        """
        problem = self.problem
        splitting = self.splitting
        kept = 1 / self._factors[: self.limited]
        is_straight = np.array([bool(problem.channels[name].knots) for name in problem.row_names], dtype=bool)
        kept[is_straight] **= 2
        signals = terms_of(splitting.signals[: self.limited], problem.harmonics)
        multipliers = terms_of(splitting.multipliers[: self.limited], problem.harmonics)
        return abs(float(np.vdot(multipliers, (1 - kept) * signals).real)) / 2

    def _run(self, rounds: int) -> None:
        if self.converter:
            self.splitting.run(rounds, partial(self._nearest, self.converter))
        else:
            self.bounds.run(self.splitting, rounds)

    def _nearest(self, converter: ConverterRows, state: Real) -> Real:
        penalties = self.splitting.penalties
        limited = self.bounds.nearest(state[: self.limited], penalties[: self.limited])
        return np.concatenate([limited, converter.nearest(state[self.limited :], penalties[self.limited :])])
