"""Real-time controllers beside the periodic optimum."""

from typing import Any

from wecscope.app.wording import NOTHING, quantity
from wecscope.core import Solution
from wecscope.core.case.simulation import CONTROLLERS as SIMULATED
from wecscope.core.units import format_share

SIMULATION_HEADER = [
    "",
    "Mean power",
    "Of optimum",
    "Peak force",
    "Peak stroke",
    "Beyond limits",
    "Roughness",
    "Computing",
]


def simulation_rows(solution: Solution, records: list[dict[str, Any]]) -> list[list[str]]:
    def row(name: str, found: dict[str, Any]) -> list[str]:
        share, worst = found["share_of_optimum"], max(found["overshoot"].values(), default=0)
        return [
            name,
            quantity(found["mean_power"], "W"),
            NOTHING if share is None else format_share(share),
            *(quantity(found[f"peak_{signal}"], solution.case.terms.of(signal)) for signal in ("force", "stroke")),
            format_share(worst) if worst > 5e-4 else "no",
            quantity(found.get("roughness")),
            f"{quantity(1e3 * found['computing_time'])} ms/s" if "computing_time" in found else NOTHING,
        ]

    rows = [row(SIMULATED[found["controller"]], found) for found in records]
    if best := solution.optimum:
        rows.insert(0, row("Periodic optimum", best.summary() | {"share_of_optimum": 1.0, "overshoot": {}}))
    return rows


def simulation_remark(records: list[dict[str, Any]]) -> str:
    remark = "A sinusoidal force has a roughness of 1."
    if any((found["share_of_optimum"] or 0) > 1.005 for found in records):
        remark += " A share can pass 100%, since the optimum has no mean force and only so many harmonics."
    if failed := sum(found["failed_steps"] for found in records):
        remark += f" {failed} plans failed, and a fallback stood in."
    return remark
