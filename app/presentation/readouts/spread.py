"""How far a result moves with the seed and the grid."""

from wecscope.app.presentation.wording import NOTHING, change, quantity, title
from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.model.terms import Terms
from wecscope.core.studies.comparison.side_by_side import beyond_doubt
from wecscope.core.studies.spread import Spread

SPREAD_HEADER = ["", "This seed", "Lowest seed", "Highest seed", "Twice the harmonics", "Twice as long"]
_SPREAD_ROWS = {"mean_power": "W", "peak_force": "N", "peak_stroke": "m", "utilisation": ""}


def spread_rows(spread: Spread, terms: Terms) -> list[list[str]]:
    def row(key: str, unit: str) -> list[str]:
        values = spread.values("seeds", key)
        own = spread.trials[0][key] if spread.trials else None
        changes = [spread.change(group, key) for group in ("more_harmonics", "longer_record")]
        return [
            title(key, terms),
            *(
                quantity(value, terms.unit(unit))
                for value in (own, min(values, default=None), max(values, default=None))
            ),
            *(change(beyond_doubt(moved, ACCURACY)) or NOTHING for moved in changes),
        ]

    return [row(key, unit) for key, unit in _SPREAD_ROWS.items()]


def spread_remark(spread: Spread) -> str:
    summary = spread.summary()
    if summary["seeds"] < 2:
        return "This sea has no random phases, so only a given number of harmonics can change the result."
    seeds = summary["seeds"]
    findings = []
    if summary["infeasible_seeds"]:
        findings.append(f"{summary['infeasible_seeds']} of {seeds} seeds are infeasible.")
    if summary["not_found_seeds"]:
        findings.append(f"For {summary['not_found_seeds']} of {seeds} seeds no control was found.")
    held = " ".join(findings) or f"All {seeds} seeds are feasible."
    return f"{held} A longer sample holds other wave groups, so part of its difference is random."
