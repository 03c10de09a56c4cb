"""The section on the load cases."""

from dataclasses import replace
from functools import partial

from wecscope.app.presentation.figures.loads import fatigue_figure, storms_figure, wave_group_figure
from wecscope.app.presentation.readouts import loads as words
from wecscope.app.report.parts import HALF, Block, Plot, ReportContext, Rows, Warnings
from wecscope.core.analysis.bases import OF_THE_INPUTS, year_words
from wecscope.core.base.errors import ModelWarning
from wecscope.core.studies.loads.storms import why_no_storms


def loads(context: ReportContext) -> list[Block]:
    table = context.loads
    request = why_no_storms(context.case.site)
    lacking = [ModelWarning("The loads in storms are left out", request)] if request else []
    blocks: list[Block] = [f"{words.loads_basis(table)} {words.SCREENING}", Warnings(lacking + table.warnings)]
    if table.cases:
        governing, name = table.governing
        draw = partial(wave_group_figure, governing.peaks[name], context.case.limits)
        blocks += [
            Rows(words.loads_header(table), words.loads_rows(table), basis=table.basis),
            *(f"{load_case.name}. {words.doubts_of(load_case)}" for load_case in table.cases if load_case.doubts),
            Plot(f"The wave group of the governing load ({governing.name.lower()}).", draw, 250, basis=table.basis),
        ]
    of_the_year = replace(table.basis, waves=year_words(context.case))
    sources = " ".join(map(words.storm_source, table.storms)) or "The site's sea states."
    return [
        *blocks,
        Plot(sources, partial(storms_figure, table), 220, HALF, basis=OF_THE_INPUTS),
        Plot(words.fatigue_remark(table), partial(fatigue_figure, table.fatigue), 220, HALF, basis=of_the_year),
    ]
