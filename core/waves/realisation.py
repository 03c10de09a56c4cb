"""A sea as a Fourier series, on a grid chosen to hold both the sea and the device's resonance."""

import math
from dataclasses import dataclass

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.seas import MOST_HARMONICS
from wecscope.core.errors import CaseError
from wecscope.core.numeric import Complex, Real
from wecscope.core.waves.dispersion import group_velocity

_PEAK_PERIODS = 20
_TOP_OVER_PEAK = 4
_TOP_OVER_RESONANCE = 1.5
_FEWEST_HARMONICS = 15
_MOST_FOR_RESONANCE = 240


@dataclass(frozen=True, eq=False)
class Waves:
    omega: Real
    """Harmonics 1 to n of the repeat period (rad/s)."""
    elevation: Complex
    """Complex amplitude of each harmonic (m)."""
    variance_share: float
    """Share of the sea's variance that these harmonics hold."""
    power: float
    """Energy flux per metre of crest (W/m)."""

    @property
    def repeat_period(self) -> float:
        return float(2 * math.pi / self.omega[0])


def realise(case: Case, natural_frequency: float | None) -> Waves:
    sea, water = case.sea, case.water
    repeat_period, harmonics = _grid(case, natural_frequency or 0.0)
    omega = 2 * math.pi / repeat_period * np.arange(1, harmonics + 1)
    elevation = sea.elevation(omega)
    variance = np.abs(elevation) ** 2 / 2
    share = float(variance.sum() / (sea.significant_height / 4) ** 2)
    if share < 1e-3:
        key = "harmonics" if case.numerics.harmonics else "repeat_period"
        grid = f"{harmonics} harmonics of {repeat_period:g} s"
        raise CaseError({f"numerics.{key}": f"{grid} miss this sea's waves. Leave the value out to have it chosen."})
    flux = water.density * water.gravity * variance @ group_velocity(omega, water.seabed, water.gravity)
    return Waves(omega, elevation, share, float(flux))


def _grid(case: Case, natural_frequency: float) -> tuple[float, int]:
    sea, harmonics = case.sea, case.numerics.harmonics
    # With few harmonics, a shorter record serves better than a grid that stops short.
    periods = min(_PEAK_PERIODS, max(1, harmonics // _TOP_OVER_PEAK)) if harmonics else _PEAK_PERIODS
    repeat_period = sea.own_repeat_period or case.numerics.repeat_period or periods * sea.peak_period
    if harmonics:
        return repeat_period, harmonics
    for_sea = math.ceil(_TOP_OVER_PEAK * repeat_period / sea.peak_period - 1e-9)
    if for_sea > MOST_HARMONICS and not sea.own_repeat_period:
        longest = MOST_HARMONICS / _TOP_OVER_PEAK * sea.peak_period
        raise CaseError(
            {"numerics.repeat_period": f"Needs over {MOST_HARMONICS} harmonics. Use {longest:g} s at most."}
        )
    for_resonance = math.ceil(_TOP_OVER_RESONANCE * natural_frequency * repeat_period / (2 * math.pi))
    wanted = max(_FEWEST_HARMONICS, sea.own_harmonics, for_sea, min(for_resonance, _MOST_FOR_RESONANCE))
    return repeat_period, min(wanted, MOST_HARMONICS)
