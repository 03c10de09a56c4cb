"""A year's energy. A sea state in which a controller cannot hold the limits counts as zero, and keeps its hours."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.control.posing import pose
from wecscope.core.errors import Caveat
from wecscope.core.hydro.coefficients import MOST_DOUBT, Hydrodynamics
from wecscope.core.numeric import Real
from wecscope.core.site.scatter import Scatter, scatter_of
from wecscope.core.site.states import State, powers_along, solve_state, state_cases
from wecscope.core.studies.mapping import Mapper
from wecscope.core.tables import to_csv
from wecscope.core.units import format_share, round_to_digits

HOURS = 8766
CONTROLLERS = ("optimum", "pi", "damper")
_RATINGS = np.array([0.25, 0.5, 0.75, 1, 1.4, 2, 3, 4.5])


def _delivered(case: Case, power: Real) -> Real:
    """By sea state along the last axis: capped at the rating, and zero where infeasible (NaN) or parked."""
    running = scatter_of(case.site.sea_states).hs <= (case.site.cut_out_hs or np.inf)
    return np.minimum(np.nan_to_num(power), case.site.rated_power or np.inf) * running


@dataclass(frozen=True, eq=False)
class SiteEnergy:
    case: Case
    states: list[State]
    """Those solved so far, in the scatter's order."""

    @cached_property
    def scatter(self) -> Scatter:
        return scatter_of(self.case.site.sea_states)

    @property
    def finished(self) -> bool:
        return len(self.states) == len(self.scatter.hs)

    @property
    def parked(self) -> np.ndarray:
        return self.scatter.hs > (self.case.site.cut_out_hs or np.inf)

    def infeasible(self, controller: str = "optimum") -> np.ndarray:
        failed = [state[controller] is None for state in self.states]
        return np.pad(np.array(failed, dtype=bool), (0, len(self.parked) - len(failed))) & ~self.parked

    def power(self, controller: str = "optimum") -> Real:
        """W, by sea state. NaN where it is not solved yet."""
        known = np.array([state[controller] for state in self.states], dtype=float)
        power = _delivered(self.case, np.pad(known, (0, len(self.parked) - len(known))))
        return np.where(np.arange(len(power)) < len(known), power, np.nan)

    @property
    def mean_wave_power(self) -> float:
        """W/m"""
        return float(self.scatter.share @ [state["wave_power"] for state in self.states])

    def peak(self, name: str) -> float | None:
        """The optimum's largest, over the sea states in which it runs."""
        running = [state["peaks"] for state, parked in zip(self.states, self.parked, strict=True) if not parked]
        return max((peaks[name] for peaks in running if peaks), default=None)

    def totals(self, controller: str = "optimum") -> dict[str, Any]:
        """Without a rated power, the capacity factor is against the controller's highest power in any sea state."""
        power, share = self.power(controller), self.scatter.share
        mean, rating = float(share @ power), self.case.site.rated_power or float(power.max())
        infeasible = float(share @ self.infeasible(controller))
        return {
            "mean_power": mean,
            "annual_energy_mwh": mean * HOURS / 1e6,
            "rated_power": rating,
            "capacity_factor": mean / rating if rating > 0 else None,
            "capture_width": mean / self.mean_wave_power,
            "infeasible_fraction": infeasible,
            "infeasible_hours": infeasible * HOURS,
        }

    @property
    def warnings(self) -> list[Caveat]:
        """The file's own, and those of the sea states that hold a good part of the energy."""
        energy = np.abs(self.scatter.share * self.power())
        shares: dict[str, float] = {}
        for state, part in zip(self.states, energy / (energy.sum() or 1), strict=True) if self.finished else ():
            shares |= {title: shares.get(title, 0) + part for title in state["warnings"]}
        return self.case.site.sea_states.warnings + [
            Caveat(title, f"This holds for sea states with {format_share(share)} of the annual energy.")
            for title, share in shares.items()
            if share > MOST_DOUBT
        ]

    def summary(self) -> dict[str, Any]:
        """What `wecscope site --json` prints."""
        return self.totals() | {
            "mean_wave_power": self.mean_wave_power,
            "cut_out_hours": float(self.scatter.share @ self.parked) * HOURS,
            "sea_states": len(self.states),
            "synthetic": self.case.site.file is None,
            "controllers": {name: self.totals(name) for name in CONTROLLERS},
            "warnings": list(map(str, self.warnings)),
        }

    def to_csv(self) -> str:
        """A row for each sea state, in SI units. The power of a controller that breaks a limit is left empty."""
        scatter = self.scatter
        columns = {"hs": scatter.hs, self.case.site.period_kind: scatter.period, "occurrence": scatter.share}
        columns["wave_power"] = np.array([state["wave_power"] for state in self.states])
        for name in CONTROLLERS:
            columns[f"{name}_power"] = np.where(self.infeasible(name), np.nan, self.power(name))
        return to_csv(columns)


def assess_site(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map) -> SiteEnergy:
    return SiteEnergy(case, list(solve_states(case, hydrodynamics, run)))


def solve_states(case: Case, hydrodynamics: Hydrodynamics, run: Mapper, first: int = 0) -> Iterator[State]:
    return run(solve_state, ((each, hydrodynamics) for each in state_cases(case, first)))


@dataclass(frozen=True, eq=False)
class RatingCurve:
    """The optimum's year against one limit, with the others as they are."""

    name: str
    limit: Real
    annual_energy_mwh: Real
    infeasible_hours: Real

    @classmethod
    def of(cls, case: Case, name: str, limits: Real, powers: list[list[float | None]]) -> "RatingCurve":
        power, scatter = np.array(powers, dtype=float).T, scatter_of(case.site.sea_states)
        failing = np.isnan(power) & (scatter.hs <= (case.site.cut_out_hs or np.inf))
        return cls(name, limits, _delivered(case, power) @ scatter.share * HOURS / 1e6, failing @ scatter.share * HOURS)

    def summary(self) -> dict[str, Any]:
        return {key: getattr(self, key).tolist() for key in ("limit", "annual_energy_mwh", "infeasible_hours")}


def rate_limit(case: Case, hydrodynamics: Hydrodynamics, name: str = "force", run: Mapper = map) -> RatingCurve:
    """`name` is "force" or "stroke"."""
    limits = ratings(case, hydrodynamics, name)
    return RatingCurve.of(case, name, limits, list(solve_ratings(case, hydrodynamics, name, limits, run)))


def ratings(case: Case, hydrodynamics: Hydrodynamics, name: str) -> Real:
    """Limits to try, round what the site's typical sea state asks for."""
    if name not in ("force", "stroke"):
        raise ValueError('Choose "force" or "stroke".')
    scatter = scatter_of(case.site.sea_states)
    flux = scatter.share * scatter.hs**2 * scatter.period
    middle = np.log([scatter.hs, scatter.period]).T - np.average(np.log([scatter.hs, scatter.period]), 1, flux)
    problem = pose(next(state_cases(case, int(np.abs(middle).sum(axis=1).argmin()))), hydrodynamics)
    adrift = problem.channels["stroke"](problem.blocked_force / problem.port.impedance)
    usual = float(np.linalg.norm(problem.blocked_force if name == "force" else 0.8 * adrift))
    return np.array([round_to_digits(each, digits=2) for each in max(usual, 1e-4) * _RATINGS])


def solve_ratings(
    case: Case, hydrodynamics: Hydrodynamics, name: str, limits: Real, run: Mapper, first: int = 0
) -> Iterator[list[float | None]]:
    return run(partial(powers_along, name, limits), ((each, hydrodynamics) for each in state_cases(case, first)))
