"""The forces that the devices of an array exert on each other through the water, as a convolution.

Waves take time to cross the array, and no state-space model of a useful order fits such a delay. Each device keeps the
model of a lone hull, and what its neighbours add is a filter over the velocities of earlier steps.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.linalg import solve_toeplitz

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply, identity_times, solve_per_harmonic
from wecscope.core.hydro.interaction.coefficients import ArrayHydrodynamics
from wecscope.core.model.system import System
from wecscope.core.waves.dispersion import group_velocity

_MAX_TAPS = 4096
_WEIGHT_OUT_OF_RANGE, _WEIGHT_IN_SEA = 0.01, 100.0
_SHORTEST_WAVES, _ECHO_PERIODS = 2.5, 6
"""An array remembers while waves of this many times the sea's frequency cross it, and for so many periods more."""


@dataclass(frozen=True, eq=False)
class Interaction:
    kernel: Real
    """N s/m, by lag from one step on, device that feels it and device that moves."""
    error: float
    """The misfit of its power in this sea, over the power that radiation and friction take."""
    power_error: float
    """The share by which that misfit moves the power of a matched damper."""
    margin: float
    """The damping (N s/m) that lone optimal controllers lack to be sure of not driving each other unstable."""


def fit_interaction(array: System, probes: Real, forces: Complex, step: float) -> Interaction:
    """Fit it by least squares over all frequencies, weighted by how freely a device moves at each.

    The sea exerts these `forces`, by frequency and device, at the frequencies of the `probes`.
    """
    device = array.device
    count = len(array.modes)
    taps = min(math.ceil(_memory(array, probes, forces) / step), _MAX_TAPS)
    omega = 2 * np.pi * np.fft.rfftfreq(4 * taps, step)
    known = (omega > 0) & (omega <= device.hydrodynamics.omega[-1])
    lone = device.port(omega[1:]).impedance[:, 0, 0]
    added = np.zeros((len(omega), count, count), dtype=complex)
    added[known] = array.port(omega[known]).impedance - identity_times(lone[known[1:]], count)

    weight = np.append(0, 1 / (np.abs(lone) + lone.real.max()) ** 2) * np.where(known, 1, _WEIGHT_OUT_OF_RANGE)
    weight *= 1 + _WEIGHT_IN_SEA * _likeness(omega, probes, np.abs(forces[:, 0]) ** 2)
    autocorrelation = np.fft.irfft(weight)[:taps]
    autocorrelation[0] *= 1 + 1e-6
    correlation = np.fft.irfft(weight[:, None, None] * added, axis=0)[1 : taps + 1]
    kernel = solve_toeplitz(autocorrelation, correlation.reshape(taps, -1)).reshape(taps, count, count)
    # A lone optimum leaves twice the resistance, and by the small-gain theorem that must outweigh the coupling.
    in_sea = known[1:] & (omega[1:] <= 1.5 * probes[-1])
    margin = np.max(np.linalg.norm(added[1:][in_sea], 2, axis=(1, 2)) - 2 * lone.real[in_sea], initial=0)
    return Interaction(kernel, *_misfits(array, probes, forces, kernel, step), float(margin))


def _likeness(omega: Real, probes: Real, energies: Real) -> Real:
    """Give a smooth bump of height one over the frequencies at which the sea has its energy."""
    mean = np.average(probes, weights=energies)
    variance = np.average((probes - mean) ** 2, weights=energies)
    width = max(math.sqrt(variance), 0.1 * float(mean))
    return np.exp(-(((omega - mean) / (2 * width)) ** 2))


def _memory(array: System, probes: Real, forces: Complex) -> float:
    """Give the time (s) for which the array echoes."""
    hydrodynamics = array.hydrodynamics
    assert isinstance(hydrodynamics, ArrayHydrodynamics)
    isolated = hydrodynamics.isolated
    omega = np.average(probes, weights=np.abs(forces[:, 0]) ** 2)
    slowest = group_velocity(np.array(_SHORTEST_WAVES * omega), isolated.hull.depth, isolated.gravity)
    widest = max(math.dist(*pair) for pair in combinations(hydrodynamics.positions, 2))
    return float(widest / slowest + _ECHO_PERIODS * 2 * math.pi / omega)


def _misfits(array: System, omega: Real, forces: Complex, kernel: Real, step: float) -> tuple[float, float]:
    """Give the `error` and the `power_error`, in the motion under a damper that is matched to a lone device."""
    count = len(array.modes)
    impedance = array.port(omega).impedance
    lone = array.device.port(omega).impedance[:, 0, 0]
    delays = np.exp(-1j * np.outer(omega, step * np.arange(1, len(kernel) + 1)))
    fitted = np.tensordot(delays, kernel, 1) + identity_times(lone, count)
    damper = identity_times(np.abs(lone), count)
    motion = solve_per_harmonic(impedance + damper, forces.T)
    moved = solve_per_harmonic(fitted + damper, forces.T)

    def power_of(matrices: Complex, velocity: Complex) -> float:
        return float(np.abs(np.sum(velocity.conj() * apply(matrices, velocity), axis=0)).sum())

    error = power_of(fitted - impedance, motion) / power_of(impedance.real + 0j, motion)
    return error, abs(power_of(damper, moved) / power_of(damper, motion) - 1)
