"""A sea as a Fourier series, on a grid chosen to hold both the sea and the device's resonance."""

import math
from collections.abc import Callable

import numpy as np

from wecscope.core.base.errors import CaseError
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.units import format_duration, round_to_digits
from wecscope.core.case import Case
from wecscope.core.case.seas import MAX_HARMONICS, USUAL_DURATION
from wecscope.core.waves.dispersion import group_velocity
from wecscope.core.waves.harmonics import Waves

LARGEST_ARRAY = 500_000
"""Devices times harmonics."""
_MOST_WITH_LAWS = 125_000
"""Harmonics. Force laws need several times the memory."""
_PEAK_PERIODS = 20
_TOP_OVER_PEAK = 4
_TOP_OVER_RESONANCE = 1.5
_FEWEST_HARMONICS = 15
_MAX_FOR_RESONANCE = 240

Elevations = Callable[[Real], Complex]
"""Waves on given harmonics, to stand in for those of a case's sea."""


def realise(case: Case, natural_frequency: float | None, elevation_at: Elevations | None = None) -> Waves:
    sea, water = case.sea, case.water
    repeat_period, harmonics = grid_of(case, natural_frequency or 0.0)
    if harmonics > _MOST_WITH_LAWS and case.has_laws:
        fault = (
            f"With drag or another force law, a sample can have {_MOST_WITH_LAWS} harmonics at most, not {harmonics}."
        )
        raise CaseError({"numerics.harmonics": fault})
    omega = 2 * math.pi / repeat_period * np.arange(1, harmonics + 1)
    elevation = (elevation_at or sea.elevation)(omega)
    variance = np.abs(elevation) ** 2 / 2
    share = float(variance.sum() / (sea.significant_height / 4) ** 2)
    if share < 1e-3:
        key = "harmonics" if case.numerics.harmonics else "repeat_period"
        grid = f"{harmonics} harmonics of {repeat_period:g} s"
        raise CaseError({f"numerics.{key}": f"{grid} miss this sea's waves. Leave the value out to have it chosen."})
    flux = water.density * water.gravity * variance @ group_velocity(omega, water.seabed, water.gravity)
    return Waves(omega, elevation, share, float(flux) if water.depth or case.device.knows_the_depth else None)


def grid_of(case: Case, natural_frequency: float) -> tuple[float, int]:
    """The repeat period (s) and the number of harmonics. A natural frequency of zero gives the fewest."""
    sea, harmonics = case.sea, case.numerics.harmonics
    # With few harmonics, a shorter record serves better than a grid that stops short.
    periods = min(_PEAK_PERIODS, max(1, harmonics // _TOP_OVER_PEAK)) if harmonics else _PEAK_PERIODS
    repeat_period = sea.own_repeat_period or case.numerics.repeat_period or periods * sea.peak_period
    if harmonics:
        return repeat_period, harmonics
    for_sea = math.ceil(_TOP_OVER_PEAK * repeat_period / sea.peak_period - 1e-9)
    if for_sea > MAX_HARMONICS and sea.own_harmonics == 1:
        longest = format_duration(MAX_HARMONICS / _TOP_OVER_PEAK * sea.peak_period)
        key = "sea.extent" if sea.own_repeat_period else "numerics.repeat_period"
        raise CaseError(
            {key: f"Needs over {MAX_HARMONICS} harmonics. A sample of this sea can last {longest} at most."}
        )
    for_resonance = math.ceil(_TOP_OVER_RESONANCE * natural_frequency * repeat_period / (2 * math.pi))
    for_resonance = min(for_resonance, max(_MAX_FOR_RESONANCE, 3 * for_sea))
    wanted = max(_FEWEST_HARMONICS, sea.own_harmonics, for_sea, for_resonance)
    return repeat_period, min(wanted, MAX_HARMONICS)


def lasting(case: Case, natural_frequency: float | None, seconds: float) -> Case:
    """With a record this long, up to the same frequency as its own. A measured elevation is taken whole instead."""
    if not case.sea.is_excerpt:
        return case
    repeat_period, harmonics = grid_of(case, natural_frequency or 0.0)
    sea, seconds = case.sea.whole, case.sea.whole.own_repeat_period or seconds
    wanted, most = (
        math.ceil(harmonics * seconds / repeat_period - 1e-9),
        min(_MOST_WITH_LAWS if case.has_laws else MAX_HARMONICS, LARGEST_ARRAY // case.devices),
    )
    if wanted > most:
        longest = format_duration(round_to_digits(most * repeat_period / harmonics, math.floor))
        key = "sea.duration" if sea.is_random else "sea.file"
        raise CaseError({key: f"This case can be solved for {longest} at most, not {format_duration(seconds)}."})
    grid = {
        "harmonics": wanted if case.numerics.harmonics else None,
        "repeat_period": seconds if sea.is_random else None,
    }
    return case.model_copy(update={"sea": sea, "numerics": case.numerics.model_copy(update=grid)})


def exposure(case: Case) -> float:
    """Give the sea's duration (s), or the length of a short record if that is longer."""
    return max(case.sea.duration or USUAL_DURATION, _PEAK_PERIODS * case.sea.peak_period)


def exposed(case: Case, natural_frequency: float | None) -> Case:
    """With a record that lasts for the `exposure`."""
    return lasting(case, natural_frequency, exposure(case))
