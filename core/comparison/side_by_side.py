"""The inputs in which pins differ, and their results against the baseline's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wecscope.core.case import Case
from wecscope.core.case.site import Site
from wecscope.core.comparison.pins import LETTERS, Comparison
from wecscope.core.feasibility.assessment import Feasibility
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.results import RESULTS, SITE_RESULTS, unit_of
from wecscope.core.site.energy import SiteEnergy, assess_site
from wecscope.core.solving import assess_feasibility
from wecscope.core.studies.mapping import Mapper
from wecscope.core.tables import to_csv

_YEARLY = ("annual_energy_mwh", "infeasible_hours")
_COMPARED = (
    "mean_power",
    "peak_force",
    "peak_stroke",
    "utilisation",
    "capture_width",
    "unconstrained_power",
    "pi_power",
    "damper_power",
    "natural_period",
)


@dataclass(frozen=True, eq=False)
class Column:
    letter: str
    name: str
    note: str
    case: Case
    result: Feasibility | None
    """None if the case could not be solved, for the reason in `error`."""
    error: str = ""
    year: SiteEnergy | None = None

    @property
    def has_site(self) -> bool:
        return bool(self.result) and self.case.site != Site() and not self.case.positions

    def value(self, key: str) -> float | None:
        if key in _YEARLY:
            return SITE_RESULTS[key].of(self.year) if self.year and self.year.finished else None
        return RESULTS[key].of(self.result) if self.result else None


@dataclass(frozen=True, eq=False)
class SideBySide:
    columns: list[Column]
    baseline: str | None

    @property
    def pinned(self) -> list[Column]:
        return [column for column in self.columns if column.letter in LETTERS]

    @property
    def keys(self) -> tuple[str, ...]:
        """The results that are compared."""
        return _YEARLY * any(column.has_site for column in self.columns) + _COMPARED

    def with_years(self, year_of: Callable[[Case], SiteEnergy]) -> "SideBySide":
        """With the annual energy of each case that names a site."""
        columns = [replace(each, year=year_of(each.case)) if each.has_site else each for each in self.columns]
        return SideBySide(columns, self.baseline)

    def beside(self, present: Feasibility) -> "SideBySide":
        """With a last column for a case that is not pinned, unless a pin has the same inputs."""
        case = present.solution.case
        if not all(differing_inputs([column.case, case]) for column in self.columns):
            return self
        return SideBySide([*self.columns, Column("Now", "Present case", "", case, present)], self.baseline)

    def change(self, column: Column, key: str) -> float | None:
        base = next((other for other in self.columns if other.letter == self.baseline), column)
        alike = unit_of(key, column.case) == unit_of(key, base.case)
        return relative_change(column.value(key), base.value(key)) if alike and base is not column else None

    def summary(self) -> dict[str, Any]:
        """What `wecscope compare --json` prints."""
        inputs = differing_inputs([column.case for column in self.columns])
        pins = [
            {
                "letter": column.letter,
                "name": column.name,
                "note": column.note,
                "status": column.result.solution.status if column.result else None,
                "inputs": {key: _plain(column.case.values().get(key)) for key in inputs},
                "results": {key: column.value(key) for key in self.keys},
                "changes": {key: self.change(column, key) for key in self.keys},
            }
            for column in self.columns
        ]
        found = [(column.name, column.result.solution.warnings) for column in self.columns if column.result]
        warnings = [f"{name}: {caveat}" for name, caveats in found for caveat in caveats]
        return {"baseline": self.baseline, "pins": pins, "warnings": warnings}

    def to_csv(self) -> str:
        rows = [
            {key: pin[key] for key in ("letter", "name", "note", "status")}
            | pin["inputs"]
            | pin["results"]
            | {f"{key}_change": change for key, change in pin["changes"].items()}
            for pin in self.summary()["pins"]
        ]
        return to_csv({key: [row[key] for row in rows] for key in (rows[0] if rows else ())})


def compare(comparison: Comparison, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper = map) -> SideBySide:
    """Solve every pin. `hydrodynamics` is the function that gives a case's, such as the one in `wecscope.cache`."""
    columns = [
        Column(pin.letter, pin.name, pin.note, pin.case, assess_feasibility(pin.case, hydrodynamics(pin.case)))
        for pin in comparison.pins
    ]
    return SideBySide(columns, comparison.baseline).with_years(lambda case: assess_site(case, hydrodynamics(case), run))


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
