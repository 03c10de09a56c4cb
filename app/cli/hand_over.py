"""The commands for the next desk: the load cases, and the export to WEC-Sim."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import FILE, SCHEDULER, answer, case_command, print_table, scheduled_on, write_file

if TYPE_CHECKING:
    from wecscope.core import Case


@case_command
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write the table here, a row for each load case.")
@click.option("--fatigue", type=FILE, metavar="FILE.csv", help="Write the year's rainflow histogram here.")
@SCHEDULER
def loads(case: "Case", as_json: bool, csv: Path | None, fatigue: Path | None, scheduler: str | None) -> None:
    """Find the loads in production, on loss of grid, in storms and over the year."""
    from wecscope.app.presentation.readouts import loads as words
    from wecscope.app.presentation.readouts.site import site_source
    from wecscope.cache.jobs import Job
    from wecscope.cache.jobs.load_tasks import loads_of
    from wecscope.core.studies.loads.storms import check_storms
    from wecscope.core.studies.site.energy import check_site

    check_site(case)
    check_storms(case.site)
    with scheduled_on(scheduler):
        table = loads_of(Job.run, case, with_storms=True)
    if csv:
        write_file(csv, table.to_csv())
    if fatigue:
        write_file(fatigue, table.fatigue.to_csv())

    def for_people() -> None:
        click.echo(f"{site_source(case)} {words.loads_verdict(table)[2]}\n")
        print_table(words.loads_rows(table), words.loads_header(table), table.basis)
        click.echo(f"\n{words.loads_basis(table)}")
        for storm in table.storms:
            click.echo(words.storm_source(storm))
        for load_case in table.cases:
            if load_case.doubts:
                click.echo(f"{load_case.name}. {words.doubts_of(load_case)}")
        click.echo(f"{words.fatigue_remark(table)}\n{words.SCREENING}")

    answer(table.summary(), as_json, for_people)


@case_command
@click.option("-o", "--output", type=FILE, required=True, metavar="FOLDER", help="Write the files here.")
@click.option("--replace", is_flag=True, help="Replace an earlier export in that folder.")
@SCHEDULER
def export(case: "Case", as_json: bool, output: Path, replace: bool, scheduler: str | None) -> None:
    """Write a model for WEC-Sim, with its hull, gains and loads."""
    from wecscope.app.report.hand_over import export as export_to

    with scheduled_on(scheduler):
        written = export_to(case, output, replace)
    names = dict.fromkeys(name.partition("/")[0] for name in written["files"])
    answer({"folder": str(output), **written}, as_json, lambda: click.echo(f"Wrote {', '.join(names)} in {output}."))
