"""Solving designs. These functions run wherever the executor puts them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any, Literal, TypedDict

from wecscope.core.analysis.baselines import overruns_too_often
from wecscope.core.analysis.controllers import AS_BUILT, OVER_HOURS, TUNED, controllers_of
from wecscope.core.analysis.feasibility.assessment import Feasibility, assess_feasibility
from wecscope.core.analysis.results import RESULTS, SITE_RESULTS
from wecscope.core.base.errors import CaseError, ComputationError, FileError
from wecscope.core.base.mapping import Mapper
from wecscope.core.case import Case
from wecscope.core.case.affects import Affects
from wecscope.core.control.outcomes import Status
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.codesign.plan import Variable
from wecscope.core.studies.site.energy import quick_year

_MAX_A_TASK = 12


class Design(TypedDict):
    values: list[float]
    """Of the varied keys."""
    status: Status | Literal["impossible", "failed"]
    note: str
    """Why it is impossible or failed, or the titles of its warnings."""
    results: list[float | None]
    """Those that the plan records, in its order."""


def shapes_the_hull(case: Case, key: str) -> bool:
    return bool(case.affected_by(key) & (Affects.HYDRODYNAMICS | Affects.LAYOUT))


@dataclass(frozen=True, eq=False)
class DesignEvaluator:
    """All that solving a design needs."""

    base: dict[str, Any]
    variables: list[Variable]
    shaping: list[int]
    """The places of the variables that shape the hull."""
    recorded: list[str]
    over_site: bool
    hydrodynamics: Callable[[Case], Hydrodynamics]

    def solve_all(self, points: Iterable[Sequence[float]], run: Mapper) -> Iterator[Design]:
        """Neighbours that share a hull go to one worker, which then solves that hull once."""
        size = _MAX_A_TASK if self.shaping else 3
        if self.over_site:  # Each design is a year of solves.
            size = 1

        def tasks() -> Iterator[list[Sequence[float]]]:
            for _, group in groupby(points, lambda point: [point[place] for place in self.shaping]):
                while task := list(islice(group, size)):
                    yield task

        for designs in run(self._solve_some, tasks()):
            yield from designs

    def case_at(self, point: Sequence[float]) -> Case:
        return Case.from_values(
            self.base | {each.key: each.stated(value) for each, value in zip(self.variables, point, strict=True)}
        )

    def _controllers(self, case: Case) -> tuple[str, ...]:
        """Give those whose results over the site are recorded."""
        prefixes = {name: controller.prefix for name, controller in controllers_of(case, OVER_HOURS).items()}
        wanted = [name for name, prefix in prefixes.items() if any(key.startswith(prefix) for key in self.recorded)]
        if any(key.startswith(AS_BUILT.prefix) for key in self.recorded):
            wanted.append(case.pto.machine_controller)
        return tuple(dict.fromkeys(wanted))

    def _solve_some(self, points: list[Sequence[float]]) -> list[Design]:
        return [self._solve(list(point)) for point in points]

    def _solve(self, point: list[float]) -> Design:
        nothing: list[float | None] = [None] * len(self.recorded)
        try:
            case = self.case_at(point)
            found = assess_feasibility(case, hydro := self.hydrodynamics(case))
            year = quick_year(case, hydro, self._controllers(case)) if self.over_site else None
            results = [
                SITE_RESULTS[name].of(year) if year and name in SITE_RESULTS else _within_limits(name, found)
                for name in self.recorded
            ]
        except (CaseError, FileError) as error:
            return {"values": point, "status": "impossible", "note": str(error), "results": nothing}
        except ComputationError as error:
            return {"values": point, "status": "failed", "note": str(error), "results": nothing}
        note = "; ".join(caveat.title for caveat in (year or found.solution).warnings)
        status = found.solution.status
        if year:
            status = "optimal" if year.power().any() else "infeasible"
        plain = [None if value is None else float(f"{value:.8g}") for value in results]
        return {"values": point, "status": status, "note": note, "results": plain}


def _within_limits(name: str, feasibility: Feasibility) -> float | None:
    """Give a result, unless it is that of tuned gains which cannot keep the limits. No design should win by those."""
    controller, _, quantity = name.partition("_")
    solution = feasibility.solution
    if (
        controller in TUNED
        and quantity != "overruns_per_hour"
        and overruns_too_often(solution.case, getattr(solution, controller))
    ):
        return None
    return RESULTS[name].of(feasibility)
