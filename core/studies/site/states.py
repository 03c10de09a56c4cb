"""The sea states of a site, each with its own waves. They are the same for every device and every limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from wecscope.core.base.errors import CaseError, faults_at
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.case import Case
from wecscope.core.case.affects import Affects
from wecscope.core.case.building import build_device, build_problem
from wecscope.core.case.directions import feels_direction, wave_directions
from wecscope.core.case.realisation import LARGEST_ARRAY, grid_of, lasting
from wecscope.core.case.site import USUAL_WAVES, Site
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.io.waves.data import SeaStates
from wecscope.core.studies.site.scatter import Scatter, site_scatter
from wecscope.core.waves.directions import Rose
from wecscope.core.waves.spectra import band_variances, random_waves

OTHER_GRID = "The grid under numerics is not used"
_FEWEST_PERIODS, _MAX_PERIODS = 30, 4000
"""In one sea state's record."""
_HELD_VARIANCE = 0.99


@dataclass(frozen=True, eq=False)
class SeaState:
    """All that solving it needs, wherever the executor puts it."""

    case: Case
    """Without the site, whose file need not travel with it."""
    hydrodynamics: Hydrodynamics
    index: int
    periods: int
    """The length of its record, in peak periods."""
    height_step: float
    """The range of heights that it stands for, as a share of its own."""
    spectrum: tuple[Real, Real] | None
    """A measured one, in place of that of the case."""
    rose: Rose | None
    """Its measured directions, about the whole year's mean heading."""
    has_rivals: bool = True
    """Whether the other controllers are solved beside the optimum."""

    def problem(self, stretch: float = 1, to_decide: bool = False) -> tuple[Problem, list[str]]:
        """With the title of a warning if the case's grid cannot hold this sea state, and the automatic one is used.

        Gains and parking are decided on waves of their own, so that they cannot suit the waves that judge them.
        No seed changes those.
        """
        seed = [0, self.index, 1] if to_decide else [self.case.values()["sea.seed"], self.index, 0]
        periods = max(stretch * self.periods, _FEWEST_PERIODS)
        try:
            return self._on_grid(self.case, periods, seed), []
        except CaseError:
            automatic = self.case.replace(dict.fromkeys(self.case.inputs(Affects.GRID)))
        return self._on_grid(automatic, periods, seed), [OTHER_GRID]

    def _on_grid(self, case: Case, periods: float, seed: list[int]) -> Problem:
        natural_frequency = build_device(case, self.hydrodynamics).natural_frequency
        repeat_period, harmonics = grid_of(case, natural_frequency or 0.0)
        is_bandlimited = bool(case.numerics.harmonics)
        if self.spectrum and not is_bandlimited:  # A wind sea may lie far above the swell's peak.
            omega, density = self.spectrum
            held = np.cumsum(np.gradient(omega) * density)
            top = omega[np.searchsorted(held, _HELD_VARIANCE * held[-1])]
            harmonics = max(harmonics, math.ceil(top * repeat_period / (2 * math.pi)))
            case = case.replace({"numerics.harmonics": harmonics, "numerics.repeat_period": repeat_period})
        longest = 0.49 * LARGEST_ARRAY / case.devices / harmonics * repeat_period
        record = lasting(case, natural_frequency, min(periods * case.sea.peak_period, longest))
        problem = build_problem(record, self.hydrodynamics, elevation_at=partial(self._elevation, seed), rose=self.rose)
        return replace(problem, is_bandlimited=is_bandlimited)

    def _elevation(self, seed: list[int], omega: Real) -> Complex:
        variance = np.abs(self.case.sea.elevation(omega)) ** 2 / 2
        if self.spectrum and self.spectrum[1].any():
            variance = band_variances(omega, *self.spectrum)
        return random_waves(variance, seed)


def sea_keys(site: Site, hs: float, period: float) -> dict[str, Any]:
    """The changes that give a case one of the site's sea states. Its seed and heading stay."""
    shape = {"sea.gamma": site.peak_enhancement} if site.spectrum == "jonswap" else {}
    return {"sea.kind": site.spectrum or "bretschneider", "sea.hs": hs, f"sea.{site.period_kind}": period} | shape


def site_inputs(case: Case) -> dict[str, Any]:
    """The dotted keys that the sea states' results depend on, with any one sea in place of the case's own."""
    return _state_inputs(case) | case.inputs(Affects.SITE)


def uses_own_spectra(site: Site) -> bool:
    return not site.spectrum and site.sea_states.density is not None


def year_rose(case: Case) -> Rose | None:
    """Give the site's measured directions, if the device meets them. Raise `CaseError` if they leave a question."""
    rose = _rose_of(case.site.sea_states, site_scatter(case.site)) if feels_direction(case) else None
    return rose if rose and wave_directions(case, rose) else None


@lru_cache(maxsize=4)
def _rose_of(states: SeaStates, scatter: Scatter) -> Rose | None:
    return states.rose(np.arange(len(states.hs)), scatter.record_share)


def sea_states(case: Case, hydrodynamics: Hydrodynamics, first: int = 0) -> Iterator[SeaState]:
    scatter, bare = site_scatter(case.site), Case.from_values(_state_inputs(case))
    # A limited device's power grows more slowly than the square of the height.
    weight, waves = scatter.share * scatter.hs**1.5, case.site.waves or USUAL_WAVES
    periods = np.clip(waves * weight / weight.sum(), _FEWEST_PERIODS, _MAX_PERIODS * max(waves / USUAL_WAVES, 1))
    of_the_year = year_rose(case)
    for index in range(first, len(scatter.hs)):
        hs, spectrum = float(scatter.hs[index]), None
        with faults_at("site"):
            changed = bare.replace(sea_keys(case.site, hs, float(scatter.period[index])))
        if scatter.spectra and uses_own_spectra(case.site):
            spectrum = scatter.spectra[0], scatter.spectra[1][index]
        step = float(scatter.height_step[index]) / hs
        rose = None
        if of_the_year:
            records = np.flatnonzero(scatter.of_record == index)
            rose = case.site.sea_states.rose(records, scatter.record_share[records], of_the_year.mean) or of_the_year
        has_rivals = not case.site.controllers
        yield SeaState(changed, hydrodynamics, index, round(periods[index]), step, spectrum, rose, has_rivals)


def _state_inputs(case: Case) -> dict[str, Any]:
    kept = Affects.EXTREMES & ~(Affects.SEA_STATE | Affects.GRID)
    if case.sea.is_random:  # For other seas, a count of harmonics means another range.
        kept |= Affects.GRID
    return case.inputs(kept) | {"sea.kind": "bretschneider", "sea.hs": 1, "sea.tp": 8}
