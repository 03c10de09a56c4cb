"""The instants on which a force is sought, and how a problem and a control move to finer ones.

Unless the user has given the harmonics, the force is straight between evenly spaced knots. Its limit then holds at
every instant, and corners cost nothing. See docs/theory.md.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.fft import next_fast_len

from wecscope.core.base.fourier import harmonics_of, knot_values, smoothing, through_knots
from wecscope.core.base.numeric import Complex
from wecscope.core.base.per_harmonic import solve_per_harmonic
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.model.port import Port
from wecscope.core.model.system import System
from wecscope.core.waves.spectra import random_waves

_KNOTS_A_WAVE = 32
"""On the first grid. The power of the presets is then within 0.7% of its limit for ever more."""
_FEWEST_KNOTS = 128
_MOST_KNOTS_A_WAVE = 600
_MOST_VALUES = 6_000_000
"""Knots times the square of the take-offs, which sets the memory."""
_SAMPLES_A_HARMONIC = 8
"""Where the harmonics are given."""
_MOST_SAMPLES_A_HARMONIC = 40
_MOST_REMEMBERED = 2000
"""Harmonics."""


def first_grid(problem: Problem) -> Problem:
    """Give the problem on the knots that a search starts with. One whose harmonics are given stays as it is."""
    if problem.is_bandlimited or problem.knots:
        return problem
    wanted = min(max(_KNOTS_A_WAVE * problem.wave_count, _FEWEST_KNOTS), _MOST_VALUES / problem.takeoffs**2)
    harmonics = max(math.ceil(wanted / 2), problem.harmonics + 1)
    return on_knots(problem, 2 * next_fast_len(harmonics, real=True))


def most_samples(problem: Problem) -> float:
    """Give the most instants at which a search may hold the limits."""
    finest = _MOST_KNOTS_A_WAVE * max(problem.wave_count, 4)
    if problem.is_bandlimited:
        finest = _MOST_SAMPLES_A_HARMONIC * problem.harmonics
    return min(finest, _MOST_VALUES / problem.takeoffs**2)


def on_knots(problem: Problem, knots: int) -> Problem:
    """Give the problem with a force that is straight between so many instants. The waves stay as they are."""
    return replace(with_harmonics(problem, knots // 2 - 1), knots=knots)


def with_harmonics(problem: Problem, harmonics: int) -> Problem:
    """Give the problem with so many harmonics, of which the new ones have no waves."""
    if harmonics <= problem.harmonics:
        return problem
    higher_port = _remembered_port if harmonics <= _MOST_REMEMBERED else _higher_port
    port = problem.port.followed_by(higher_port(problem.system, problem.port.omega[0], problem.harmonics, harmonics))
    waves = replace(problem.waves, omega=port.omega, elevation=padded(problem.waves.elevation, harmonics))
    disturbance = {
        name: signal if name.startswith("mean") else padded(signal, harmonics)
        for name, signal in problem.disturbance.items()
    }
    return replace(problem, port=port, waves=waves, disturbance=disturbance)


def samples_of(problem: Problem) -> int:
    """Give the number of instants at which a search first holds the limits."""
    wanted = max(_SAMPLES_A_HARMONIC * problem.harmonics, 256)
    if problem.converter.has_limits and not problem.waves.are_many:  # A product has sharper peaks than its factors.
        wanted *= 3
    return problem.knots or next_fast_len(wanted, real=True)


def padded(signals: Complex, harmonics: int) -> Complex:
    longer = np.zeros((*signals.shape[:-1], harmonics), dtype=complex)
    longer[..., : signals.shape[-1]] = signals[..., :harmonics]
    return longer


def moved_to(problem: Problem, control: Response) -> Response:
    """Give a control on the grid of another problem of the same machine and waves, with the same force."""
    old = control.problem
    if old.is_displaced_copy_of(problem):
        return control
    velocity = padded(control.pto_velocity, problem.harmonics)
    if 0 < old.knots < problem.knots:
        corners = knot_values(old.channels["effort"](control.pto_velocity), old.knots)
        effort = harmonics_of(through_knots(corners, problem.knots), problem.harmonics)
        effort *= smoothing(problem.harmonics, problem.knots)[1:]
        velocity[:, old.harmonics :] = -solve_per_harmonic(problem.port.impedance, effort)[:, old.harmonics :]
    return Response(problem.displaced(old.mean_strokes), velocity)


def on_grid_of(problem: Problem, control: Response) -> Problem:
    """Give a problem on the grid of a control that was found for a machine like it, and at the same mean stroke."""
    grid = replace(with_harmonics(problem, control.problem.harmonics), knots=control.problem.knots)
    return grid.displaced(control.problem.mean_strokes)


def under_force_of(problem: Problem, plan: Response) -> Response:
    """Give what a linear machine does under the effort that was planned for another."""
    grid = on_grid_of(problem, plan)
    return Response(grid, grid.motion_under(plan.problem.channels["effort"](plan.pto_velocity)))


def _higher_port(system: System, fundamental: float, known: int, harmonics: int) -> Port:
    return system.port(fundamental * np.arange(known + 1, harmonics + 1))


_remembered_port = lru_cache(maxsize=8)(_higher_port)


def shortened(problem: Problem, harmonics: int) -> Problem:
    """A record of the same spectrum with about this many harmonics, unless the problem's own is hardly longer."""
    variance = np.abs(problem.waves.elevation) ** 2 / 2
    stride = problem.harmonics // harmonics
    if stride < 2 or np.count_nonzero(variance) < harmonics:
        return problem
    port = problem.port.every(stride)
    band = np.clip(np.round(np.arange(1, problem.harmonics + 1) / stride).astype(int), 1, len(port.omega)) - 1
    elevation = random_waves(np.bincount(band, variance, len(port.omega)).astype(float), seed=0)
    return replace(problem, port=port, waves=replace(problem.waves, omega=port.omega, elevation=elevation))
