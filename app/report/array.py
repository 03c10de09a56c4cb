"""The section on an array."""

from functools import partial

from wecscope.app.presentation.figures import array as figures
from wecscope.app.presentation.readouts.array import ARRAY_HEADER, array_rows, independent_warnings, positions_text
from wecscope.app.presentation.wording import quantity
from wecscope.app.report.parts import HALF, Block, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs import array_tasks
from wecscope.core import ArraySolution
from wecscope.core.case.directions import mean_heading
from wecscope.core.studies.array_trends import Trend, trend_values, value_now


def array(context: ReportContext) -> list[Block]:
    solution = context.solution
    if not isinstance(solution, ArraySolution):
        return []
    case, summary = solution.case, context.finish(array_tasks.controls_job(solution.case))
    blocks: list[Block] = [
        f"{len(case.positions)} devices have the same limits, at a utilisation of {quantity(solution.utilisation)}. "
        f"Their axes are at {positions_text(case)}, in waves of heading {quantity(mean_heading(case), '°')}.",
        Warnings(independent_warnings(summary)),
        Rows(ARRAY_HEADER, array_rows(summary), basis=solution.basis),
        Plot(figures.PLAN_CAPTION, partial(figures.plan_figure, solution, None), 260, basis=solution.basis),
    ]
    for against in ("spacing", "heading"):
        values = trend_values(case, solution.alone, against)
        trend = Trend(against, context.finish(array_tasks.trend_job(case, against, values)))
        for what, caption in figures.CAPTIONS.items():
            draw = partial(figures.trend_figure, trend, what, values, value_now(case, against))
            blocks.append(
                Plot(
                    caption + figures.trend_remark(trend) * (what == "over_global"),
                    draw,
                    200,
                    HALF,
                    basis=solution.basis,
                )
            )
    return blocks
