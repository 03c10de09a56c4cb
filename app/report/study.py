"""The section on the study, for a case that has one."""

from functools import partial

from wecscope.app.figures import study as figures
from wecscope.app.figures.sections import sections_figure
from wecscope.app.readouts.study import best_design_header, design_rows, study_tally
from wecscope.app.report.parts import HALF, Block, Definitions, Plot, Rows, Subject
from wecscope.cache.jobs import study_tasks
from wecscope.core.case.devices import Revolved
from wecscope.core.case.study import Study
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.codesign.plan import Plan
from wecscope.core.expressions import Expression

_SWEEP = "The sweep. Crosses are infeasible, impossible or against a condition, and a diamond is the best."


def study(subject: Subject) -> list[Block]:
    if subject.case.study == Study() and subject.tab != "studies":
        return []
    plan = Plan.of(subject.case)
    outcome, aim = Outcome(plan, subject.finish(study_tasks.study_job(plan))), next(iter(plan.objectives), None)
    expression = aim.expression if aim else Expression("mean_power")
    blocks: list[Block] = [study_tally(outcome), Definitions.of_caveats(outcome.warnings)]
    if not plan.sweeps:
        blocks.append(Plot("The designs that were tried.", partial(figures.front_figure, outcome), 280))
        height = 60 + 110 * len(plan.objectives)
        blocks.append(
            Plot("Each objective against each varied number.", partial(figures.projections_figure, outcome), height)
        )
    elif len(plan.variables) == 1:
        blocks.append(Plot(_SWEEP, partial(figures.curves_figure, outcome, expression, aim.sign if aim else 0)))
    else:
        blocks.append(Plot(_SWEEP, partial(figures.grid_figure, outcome, expression, "optimum")))
    if outcome.best is not None:
        blocks.append(Rows(best_design_header(plan), design_rows(outcome, outcome.best), HALF))
    if isinstance(subject.case.device, Revolved):
        blocks.append(Plot("The wetted hulls, to scale.", partial(sections_figure, outcome), 190, HALF))
    return blocks
