"""The inputs in which pins differ, and their results against the baseline's."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from wecscope.core.analysis.as_built.assessment import assess_as_built
from wecscope.core.analysis.as_built.verdict import AsBuilt
from wecscope.core.analysis.controllers import WITH_GAINS
from wecscope.core.analysis.extremes.assessment import Extremes, extremes_steps
from wecscope.core.analysis.extremes.records import Records
from wecscope.core.analysis.extremes.reliability import Reliability
from wecscope.core.analysis.feasibility.assessment import Feasibility, assess_feasibility
from wecscope.core.analysis.results import AS_BUILT_SOURCES, OVER_THE_DURATION, RESULTS, SITE_RESULTS, unit_of
from wecscope.core.base.errors import CaseError, ComputationError, ModelWarning
from wecscope.core.base.labelled import Contents, Labelled, by_column
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.tables import to_csv
from wecscope.core.case import Case
from wecscope.core.case.cost import Cost
from wecscope.core.case.site import Site
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.comparison.pins import LETTERS, Comparison
from wecscope.core.studies.site.energy import SiteEnergy, assess_site, check_site

_YEARLY = tuple(
    basis + key for basis in ("as_built_", "") for key in ("annual_energy_mwh", "infeasible_hours", "cost_of_energy")
)
_AS_BUILT = tuple(
    f"as_built_{key}"
    for key in ("chance_within_limits", "power", "overruns_per_hour", "design_force", "design_stroke", "design_hs")
)
_OF_THE_SEA = ("chance_within_limits", "expected_power", "design_force", "design_stroke", "design_hs")
_TOTALS = (
    "as_built_power",
    "as_built_annual_energy_mwh",
    "expected_power",
    "devices",
    "mean_power",
    "capture_width",
    "unconstrained_power",
    "annual_energy_mwh",
)
"""These grow with the number of devices, so a change against another number would say nothing of the design."""
_COMPARED = (
    "mean_power",
    "peak_force",
    "peak_stroke",
    "utilisation",
    "capture_width",
    "unconstrained_power",
    "passive_power",
    "pi_power",
    "damper_power",
    "natural_period",
)
_EXACT = ("devices", "natural_period")
_OF_A_SEARCH = 0.007
"""The share by which an optimum may be off. Two of them together make the solvers' accuracy of 1%."""
_OF_A_RATING = 0.03
"""The same for a least limit or a largest wave as built, which a few records place."""


@dataclass(frozen=True, eq=False)
class Column:
    letter: str
    name: str
    note: str
    case: Case
    result: Feasibility | None
    """None if the case could not be solved, for the reason in `error`."""
    error: str = ""
    is_pending: bool = False
    """Whether that reason is only that it is still being solved."""
    year: SiteEnergy | None = None
    extremes: Extremes | None = None
    as_built: AsBuilt | None = None
    awaits_gains: bool = False
    """Whether the results under gains are left out, since a page has not had them tuned yet."""

    def without_waiting(self) -> Self:
        return replace(self, awaits_gains=bool(self.result and not self.result.solution.has_best_gains))

    @property
    def reliability(self) -> Reliability | None:
        return self.extremes.reliability if self.extremes else None

    @property
    def devices(self) -> int:
        return self.case.devices

    @property
    def warnings(self) -> list[ModelWarning]:
        own = self.result.solution.warnings if self.result else []
        own = [*own, *self.as_built.warnings] if self.as_built else own
        return own + [
            ModelWarning(f"{each.title}, at its site", each.detail)
            for each in (self.year.warnings if self.year else [])
        ]

    @property
    def has_site(self) -> bool:
        return bool(self.result) and (self.case.site != Site() or self.case.cost != Cost())

    def value(self, key: str) -> float | None:
        if key in _YEARLY:
            return SITE_RESULTS[key].of(self.year) if self.year and self.year.finished else None
        if key in _AS_BUILT:
            return getattr(self.as_built, AS_BUILT_SOURCES[key].attribute, None)
        if key in OVER_THE_DURATION:
            is_known = self.extremes and (self.extremes.at_confidence or key not in ("design_force", "design_stroke"))
            return RESULTS[key].of(self) if is_known else None
        if self.awaits_gains and key.startswith(WITH_GAINS):
            return None
        return RESULTS[key].of(self.result) if self.result else None

    def doubt(self, key: str) -> float:
        """Give the share by which one of its values may be off."""
        if key in _YEARLY and self.year:
            controller = self.year.headline if key.startswith("as_built_") else "optimum"
            return self.year.basis_of(controller).error or 0.0
        if key == "as_built_power" and self.as_built:
            return self.as_built.basis.error or 0.0
        if key == "as_built_overruns_per_hour" and self.as_built:
            return 1 / math.sqrt(max(self.as_built.failures, 1)) if self.as_built.records > 1 else 0.0
        if key == "expected_power" and self.extremes:
            return math.hypot(self.extremes.optimum.power_error_share or 0.0, _OF_A_SEARCH)
        if key in _AS_BUILT:
            return _OF_A_RATING
        return 0.0 if key in _EXACT else _OF_A_SEARCH


