"""The best constant damper and the best damper plus spring (PI), among the gains whose response meets the limits.

The effort is `(damping + spring / iw) v`. The power is not concave in the gains, and the peaks have kinks, so the
search is by grids: one over all plausible gains, then ever finer ones round its best nodes. On these grids the gains of
several take-offs keep their proportions. Those of one machine are then set free. The devices of an array share theirs.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.fourier import approximate_peaks, sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import (
    adjoint,
    apply,
    diagonal,
    eigendecomposition,
    product,
    solve_per_harmonic,
)
from wecscope.core.control.force_plane import harmonic_plane
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.separate_gains import separate_gains
from wecscope.core.model.channels import SIDES
from wecscope.core.model.signals import OF_THE_HULL

_NODES = np.linspace(-1, 1, 5)
_FINEST, _FINEST_WHEN_ROUGH = 0.04, 0.2
_MAX_ROUNDS = 16


def best_damper(problem: Problem, rough: bool = False) -> Gains | None:
    """None if no damper meets the limits. A `rough` search is quicker, and may give away a little power."""
    search = _Search(problem)
    gains = search.best(search.dampings(48), np.zeros(1), rough)
    return gains if rough else _set_free(problem, gains, with_springs=False)


def best_pi(problem: Problem, damper: Gains | None, rough: bool = False) -> Gains | None:
    """None if no stable PI controller meets the limits. It is never worse than the best `damper`."""
    search = _Search(problem)
    springs = search.springs()[:: 1 + rough]
    in_proportion = _matched_to_one_wave(problem) or search.best(search.dampings(12), springs, rough)
    gains = _most_powerful(problem, [in_proportion, damper])
    return gains if rough else _set_free(problem, gains, with_springs=True)


def _set_free(problem: Problem, gains: Gains | None, with_springs: bool) -> Gains | None:
    if problem.takeoffs == 1 or problem.system.copies_of or not gains:
        return gains
    separate = separate_gains(problem, gains, with_springs)
    holds = _usage(problem, separate.velocity(problem)) <= 1
    return _most_powerful(problem, [gains, separate]) if holds else gains


def _matched_to_one_wave(problem: Problem) -> Gains | None:
    """In a single wave, PI can make any sinusoid. So the best sinusoid is the answer, if its loop is stable."""
    (present,) = np.nonzero(problem.waves.elevation)
    if len(present) > 1 or problem.takeoffs > 1 or not problem.is_convex or problem.limits.keys() & OF_THE_HULL:
        return None
    inside = problem.with_limits({name: limit * (1 - 1e-9) for name, limit in problem.limits.items()})
    plane = harmonic_plane(inside, present[0])
    if (force := plane.best_force) is None or force == plane.blocked_force:
        return None
    controller = plane.impedance * force / (plane.blocked_force - force) - plane.drivetrain
    gains = Gains(controller.real, -plane.omega * controller.imag)
    stable = controller.real >= 0 and gains.are_stable(problem.system)
    return gains if stable and problem.worst_usage(gains.velocity(problem)) <= 1 else None


class GainsGrid:
    """A problem's linear response to many gains at once, and the gains that are worth trying."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        n = 1 + int(np.flatnonzero(problem.waves.elevation)[-1])  # Linear feedback adds no harmonics.
        self._omega, self._impedance = problem.port.omega[:n], problem.port.impedance[:n, 0, 0]
        self._proportions = _proportions(problem)
        # In these patterns of motion, gains in those proportions act on each alone.
        root = np.sqrt(self._proportions)
        self._eigenvalues, scaled = eigendecomposition(problem.port.impedance[:n] / np.outer(root, root))
        patterns = scaled / root[:, None]
        self._blocked = solve_per_harmonic(scaled, problem.blocked_force[:, :n] / root[:, None])
        self._drive = apply(adjoint(patterns), problem.drive[:, :n])
        self._curvature = product(product(adjoint(patterns), problem.curvature[:n]), patterns)
        offsets, gains = problem.limited_rows()
        self._offsets, self._gains = offsets[:, :n], product(gains[:n], patterns)
        self._patterns, self._measures = patterns, problem.row_measures
        self.stiffness = problem.system.softest_stiffness(self._proportions)
        """N/m. A negative spring beyond it makes the closed loop unstable."""
        self._softest = -self.stiffness * (1 - 1e-6)
        energy = np.abs(problem.blocked_force[0, :n]) ** 2
        self._main = np.unique(np.searchsorted(np.cumsum(energy), np.linspace(0.02, 0.98, 13) * energy.sum()))
        when_free = np.linalg.norm(self._offsets + apply(self._gains, self._blocked / self._eigenvalues), axis=1)
        when_locked = np.linalg.norm(self._offsets, axis=1)
        # About the strongest controller that the force limit allows, and the weakest that holds the motion (N s/m).
        self._gentle = float(np.median(np.abs(self._impedance[self._main]))) / max([1, *when_locked])
        self._gentle = min(self._gentle, 0.5 / problem.loss) if problem.loss else self._gentle
        self._firm = float(np.abs(self._impedance[self._main]).max()) * max([1, *when_free])

    def gains(self, damping: float, spring: float = 0.0) -> Gains:
        """Give the gains of all take-offs, from those of the first."""
        if (self._proportions == 1).all():
            return Gains(damping, spring)
        return Gains.of(damping * self._proportions, spring * self._proportions)

    def dampings(self, count: int) -> Real:
        losses = np.clip(np.median(self._impedance.real[self._main]), 1e-4 * self._gentle, self._gentle)
        return np.geomspace(losses / 4, 4 * self._firm, count)

    def springs(self) -> Real:
        """Springs that tune the device to each main wave, even steps across those, and a few weak and strong ones."""
        tuned, omega = (self._omega * self._impedance.imag)[self._main], np.median(self._omega[self._main])
        even = np.linspace(self._softest, max(tuned.max(), -self._softest / 2), 14)
        weak, strong = (
            omega * self._gentle * np.array([-1, -0.3, 0, 0.3, 1]),
            omega * self._firm * np.array([0.3, 1, 4]),
        )
        return np.unique(np.maximum(np.concatenate([tuned, even, weak, strong]), self._softest))

    def responses(self, dampings: Real, springs: Real) -> tuple[Real, Complex]:
        """By damping and spring: the power, and the harmonics of the limited rows."""
        motion = self._motion(dampings, springs)
        power = np.vecdot(motion, self._drive - apply(self._curvature / 2, motion)).real.sum(axis=2)
        return power, self._offsets + apply(self._gains, motion)

    def _motion(self, dampings: Real, springs: Real) -> Complex:
        loop = (self._eigenvalues - 1j * springs[:, None, None] / self._omega) + dampings[:, None, None, None]
        return self._blocked / loop


