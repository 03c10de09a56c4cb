"""The section on the sea's whole duration."""

from functools import partial

from wecscope.app.presentation.figures.extremes import EXCEEDANCES, exceedance_figure, records_figure
from wecscope.app.presentation.readouts.extremes import loads_remark, loads_table, rating_table
from wecscope.app.presentation.wording import quantity
from wecscope.app.report.parts import HALF, Block, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs.extremes_tasks import extremes_job, read_extremes
from wecscope.core.analysis.bases import duration_of
from wecscope.core.case.realisation import exposed
from wecscope.core.model.signals import can_conflict


def extremes(context: ReportContext) -> list[Block]:
    case, problem = context.case, context.solution.problem
    if not case.sea.is_excerpt:
        return []
    exposed(case, problem.system.natural_frequency)  # Refuses a duration that is too long, before a job starts.
    assessed = read_extremes(context.finish(extremes_job(case)))
    assert assessed
    warnings = assessed.warnings
    if not isinstance(context.as_built, str):
        assessed = assessed.beside(context.as_built)
    count, best = len(assessed.reliability.utilisations), assessed.optimum
    records = (
        f"{count} seeded samples of {duration_of(case)}" if count > 1 else f"all {duration_of(case)} that were measured"
    )
    error = f", with a standard error of {quantity(best.mean_power_error, 'W')}" if count > 1 else ""
    blocks: list[Block] = [
        f"These numbers come from {records}. The optimum's mean power is {quantity(best.mean_power, 'W')}{error}.",
        Warnings(warnings),
        Rows(*rating_table(assessed, case), basis=assessed.reliability.basis),
        Rows(*loads_table(assessed, case), basis=assessed.basis),
        loads_remark(assessed, case),
    ]
    for name, title in EXCEEDANCES.items():
        draw = partial(exceedance_figure, name, assessed.controllers, problem.limits.get(name))
        blocks.append(
            Plot(case.terms.say(f"{title}: how often each level is exceeded."), draw, 200, HALF, basis=assessed.basis)
        )
    if count > 1 and can_conflict(problem.limits):
        blocks.append(
            Plot(
                "The utilisation of each sample.",
                partial(records_figure, assessed.reliability),
                200,
                HALF,
                basis=assessed.reliability.basis,
            )
        )
    return blocks