@dataclass(frozen=True, eq=False, repr=False)
class SideBySide(Labelled):
    """The inputs and results of several cases. `compare` gives it."""

    columns: list[Column]
    baseline: str | None

    @property
    def pinned(self) -> list[Column]:
        return [column for column in self.columns if column.letter in LETTERS]

    @property
    def keys(self) -> tuple[str, ...]:
        """The results that are compared."""
        yearly = _YEARLY if any(column.has_site for column in self.columns) else ()
        of_arrays = ("devices", "power_per_device") if any(column.devices > 1 for column in self.columns) else ()
        own_gains = ("fixed_power",) if any(column.case.pto.has_gains for column in self.columns) else ()
        is_electrical = any(column.case.drivetrain.is_given or column.case.pto.efficiency for column in self.columns)
        more = own_gains + ("mechanical_power",) * is_electrical
        return yearly + of_arrays + _COMPARED + more + (_OF_THE_SEA if self.has_real_seas else ()) + _AS_BUILT

    @property
    def has_real_seas(self) -> bool:
        """Whether some case's own record shows only a part of its sea."""
        return any(column.case.sea.is_excerpt for column in self.columns)

    @property
    def warnings(self) -> list[ModelWarning]:
        return [
            ModelWarning(f"{column.name}: {each.title}", each.detail)
            for column in self.columns
            for each in column.warnings
        ]

    def with_years(self, year_of: Callable[[Case], SiteEnergy]) -> "SideBySide":
        """With the annual energy of each case that names a site."""

        def completed(column: Column) -> Column:
            try:
                check_site(column.case)
            except CaseError as error:  # Its file has an open question.
                return replace(column, error=str(error))
            return replace(column, year=year_of(column.case))

        return SideBySide([completed(column) if column.has_site else column for column in self.columns], self.baseline)

    def with_extremes(self, extremes_of: Callable[[Feasibility], Extremes | None]) -> "SideBySide":
        def completed(column: Column) -> Column:
            try:
                return replace(column, extremes=extremes_of(column.result)) if column.result else column
            except CaseError as error:  # A duration that is too long for it.
                return replace(column, error=str(error))

        return SideBySide(list(map(completed, self.columns)), self.baseline) if self.has_real_seas else self

    def with_as_built(self, verdict_of: Callable[[Case], AsBuilt | None]) -> "SideBySide":
        def completed(column: Column) -> Column:
            try:
                return replace(column, as_built=verdict_of(column.case)) if column.result else column
            except (CaseError, ComputationError) as error:
                return replace(column, error=str(error))

        return SideBySide(list(map(completed, self.columns)), self.baseline)

    def beside(self, present: Feasibility) -> "SideBySide":
        """With a last column for a case that is not pinned, unless a pin has the same inputs."""
        case = present.solution.case
        if not all(differing_inputs([column.case, case]) for column in self.columns):
            return self
        return SideBySide([*self.columns, Column("Now", "Present case", "", case, present)], self.baseline)

    def change(self, column: Column, key: str) -> float | None:
        base = next((other for other in self.columns if other.letter == self.baseline), column)
        alike = unit_of(key, column.case) == unit_of(key, base.case)
        if key in _TOTALS and column.devices != base.devices:
            return None
        return relative_change(column.value(key), base.value(key)) if alike and base is not column else None

    def notable_change(self, column: Column, key: str) -> float | None:
        """Give the `change`, or zero if that is within the error of the two values."""
        base = next((other for other in self.columns if other.letter == self.baseline), column)
        return beyond_doubt(self.change(column, key), column.doubt(key), base.doubt(key))

    def summary(self) -> dict[str, Any]:
        """What `wecscope compare --json` prints."""
        inputs = differing_inputs([column.case for column in self.columns])
        pins = [
            {
                "letter": column.letter,
                "name": column.name,
                "note": column.note,
                "status": column.result.solution.status if column.result else None,
                "verdict": column.reliability.status if column.reliability else None,
                "as_built": column.as_built.status if column.as_built else None,
                "site": column.case.site.title if column.has_site else None,
                "inputs": {key: _plain(column.case.values().get(key)) for key in inputs},
                "results": {key: column.value(key) for key in self.keys},
                "changes": {key: self.change(column, key) for key in self.keys},
            }
            for column in self.columns
        ]
        return {"baseline": self.baseline, "pins": pins, "warnings": list(map(str, self.warnings))}

    def to_csv(self) -> str:
        rows = [
            {key: pin[key] for key in ("letter", "name", "note", "verdict", "status", "as_built")}
            | pin["inputs"]
            | pin["results"]
            | {f"{key}_change": change for key, change in pin["changes"].items()}
            for pin in self.summary()["pins"]
        ]
        return to_csv({key: [row[key] for row in rows] for key in (rows[0] if rows else ())})

    def contents(self) -> Contents:
        units = {"pin": "", "name": ""}
        for key in self.keys:  # A hull that turns may stand beside one that heaves.
            units[key] = " or ".join(dict.fromkeys(unit_of(key, column.case) for column in self.columns))
        rows = [
            {"pin": column.letter, "name": column.name} | {key: column.value(key) for key in self.keys}
            for column in self.columns
        ]
        numbers = {"pins": (len(self.columns), ""), "baseline": (self.baseline, "")}
        return Contents(numbers, by_column("pin", rows, units), self.warnings)


