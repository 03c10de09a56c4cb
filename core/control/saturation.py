"""The motion under gains whose force is cut off at its limit: `f = clip(damping v + spring z)`.

With linear stand-ins for the clip and the force laws, the motion is known exactly in the frequency domain. What the
true forces differ by is stepped through in time, and acts through that linear machine's impulse response. So no model
of the radiation has to be fitted, and every kind of device is simulated alike.
"""

import copy
import math
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.fft import irfft, next_fast_len
from scipy.special import erf

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.fourier import harmonics_of, sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply, as_diagonal, diagonal, inverse, product
from wecscope.core.control.gains import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.model.port import Port
from wecscope.core.model.signals import LIMITS
from wecscope.core.waves.spectra import random_waves

_STEPS_A_HARMONIC, _FEWEST_STEPS = 10, 160
_MOST_HARMONICS_A_WAVE = 100
"""Higher ones are left out. They carry nothing, and the work grows with the square of their number."""
_LONGEST_MEMORY, _RUN_IN, _RUN_IN_WHEN_REGULAR = 40, 12, 80
"""In mean wave periods."""
_FORGOTTEN = 6e-3
"""The share of an impulse response that is cut off its end."""
_BANDS = 64
_LAW_GRID = np.sinh(np.linspace(-9, 9, 1201)) / 400
"""In units of the linear stand-in's peak. It is finest round zero, where friction turns."""
_FIRMEST = 5
"""The linear stand-in is at most this many times the device's own impedance, so that the steps resolve it."""


