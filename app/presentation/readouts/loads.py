"""The load cases, in words and as a table."""

from wecscope.app.presentation.wording import NOTHING, quantity, sentence, title
from wecscope.core import Loads
from wecscope.core.base.units import format_duration
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.studies.loads.load_case import FORCES, LOADS, LoadCase
from wecscope.core.studies.loads.search import RECORDS
from wecscope.core.studies.loads.storms import Storm

SCREENING = "This is a screening in the layout of IEC TS 62600-2, and not a certification."
_BEARERS = {"peak_force": "the take-off", "end_stop_force": "the end stop"}


def load_title(loads: Loads, name: str) -> str:
    return title(name, loads.case.terms)


def shown_loads(loads: Loads) -> list[str]:
    """Give those of `LOADS` that the machine has."""
    return [name for name in LOADS if any(name in load_case.peaks for load_case in loads.cases)]


def loads_header(loads: Loads) -> list[str]:
    header = ["Load case", "Hs", "Tp"]
    for name in shown_loads(loads):
        header += [load_title(loads, name), "design"] if name in FORCES else [load_title(loads, name)]
    return [*header, "Model"]


def load_cells(loads: Loads, load_case: LoadCase, name: str) -> list[str]:
    """Give the load, and for a force its design value."""
    value = load_case.load(name)
    cells = [quantity(value, loads.unit(name)) if value else "none"]
    if name in FORCES:
        cells.append(quantity(loads.design_value(load_case, name), loads.unit(name)) if value else NOTHING)
    return cells


def sea_cells(load_case: LoadCase) -> list[str]:
    return [load_case.name, quantity(load_case.hs, "m"), quantity(load_case.tp, "s")]


def model_cell(load_case: LoadCase) -> str:
    return "within" if load_case.within_model else "outside"


def loads_rows(loads: Loads) -> list[list[str]]:
    return [
        [
            *sea_cells(load_case),
            *(cell for name in shown_loads(loads) for cell in load_cells(loads, load_case, name)),
            model_cell(load_case),
        ]
        for load_case in loads.cases
    ]


def loads_basis(loads: Loads) -> str:
    duration = format_duration(loads.case.sea.duration or USUAL_DURATION)
    peaks = f"Each is the median peak of {RECORDS} samples of {duration}, in the sea that is worst for it."
    return f"{peaks} Design values are {loads.safety_factor:g} times as large."


def doubts_of(load_case: LoadCase) -> str:
    return f"Outside the model: {'; '.join(load_case.doubts)}." if load_case.doubts else ""


def storm_source(storm: Storm) -> str:
    return sentence(f"the {storm.years}-year sea is {storm.source}")


def governing_value(loads: Loads) -> str:
    load_case, name = loads.governing
    return f"{quantity(loads.design_value(load_case, name), loads.unit(name))} on {_BEARERS[name]}"


def loads_verdict(loads: Loads) -> tuple[str, str, str]:
    """Give its tone, one word, and the sentences on the governing load."""
    load_case, _ = loads.governing
    among = "" if loads.storms else "Without storms, the"
    finding = f"{among or 'The'} governing design load is {governing_value(loads)} ({load_case.name.lower()})."
    outside = [other for other in loads.cases if not other.within_model]
    if loads.overrun_cases:
        stroke = loads.case.terms.word("stroke")
        count = f"{len(loads.overrun_cases)} of {len(loads.cases)}"
        return "infeasible", "No end stop", f"{finding} In {count} cases the {stroke} passes its limit unchecked."
    if outside:
        that = ", that one among them" if load_case in outside else ""
        return "partly", "Indicative", f"{finding} Outside the model: {len(outside)} of {len(loads.cases)} cases{that}."
    if not loads.storms:
        return "pending", "No storms", finding
    return "optimal", "Screened", f"{finding} All cases are within the model."


def fatigue_rows(loads: Loads) -> list[list[str]]:
    fatigue = loads.fatigue
    unit = loads.unit("peak_force")
    return [
        ["Fatigue range", quantity(fatigue.range_running, unit) if fatigue.range_running else "none"],
        ["Fatigue range with parked hours", quantity(fatigue.range_with_parked, unit)],
    ]


def fatigue_remark(loads: Loads) -> str:
    (_, running), (_, whole) = fatigue_rows(loads)
    exponent = loads.fatigue.exponent
    return f"The fatigue range is {running}, or {whole} with the parked hours. Its exponent is {exponent:g}."
