"""Results as rows of text, for the dashboard's tables and the command line's."""

from typing import Any

import numpy as np

from wecscope.app.wording import (
    NOTHING,
    change,
    expression_title,
    input_label,
    input_text,
    quantity,
    title,
    verdict,
)
from wecscope.core import Case, Feasibility, Solution
from wecscope.core.case.simulation import CONTROLLERS as SIMULATED
from wecscope.core.case.terms import CHANNEL_UNITS, Terms
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.comparison.side_by_side import SideBySide, differing_inputs
from wecscope.core.description import hydrostatics
from wecscope.core.expressions import Expression
from wecscope.core.farm import trends
from wecscope.core.results import RESULTS, SITE_RESULTS, unit_of
from wecscope.core.site.energy import CONTROLLERS, SiteEnergy
from wecscope.core.studies.spread import Spread
from wecscope.core.units import engineering_unit, format_share

_HEADLINES = ("annual_energy_mwh", "mean_power", "peak_force", "peak_stroke", "utilisation", "infeasible_hours")
_SWEPT = ("mean_power", "pi_power", "damper_power", "utilisation")
_SWEPT_OVER_SITE = ("annual_energy_mwh", "capacity_factor", "infeasible_hours")
SPREAD_HEADER = ["", "This case", "Seeds, low", "high", "2× harmonics", "2× record"]
_SPREAD_ROWS = {"mean_power": "W", "peak_force": "N", "peak_stroke": "m", "utilisation": ""}


def controller_rows(solution: Solution) -> list[list[str]]:
    columns = [
        (found := item.summary()) | (found["gains"] or {}) if item else {} for item in solution.controllers.values()
    ]
    units = {"mean_power": "W", "damping": "N s/m", "spring": "N/m", "peak_force": "N", "rms_force": "N"}
    units |= {
        f"peak_{name}": unit
        for name, unit in CHANNEL_UNITS.items()
        if name == "stroke" or name in solution.problem.limits
    }
    units |= {"peak_power": "W", "reverse_power": "W"}
    return _rows(units, columns, solution.case.terms)


def _rows(units: dict[str, str], columns: list[dict[str, Any]], terms: Terms) -> list[list[str]]:
    return [
        [terms.say(title(key)), *(quantity(column.get(key), terms.unit(unit)) for column in columns)]
        for key, unit in units.items()
    ]


def marginal_power(solution: Solution, name: str) -> tuple[str, str]:
    """The power gained by one more step of a limit, and that step."""
    limit, unit = solution.problem.limits.get(name), solution.case.terms.of(name)
    factor, step = engineering_unit(min(limit or 1e3, 1e3), unit)
    gain = solution.power_per_limit.get(name, 0.0) * (name in solution.limits_reached)
    return quantity(gain * factor if solution.optimum else None, "W"), {"m": "metre", "rad": "radian"}.get(step, step)


def certificate(feasibility: Feasibility) -> str:
    found, exact = feasibility.certificate, "feasible" if feasibility.utilisation <= 1 else "infeasible"
    if found == exact:
        return f"The sphere and the ellipsoid alone prove this case {exact}, as the exact verdict does."
    return (
        f"The sphere and the ellipsoid see only RMS values, and cannot decide. The exact verdict sees peaks: {exact}."
    )


def spread_rows(spread: Spread, terms: Terms) -> list[list[str]]:
    def row(key: str, unit: str) -> list[str]:
        values = spread.values("seeds", key)
        own = spread.trials[0][key] if spread.trials else None
        changes = [spread.change(group, key) for group in ("more_harmonics", "longer_record")]
        return [
            terms.say(title(key)),
            *(
                quantity(value, terms.unit(unit))
                for value in (own, min(values, default=None), max(values, default=None))
            ),
            *(NOTHING if change is None else f"{round(change, 3) + 0.0:+.1%}" for change in changes),
        ]

    return [row(key, unit) for key, unit in _SPREAD_ROWS.items()]