class SaturatingPlant:
    """A problem's machine and waves, ready to run under any gains."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._limit = problem, np.array([each.least for each in problem.cut_offs])
        self._harmonics = min(problem.harmonics, math.ceil(_MOST_HARMONICS_A_WAVE * problem.waves.count))
        self._steps = _steps_for(self._harmonics)
        self._steps_a_wave = self._steps / problem.waves.count
        self.bands = shortened(problem, _BANDS)
        """Enough for RMS values."""

    def in_waves(self, elevation: Complex) -> Self:
        """The same plant in other phases of its waves."""
        _ = self._spectrum  # Worked out now, it is shared.
        other = copy.copy(self)
        other.problem = self.problem.with_waves(elevation)
        return other

    def response(self, gains: Gains) -> Response:
        problem, omega = self.problem, self.problem.port.omega
        if problem.is_linear and self._is_never_cut(velocity := gains.velocity(problem)):
            return Response(problem, velocity, gains)
        if self._harmonics < problem.harmonics:
            return self._from_fewer_harmonics(gains)
        from wecscope.core.solvers.stepping import step_through

        share, bands = self._equivalents(gains)
        equivalents = [value for _, value in bands.system.equivalents][: len(problem.system.laws)]
        linear = problem.linearised(equivalents)
        admittance = inverse(linear.port.impedance + as_diagonal(share * gains.impedances(problem.takeoffs, omega)))
        velocity = apply(admittance, linear.blocked_force)
        along = linear.port.directions @ linear.mode_velocities(velocity)
        signals = sample(self._signals(gains, omega, velocity, along).astype(np.complex64), self._steps)
        kernels = self._kernels(gains, share, equivalents)
        run_in = round((_RUN_IN_WHEN_REGULAR if problem.waves.is_regular else _RUN_IN) * self._steps_a_wave)
        tables = self._law_tables(signals, kernels, equivalents)
        shortfall, (effort, force, power) = step_through(
            signals, kernels, share, np.array(problem.cut_offs), tables, run_in + kernels.shape[-1]
        )
        if not np.isfinite(shortfall).all():
            advice = "Lower the gains, or soften the force laws." if problem.system.laws else "Lower the gains."
            raise ComputationError(f"The simulation of a controller's gains did not settle. {advice}")
        simulated = {"effort": effort, "force": force} | ({"terminal_power": power} if not problem.is_convex else {})
        on_takeoffs, on_laws = np.split(harmonics_of(shortfall, problem.harmonics), [problem.takeoffs])
        velocity = velocity + apply(
            admittance, on_takeoffs + (apply(linear.port.law_shape.mT, on_laws) if equivalents else 0)
        )
        if "force_min" in problem.limits and (stiffness := problem.system.static_stiffness) > 0:
            offset = -effort.mean(axis=1, keepdims=True) / stiffness  # An effort that is cut unevenly has a mean.
            simulated["stroke"] = sample(problem.channels["stroke"](velocity), self._steps) + offset
        return Response(problem, velocity, gains, simulated)

    def _from_fewer_harmonics(self, gains: Gains) -> Response:
        problem, kept, coarse = self.problem, slice(self._harmonics), copy.copy(self)
        waves = replace(problem.waves, omega=problem.waves.omega[kept], elevation=problem.waves.elevation[kept])
        coarse.problem = replace(problem, port=problem.port.at(kept), waves=waves)
        found = coarse.response(gains)
        velocity = np.pad(found.pto_velocity, [(0, 0), (0, problem.harmonics - self._harmonics)])
        simulated = {name: found.history(name, _steps_for(problem.harmonics)) for name in found.simulated}
        return Response(problem, velocity, gains, simulated)

    def _is_never_cut(self, velocity: Complex) -> bool:
        problem = self.problem
        cut = {name: limit for name, limit in problem.limits.items() if LIMITS[name].is_cut}
        return all(
            problem.channels[name].is_within(velocity, limit, problem.measure(name)) for name, limit in cut.items()
        ) and problem.holds_power(velocity)

    def _signals(self, gains: Gains, omega: Real, velocity: Complex, along: Complex) -> Complex:
        """The demands, the velocities and the drivetrains' own forces, or as few as the steps need, and then each
        law's variable. The velocities of the take-offs and `along` the laws may have further axes in front."""
        problem, trains = self.problem, self.problem.port.drivetrains
        needed = 3 if not all(train.is_weightless for train in trains) else 1 if problem.is_convex else 2
        factors = [
            gains.impedances(problem.takeoffs, omega),
            np.ones(len(omega)),
            np.array([train.impedance(omega) for train in trains]),
        ]
        of_laws = np.reshape([law.per_velocity(omega) for law in problem.system.laws], (-1, len(omega)))
        return np.concatenate([*(each * velocity for each in factors[:needed]), of_laws * along], axis=-2)

    def _equivalents(self, gains: Gains) -> tuple[float, Problem]:
        """The share of the demand that the clip passes, and a linear problem that loses as much as the laws."""
        bands, linear = self.bands, None
        controller, velocity, share = gains.impedances(bands.takeoffs, bands.port.omega), bands.matched_velocity, 1.0
        for _ in range(8):
            linear = bands.equivalent(velocity, linear)
            velocity = gains.times(share).velocity(linear)
            demand = np.max(np.linalg.norm(controller * velocity, axis=1) / self._limit) / math.sqrt(2)
            before, share = share, float(passed_share(demand, bands.waves.is_regular))
            if abs(share - before) < 0.1 * share and bands.is_linear:
                break
        assert linear
        own, asked = (np.linalg.norm(each * velocity) for each in (diagonal(linear.port.impedance), controller))
        return min(share, float(_FIRMEST * own / (asked or 1))), linear

    def _kernels(self, gains: Gains, share: float, equivalents: list[float]) -> Real:
        """By signal, push and lag. A causal response follows from the real part of its spectrum alone."""
        port, laws = self._spectrum, self.problem.system.laws
        if laws:
            port = port.with_impedances(np.array(equivalents)[:, None] * [law.per_velocity(port.omega) for law in laws])
        pushed = inverse(port.impedance + as_diagonal(share * gains.impedances(port.takeoffs, port.omega)))
        pushed = np.concatenate([pushed, product(pushed, port.law_shape.mT)], axis=2)
        along = product(port.law_shape, pushed) + np.pad(port.law_admittance, [(0, 0), (0, 0), (port.takeoffs, 0)])
        spectra = self._signals(gains, port.omega, pushed.T, along.T).real.swapaxes(0, 1)
        kernels = 2 * irfft(np.concatenate([spectra[..., :1], spectra], axis=-1))[..., : len(port.omega)]
        kernels[..., 0] /= 2
        left = np.cumsum(np.abs(kernels[:, :, ::-1]).sum(axis=1), axis=1)
        lags = max(int((left > _FORGOTTEN * left[:, -1:]).any(axis=0).sum()), 2)
        return np.ascontiguousarray(kernels[..., lags - 1 :: -1], dtype=np.float32)

    def _law_tables(self, signals: Real, kernels: Real, equivalents: list[float]) -> Real:
        """By law: what its variable would be without this step's shortfall, and that shortfall. Steps are implicit."""
        laws, tables = self.problem.system.laws, np.zeros((len(equivalents), 2, len(_LAW_GRID)))
        for back, (law, stand_in) in enumerate(zip(laws, equivalents, strict=True), -len(laws)):
            values = _LAW_GRID * (float(np.abs(signals[back]).max()) or 1)
            shortfall = stand_in * values - law.force(values)
            tables[back] = np.maximum.accumulate(values - max(kernels[back, back, -1], 0) * shortfall), shortfall
        return tables

    @cached_property
    def _spectrum(self) -> Port:
        """At frequencies up to the steps' own. Far above the waves, devices do not interact."""
        problem, count = self.problem, next_fast_len(round(_LONGEST_MEMORY * self._steps_a_wave), real=True)
        omega = problem.port.omega[0] * self._steps / 2 * np.arange(1, count + 1) / count
        port = problem.system.device.port(omega)
        if not problem.system.copies_of:
            return port
        impedance, in_sea = (
            port.impedance * np.eye(problem.takeoffs),
            omega <= 4 * problem.port.omega[0] * problem.waves.count,
        )
        impedance[in_sea] = problem.system.port(omega[in_sea]).impedance
        unused = np.zeros((count, 1, problem.takeoffs), dtype=complex)
        return replace(port, impedance=impedance, excitation=unused[:, 0].T, mode_shape=unused)


def _steps_for(harmonics: int) -> int:
    return next_fast_len(max(_STEPS_A_HARMONIC * harmonics, _FEWEST_STEPS), real=True)


def shortened(problem: Problem, harmonics: int) -> Problem:
    """A record of the same spectrum with about this many harmonics, unless the problem's own is hardly longer."""
    variance = np.abs(problem.waves.elevation) ** 2 / 2
    if (stride := problem.harmonics // harmonics) < 2 or np.count_nonzero(variance) < harmonics:
        return problem
    port = problem.port.every(stride)
    band = np.clip(np.round(np.arange(1, problem.harmonics + 1) / stride).astype(int), 1, len(port.omega)) - 1
    elevation = random_waves(np.bincount(band, variance, len(port.omega)).astype(float), seed=0)
    return replace(problem, port=port, waves=replace(problem.waves, omega=port.omega, elevation=elevation))


def passed_share(demand: Real, is_sinusoid: bool) -> Real:
    """The gain of a linear stand-in for the clip, for a demand whose RMS is this many times the limit."""
    headroom = 1 / (math.sqrt(2) * demand + 1e-30)
    if not is_sinusoid:
        return erf(headroom)
    headroom = np.minimum(headroom, 1)
    return 2 / np.pi * (np.arcsin(headroom) + headroom * np.sqrt(1 - headroom**2))
