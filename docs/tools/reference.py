"""The pages docs/api.md, from the docstrings, and docs/glossary.md."""

import ast
import inspect
import re
from itertools import pairwise

import wecscope
from wecscope.app.presentation.glossary import TERMS
from wecscope.core.base.labelled import Labelled

_INTRODUCTION = """# API reference

`make docs` writes this page from the docstrings. Every function is in `wecscope`. [Notebooks](notebooks.md) shows how
they fit together, and [Commands](interfaces.md) lists the keys of each `summary()`. Units are SI. For a take-off that
rotates, read N m for N and rad for m.

You may always leave out `hydrodynamics` and `run`. The coefficients are then computed or read from the cache, and long
work uses all cores. *The case's own record* is the short stretch of sea that [Real seas](real-seas.md) describes.
"""
_MEMBERS = {
    "Labelled": "basis to_xarray to_pandas plot",
    "ArraySolution": "interaction_factor isolated_powers controllers",
    "AsBuilt": "status chance mean_power overruns_per_hour peak_force peak_stroke peak_power remedies min_force "
    "min_stroke largest_hs controller force_reserve end_stop_force summary",
    "Basis": "control waves error is_as_built",
    "Calibration": "test estimates changes misfit_after lag summary",
    "Loads": "cases governing design_value extreme_hs storms fatigue wave_groups to_csv summary",
    "TankMatrix": "rows actuator duration to_csv summary",
    "Case": "load from_link from_values replace values limits with_limits alone to_toml",
    "Comparison": "of load save add remove against",
    "CostOfEnergy": "value shares parts delivered_energy_mwh sensitivities",
    "Extremes": "as_built reliability median at_confidence controllers summary",
    "Feasibility": "min_force min_stroke remedies plane at bounds certificate reliability summary",
    "LimitCurve": "limit power unlimited_power knee enough",
    "LimitMap": "force stroke power least_force",
    "Outcome": "columns best recommended front changes summary",
    "Reliability": "status chance utilisation utilisations largest_hs remedies is_best_case",
    "Response": "mean_power gains peaks overruns_per_hour end_stop_force devices power_flow losses time_series",
    "Run": "mean_power share_of_optimum peaks overshoot overruns_per_hour end_stop_force saturated decay warnings "
    "time_series summary",
    "SideBySide": "summary",
    "SiteEnergy": "totals as_built power power_by generator_rating waterfall cost to_csv summary",
    "Solution": "status utilisation mean_power accuracy power_bound mechanical_power ceiling_power "
    "peak_force peak_stroke wave_power "
    "capture_width limits_reached power_per_limit optimum passive pi damper fixed unconstrained time_series "
    "mode_peaks pressure_loss warnings plant_warnings summary",
    "TimeSeries": "drivetrain to_csv",
    "Trend": "values interaction_factor",
}
"""By class, the members that a user needs. The others serve the dashboard and the solvers."""


def _signature(name, function):
    arguments = [
        each.name + ("" if each.default is each.empty else f"={None if callable(each.default) else each.default!r}")
        for each in inspect.signature(function).parameters.values()
        if each.name not in ("self", "cls")
    ]
    return f"{name}({', '.join(arguments)})"


def _described(value):
    text, _, rest = inspect.getdoc(value).partition("\n\nArgs:\n")
    arguments, _, returns = rest.partition("\n\nReturns:\n")
    listed = re.sub(r"(?m)^    (\w+):", r"- `\1`:", re.sub(r"\n {8}", " ", arguments))
    return "\n\n".join(filter(None, [text, listed, returns and f"**Returns.** {' '.join(returns.split())}"]))


def _field_docstrings(kind):
    """Python drops the string that follows a field, so it is read from the source."""
    body = ast.parse(inspect.getsource(kind)).body[0].body
    return {
        field.target.id: inspect.cleandoc(after.value.value)
        for field, after in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }


def _members(kind):
    fields, rows = _field_docstrings(kind), []
    for name in _MEMBERS.get(kind.__name__, "").split():
        member = getattr(kind, name, None)
        summary = " ".join((fields.get(name) or inspect.getdoc(member)).partition("\n\n")[0].split())
        rows.append(f"| `{_signature(name, member) if callable(member) else name}` | {summary} |")
    return "\n".join(["| Member | Meaning |", "| --- | --- |", *rows]) if rows else ""


def reference():
    values = {name: getattr(wecscope, name) for name in wecscope.__all__}
    classes = {name: value for name, value in values.items() if inspect.isclass(value)}
    parts = [_INTRODUCTION.strip(), "## Functions"]
    for name, value in values.items():
        if name not in classes:
            parts += [f"### {name}", f"`{_signature(name, value)}`", _described(value)]
    parts += ["## Every result", _members(Labelled), "## Classes"]
    classes |= {kind.__name__: kind for kind in Labelled.__subclasses__() if not inspect.isabstract(kind)}
    for name, value in sorted(classes.items()):
        parts += [f"### {name}", _described(value), _members(value)]
    return "\n\n".join(filter(None, parts)) + "\n"


def glossary():
    opening = "`make docs` writes this page from the terms that the dashboard explains on hover or focus."
    rows = [f"| {term.name} | {term.meaning} |" for term in TERMS]
    return "\n".join(["# Glossary", "", opening, "", "| Term | Meaning |", "| --- | --- |", *rows, ""])
