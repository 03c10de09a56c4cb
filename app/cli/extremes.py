"""The command for hours of sea."""

from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import SCHEDULER, answer, case_command, print_table, progress_line

if TYPE_CHECKING:
    from wecscope.core import AsBuilt, Case


@case_command
@SCHEDULER
def extremes(case: "Case", as_json: bool, scheduler: str | None) -> None:
    """Judge the limits over the sea's whole duration, as built and for the ideal.

    It gives the ratings, overruns, peaks and fatigue.
    """
    from wecscope import cache, core
    from wecscope.app.presentation.readouts import extremes as readouts
    from wecscope.app.presentation.wording import quantity
    from wecscope.core.case.effort import check_size

    check_size(case)
    with progress_line("Solving hours of sea") as show, cache.executor(scheduler) as run:
        result = core.assess_extremes(case, cache.hydrodynamics(case), progress=show, run=run)

    def for_people() -> None:
        verdict, best = result.reliability, result.optimum
        if result.as_built:
            print_as_built(result.as_built, case)
        click.echo(f"{readouts.duration_verdict(verdict)[2]}\n{readouts.advice(verdict, case)}\n")
        if len(verdict.utilisations) > 1:
            power, error = quantity(best.mean_power, "W"), quantity(best.mean_power_error, "W")
            click.echo(f"From {len(verdict.utilisations)} samples. The optimum's mean power is {power} ± {error}.\n")
        header, rows = readouts.rating_table(result, case)
        print_table(rows, header, verdict.basis)
        click.echo()
        header, rows = readouts.loads_table(result, case)
        print_table(rows, header, result.basis)
        click.echo()
        click.echo(readouts.loads_remark(result, case))

    answer(result.summary(), as_json, for_people)


def print_as_built(verdict: "AsBuilt", case: "Case") -> None:
    from wecscope.app.presentation.readouts import as_built as readouts

    click.echo(". ".join(readouts.as_built_verdict(verdict, case)[1:]))
    click.echo(f"{readouts.as_built_advice(verdict, case)}\n")
    print_table(readouts.as_built_rows(verdict, case), basis=verdict.basis)
    click.echo(f"\n{readouts.as_built_meaning(case)}\n")
