"""The optimum's annual energy against one limit."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wecscope.core.analysis.bases import IDEAL, year_words
from wecscope.core.base.basis import Basis
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case import Case
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.site.energy import HOURS, below_cut_out, delivered
from wecscope.core.studies.site.operation import powers_along
from wecscope.core.studies.site.scatter import site_scatter
from wecscope.core.studies.site.states import sea_states

_RATINGS = np.array([0.25, 0.5, 0.75, 1, 1.4, 2, 3, 4.5])


@dataclass(frozen=True, eq=False, repr=False)
class RatingCurve(Labelled):
    """The optimum's `annual_energy_mwh` and `infeasible_hours` against one `limit`. `rate_limit` gives it."""

    name: str
    limit: Real
    annual_energy_mwh: Real
    infeasible_hours: Real

    @classmethod
    def of(cls, case: Case, name: str, limits: Real, powers: list[list[tuple[float, float]]]) -> "RatingCurve":
        power, running = np.transpose(powers)
        hours = HOURS * site_scatter(case.site).share
        parked = (1 - running) * below_cut_out(case)
        return cls(name, limits, delivered(case, power, running) @ hours / 1e6, parked @ hours).made_from(case)

    @property
    def basis(self) -> Basis:
        return Basis(IDEAL, year_words(self.origin) if isinstance(self.origin, Case) else "a year")

    def summary(self) -> dict[str, Any]:
        return {key: getattr(self, key).tolist() for key in ("limit", "annual_energy_mwh", "infeasible_hours")}

    def contents(self) -> Contents:
        arrays = {
            "limit": ("limit", self.limit, self._unit("N" if self.name == "force" else "m")),
            "annual_energy_mwh": ("limit", self.annual_energy_mwh, "MWh"),
            "infeasible_hours": ("limit", self.infeasible_hours, "h"),
        }
        return Contents({"of": (self.name, ""), "limits": (len(self.limit), "")}, arrays)


def rate_limit(case: Case, hydrodynamics: Hydrodynamics, name: str = "force", run: Mapper = map) -> RatingCurve:
    """Follow the optimum's annual energy while one limit changes.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        name: "force" or "stroke".
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        The curve, with `limit` (N or m), `annual_energy_mwh` and `infeasible_hours`.
    """
    limits = ratings(case, hydrodynamics, name)
    return RatingCurve.of(case, name, limits, list(solve_ratings(case, hydrodynamics, name, limits, run)))


def ratings(case: Case, hydrodynamics: Hydrodynamics, name: str) -> Real:
    """Limits to try, round what the site's typical sea state asks for."""
    if name not in ("force", "stroke"):
        raise ValueError('Choose "force" or "stroke".')
    scatter = site_scatter(case.site)
    flux = scatter.share * scatter.hs**2 * scatter.period
    middle = np.log([scatter.hs, scatter.period]).T - np.average(np.log([scatter.hs, scatter.period]), 1, flux)
    problem, _ = next(sea_states(case, hydrodynamics, int(np.abs(middle).sum(axis=1).argmin()))).problem(stretch=0)
    usual = _usual_force(problem) if name == "force" else _usual_stroke(problem)
    return np.array([round_to_digits(limit, digits=2) for limit in max(usual, 1e-4) * _RATINGS])


def _usual_force(problem: Problem) -> float:
    """The blocked force, unless two locked bodies resonate and it far exceeds the waves' own force on either."""
    hydrodynamics = problem.system.hydrodynamics
    lever = np.abs(problem.system.kinematics).max(axis=0)
    excitation = hydrodynamics.forcing(hydrodynamics.at(problem.waves.omega), False)[0] * problem.waves.elevation
    of_the_waves = np.linalg.norm(excitation[lever > 0], axis=1) / lever[lever > 0]
    return float(min(np.linalg.norm(problem.blocked_force, axis=1).max(), 2 * of_the_waves.max()))


def _usual_stroke(problem: Problem) -> float:
    adrift = problem.channels["stroke"](problem.motion_under(0))
    return 0.8 * float(np.linalg.norm(adrift, axis=1).max())


def solve_ratings(
    case: Case, hydrodynamics: Hydrodynamics, name: str, limits: Real, run: Mapper, first: int = 0
) -> Iterator[list[tuple[float, float]]]:
    return run(partial(powers_along, name, limits), sea_states(case, hydrodynamics, first))
