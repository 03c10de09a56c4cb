"""A study from its plan to its last design."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.mapping import Mapper
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.codesign import search
from wecscope.core.studies.codesign.checking import check_designs
from wecscope.core.studies.codesign.designs import Design, DesignEvaluator, shapes_the_hull
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.codesign.plan import Plan


def run_study(case: Case, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper = map) -> Outcome:
    """Sweep or optimise the design, as the case's `study` table says.

    Args:
        case: The case.
        hydrodynamics: The function that gives a case's coefficients, `wecscope.hydrodynamics`.
        run: A function like `map` that runs the solves, as `executor` gives.

    Returns:
        The designs, with their results as `columns` in SI units, the `best` one, the Pareto `front`, and the one
        that is `recommended` as built. If the cluster fails, the `ComputationError` has the designs so far as its
        `partial`.
    """
    plan = Plan.of(case)
    designs = []
    try:
        for design in solve_designs(plan, hydrodynamics, run):
            designs.append(design)
        checks = list(check_designs(Outcome(plan, designs), hydrodynamics, run))
    except ComputationError as error:
        error.partial = Outcome(plan, designs)
        raise
    return Outcome(plan, designs, checks)


def solve_designs(
    plan: Plan, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper, done: Sequence[Design] = ()
) -> Iterator[Design]:
    """Each new design as it is finished. Those that are `done` are not solved again."""
    known = {tuple(design["values"]): design for design in done}
    shaping = [place for place, variable in enumerate(plan.variables) if shapes_the_hull(plan.case, variable.key)]
    evaluator = DesignEvaluator(
        plan.design_inputs(), plan.variables, shaping, plan.recorded, plan.over_site, hydrodynamics
    )
    searching, scores = _search(plan), None
    with suppress(StopIteration):
        while True:
            shares = searching.send(scores)
            points = [
                tuple(each.at(float(share)) for each, share in zip(plan.variables, row, strict=True)) for row in shares
            ]
            for design in evaluator.solve_all([point for point in dict.fromkeys(points) if point not in known], run):
                known[tuple(design["values"])] = design
                yield design
            scores = Outcome(plan, [known[point] for point in points]).scores()


def _search(plan: Plan) -> Any:
    count = len(plan.variables)
    if plan.sweeps:
        return search.grid(
            plan.steps,
            sorted(range(count), key=lambda place: not shapes_the_hull(plan.case, plan.variables[place].key)),
        )
    if len(plan.objectives) == 1:
        return search.optimise(count, plan.budget)
    return search.evolve(count, len(plan.objectives), plan.budget)
