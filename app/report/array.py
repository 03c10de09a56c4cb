"""The section on an array."""

from functools import partial

from wecscope.app.figures import array as figures
from wecscope.app.readouts.array import ARRAY_HEADER, array_rows
from wecscope.app.report.parts import HALF, Block, Plot, Rows, Subject
from wecscope.app.wording import quantity
from wecscope.cache.jobs import array_tasks
from wecscope.core import ArraySolution
from wecscope.core.farm.trends import Trend, trend_values, value_now


def array(subject: Subject) -> list[Block]:
    solution = subject.whole.solution
    if not isinstance(solution, ArraySolution):
        return []
    case, summary = solution.case, subject.finish(array_tasks.controls_job(solution.case))
    blocks: list[Block] = [
        f"{len(case.positions)} devices have the same limits, at a utilisation of {quantity(solution.utilisation)}. "
        "The results and figures in the other sections are for one of them on its own.",
        Rows(ARRAY_HEADER, array_rows(summary)),
        Plot(figures.PLAN_CAPTION, partial(figures.plan_figure, solution, None), 260),
    ]
    for against in ("spacing", "heading"):
        values = trend_values(case, solution.alone, against)
        trend = Trend(against, subject.finish(array_tasks.trend_job(case, against, values)))
        for what, caption in figures.CAPTIONS.items():
            draw = partial(figures.trend_figure, trend, what, values, value_now(case, against))
            blocks.append(Plot(caption + figures.trend_remark(trend) * (what == "over_global"), draw, 200, HALF))
    return blocks
