"""Real-time controllers beside the periodic optimum. A `record` is a run's summary."""

from typing import Any

from wecscope.app.presentation.wording import NOTHING, listing, quantity
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.units import format_share
from wecscope.core.case.simulation import CONTROLLERS as SIMULATED
from wecscope.core.model.terms import Terms
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import NOTABLE_OVERSHOOT, NOTABLE_SATURATION


def simulation_header(terms: Terms) -> list[str]:
    peaks = terms.say("Peak {force}"), terms.say("Peak {stroke}")
    return ["", "Mean power", "Of optimum", *peaks, "Limits", "Roughness", "Computing"]


def simulation_rows(setup: SimulationSetup, records: list[dict[str, Any]]) -> list[list[str]]:
    terms = setup.case.terms

    def row(name: str, found: dict[str, Any]) -> list[str]:
        share = found["share_of_optimum"]
        broken = [
            f"{terms.word(limit)} +{format_share(over)}"
            for limit, over in found["overshoot"].items()
            if over > NOTABLE_OVERSHOOT
        ]
        return [
            name,
            quantity(found["mean_power"], "W"),
            NOTHING if share is None else f"({format_share(share)})" if broken else format_share(share),
            *(quantity(found[f"peak_{signal}"], terms.of(signal)) for signal in ("force", "stroke")),
            f"⚠ {listing(broken)}" if broken else "held",
            quantity(found.get("roughness")),
            f"{quantity(1e3 * found['computing_time'])} ms/s" if "computing_time" in found else NOTHING,
        ]

    rows = [row(controller_title(found), found) for found in records]
    if records and (best := records[0]["benchmark"]):
        rows.insert(0, row(_benchmark_title(setup), best | {"share_of_optimum": 1.0}))
    return rows


def controller_title(record: dict[str, Any]) -> str:
    saturates = record["controller"] == "damper" and record["saturated"] > NOTABLE_SATURATION
    return "Damper, saturating" if saturates else SIMULATED[record["controller"]]


def simulation_remark(setup: SimulationSetup, records: list[dict[str, Any]]) -> str:
    first, last = (quantity(step * setup.step, "s") for step in (setup.measured_from, setup.duration))
    force = setup.case.terms.word("force")
    remark = f"Powers are means from {first} to {last}. A sinusoidal {force} has a roughness of 1."
    if any(over > NOTABLE_OVERSHOOT for found in records for over in found["overshoot"].values()):
        return f"{remark} A share in brackets means that a limit was exceeded."
    if any((found["share_of_optimum"] or 0) > 1.005 for found in records):
        return f"{remark} A share can pass 100% by the optimum's accuracy, or by energy stored before the mean began."
    return remark


def simulation_warnings(result: dict[str, Any]) -> list[ModelWarning]:
    """From the long job's result: those that all controllers share, then each one's own."""
    own = [
        ModelWarning(
            f"{SIMULATED[record['controller']]}: {each['title'][0].lower()}{each['title'][1:]}", each["detail"]
        )
        for record in result["runs"]
        for each in record["own_warnings"]
    ]
    return [ModelWarning(**each) for each in result["warnings"]] + own


def _benchmark_title(setup: SimulationSetup) -> str:
    """It says how this optimum differs from the one in the verdict."""
    notes = ["global"] if setup.case.is_independent else []
    if setup.has_own_waves:
        return ", ".join(["Optimum", *notes, "same waves"])
    if setup.case.numerics.harmonics:
        notes.append("any harmonics")
    if not setup.covers_whole_periods:
        notes.append(f"same {quantity((setup.duration - setup.measured_from) * setup.step, 's')}")
    return ", ".join(["Optimum", *notes]) if notes else "Periodic optimum"
