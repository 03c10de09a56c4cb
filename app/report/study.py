"""The section on the study."""

from functools import partial

from wecscope.app.presentation.figures import study as figures
from wecscope.app.presentation.figures.sections import sections_figure
from wecscope.app.presentation.readouts.study import design_table, study_tally
from wecscope.app.report.parts import HALF, Block, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs import study_tasks
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.base.expressions import Expression
from wecscope.core.case.devices import Revolved
from wecscope.core.studies.codesign.plan import Plan

_SWEEP = "The sweep. Crosses are infeasible, invalid or break a condition, and a diamond is the best."


def study(context: ReportContext) -> list[Block]:
    plan = Plan.of(context.case)
    outcome, aim = study_tasks.finished_study(plan, context.finish), next(iter(plan.objectives), None)
    expression = aim.expression if aim else Expression("mean_power")
    basis = outcome.basis
    blocks: list[Block] = [study_tally(outcome), Warnings(outcome.warnings)]
    if not plan.sweeps:
        blocks.append(Plot("The designs that were tried.", partial(figures.front_figure, outcome), 280, basis=basis))
        height = 60 + 110 * len(plan.objectives)
        blocks.append(
            Plot(
                "Each objective against each design variable.",
                partial(figures.projections_figure, outcome),
                height,
                basis=basis,
            )
        )
    elif len(plan.variables) == 1:
        blocks.append(
            Plot(_SWEEP, partial(figures.curves_figure, outcome, expression, aim.sign if aim else 0), basis=basis)
        )
    else:
        blocks.append(Plot(_SWEEP, partial(figures.grid_figure, outcome, expression, "optimum"), basis=basis))
    if outcome.best is not None:
        blocks.append(Rows(*design_table(outcome), HALF, basis=basis))
    if isinstance(context.case.device, Revolved):
        blocks.append(
            Plot("The wetted hulls, to scale.", partial(sections_figure, outcome), 190, HALF, basis=OF_THE_INPUTS)
        )
    return blocks
