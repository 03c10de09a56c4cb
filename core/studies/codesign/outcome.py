"""The designs of a study: their objectives, the best one, and the Pareto front with its knee."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from wecscope.core.analysis.bases import IDEAL, duration_of, year_words
from wecscope.core.analysis.results import OVER_THE_DURATION, RESULTS, SITE_RESULTS, for_controller, unit_of
from wecscope.core.analysis.validity import is_out_of_bounds
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.expressions import Expression
from wecscope.core.base.labelled import Contents, Labelled
from wecscope.core.base.numeric import Real
from wecscope.core.base.tables import to_csv
from wecscope.core.base.units import format_quantity
from wecscope.core.case import Case
from wecscope.core.studies.codesign.designs import Design
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.codesign.search import Scores
from wecscope.core.studies.site.cost import rough_warnings
from wecscope.core.studies.site.energy import HOURS

_HEADLINES = ("mean_power", "peak_force", "peak_stroke", "utilisation", "annual_energy_mwh", "cost_of_energy")
SETBACKS = ("infeasible", "not_found", "not_converged", "impossible", "failed")
_BEST_OUT_OF_BOUNDS = ModelWarning(
    "The best in theory is not sound",
    "Its hull leaves the water or hits the seabed. Limit the submergence or the stroke to search among sound designs.",
)
_NONE_IN_BOUNDS = ModelWarning(
    "No design can be recommended",
    "Every acceptable hull leaves the water or hits the seabed. Limit the submergence or the stroke.",
)


class Check(TypedDict):
    """How one design did as built."""

    design: int
    holds: bool
    results: dict[str, float | None]
    """By name."""


@dataclass(frozen=True, eq=False, repr=False)
class Outcome(Labelled):
    """The designs that a study tried. `run_study` gives it. Arrays are by design, with NaN for a missing value."""

    plan: Plan
    designs: list[Design]
    checks: list[Check] | None = None
    """Of the best designs, as built. None until all are made."""

    @property
    def basis(self) -> Basis:
        """That of the search. A result that names its controller, or is "as built", has its own."""
        case = self.plan.case
        if self.plan.over_site:
            return Basis(f"{IDEAL} unless named", year_words(case))
        waves = "one short sample" if case.sea.is_excerpt else "this sea"
        if case.sea.is_excerpt and self.plan.used & OVER_THE_DURATION.keys():
            waves += f", or {duration_of(case)} where named"
        return Basis(f"{IDEAL} unless named", waves)

    @cached_property
    def columns(self) -> dict[str, Real]:
        """An array for each varied key and each result, by name."""
        names = [each.key for each in self.plan.variables] + self.plan.recorded
        table = np.array([[*design["values"], *design["results"]] for design in self.designs], dtype=float)
        return dict(zip(names, table.reshape(-1, len(names)).T, strict=True))

    def evaluate(self, expression: Expression, controller: str = "optimum") -> Real:
        """For another `controller`, the optimum's results stand for that one's."""
        stated, count = self.plan.case.values(), len(self.designs)
        keys = {name: for_controller(self.plan.key_for(name), controller) for name in expression.names}
        known = {
            name: self.columns[key] if key in self.columns else np.full(count, stated.get(key), dtype=float)
            for name, key in keys.items()
        }
        if expression.names == [expression.text]:
            return known[expression.text]
        rows = ({name: values[index] for name, values in known.items()} for index in range(count))
        return np.array([expression.value(row.get) for row in rows], dtype=float)

    def has_computed(self, expression: Expression, controller: str = "optimum") -> bool:
        """Whether the study recorded every result that `evaluate` needs for this. It leaves out some slow ones."""
        keys = [for_controller(self.plan.key_for(name), controller) for name in expression.names]
        return all(key in self.columns for key in keys if key in RESULTS or key in SITE_RESULTS)

    @cached_property
    def objectives(self) -> Real:
        """By design and objective."""
        found = [self.evaluate(each.expression) for each in self.plan.objectives]
        return np.reshape(found, (len(self.plan.objectives), len(self.designs))).T

    @cached_property
    def violation(self) -> Real:
        """Zero for an acceptable design. It grows with the distance from one, which guides a search."""
        missing = np.isnan(self.objectives).any(axis=1)
        total = np.zeros(len(self.designs))
        for pair in self.plan.conditions:
            low, high = map(self.evaluate, pair)
            missing |= np.isnan(low + high)
            total += np.nan_to_num((low - high) / np.maximum(np.abs(low) + np.abs(high), 1e-300)).clip(0)
        return np.where(missing, 100 + np.nan_to_num(self._strain, nan=1e12), total)

    @property
    def _strain(self) -> Real:
        """At least one for an infeasible design, and less for a better one."""
        return self.columns["infeasible_hours"] / HOURS if self.plan.over_site else self.columns["utilisation"]

    @property
    def costs(self) -> Real:
        return -self.objectives * [each.sign for each in self.plan.objectives]

    def scores(self) -> Scores:
        margins: list[Real] = [self.evaluate(low) - self.evaluate(high) for low, high in self.plan.conditions]
        if np.isnan(self.objectives).any():
            margins.append(self._strain - 1)
        return Scores(self.costs, self.violation, np.reshape(margins, (len(margins), len(self.designs))).T)

    @cached_property
    def front(self) -> list[int]:
        """The indices of the Pareto front: acceptable designs that no other beats in every objective."""
        return self._front_among(self.violation == 0)

    @property
    def best(self) -> int | None:
        """The index of the best design in theory. On a front, it is the knee: the nearest to each objective's best."""
        return self._knee(self.front)

    @cached_property
    def out_of_bounds(self) -> NDArray[np.bool_]:
        """By design, whether its hull leaves the water or hits the seabed, so that its results cannot be had."""
        return np.array([is_out_of_bounds(design["note"]) for design in self.designs], dtype=bool)

    @cached_property
    def ranking(self) -> list[int]:
        """The acceptable designs whose hull stays in the water and off the seabed, from the best or the knee down."""
        is_sound = (self.violation == 0) & ~self.out_of_bounds
        front = self._front_among(is_sound)
        if not front:
            return []
        best = self.costs[front].min(axis=0)
        spans = np.ptp(self.costs[front], axis=0) if len(front) > 1 else np.ptp(self.costs[is_sound], axis=0)
        distances = np.linalg.norm((self.costs - best) / np.maximum(spans, 1e-150), axis=1)
        return sorted(np.flatnonzero(is_sound).tolist(), key=lambda index: (index not in front, distances[index]))

    @cached_property
    def recommended(self) -> int | None:
        """The index of the best sound design that was checked and holds as built. None if there is none."""
        holding = {check["design"] for check in self.checks or () if check["holds"]}
        return next((index for index in self.ranking if index in holding), None)

    def check_of(self, index: int) -> Check | None:
        return next((check for check in self.checks or () if check["design"] == index), None)

    def case_of(self, index: int) -> Case:
        return Case.from_values(self.plan.design_inputs() | self.changes(index))

    def _front_among(self, is_eligible: NDArray[np.bool_]) -> list[int]:
        costs = self.costs
        eligible = np.flatnonzero(is_eligible)
        if not (self.plan.objectives and len(eligible)):
            return []
        front: list[int] = []
        for index in eligible[np.lexsort(costs[eligible].T[::-1])]:
            if not (costs[front] <= costs[index]).all(axis=1).any():
                front.append(int(index))
        return front

    def _knee(self, front: list[int]) -> int | None:
        if not front:
            return None
        costs = self.costs[front]
        scaled = (costs - costs.min(axis=0)) / np.maximum(np.ptp(costs, axis=0), 1e-300)
        return front[int(np.linalg.norm(scaled, axis=1).argmin())]

    def changes(self, index: int) -> dict[str, Any]:
        """The dotted keys of the design with this index, for `case.replace`."""
        return {
            each.key: each.stated(value)
            for each, value in zip(self.plan.variables, self.designs[index]["values"], strict=True)
        }

    @property
    def warnings(self) -> list[ModelWarning]:
        found = []
        for status in ("impossible", "failed"):
            if notes := [design["note"] for design in self.designs if design["status"] == status]:
                found.append(
                    ModelWarning(
                        f"{len(notes)} of {len(self.designs)} designs {'are ' * (status != 'failed')}{status}", notes[0]
                    )
                )
        missed = [design for design in self.designs if design["status"] == "not_found"]
        if missed:
            title = f"No control was found for {len(missed)} of {len(self.designs)} designs"
            found.append(ModelWarning(title, "They are left out, but are not proved infeasible."))
        if self.best is None and self.plan.objectives and self.designs:
            absent = [name for name in ("volume", "wetted_area") if np.isnan(self.columns[name]).all()]
            absent = [name for name in absent if any(name in each.expression.names for each in self.plan.objectives)]
            advice = (
                f"This device has no {absent[0]}." if absent else "Widen the ranges, or relax a limit or a condition."
            )
            found.append(ModelWarning("No design is acceptable", advice))
        if self.best is not None and self.out_of_bounds[self.best]:
            found.append(_BEST_OUT_OF_BOUNDS if self.ranking else _NONE_IN_BOUNDS)
        if self.checks and self.recommended != self.ranking[0]:
            found.append(self._fails_as_built())
        note = "" if self.recommended is None else self.designs[self.recommended]["note"]
        if note:
            found.append(ModelWarning("The best design has warnings", f"{note.replace('; ', '. ')}."))
        if edges := self._edges():
            name = "knee" if len(self.plan.objectives) > 1 else "best design"
            found.append(
                ModelWarning(
                    f"The {name} is on the edge of its range", f"{' '.join(edges)} A better one may lie beyond."
                )
            )
        if any("cost" in name for name in self.plan.used):
            found += rough_warnings(self.plan.case.cost)
        if not self.plan.case.site.rated_power and any(name.endswith("capacity_factor") for name in self.plan.used):
            detail = "With no rated power, each design's is against its own highest power in any sea state."
            found.append(ModelWarning("Capacity factors have different bases", detail))
        return found

    def _fails_as_built(self) -> ModelWarning:
        advice = 'To search among designs that hold, add the condition "as_built_chance_within_limits >= 0.9".'
        if self.plan.over_site:
            advice = "It is parked for over half the year. To search on that basis, use as_built_annual_energy_mwh."
        if self.recommended is None:
            return ModelWarning("No design that was checked holds as built", advice)
        return ModelWarning("The best in theory does not hold as built", advice)

    def _edges(self) -> list[str]:
        """A sentence for each varied number that the best design has at an end of its range, to within 0.5% of it."""
        values = self.designs[self.ranking[0]]["values"] if self.ranking else ()
        return [
            f"{each.parameter.label} is at its {'lowest' if value <= each.at(0.005) else 'highest'}, "
            f"{format_quantity(value, each.parameter.unit)}."
            for each, value in zip(self.plan.variables, values, strict=False)
            if not each.at(0.005) < value < each.at(0.995)
        ]

    def summary(self) -> dict[str, Any]:
        """What `wecscope study --json` prints."""
        statuses: list[str] = [design["status"] for design in self.designs]
        return {
            "method": "sweep" if self.plan.sweeps else "optimise",
            "site": self.plan.case.site.title if self.plan.over_site else None,
            "best": None if self.best is None else self._described(self.best),
            "recommended": None if self.recommended is None else self._described(self.recommended),
            "front": [self._described(index) for index in self.front] if len(self.plan.objectives) > 1 else [],
            "designs": len(statuses),
            "checked_as_built": len(self.checks or ()),
            **{status: statuses.count(status) for status in SETBACKS},
            "warnings": list(map(str, self.warnings)),
        }

    def to_csv(self) -> str:
        """The text of a CSV file with a row for each design, in SI units."""
        return to_csv(self._table())

    def to_netcdf(self) -> bytes:
        import xarray

        case = self.plan.case
        data = {name: ("design", values, {"units": unit_of(name, case)}) for name, values in self._table().items()}
        stated = {f"objective_{place}": each.expression.text for place, each in enumerate(self.plan.objectives, 1)}
        attributes = {"source": "wecscope", "case": case.to_toml(with_files=False)} | stated
        return bytes(xarray.Dataset(data, attrs=attributes).to_netcdf(engine="h5netcdf"))

    def _table(self) -> dict[str, Any]:
        table: dict[str, Any] = {each.key: self.columns[each.key] for each in self.plan.variables}
        table["status"] = np.array([design["status"] for design in self.designs], dtype=str)
        table |= {f"objective_{place}": values for place, values in enumerate(self.objectives.T, 1)}
        if self.plan.objectives:
            table |= {
                "acceptable": 1.0 * (self.violation == 0),
                "on_front": 1.0 * np.isin(np.arange(len(self.designs)), self.front),
                "out_of_bounds": 1.0 * self.out_of_bounds,
            }
            holds = {check["design"]: check["holds"] for check in self.checks or ()}
            table["holds_as_built"] = np.array([holds.get(index) for index in range(len(self.designs))], dtype=float)
        return table | self.columns | {"note": np.array([design["note"] for design in self.designs], dtype=str)}

    def _described(self, index: int) -> dict[str, Any]:
        last_names = [each.key.rpartition(".")[2] for each in self.plan.variables]
        names = [
            name if last_names.count(name) == 1 else each.key
            for name, each in zip(last_names, self.plan.variables, strict=True)
        ]
        results = dict(zip(self.plan.recorded, self.designs[index]["results"], strict=True))
        shown = [name for name in _HEADLINES if name in results]
        found: dict[str, Any] = {
            "objective": float(self.objectives[index, 0]),
            "objectives": self.objectives[index].tolist(),
        }
        check = self.check_of(index)
        found |= {"holds_as_built": check and check["holds"], **(check["results"] if check else {})}
        return (
            dict(zip(names, self.designs[index]["values"], strict=True))
            | found
            | {name: results[name] for name in shown}
        )

    def contents(self) -> Contents:
        chosen = {"recommended": self.recommended, "best in theory": self.best}
        if self.recommended == self.best:
            chosen = {"best": self.best}
        numbers = {
            f"{title} {key}": (value, unit_of(key, self.plan.case))
            for title, index in chosen.items()
            if index is not None
            for key, value in self.changes(index).items()
        }
        arrays = {name: ("design", values, unit_of(name, self.plan.case)) for name, values in self._table().items()}
        return Contents({"designs": (len(self.designs), ""), **numbers}, arrays, self.warnings)
