"""A year's energy. Where a controller overruns its limits too often the device is parked, and those hours give none."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from wecscope.core.analysis.bases import EACH_CONTROLLER, as_built_words, control_words, year_words
from wecscope.core.analysis.controllers import OVER_HOURS, Controller, controllers_of
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import CaseError, ModelWarning
from wecscope.core.base.labelled import Array, Contents, Labelled
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.numeric import Real
from wecscope.core.base.tables import to_csv
from wecscope.core.base.units import format_duration, format_hours, format_share
from wecscope.core.case import Case
from wecscope.core.case.cost import Cost
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.site.cost import CostOfEnergy, check_costs, rough_parts, rough_warnings
from wecscope.core.studies.site.merging import merging_error
from wecscope.core.studies.site.operation import State, solve_state
from wecscope.core.studies.site.scatter import Scatter, site_scatter
from wecscope.core.studies.site.seasons import by_month, by_year, coverage, coverage_warnings
from wecscope.core.studies.site.states import sea_states, uses_own_spectra, year_rose

HOURS = 8766
_LOADS = ("running", "peak_force", "peak_stroke", "overruns_per_hour", "equivalent_force_range", "peak_power")


def site_controllers(case: Case) -> dict[str, Controller]:
    """Those that are solved at the case's site, with the machine's own first."""
    own = case.pto.machine_controller
    names = {"optimum": ["optimum"], "as_built": [own, "optimum"]}
    listed = names.get(case.site.controllers or "") or [own, "optimum", *controllers_of(case, OVER_HOURS)]
    return {name: OVER_HOURS[name] for name in listed}


def check_site(case: Case) -> None:
    """Raise `CaseError` if the year cannot be solved as the case stands."""
    check_costs(case)
    site_scatter(case.site)
    year_rose(case)


def check_controller(name: str, known: dict[str, Controller]) -> None:
    if name not in known:
        raise CaseError({"": f'This case has no controller "{str(name)[:30]}". Choose from {", ".join(known)}.'})


def parking_terms(case: Case) -> str:
    """Say when a controller is parked, as the end of a sentence."""
    rate = case.extremes.overruns_per_hour
    if rate:
        return f"the limits are overrun more than {rate:g} times an hour"
    duration = format_duration(case.sea.duration or USUAL_DURATION)
    return f"the chance of holding for {duration} is under {format_share(case.extremes.wanted_chance)}"


def below_cut_out(case: Case) -> np.ndarray:
    return site_scatter(case.site).hs <= (case.site.cut_out_hs or np.inf)


def delivered(case: Case, power: Real, running: Real) -> Real:
    """By sea state along the last axis: capped at the rating, and zero for the hours in which it is parked."""
    return np.minimum(power, case.site.rated_power or np.inf) * running * below_cut_out(case)


@dataclass(frozen=True, eq=False, repr=False)
class SiteEnergy(Labelled):
    """A year at a site, under each controller. `assess_site` gives it."""

    case: Case
    states: list[State]
    """Those solved so far, in the scatter's order."""
    names: tuple[str, ...] = ()
    """Of the controllers, where those are not the ones that the case asks for."""

    @cached_property
    def scatter(self) -> Scatter:
        return site_scatter(self.case.site)

    @property
    def finished(self) -> bool:
        return len(self.states) == len(self.scatter.hs)

    @cached_property
    def controllers(self) -> dict[str, Controller]:
        return {name: OVER_HOURS[name] for name in self.names} or site_controllers(self.case)

    @property
    def as_built(self) -> str | None:
        """The name of the machine's own controller. None if only the optimum was solved."""
        own = self.case.pto.machine_controller
        return own if own in self.controllers else None

    @property
    def headline(self) -> str:
        """The name of the controller that a report on this year leads with."""
        return self.as_built or "optimum"

    @property
    def basis(self) -> Basis:
        return Basis(EACH_CONTROLLER, year_words(self.case))

    def basis_of(self, controller: str) -> Basis:
        """Give the basis of one controller's year."""
        is_as_built = controller == self.as_built
        control = as_built_words(controller) if is_as_built else control_words(self.case, controller)
        error = None
        if self.finished:
            year = self.cost(controller).year
            error = abs(year["annual_energy_error_mwh"] / year["annual_energy_mwh"]) if year["mean_power"] else None
        return Basis(control, year_words(self.case), error, is_as_built)

    @property
    def parked(self) -> np.ndarray:
        """By sea state, whether it lies above the cut-out height."""
        return ~below_cut_out(self.case)

    def matrix(self, key: str, controller: str = "optimum") -> Real:
        """One entry of the controller's `Operation` by sea state. NaN where it is not solved."""
        check_controller(controller, self.controllers)
        known = np.array([state[controller].get(key) for state in self.states], dtype=float)
        return np.pad(known, (0, len(self.parked) - len(known)), constant_values=np.nan)

    def infeasible(self, controller: str = "optimum") -> np.ndarray:
        """By sea state, whether overruns park it for most of its hours."""
        return (self.matrix("running", controller) < 0.5) & ~self.parked

    def power(self, controller: str = "optimum") -> Real:
        """The mean power (W) in each sea state, with parked hours as zero. NaN where it is not solved yet."""
        return delivered(self.case, self.matrix("mean_power", controller), self.matrix("running", controller))

    @property
    def mean_wave_power(self) -> float | None:
        """W/m. None if the depth is not known."""
        powers = [state["wave_power"] for state in self.states]
        return None if None in powers else float(self.scatter.share @ powers)

    def peak(self, name: str, controller: str = "optimum") -> float | None:
        """Of the "force", the "stroke" or the "power": the largest over the sea states in which it mostly runs."""
        return self._largest(f"peak_{name}", controller)

    def _largest(self, key: str, controller: str) -> float | None:
        values = self.matrix(key, controller)[~(self.parked | self.infeasible(controller))]
        return float(values.max()) if len(values) and np.isfinite(values).all() else None

    def generator_rating(self, controller: str = "optimum") -> float | None:
        """The power (W) that all generators together must be built for: their limits, or else their peaks."""
        limits = np.resize(self.case.pto.converter.highest, self.case.takeoffs)
        return float(limits.sum()) if np.isfinite(limits).all() else self.peak("power", controller)

    def cost(self, controller: str = "optimum") -> CostOfEnergy:
        """The `CostOfEnergy` under this controller."""
        check_controller(controller, self.controllers)
        return self._costs[controller]

    @cached_property
    def _costs(self) -> dict[str, CostOfEnergy]:
        mass = self.states[0].get("mass")
        return {name: CostOfEnergy(self.case, self._year(name), mass) for name in self.controllers}

    def totals(self, controller: str = "optimum") -> dict[str, Any]:
        """The year's results by name, such as "annual_energy_mwh", "capacity_factor" and "cost_of_energy"."""
        cost = self.cost(controller)
        return {**cost.year, **cost.summary()}

    def power_by(self, span: Literal["month", "year"], controller: str = "optimum") -> dict[str, float]:
        """The mean power (W) in each "month" or "year" of a time series. Empty for a scatter table."""
        average = by_month if span == "month" else by_year
        return average(self.case.site.sea_states, self.power(controller)[self.scatter.of_record])

    def _year(self, controller: str) -> dict[str, Any]:
        case = self.case
        power = self.power(controller)
        share = self.scatter.share
        mean = float(share @ power)
        rating = self.generator_rating(controller)
        running = share * self.matrix("running", controller) * ~self.parked
        infeasible = float(share @ ((1 - self.matrix("running", controller)) * ~self.parked))
        exponent = case.extremes.exponent
        damage = np.nansum(running * self.matrix("equivalent_force_range", controller) ** exponent)
        # Of a sea state at the edge, only the part that keeps to the terms runs.
        allowed = case.extremes.parking_rate(case.sea.duration or USUAL_DURATION)
        overruns = np.nansum(running * self.matrix("overruns_per_hour", controller).clip(max=allowed))
        hits = self.matrix("end_stop_hits_per_hour", controller)
        return {
            "mean_power": mean,
            "annual_energy_mwh": mean * HOURS / 1e6,
            "annual_energy_error_mwh": self._power_error(controller) * HOURS / 1e6,
            "rated_power": case.site.rated_power or float(power.max()),
            "generator_rating": rating,
            "capacity_factor": mean / rating if rating else None,
            "capture_width": mean / self.mean_wave_power if self.mean_wave_power else None,
            "infeasible_fraction": infeasible,
            "infeasible_hours": infeasible * HOURS,
            "parked_hours": (infeasible + float(share @ self.parked)) * HOURS,
            "overruns_per_year": float(overruns) * HOURS,
            "end_stop_hits_per_year": float(np.nansum(running * hits)) * HOURS if np.isfinite(hits).any() else None,
            "end_stop_force": self._largest("end_stop_force", controller),
            "equivalent_force_range": float(damage) ** (1 / exponent),
            "peak_force": self.peak("force", controller),
            "peak_stroke": self.peak("stroke", controller),
            "peak_power": self.peak("power", controller),
        }

    def _power_error(self, controller: str) -> float:
        """The standard error (W) of the year's mean: from the waves' phases, the parking, and merged sea states."""
        case = self.case
        power, error, running, doubt = (
            self.matrix(key, controller) for key in ("mean_power", "mean_power_error", "running", "running_error")
        )
        of_phases = (delivered(case, power + error, running) - delivered(case, power - error, running)) / 2
        # Each sea state has its own phases, but the verdicts of all are from the same records.
        of_parking = self.scatter.share @ np.abs(delivered(case, power, doubt))
        capped = np.minimum(power, case.site.rated_power or np.inf)
        of_merging = merging_error(self.scatter, case.site.sea_states, capped, running * ~self.parked)
        return math.hypot(np.linalg.norm(self.scatter.share * of_phases), of_parking, of_merging)

    def waterfall(self) -> dict[str, float]:
        """The energy (MWh a year) that is left after each step from the waves to the shore, as built.

        The steps are "resource", "ideal", "controller", "real_hull", "drivetrain", "parked", "capped" and "delivered".
        The first is the energy that meets the devices' width, and is left out where that is not known.
        """
        own = self.as_built
        if not own:
            return {}
        case = self.case
        electrical = self.matrix("mean_power", own)
        powers = {
            "ideal": self.matrix("mechanical_power"),
            "controller": self.matrix("on_linear_hull", own),
            "real_hull": self.matrix("mechanical_power", own),
            "drivetrain": electrical,
            "parked": electrical * self.matrix("running", own) * ~self.parked,
        }
        if case.site.rated_power:
            powers["capped"] = self.power(own)
        steps = {name: float(np.nansum(self.scatter.share * power)) * HOURS / 1e6 for name, power in powers.items()}
        width = case.device.width_to_waves
        if width and self.mean_wave_power:
            steps = {"resource": case.devices * width * self.mean_wave_power * HOURS / 1e6} | steps
        return steps | {"delivered": self.cost(own).delivered_energy_mwh}

    @property
    def warnings(self) -> list[ModelWarning]:
        """The hours that count as zero, the file's own warnings, and those of the sea states in which it runs."""
        found = [*coverage_warnings(self.case.site.sea_states), *self.case.site.sea_states.warnings]
        if not self.finished:
            return found
        found += self.cost().warnings if self.case.cost != Cost() else []
        hours = self.cost().year["infeasible_hours"]
        if hours:
            when = "a year below the cut-out," if self.parked.any() else "a year"
            detail = f"For {format_hours(hours)} {when} even the optimum is parked, since {parking_terms(self.case)}."
            found.insert(0, ModelWarning("The limits cannot be held all year", detail))
        energy = np.abs(self.scatter.share * self.power())
        for title in dict.fromkeys(title for state in self.states for title in state["warnings"]):
            concerned = np.array([title in state["warnings"] for state in self.states]) & ~(
                self.parked | self.infeasible()
            )
            if concerned.any():
                hours, share = (
                    HOURS * float(self.scatter.share @ concerned),
                    float(energy @ concerned / (energy.sum() or 1)),
                )
                detail = (
                    f"This holds for {format_hours(hours)} a year, with {format_share(share)} of the annual energy."
                )
                found.append(ModelWarning(title, detail))
        return found

    def summary(self) -> dict[str, Any]:
        """What `wecscope site --json` prints."""
        return self.totals() | {
            "site": self.case.site.title,
            "basis": str(self.basis_of("optimum")),
            "mean_wave_power": self.mean_wave_power,
            "cut_out_hours": float(self.scatter.share @ self.parked) * HOURS,
            "sea_states": len(self.states),
            "synthetic": not (self.case.site.file or self.case.site.real),
            "coverage": coverage(self.case.site.sea_states) or None,
            "power_by_month": self.power_by("month"),
            "power_by_year": self.power_by("year"),
            "cost_parts": self.cost().parts,
            "rough_cost_parts": rough_parts(self.case.cost),
            "measured_spectra": uses_own_spectra(self.case.site),
            "as_built": self.as_built and {"controller": self.as_built} | self.totals(self.as_built),
            "waterfall_mwh": self.waterfall(),
            "controllers": {name: self.totals(name) for name in self.controllers},
            "warnings": list(map(str, self.warnings)),
        }

    def to_csv(self) -> str:
        """The text of a CSV file with a row for each sea state, in SI. A controller that is parked has no power."""
        scatter = self.scatter
        columns = {"hs": scatter.hs, self.case.site.period_kind: scatter.period, "occurrence": scatter.share}
        columns["wave_power"] = np.array([state["wave_power"] for state in self.states], dtype=float)
        for name in self.controllers:
            has_power = (self.matrix("running", name) > 0) | self.parked
            columns[f"{name}_power"] = np.where(has_power, self.power(name), np.nan)
        for name in self.controllers:
            columns |= {f"{name}_{key}": self.matrix(key, name) for key in _LOADS}
        return to_csv(columns)

    def contents(self) -> Contents:
        terms, scatter, totals = self.case.terms, self.scatter, self.totals() if self.finished else {}
        units = {"annual_energy_mwh": "MWh", "cost_of_energy": "$/kWh", "capacity_factor": "", "infeasible_hours": "h"}
        by_state, names = ("controller", "sea_state"), list(self.controllers)
        arrays: dict[str, Array] = {
            "controller": ("controller", names, ""),
            "hs": ("sea_state", scatter.hs, "m"),
            self.case.site.period_kind: ("sea_state", scatter.period, "s"),
            "occurrence": ("sea_state", scatter.share, ""),
            "power": (by_state, [self.power(name) for name in names], "W"),
        }
        loads = {"running": "", "peak_force": terms.of("force"), "peak_stroke": terms.of("stroke"), "peak_power": "W"}
        arrays |= {key: (by_state, [self.matrix(key, name) for name in names], unit) for key, unit in loads.items()}
        numbers = {key: (totals.get(key), unit) for key, unit in units.items()}
        return Contents(numbers, arrays, [*self.warnings, *rough_warnings(self.case.cost)])


def assess_site(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map) -> SiteEnergy:
    """Solve every sea state of the case's site, for the annual energy and its cost.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        The year. Its `totals(controller)` have the annual energy (MWh) and the cost of energy ($/kWh), and its
        `power(controller)` is by sea state (W).
    """
    check_site(case)
    return SiteEnergy(case, list(solve_states(case, hydrodynamics, run)))


def solve_states(case: Case, hydrodynamics: Hydrodynamics, run: Mapper, first: int = 0) -> Iterator[State]:
    names = tuple(site_controllers(case))
    return run(solve_state, (replace(state, controllers=names) for state in sea_states(case, hydrodynamics, first)))


def quick_year(case: Case, hydrodynamics: Hydrodynamics, names: tuple[str, ...]) -> SiteEnergy:
    """Solve it for a study: under these controllers alone, and with the optimum's parking only estimated."""
    check_site(case)
    states = (replace(state, controllers=names, is_quick=True) for state in sea_states(case, hydrodynamics))
    return SiteEnergy(case, list(map(solve_state, states)), names)
