"""From a case to what its causal controller is told: a model, the sensors, the limits and the sea's spectrum."""

import math
from dataclasses import replace

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.case import Case
from wecscope.core.causal.belief import Belief
from wecscope.core.control.grids import shortened
from wecscope.core.control.problem import Problem
from wecscope.core.model.signals import UNLIMITED
from wecscope.core.model.system import System
from wecscope.core.plant.linear import Model
from wecscope.core.plant.packing import lag_of
from wecscope.core.plant.plant import Plant

_BANDS = 200
"""Harmonics that are enough for RMS values, and for the linear equivalents of force laws."""
_A_PEAK_PERIOD, _A_NATURAL_PERIOD = 40, 16
"""The fewest decisions."""
_TAIL_FREQUENCY = 12
"""Times the peak frequency."""
_PRESSURE_TERMS = 3
"""The real pressure's later terms are smaller than the forecast's error."""
USUAL_NOISE = 1 / 300
"""Of the stroke limit, unless the case gives the noise."""
_LEAST_NOISE = 1e-5
"""Of the usual stroke. The filter for a perfect sensor would be singular."""
_FULL_SCALE = 3
"""A sensor of a motion that has no limit spans this many of its usual amplitudes."""


def linear_device(problem: Problem) -> Problem:
    """Give one device on its own, with the linear equivalents that its force laws have under a matched damper."""
    bands = shortened(problem.alone, _BANDS)
    return bands.equivalent(bands.matched_velocity)


def quickest_period(problem: Problem, peak_period: float) -> float:
    """Give the shorter of the waves' and the device's (s). A far quicker resonance follows the waves as a spring."""
    return max(min(peak_period, problem.system.natural_period or peak_period), peak_period / 6)


def control_interval(problem: Problem, peak_period: float) -> float:
    """Give the time (s) between two decisions."""
    return min(peak_period / _A_PEAK_PERIOD, quickest_period(problem, peak_period) / _A_NATURAL_PERIOD)


def belief_of(case: Case, problem: Problem, plant: Plant) -> Belief:
    """The controller decides at the whole number of this plant's steps that is nearest to its usual interval."""
    linear = linear_device(problem)
    system = _with_errors(case, linear.system)
    peak_period = case.sea.peak_period
    interval = plant.step * max(round(control_interval(problem, peak_period) / plant.step), 1)
    waves = plant.forcing.harmonics[0]
    waves = waves * np.exp(-1j * np.angle(waves[0]))
    if case.sea.is_excerpt:
        waves = _with_a_tail(waves, math.floor(_TAIL_FREQUENCY * plant.waves.repeat_period / peak_period))
    elevation = waves[0].real
    excitation, following = np.split(waves[1:], [len(system.modes)])
    terms = min(len(plant.pressure.signals), _PRESSURE_TERMS)
    pressure = replace(plant.pressure, forces=plant.pressure.forces[..., : 1 + terms], signals=following[:terms])
    velocity = linear.matched_velocity
    speeds = np.linalg.norm(velocity, axis=1)
    efforts = np.linalg.norm(linear.channels["effort"](velocity), axis=1)
    sensors, noise = _sensors(case, linear)
    lag, persistence = lag_of(plant.details, interval)
    return Belief(
        system=system,
        model=Model.of(system, plant.radiation, interval),
        omega=plant.waves.omega[0] * np.arange(1, len(elevation) + 1),
        excitation=excitation,
        elevation=elevation,
        pressure=pressure,
        peak_period=peak_period,
        limits=_planned_limits(case, problem, plant),
        ratings=linear.cut_offs,
        converter=problem.converter,
        sensors=sensors,
        noise=noise,
        lag=lag,
        persistence=persistence,
        usual_effort=_with_a_floor(efforts),
        usual_speed=_with_a_floor(speeds),
    )


def _with_a_tail(waves: Complex, harmonics: int) -> Complex:
    """Continue a spectrum to so many harmonics as a wind sea does, with the fifth power of the frequency.

    A record ends at some frequency. A forecast that counted on that edge would be better than any at sea can be.
    """
    known = waves.shape[1]
    last = np.sqrt(np.mean(np.abs(waves[:, -math.ceil(known / 50) :]) ** 2, axis=1)) * np.sign(waves[:, -1])
    return np.hstack([waves, np.outer(last, (known / np.arange(known + 1, harmonics + 1)) ** 2.5)])


def _planned_limits(case: Case, problem: Problem, plant: Plant) -> dict[str, float]:
    """With no limit on its stroke, a real hull is still not planned to move further than it floats deep."""
    if not plant.details.surfaces or case.terms.rotates:
        return problem.limits
    return {"stroke": min(hull.float_depth for hull in case.device.hulls)} | problem.limits


def _with_errors(case: Case, system: System) -> System:
    mass = system.mass * (1 + (case.simulation.mass_error or 0))
    stiffness = system.stiffness * (1 + (case.simulation.stiffness_error or 0))
    return replace(system, mass=mass, stiffness=stiffness)


def _with_a_floor(sizes: Real) -> Real:
    """A take-off that the waves do not move gets a small share of the others' scale."""
    return np.maximum(sizes, 1e-3 * sizes.max() or 1.0)


def _sensors(case: Case, linear: Problem) -> tuple[Real, Real]:
    """Give what is read, and its noise: each take-off's stroke, and each mode that has a limit of its own."""
    system = linear.system
    velocity = linear.matched_velocity
    sensors = system.kinematics
    usual = _with_a_floor(np.linalg.norm(linear.channels["stroke"](velocity), axis=1))
    strokes = [linear.limits_of(takeoff).get("stroke") for takeoff in range(linear.takeoffs)]
    spans = np.array([stroke or _FULL_SCALE * size for stroke, size in zip(strokes, usual, strict=True)])
    if "motion" in linear.limits:
        weights = system.limit_weights["motion"]
        is_limited = weights > UNLIMITED
        sensors = np.vstack([sensors, np.eye(len(weights))[is_limited]])
        spans = np.append(spans, linear.limits["motion"] / weights[is_limited])
    given = case.simulation.position_noise
    share = USUAL_NOISE if given is None else given / spans[0]
    return sensors, max(share, _LEAST_NOISE) * spans
