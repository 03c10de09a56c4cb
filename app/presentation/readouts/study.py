"""The designs of a sweep or an optimisation."""

import numpy as np

from wecscope.app.presentation.wording import expression_title, result_text
from wecscope.core.base.expressions import Expression
from wecscope.core.studies.codesign.outcome import SETBACKS, Outcome

_HEADLINES = ("annual_energy_mwh", "mean_power", "peak_force", "peak_stroke", "utilisation", "infeasible_hours")
_SWEPT = ("mean_power", "passive_power", "pi_power", "damper_power", "utilisation")
_SWEPT_OVER_SITE = ("annual_energy_mwh", "capacity_factor", "infeasible_hours")


def study_tally(outcome: Outcome) -> str:
    found = outcome.summary()
    counts = [f"{found[key]} {key.replace('_', ' ')}" for key in SETBACKS if found[key]]
    if len(outcome.plan.objectives) > 1:
        counts.append(f"{len(outcome.front)} on the front")
    where = f" over a year at {outcome.plan.case.site.title}" if outcome.plan.over_site else ""
    left_out = " The passive optimum is not computed." if _lacks_passive(outcome) else ""
    if outcome.checks:
        counts.append(f"{len(outcome.checks)} checked as built")
    return ", ".join([f"{found['designs']} designs{where}", *counts]) + f".{left_out}"


def _lacks_passive(outcome: Outcome) -> bool:
    """Whether a sweep's table goes without it. It is slow, so only a sweep of one number solves it unasked."""
    plan = outcome.plan
    return plan.sweeps and not plan.over_site and not outcome.has_computed(Expression("passive_power"))


def chosen_designs(outcome: Outcome) -> dict[str, int]:
    """Give the recommended design by its title, and beside it the best in theory if that is another."""
    title = "Best compromise" if len(outcome.plan.objectives) > 1 else "Best design"
    chosen = {title: outcome.recommended}
    if outcome.recommended != outcome.best:
        chosen = {"Recommended": outcome.recommended, "Best in theory": outcome.best}
    return {title: index for title, index in chosen.items() if index is not None}


def design_marks(outcome: Outcome) -> dict[str, int]:
    """Give the same by their labels in a figure."""
    return {title.lower().removesuffix(" design"): index for title, index in chosen_designs(outcome).items()}


def design_table(outcome: Outcome) -> tuple[list[str], list[list[str]]]:
    """Give its header and its rows, with a column for each of the chosen designs."""
    plan = outcome.plan
    chosen = chosen_designs(outcome)
    shown = [Expression(each.key) for each in plan.variables] + [each.expression for each in plan.objectives]
    shown += [Expression(name) for name in _HEADLINES if name in plan.recorded]
    cells = _cells(Outcome(plan, [outcome.designs[index] for index in chosen.values()]), shown)
    rows = [[name, *values] for name, values in cells.items()]
    varied = len(plan.variables)
    return ["", *chosen], [*rows[:varied], *_as_built_rows(outcome, list(chosen.values())), *rows[varied:]]


def _as_built_rows(outcome: Outcome, designs: list[int]) -> list[list[str]]:
    checks = list(map(outcome.check_of, designs))
    good, bad = ("mostly runs", "mostly parked") if outcome.plan.over_site else ("holds", "does not hold")
    rows = [["As built", *((good if check["holds"] else bad) if check else "not checked" for check in checks)]]
    results = [check["results"] if check else {} for check in checks]
    for name in dict.fromkeys(name for known in results for name in known if name not in outcome.plan.used):
        title, unit = expression_title(Expression(name), outcome.plan)
        rows.append([title, *(result_text(name, known.get(name), unit) for known in results)])
    return rows


def sweep_table(outcome: Outcome) -> list[list[str]]:
    """With its header first."""
    names = [*(each.key for each in outcome.plan.variables), *(_SWEPT_OVER_SITE if outcome.plan.over_site else _SWEPT)]
    cells = _cells(outcome, list(filter(outcome.has_computed, map(Expression, names))))
    return [list(cells), *map(list, zip(*cells.values(), strict=True))]


def _cells(outcome: Outcome, expressions: list[Expression]) -> dict[str, list[str]]:
    """By title and design."""
    cells = {}
    for expression in expressions:
        title, unit = expression_title(expression, outcome.plan)
        values = [None if np.isnan(value) else value for value in outcome.evaluate(expression)]
        cells[title] = [result_text(expression.text, value, unit) for value in values]
    return cells
