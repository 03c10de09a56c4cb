"""The best constant damper and the best damper plus spring (PI), among the gains whose response meets the limits.

The force is `(damping + spring / iw) v`. The power is not concave in the gains, so a grid finds the promising regions
and sequential quadratic programming refines the best of them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len
from scipy.optimize import minimize

from wecscope.core.arrays import Complex, Real
from wecscope.core.control.problem import Problem
from wecscope.core.control.series import crests, phasors

_CRESTS = 4
"""The highest crests of each channel are separate constraints, since the optimum often sits where two are equal."""
_MARGIN = 2e-5


@dataclass(frozen=True)
class Gains:
    damping: float
    """N s/m"""
    spring: float = 0.0
    """N/m"""

    def velocity(self, problem: Problem) -> Complex:
        port = problem.port
        return problem.blocked_force / (port.impedance + self.damping + self.spring / (1j * port.omega))


def best_damper(problem: Problem) -> Gains | None:
    """None if no damper meets the limits."""
    search = _Search(problem)
    return search.best(search.dampings(48), np.zeros(1), tune_spring=False)


def best_pi(problem: Problem, damper: Gains | None) -> Gains | None:
    """None if no stable PI controller meets the limits. It is never worse than the best `damper`."""
    search = _Search(problem)
    found = [search.best(search.dampings(12), search.springs(), tune_spring=True), damper]
    return max(filter(None, found), key=lambda gains: problem.mean_power(gains.velocity(problem)), default=None)


class _Search:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        n = 1 + int(np.flatnonzero(problem.waves.elevation)[-1])  # Linear feedback adds no harmonics.
        self._omega, self._impedance = problem.port.omega[:n], problem.port.impedance[:n]
        self._blocked, self._curvature = problem.blocked_force[:n], problem.curvature[:n]
        self._drive = (problem.curvature * problem.free_velocity)[:n]
        self._at_rest = problem.mean_power(0 * problem.blocked_force)
        limited = [(problem.channels[name], limit) for name, limit in problem.limits.items()]
        self._offsets = np.array([channel.offset[:n] / limit for channel, limit in limited]).reshape(-1, n)
        self._gains = np.array([channel.gain[:n] / limit for channel, limit in limited]).reshape(-1, n)
        # With a spring softer than this, the closed loop is unstable.
        self._softest = -problem.dynamics.static_stiffness * (1 - 1e-6)
        energy = np.abs(self._blocked) ** 2
        self._main = np.unique(np.searchsorted(np.cumsum(energy), np.linspace(0.02, 0.98, 13) * energy.sum()))
        self._typical = float(np.median(np.abs(self._impedance[self._main])))

    def dampings(self, count: int) -> Real:
        """From below what the force limit or the losses allow, to above what the tightest motion limit needs."""
        when_free = np.linalg.norm(self._offsets + self._gains * self._blocked / self._impedance, axis=1)
        when_locked = np.linalg.norm(self._offsets, axis=1)
        lowest = min(self._typical / max([1, *when_locked]), np.median(self._impedance.real[self._main]))
        highest = np.abs(self._impedance[self._main]).max() * max([1, *when_free])
        return np.geomspace(max(lowest / 8, 1e-7 * self._typical), 8 * highest, count)

    def springs(self) -> Real:
        """Springs that tune the device to each main wave, and others of either sign."""
        tuned = (self._omega * self._impedance.imag)[self._main]
        spread = np.median(self._omega[self._main]) * self.dampings(7)
        between = np.median(tuned) * np.array([0.15, 0.3, 0.5, 0.7, 0.85])
        return np.unique(np.maximum(np.concatenate([tuned, between, spread, -spread, [0.0]]), self._softest))

    def best(self, dampings: Real, springs: Real, tune_spring: bool) -> Gains | None:
        damping, spring = (grid.ravel() for grid in np.meshgrid(dampings, springs))
        velocity = self._blocked / (self._impedance + damping[:, None] - 1j * (spring[:, None] / self._omega))
        power, usage = self._power(velocity), self._rough_usage(velocity)
        # Start from the best gains that pass, and from the best that nearly do, which may be in a richer region.
        starts = {int(np.argmax(np.where(usage <= max(1, usage.min()), power, -np.inf)))}
        starts.add(int(np.argmax(np.where(usage <= 1.2 * max(1, usage.min()), power, -np.inf))))
        starts = starts if tune_spring else {min(starts, key=lambda index: usage[index])}
        tried = [Gains(float(damping[index]), float(spring[index])) for index in starts]
        tried += [self._refine(gains, tune_spring) for gains in tried]
        problem = self._problem
        tried.sort(key=lambda gains: -problem.mean_power(gains.velocity(problem)))
        return next((gains for gains in tried if problem.worst_usage(gains.velocity(problem)) <= 1), None)

    def _power(self, velocity: Complex) -> Real:
        return self._at_rest + (velocity @ self._drive.conj()).real - np.abs(velocity) ** 2 @ self._curvature / 2

    def _rough_usage(self, velocity: Complex) -> Real:
        count = next_fast_len(max(4 * velocity.shape[1], 48), real=True)
        spectrum = np.zeros((len(velocity), count // 2 + 1), dtype=np.complex64)
        usage = np.zeros(len(velocity))
        for offset, gain in zip(self._offsets, self._gains, strict=True):
            spectrum[:, 1 : 1 + len(gain)] = offset + gain * velocity
            usage = np.maximum(usage, np.abs(irfft(spectrum, count, norm="forward")).max(axis=1) / 2)
        return usage

    def _refine(self, start: Gains, tune_spring: bool) -> Gains:
        """The unknowns are the logarithm of the damping and the spring, both relative to the start."""
        spring_unit = float(
            np.min(np.abs(self._impedance + start.damping - 1j * start.spring / self._omega)[self._main])
        )
        spring_unit *= float(np.median(self._omega[self._main]))
        seen: dict[bytes, tuple[Real, Real]] = {}

        def gains(x: Real) -> Gains:
            return Gains(start.damping * float(np.exp(x[0])), start.spring + spring_unit * float(np.sum(x[1:])))

        def model(x: Real) -> tuple[Real, Real]:
            if (key := x.tobytes()) not in seen:
                here = gains(x)
                values, slopes = self._power_and_crests(here)
                seen[key] = values, (slopes * [here.damping, spring_unit])[:, : len(x)]
            return seen[key]

        origin = np.zeros(1 + tune_spring)
        unit = -(abs(model(origin)[0][0]) + 1e-3 * np.abs(model(origin)[1][0]).max() or 1.0)
        limits = {"type": "ineq", "fun": lambda x: 1 - _MARGIN - model(x)[0][1:], "jac": lambda x: -model(x)[1][1:]}
        result = minimize(
            lambda x: model(x)[0][0] / unit,
            origin,
            jac=lambda x: model(x)[1][0] / unit,
            method="SLSQP",
            bounds=[(-25, 25), ((self._softest - start.spring) / spring_unit, None)][: len(origin)],
            constraints=[limits] if len(self._gains) else [],
            options={"maxiter": 25, "ftol": 3e-6},
        )
        return gains(result.x) if np.isfinite(result.x).all() else start

    def _power_and_crests(self, gains: Gains) -> tuple[Real, Real]:
        """The power, then each channel's highest crests; and their slopes against damping and spring."""
        loop = self._impedance + gains.damping - 1j * gains.spring / self._omega
        velocity = self._blocked / loop
        change = -velocity / loop * np.array([np.ones_like(loop), -1j / self._omega])
        values = [self._power(velocity[None])]
        slopes = [(change @ (self._drive - self._curvature * velocity).conj()).real[None]]
        for offset, gain in zip(self._offsets, self._gains, strict=True):
            signal = offset + gain * velocity
            angles, heights = crests(signal, 8)
            turns = phasors(np.resize(angles[np.argsort(-heights)[:_CRESTS]], _CRESTS), len(signal))
            at_crests = (turns @ signal).real
            values.append(np.abs(at_crests))
            slopes.append(np.sign(at_crests)[:, None] * (turns @ (gain * change).T).real)
        return np.concatenate(values), np.concatenate(slopes)