def spread_remark(spread: Spread) -> str:
    summary = spread.summary()
    if summary["seeds"] < 2:
        return "This sea has one realisation, so only the number of harmonics can change the result."
    failing = summary["infeasible_seeds"]
    held = (
        f"{failing} of {summary['seeds']} seeds are infeasible"
        if failing
        else f"All {summary['seeds']} seeds are feasible"
    )
    return f"{held}. A longer record holds other wave groups, so some of its change is chance."


def hydrostatics_rows(solution: Solution) -> list[list[str]]:
    bodies = hydrostatics(solution.case, solution.problem)
    units = {
        "mass": "kg",
        "stiffness": "N/m",
        "friction": "N s/m",
        "volume": "m³",
        "waterplane_area": "m²",
        "wetted_area": "m²",
    }
    return _rows({key: unit for key, unit in units.items() if key in bodies[0]}, bodies, solution.case.terms)


def mesh_changes(changes: dict[str, float]) -> str:
    mass, damping, excitation = map(format_share, changes.values())
    return f"Added mass moves by {mass}, damping by {damping} and excitation by {excitation}."


def differing_input_rows(compared: SideBySide) -> list[list[str]]:
    cases = [column.case for column in compared.columns]

    def row(key: str) -> list[str]:
        values, texts = [case.values().get(key) for case in cases], [input_text(case, key) for case in cases]
        if len(set(texts)) < len(set(values)):  # Different values that read alike, such as two profiles.
            texts = [
                f"{text} ({compared.columns[values.index(value)].letter})"
                for text, value in zip(texts, values, strict=True)
            ]
        return [input_label(next(case for case in cases if key in case.values()), key), *texts]

    return [row(key) for key in differing_inputs(cases)]


def compared_result_rows(compared: SideBySide) -> list[tuple[str, list[tuple[str, str]]]]:
    """A label, and for each column the value and its change against the baseline."""
    columns = compared.columns
    verdicts = [(verdict(column.result.solution)[0] if column.result else "Not solved", "") for column in columns]
    rows = [("Verdict", verdicts)]
    for key in compared.keys:
        cells = [
            (quantity(item.value(key), unit_of(key, item.case)), change(compared.change(item, key))) for item in columns
        ]
        first, *others = dict.fromkeys(item.case.terms.say((SITE_RESULTS | RESULTS)[key].label) for item in columns)
        rows.append((" or ".join([first, *(label.split()[-1] for label in others)]), cells))
    return rows


def comparison_rows(compared: SideBySide) -> list[list[str]]:
    """Both of the above as one table of text."""
    results = [
        [label, *(f"{value} ({moved})" if moved else value for value, moved in cells)]
        for label, cells in compared_result_rows(compared)
    ]
    return differing_input_rows(compared) + results


def site_source(case: Case) -> str:
    if file := case.site.file:
        return f"From {file.name}."
    return "A synthetic climate, not a measured site."


def site_rows(energy: SiteEnergy) -> list[list[str]]:
    def column(found: dict[str, Any]) -> list[str]:
        factor = found["capacity_factor"]
        return [
            quantity(found["annual_energy_mwh"], "MWh"),
            quantity(found["mean_power"], "W"),
            NOTHING if factor is None else format_share(factor),
            quantity(found["capture_width"], "m"),
            quantity(found["infeasible_hours"], "h"),
        ]

    labels = ["Annual energy", "Mean power", "Capacity factor", "Capture width", "Infeasible"]
    columns = [column(energy.totals(name)) if energy.finished else [NOTHING] * len(labels) for name in CONTROLLERS]
    return [list(row) for row in zip(labels, *columns, strict=True)]


