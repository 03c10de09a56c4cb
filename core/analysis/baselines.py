"""The controllers that need no knowledge of the waves: the best damper, the best PI controller and the user's gains."""

import math
from functools import partial

import numpy as np

from wecscope.core.base.errors import CaseError
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.case import Case
from wecscope.core.case.building import build_for_plant
from wecscope.core.case.details import details_of
from wecscope.core.case.realisation import lasting
from wecscope.core.control.gains import Gains
from wecscope.core.control.grids import shortened
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.tuning import FEWEST_FOR_A_RATE, tuned_gains
from wecscope.core.plant.plant import UnstableError
from wecscope.core.waves.harmonics import Waves
from wecscope.core.waves.spectra import random_waves

_TUNING_PERIODS = 800
"""Peak periods. The devices of an array share them, since each adds its own crests."""
_FEWEST_TUNING_PERIODS = 120
_TUNING_SEED = [0, 0, 2]
"""No case's seed gives these phases."""


def best_gains(case: Case, problem: Problem) -> dict[str, Gains]:
    """Tune the "pi" and the "damper" for the case's sea. Neither its seed nor the length of its record matters."""
    return tuned_gains(Referee(rehearsal(case, problem), details_of(case)), case.extremes.allowed_rate)


def rehearsal(case: Case, problem: Problem) -> Problem:
    """Give the problem in other waves of its sea, on which gains are tuned and never scored."""
    sea = case.sea
    system = problem.system
    if _is_steady(case, problem.waves):
        return build_for_plant(case, system.hydrodynamics)
    periods = max(_TUNING_PERIODS / case.devices, _FEWEST_TUNING_PERIODS)
    automatic = case.replace({"numerics.harmonics": None, "numerics.repeat_period": None}) if sea.is_random else case
    record = lasting(automatic, system.natural_frequency, periods * sea.peak_period)
    whole = build_for_plant(record, system.hydrodynamics, partial(_other_phases, record))
    return whole if sea.is_random else shortened(whole, round(periods * whole.harmonics / whole.waves.count))


def _other_phases(case: Case, omega: Real) -> Complex:
    return random_waves(np.abs(case.sea.elevation(omega)) ** 2 / 2, _TUNING_SEED)


def overruns_too_often(case: Case, response: Response) -> bool:
    """Say whether it overruns more than chance explains at the allowed rate. A steady motion may not at all."""
    waves = response.problem.waves
    expected = 0.0 if _is_steady(case, waves) else case.extremes.allowed_rate * waves.repeat_period / 3600
    return response.count_overruns() > expected + 3 * math.sqrt(expected)


def _is_steady(case: Case, waves: Waves) -> bool:
    return not case.sea.is_excerpt and waves.count < FEWEST_FOR_A_RATE


def unstable_gains(case: Case, error: UnstableError) -> CaseError:
    """Name the cause of a motion without bound under the user's own gains."""
    for key in ("delay", "bandwidth"):
        if getattr(case.simulation, key):
            return CaseError({f"simulation.{key}": f"{error} With this lag in the drive, the gains must be lower."})
    fault = "Out of the water or under it, a hull has no buoyancy left to balance a negative spring."
    return CaseError({"pto.stiffness": f"{error} {fault}"})