def compare(comparison: Comparison, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper = map) -> SideBySide:
    """Solve each pinned case, as built, over its sea's duration and at its site too, and set them side by side.

    Args:
        comparison: The pins, as from `Comparison.of(cases)`.
        hydrodynamics: The function that gives a case's coefficients, `wecscope.hydrodynamics`.
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        The inputs that differ, and the results in SI units with their changes against the baseline.
    """
    columns = [
        Column(pin.letter, pin.name, pin.note, pin.case, assess_feasibility(pin.case, hydrodynamics(pin.case)))
        for pin in comparison.pins
    ]
    compared = SideBySide(columns, comparison.baseline).with_extremes(_brief_extremes)
    compared = compared.with_as_built(lambda case: assess_as_built(case, hydrodynamics(case), run))
    return compared.with_years(lambda case: assess_site(case, hydrodynamics(case), run))


def _brief_extremes(result: Feasibility) -> Extremes:
    records = Records.of(result.solution.case, result.solution.problem.system.hydrodynamics)
    *_, (_, extremes) = extremes_steps(records, result.reliability, brief=True)
    return extremes.made_from(result.solution.case)


def _plain(value: object) -> object:
    """A file, or a study's ranges, as the text that stands for it in a link."""
    return value if isinstance(value, int | float | tuple | None) else str(value)


def differing_inputs(cases: Sequence[Case]) -> list[str]:
    """Dotted keys, table by table."""
    stated, tables = [case.values() for case in cases], list(Case.model_fields)
    keys = dict.fromkeys(key for values in stated for key in values if key != "name")
    differing = [key for key in keys if any(values.get(key) != stated[0].get(key) for values in stated)]
    return sorted(differing, key=lambda key: -tables.index(key.partition(".")[0]))


def relative_change(new: float | None, old: float | None) -> float | None:
    if new is None or old is None:
        return None
    if old == 0:
        return 0.0 if new == 0 else None
    return (new - old) / abs(old)


def beyond_doubt(change: float | None, doubt: float, doubt_of_base: float = 0.0) -> float | None:
    """Give a relative change, or zero if the errors of its two values could account for it.

    Each doubt is a share of its own value.
    """
    if change is None:
        return None
    error = math.hypot(doubt * (1 + change), doubt_of_base)
    return 0.0 if abs(change) <= error else change
