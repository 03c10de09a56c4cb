"""A year at a site, by controller."""

from typing import Any, Literal

import numpy as np

from wecscope.app.presentation.wording import quantity
from wecscope.core import Case
from wecscope.core.analysis.controllers import IN_THE_PLANT
from wecscope.core.base.units import format_duration, format_share, round_to_digits
from wecscope.core.case.details import details_of
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.studies.site.cost import rough_parts
from wecscope.core.studies.site.energy import HOURS, SiteEnergy, parking_terms
from wecscope.core.studies.site.seasons import coverage
from wecscope.core.studies.site.states import uses_own_spectra

_NEARLY_ALWAYS = 0.99
WATERFALL = {
    "resource": ("Waves at its width", ""),
    "ideal": ("Ideal, never parked", "Size and limits"),
    "controller": ("Under its controller", "Real controller"),
    "real_hull": ("On the real hull", "Real hull"),
    "drivetrain": ("After the drivetrain", "Drivetrain"),
    "parked": ("While it runs", "Parked hours"),
    "capped": ("Under the cap", "Mean power cap"),
    "delivered": ("Delivered", "Downtime and cable"),
}
"""By step: the name of the energy that is left after it, and that of what it takes."""


def site_header(energy: SiteEnergy) -> list[str]:
    return ["", *(controller_title(energy, name) for name in energy.controllers)]


def controller_title(energy: SiteEnergy, name: str) -> str:
    title = energy.controllers[name].title
    return f"{title}, as built" if name == energy.as_built else title


def site_remark(case: Case) -> str:
    overrun = "An overrun is a wave in which the motion passes its limit."
    duration = format_duration(case.sea.duration or USUAL_DURATION)
    peaks = f"Peaks are those that are likely in {duration}, and a year has rarer, higher ones."
    return f"{overrun} Each controller is parked where {parking_terms(case)}. {peaks}"


def site_source(case: Case) -> str:
    if case.site.file:
        covers = f": {span}" if (span := coverage(case.site.sea_states)) else ""
        return f"From {case.site.title}{', with its own spectra' if uses_own_spectra(case.site) else ''}{covers}."
    if real := case.site.real:
        return f"{real.title}, off {real.place} (Sandia, {real.report})."
    return f"This is {case.site.title}, not a measured site."


def energy_error(totals: dict[str, Any]) -> str:
    """The standard error of a year's energy, as a share of it."""
    return f"± {format_share(totals['annual_energy_error_mwh'] / (abs(totals['annual_energy_mwh']) or 1))}"


def cost_title(case: Case) -> str:
    return "Cost of energy, estimated" if rough_parts(case.cost) else "Cost of energy"


def site_rows(energy: SiteEnergy) -> list[list[str]]:
    case = energy.case
    force = case.terms.of("force")
    rows = [
        ("Annual energy", "annual_energy_mwh", "MWh"),
        ("  its error", "annual_energy_error_mwh", "MWh"),
        ("Parked", "parked_hours", "h"),
        ("Overruns a year", "overruns_per_year", ""),
        (case.terms.say("Peak {stroke}"), "peak_stroke", case.terms.of("stroke")),
        ("Peak power", "peak_power", "W"),
        ("Capacity factor", "capacity_factor", ""),
        ("Fatigue range", "equivalent_force_range", force),
        (cost_title(case), "cost_of_energy", "$/kWh"),
    ]
    if details_of(case).end_stops:
        rows.insert(4, ("End stop hits a year", "end_stop_hits_per_year", ""))
        rows.insert(5, (case.terms.say("End stop {force}"), "end_stop_force", force))

    def cell(totals: dict[str, Any], key: str, unit: str) -> str:
        value = totals.get(key)
        if value is not None and key == "capacity_factor":
            return format_share(value)
        if value is not None and key.endswith("per_year"):
            return f"{round_to_digits(value, digits=2):,.0f}"
        return energy_error(totals) if value is not None and "error" in key else quantity(value, unit)

    columns = [energy.totals(name) if energy.finished else {} for name in energy.controllers]
    return [[label, *(cell(totals, key, unit) for totals in columns)] for label, key, unit in rows]


def season_rows(energy: SiteEnergy, span: Literal["month", "year"]) -> list[list[str]]:
    """The mean power under each controller. Empty unless the record has several."""
    powers = [energy.power_by(span, name) for name in energy.controllers]
    return [[label, *(quantity(each[label], "W") for each in powers)] for label in powers[0] if len(powers[0]) > 1]


def site_verdict(energy: SiteEnergy, controller: str = "") -> tuple[str, str, str]:
    """Give its tone, a word or two and a sentence, for the year of a `controller` or else of the machine's own."""
    if not energy.finished:
        return "pending", "Solving", f"{len(energy.states)} of {len(energy.scatter.hs)} sea states are solved."
    controller = controller or energy.headline
    basis = energy.basis_of(controller)
    totals = energy.totals(controller)
    yields = f"{basis.control}: {quantity(totals['annual_energy_mwh'], 'MWh')} a year."
    for_overruns = totals["infeasible_fraction"]
    if not for_overruns:
        where = " below the cut-out" if energy.parked.any() else ""
        is_ideal = controller not in IN_THE_PLANT
        tone, word = ("pending", "Ideal only") if is_ideal else ("optimal", "Holds")
        return tone, word, f"{yields} It runs in every sea state{where}."
    if not energy.power(controller).any():
        return "infeasible", "Fails", f"{yields} Overruns park it in every sea state of this site."
    parked = totals["parked_hours"] / HOURS
    why = "to avoid overruns or above the cut-out" if energy.parked.any() else "to avoid overruns"
    finding = f"{yields} It is parked for {format_share(parked)} of the year, {why}."
    if for_overruns > _NEARLY_ALWAYS:
        return "infeasible", "Fails", finding
    return "partly", f"Runs {min(round(100 * (1 - parked)), 99)}%", finding


def waterfall_rows(energy: SiteEnergy) -> list[list[str]]:
    return [[WATERFALL[name][0], quantity(left, "MWh")] for name, left in energy.waterfall().items()]


def rating_basis(case: Case) -> str:
    """Say what the generator's rating is."""
    return "its power limit" if np.isfinite(case.pto.converter.highest).all() else "its peak power"