class _Search(GainsGrid):
    def best(self, dampings: Real, springs: Real, rough: bool) -> Gains | None:
        """Search the grid of these gains, then zoom in on its most promising points."""

        def gains_at(row: Real, column: Real) -> tuple[Real, Real]:
            ratio = dampings[1] / dampings[0]
            return dampings[0] * ratio**row, np.interp(column, np.arange(len(springs)), springs)

        power, usage = self._evaluate(dampings, springs, oversampling=4)
        down = _interpolation(len(dampings), 8)
        power, worst = down @ power, np.exp(down @ np.log(usage + 1e-30)).max(axis=0, initial=0)
        # The best point that nearly passes may lie in a richer region than the best that does.
        first, second = (np.divide(_choose(power, worst, slack * max(1, worst.min())), [8, 1]) for slack in (1, 1.1))
        starts = [first, second] if np.abs(first - second).max() > 1 and not rough else [first]
        finest = _FINEST_WHEN_ROUGH if rough else _FINEST
        return _most_powerful(self._problem, [self._zoom(gains_at, at, len(springs) - 1, finest) for at in starts])

    def _zoom(
        self, gains_at: Callable[[Real, Real], tuple[Real, Real]], centre: Real, last: int, finest: float
    ) -> Gains | None:
        """Evaluate a small grid, interpolate it finely, move to the best point there, and repeat on a smaller one."""
        half_width = 1.0
        for _ in range(_MAX_ROUNDS):
            rows = centre[0] + half_width * _NODES
            low, high = max(centre[1] - half_width, 0), min(centre[1] + half_width, last)
            columns = low + (high - low) * (_NODES + 1) / 2 if high > low else np.array([low])
            down, across = _interpolation(len(rows), 12), _interpolation(len(columns), 12)
            power, usage = self._evaluate(*gains_at(rows, columns), oversampling=8 if half_width > 3 * _FINEST else 24)
            power, worst = down @ power @ across.T, (down @ usage @ across.T).max(axis=0, initial=0)
            rows, columns = down @ rows, across @ columns
            row, column = _choose(power, worst, 1.0)
            moved = max(abs(rows[row] - centre[0]), abs(columns[column] - centre[1])) / half_width
            centre = np.array([rows[row], columns[column]])
            if half_width < finest or worst.min() - 1 > np.ptp(worst):
                break
            half_width *= 1.0 if moved > 0.9 else 0.4 if last else 0.15
        bound = 1.0
        for _ in range(4):  # The sampled peaks are good to about four digits. The true ones have the last word.
            row, column = _choose(power, worst, bound)
            gains = self.gains(*map(float, gains_at(rows[row], columns[column])))
            if (true := _usage(self._problem, gains.velocity(self._problem))) <= 1:
                return gains
            bound = worst[row, column] / true - 1e-6
        return None

    def _evaluate(self, dampings: Real, springs: Real, oversampling: int) -> tuple[Real, Real]:
        """Power by damping and spring, and each channel's usage by channel, damping and spring."""
        problem, (power, rows) = self._problem, self.responses(dampings, springs)
        usage, count = approximate_peaks(rows, oversampling), next_fast_len(max(2 * oversampling * rows.shape[-1], 64))
        for row, measure in enumerate(self._measures):
            if measure == "rms":
                usage[..., row] = np.linalg.norm(rows[..., row, :], axis=-1) / 2**0.5
            elif measure != "peak":
                usage[..., row] = (SIDES[measure] * sample(rows[..., row, :], count)).max(axis=-1)
        if not problem.is_convex:
            velocity, n = apply(self._patterns, self._motion(dampings, springs)), len(self._omega)
            effort, flow = (
                sample(each.offset[:, :n] + apply(each.gain[:n], velocity), count)
                for each in (problem.channels["effort"], problem.channels["flow"])
            )
            power = problem.converter.delivered(effort * flow).mean(axis=-1).sum(axis=-1)
            usage = np.concatenate([usage, problem.converter.usage(effort * flow).clip(min=0)], axis=-1)
        return power, usage.transpose(2, 0, 1)


