"""The first page: what the machine is, where it stands, what it gives, and what it must be built for."""

from wecscope.app.presentation.readouts.as_built import as_built_meaning, as_built_rows
from wecscope.app.presentation.readouts.loads import fatigue_rows, governing_value
from wecscope.app.presentation.readouts.site import cost_title, energy_error, rating_basis, site_source
from wecscope.app.presentation.wording import NOTHING, input_label, input_text, listing, quantity
from wecscope.app.report.parts import (
    HALF,
    Block,
    Definitions,
    ReportContext,
    Rows,
)
from wecscope.core import AsBuilt, Case, Loads
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.case.devices import Device
from wecscope.core.case.parameter import Number
from wecscope.core.case.seas import Regular
from wecscope.core.case.site import Site
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.model.terms import Terms
from wecscope.core.studies.site.energy import SiteEnergy

_HEADLINES = ("Mean power", "Least", "Largest wave")
"""How the labels of those rows of the verdict as built begin that the first page repeats."""


def summary(context: ReportContext, year: SiteEnergy | None, loads: Loads | None) -> list[Block]:
    """Without a `year` or `loads`, it says that the report has none."""
    case = context.case
    about = [("Machine.", _machine(context)), ("Sea.", _sea(case)), ("Site.", _site(case, year, loads))]
    in_the_sea = [[input_label(case, key), input_text(case, key)] for key in _limit_keys(case)]
    basis = OF_THE_INPUTS
    if isinstance(context.as_built, AsBuilt):
        basis = context.as_built.basis
        rows = as_built_rows(context.as_built, case)
        in_the_sea += [[label, text] for label, text in rows if label.startswith(_HEADLINES) and text != NOTHING]
    blocks: list[Block] = [Definitions(about), Rows([], in_the_sea, HALF, basis=basis)]
    if year:
        blocks.append(Rows([], _of_the_year(year), HALF, basis=year.basis_of(year.headline)))
    if loads and loads.cases:
        rows = [["Governing design load", governing_value(loads)], fatigue_rows(loads)[-1]]
        blocks.append(Rows([], rows, HALF, basis=loads.basis))
    return blocks


def _machine(context: ReportContext) -> str:
    case = context.case
    device = case.device
    system = context.solution.problem.system.device
    own_keys = [f"device.{key}" for key, parameter in device.parameters().items() if isinstance(parameter, Number)]
    sizes = [key for key in own_keys if key in case.values() and key.removeprefix("device.") not in Device.parameters()]
    described = [f"{input_label(case, key).lower()} {input_text(case, key)}" for key in sizes]
    file = getattr(device, "file", None)
    kind = f"{device.title} ({file.name})" if file else device.title
    terms = Terms(device.rotates)
    mass = f"{terms.word('mass')} {quantity(system.total_mass, terms.unit('kg'))}"
    sentences = [f"{kind}: {'; '.join([*described, mass])}."]
    if len(system.modes) > 1:
        sentences.append(f"Its modes are {listing([mode.name for mode in system.modes])}.")
    if len(system.takeoffs) > 1:
        sentences.append(f"It has {len(system.takeoffs)} take-offs.")
    if case.devices > 1:
        sentences.append(f"There are {case.devices} such devices, and powers are their total.")
    return " ".join([*sentences, as_built_meaning(case)])


def _sea(case: Case) -> str:
    sea = case.sea
    size = f"Hs {quantity(sea.significant_height, 'm')} and Tp {quantity(sea.peak_period, 's')}"
    if isinstance(sea, Regular):
        size = f"an amplitude of {quantity(sea.amplitude, 'm')} and a period of {quantity(sea.period, 's')}"
    water = f"{quantity(case.water.depth, 'm')} of water" if case.water.depth else "deep water"
    where = f", in {water}" if case.water.depth or case.device.knows_the_depth else ""
    return f"{sea.title}, with {size}{where}."


def _site(case: Case, year: SiteEnergy | None, loads: Loads | None) -> str:
    if case.site == Site() and not (year or loads):
        return "None was chosen, so this report has no annual energy, no cost and no load cases."
    sentences = [site_source(case)]
    if case.site.cut_out_hs:
        sentences.append(f"The machine is parked above Hs {quantity(case.site.cut_out_hs, 'm')}.")
    if loads and loads.storms:
        storm = loads.storms[-1]
        sentences.append(f"The 50-year sea has Hs {quantity(storm.hs, 'm')} and Tp {quantity(storm.tp, 's')}.")
    lacking = [name for name, result in {"annual energy": year, "load cases": loads}.items() if not result]
    return " ".join([*sentences, f"This report leaves out the {listing(lacking)}."] if lacking else sentences)


def _limit_keys(case: Case) -> list[str]:
    return [key for key in (*(limit.key for limit in KEYED_LIMITS.values()), "pto.power_max") if key in case.values()]


def _of_the_year(year: SiteEnergy) -> list[list[str]]:
    """The cost's error is that which comes from the energy's."""
    totals = year.totals(year.headline)
    error = energy_error(totals)
    cost = totals["cost_of_energy"]
    return [
        ["Annual energy", f"{quantity(totals['annual_energy_mwh'], 'MWh')} {error}"],
        ["Delivered", f"{quantity(totals['delivered_energy_mwh'], 'MWh')} {error}"],
        [cost_title(year.case), "none" if cost is None else f"{quantity(cost, '$/kWh')} {error}"],
        ["Parked", quantity(totals["parked_hours"], "h")],
        [f"Generator rating, {rating_basis(year.case)}", quantity(totals["generator_rating"] or None, "W")],
    ]
