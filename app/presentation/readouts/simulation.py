"""Runs of the plant beside the optimum. A `record` is a run's summary."""

from typing import Any

from wecscope.app.presentation.wording import NOTHING, listing, quantity
from wecscope.core.analysis.plant_validity import is_about_wetting
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.units import format_share
from wecscope.core.case.details import details_of
from wecscope.core.case.simulation import CONTROLLERS as SIMULATED
from wecscope.core.realtime.records import Record
from wecscope.core.realtime.run_warnings import NOTABLE_OVERSHOOT, limit_word
from wecscope.core.realtime.setup import SimulationSetup

_TURNS_SHOWN = 4


def simulation_header(setup: SimulationSetup) -> list[str]:
    say = setup.case.terms.say
    end_stop = ["End stop"] if details_of(setup.case).end_stops else []
    peaks = say("Peak {force}"), say("Peak {stroke}")
    return [
        "",
        "Mean power",
        "Of optimum",
        *peaks,
        "Limits",
        "Overruns an hour",
        *end_stop,
        "Jerkiness",
        "Computing load",
    ]


def simulation_rows(setup: SimulationSetup, records: list[Record], by_hull: bool = False) -> list[list[str]]:
    """Each is named for its controller, or `by_hull` for its model of the hull."""
    rows = [_row(setup, hull_title(record) if by_hull else controller_title(record), record) for record in records]
    best = records[0]["benchmark"] if records else None
    if best:
        rows.insert(0, _row(setup, _benchmark_title(setup), best | {"share_of_optimum": 1.0}))
    return rows


def _row(setup: SimulationSetup, title: str, record: Record) -> list[str]:
    terms = setup.case.terms
    broken = [
        f"{limit_word(limit, terms)} +{format_share(share)}"
        for limit, share in record["overshoot"].items()
        if share > NOTABLE_OVERSHOOT
    ]
    share = NOTHING if record["share_of_optimum"] is None else format_share(record["share_of_optimum"])
    end_stop = [quantity(record.get("end_stop_force"), terms.of("force"))] if details_of(setup.case).end_stops else []
    return [
        title,
        quantity(record["mean_power"], "W"),
        f"({share})" if broken and share != NOTHING else share,
        *(quantity(_above_round_off(record, signal), terms.of(signal)) for signal in ("force", "stroke")),
        f"⚠ {listing(broken)}" if broken else "held",
        quantity(record["overruns_per_hour"]),
        *end_stop,
        quantity(record.get("roughness")),
        format_share(record["computing_time"]) if record.get("computing_time") else NOTHING,
    ]


def _above_round_off(record: Record, signal: str) -> float:
    return round(record[f"peak_{signal}"], 9)


def controller_title(record: Record) -> str:
    return SIMULATED[record["controller"]]


def hull_title(record: Record) -> str:
    return f"{record['hydrodynamics'].capitalize()} hull"


def simulation_remark(setup: SimulationSetup, records: list[Record]) -> str:
    hulls = {record["hydrodynamics"] for record in records}
    remarks = ["The optimum is on a linear hull."] if "nonlinear" in hulls else []
    if any(_has_overshot(record["overshoot"]) and record["share_of_optimum"] for record in records):
        remarks.append("A share in brackets was reached beyond a limit.")
    elif any((record["share_of_optimum"] or 0) > 1.005 for record in records):
        remarks.append("A share can pass 100% by the optimum's accuracy, or on another hull than the optimum's.")
    if any(record["share_of_optimum"] is None for record in records):
        remarks.append("A share that would mean nothing is left out.")
    starts = [
        record
        for record in records
        if _has_overshot(record["start_overshoot"]) and not _has_overshot(record["overshoot"])
    ]
    if starts:
        names = dict.fromkeys(map(controller_title, starts))
        remarks.append(f"{listing(list(names))} overshot only in the start from rest.")
    return " ".join(remarks)


def _has_overshot(overshoots: dict[str, float]) -> bool:
    return max(overshoots.values(), default=0) > NOTABLE_OVERSHOOT


def decay_rows(setup: SimulationSetup, records: list[Record]) -> list[list[str]]:
    """Give a column for each record."""
    unit = setup.released_mode.terms.unit("m")
    decays = [record["decay"] for record in records]
    rows = [
        ["Released from", *(quantity(decay["release"], unit) for decay in decays)],
        ["Period", *(quantity(decay["period"], "s") for decay in decays)],
        ["Damping ratio", *(quantity(decay["damping_ratio"]) for decay in decays)],
    ]
    for turn in range(min(max((len(decay["times"]) for decay in decays), default=0), _TURNS_SHOWN)):
        cells = [
            f"{quantity(decay['peaks'][turn], unit)} at {quantity(decay['times'][turn], 's')}"
            if turn < len(decay["times"])
            else NOTHING
            for decay in decays
        ]
        rows.append([f"Turning point {turn + 1}", *cells])
    return rows


def decay_remark(setup: SimulationSetup) -> str:
    takeoff = "under your own gains" if setup.case.pto.has_gains else "with the take-off idle"
    mode = (
        f"The {setup.released_mode.name} of the first device"
        if setup.case.devices > 1
        else f"The {setup.released_mode.name}"
    )
    return f"{mode} is released in still water, {takeoff}. The period and the damping are means over all swings."


def simulation_warnings(result: dict[str, Any], by_hull: bool = False) -> list[ModelWarning]:
    """From a long job's result: each run's own, with a swamped or a dry hull first, and then those that all share."""
    named = []
    for record in result["runs"]:
        who = hull_title(record) if by_hull else controller_title(record)
        for warning in record["own_warnings"]:
            title = warning["title"]
            named.append(ModelWarning(f"{who}: {title[0].lower()}{title[1:]}", warning["detail"]))
    named.sort(key=lambda warning: not is_about_wetting(warning.title))
    return named + [ModelWarning(**warning) for warning in result["warnings"]]


def wetting_notice(record: Record) -> str:
    """Say first and plainly if the hull is swamped or leaves the water."""
    titles = [warning["title"] for warning in record["own_warnings"] if is_about_wetting(warning["title"])]
    return "".join(f"⚠ {title}. " for title in titles)


def _benchmark_title(setup: SimulationSetup) -> str:
    """It says how this optimum differs from the one in the verdict."""
    notes = ["global"] if setup.case.is_independent else []
    if setup.has_own_waves:
        return ", ".join(["Optimum", *notes, "same waves"])
    if setup.case.numerics.harmonics:
        notes.append("any harmonics")
    if not setup.covers_whole_periods:
        notes.append(f"same {quantity((setup.duration - setup.measured_from) * setup.step, 's')}")
    return ", ".join(["Optimum", *notes])