def study_tally(outcome: Outcome) -> str:
    found = outcome.summary()
    counts = [f"{found[key]} {key}" for key in ("infeasible", "impossible", "failed") if found[key]]
    counts += [f"{len(outcome.front)} on the front"] * (len(outcome.plan.objectives) > 1)
    return ", ".join([f"{found['designs']} designs{' over the site' * outcome.plan.over_site}", *counts]) + "."


def _cells(outcome: Outcome, expressions: list[Expression]) -> dict[str, list[str]]:
    """By title and design."""
    titled = {expression_title(each, outcome.plan): outcome.evaluate(each) for each in expressions}
    return {
        name: [quantity(None if np.isnan(value) else value, unit) for value in values]
        for (name, unit), values in titled.items()
    }


def design_rows(outcome: Outcome, index: int) -> list[list[str]]:
    plan, one = outcome.plan, Outcome(outcome.plan, [outcome.designs[index]])
    shown = [Expression(each.key) for each in plan.variables] + [each.expression for each in plan.objectives]
    shown += [Expression(name) for name in _HEADLINES if name in plan.recorded]
    return [[name, *values] for name, values in _cells(one, shown).items()]


def sweep_table(outcome: Outcome) -> list[list[str]]:
    """With its header first."""
    names = [*(each.key for each in outcome.plan.variables), *(_SWEPT_OVER_SITE if outcome.plan.over_site else _SWEPT)]
    cells = _cells(outcome, [Expression(name) for name in names])
    return [list(cells), *map(list, zip(*cells.values(), strict=True))]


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
    failed = sum(found["failed_steps"] for found in records)
    remark = "A sinusoidal force has a roughness of 1."
    if any((found["share_of_optimum"] or 0) > 1.005 for found in records):
        remark += " A share can pass 100%, since the optimum has no mean force and only so many harmonics."
    return remark + f" {failed} plans failed, and a fallback stood in." * bool(failed)


ARRAY_HEADER = ["", "Global", "Independent", "First iteration", "Unconstrained"]


def independent_remark(found: dict[str, Any]) -> str:
    if found["outcome"] != "converged":
        return {"limits broken": "cannot hold the limits", "not converged": "does not converge"}.get(
            found["outcome"], ""
        )
    return f"plans for {format_share(found['tightening'])} of limit" if found["tightening"] < 1 else "within the limits"


def array_rows(summary: dict[str, Any]) -> list[list[str]]:
    """From an array's summary."""
    columns = [
        summary["controllers"][name] or {} for name in ("global", "independent", "first_iteration", "unconstrained")
    ]
    count, alone = len(summary["positions"]), summary["isolated_power"]
    for place, column in enumerate(columns):
        own = {f"power_of_device_{n}": each["mean_power"] for n, each in enumerate(column.get("devices", []), 1)}
        factor = column["mean_power"] / count / alone if column and alone and alone > 0 and place < 3 else None
        columns[place] = column | own | {"interaction_factor": factor}
    units = {"mean_power": "W", "interaction_factor": "", "peak_force": "N", "peak_stroke": "m"}
    rows = _rows(units | {f"power_of_device_{n + 1}": "W" for n in range(count)}, columns, Terms())
    return [*rows, ["", "", *(independent_remark(summary[name]) for name in ("independent", "first_iteration")), ""]]


def trend_table(trend: trends.Trend) -> list[list[str]]:
    """With its header first. Each cell is a power, with the interaction factor in brackets."""
    label, unit = trends.AGAINST[trend.against]

    def column(name: str) -> list[str]:
        found = zip(trend.points, trend.interaction_factor(name), trend.breaks_limits(name), strict=True)
        return [
            NOTHING
            if (power := point["power"][name]) is None
            else f"{quantity(power, 'W')} ({quantity(factor)})" + ", over a limit" * broken
            for point, factor, broken in found
        ]

    rows = zip([quantity(value, unit) for value in trend.values], *map(column, trend.controls), strict=True)
    return [[label, *(f"{trends.CONTROLS[name]} (q)" for name in trend.controls)], *map(list, rows)]