def _proportions(problem: Problem) -> Real:
    """Give each take-off's gains over the first's. Where units differ, they follow the take-offs' own impedances."""
    if all(problem.system.like_the_first):
        return np.ones(problem.takeoffs)
    impedances = np.abs(diagonal(problem.port.impedance)) @ np.abs(problem.waves.elevation) ** 2
    return impedances / impedances[0]


def _usage(problem: Problem, velocity: Complex) -> float:
    of_power = problem.converter.usage(problem.terminal_power(velocity)).max() if problem.converter.has_limits else 0
    return max(problem.worst_usage(velocity), float(of_power))


@cache
def _interpolation(nodes: int, steps: int) -> Real:
    """A matrix that puts `steps` between nodes. It finds the tip of a thin feasible wedge that the nodes miss."""
    fine = np.linspace(0, nodes - 1, steps * (nodes - 1) + 1)
    return np.maximum(1 - np.abs(fine[:, None] - np.arange(nodes)), 0)


def _choose(power: Real, usage: Real, bound: float) -> tuple[int, int]:
    """The most powerful node within the bound, or failing that the node that is nearest to it."""
    best = np.argmax(np.where(usage <= bound, power, -np.inf)) if usage.min() <= bound else usage.argmin()
    return divmod(int(best), power.shape[1])


def _most_powerful(problem: Problem, found: list[Gains | None]) -> Gains | None:
    return max(filter(None, found), key=lambda gains: problem.mean_power(gains.velocity(problem)), default=None)
