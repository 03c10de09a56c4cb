"""A study from its plan to its last design."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from wecscope.core.case import Case
from wecscope.core.codesign import search
from wecscope.core.codesign.designs import Design, Workshop, shapes_the_hull
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.codesign.plan import Plan
from wecscope.core.control.posing import pose
from wecscope.core.errors import CaseError, ComputationError
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.mapping import Mapper


def run_study(case: Case, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper = map) -> Outcome:
    """`hydrodynamics` is the function that gives a case's, such as the one in `wecscope.cache`."""
    plan = Plan.of(case)
    return Outcome(plan, list(solve_designs(plan, hydrodynamics, run)))


def solve_designs(
    plan: Plan, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper, done: Sequence[Design] = ()
) -> Iterator[Design]:
    """Each new design as it is finished. Those that are `done` are not solved again."""
    known = {tuple(design["values"]): design for design in done}
    base = {key: value for key, value in plan.inputs().items() if not key.startswith("study.")}
    workshop = Workshop(base, plan.variables, plan.recorded, plan.over_site, hydrodynamics)
    workshop.base.update(_same_waves(plan, workshop))
    searching, scores = _search(plan), None
    with suppress(StopIteration):
        while True:
            shares = searching.send(scores)
            points = [
                tuple(each.at(float(share)) for each, share in zip(plan.variables, row, strict=True)) for row in shares
            ]
            for design in workshop.solve_all([point for point in dict.fromkeys(points) if point not in known], run):
                known[tuple(design["values"])] = design
                yield design
            scores = Outcome(plan, [known[point] for point in points]).scores()


def _search(plan: Plan) -> Any:
    count = len(plan.variables)
    if plan.sweeps:
        return search.grid(
            plan.steps, sorted(range(count), key=lambda place: not shapes_the_hull(plan.variables[place].key))
        )
    if len(plan.objectives) == 1:
        return search.optimise(count, plan.budget)
    return search.evolve(count, len(plan.objectives), plan.budget)


def _same_waves(plan: Plan, workshop: Workshop) -> dict[str, int]:
    """The automatic grid follows the hull's resonance. So it is fixed here, as the middle design has it."""
    if any(each.key.startswith(("sea.", "numerics.")) for each in plan.variables) or plan.over_site:
        return {}
    with suppress(CaseError, ComputationError):
        middle = workshop.case_at([each.at(0.5) for each in plan.variables])
        return {"numerics.harmonics": len(pose(middle, workshop.hydrodynamics(middle)).waves.omega)}
    return {}
