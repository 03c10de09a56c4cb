"""The commands that take many solves."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import (
    FILE,
    SCHEDULER,
    Within,
    answer,
    case_command,
    print_table,
    progress_line,
    scheduled_on,
    write_file,
)
from wecscope.app.cli.extremes import print_as_built

if TYPE_CHECKING:
    from wecscope.core import Case


@case_command
@click.option("--share", type=Within(0.05, 0.99), default=0.9, show_default=True, help="Share of the power to keep.")
@click.option("--map", "map_file", type=FILE, metavar="FILE.csv", help="Write the power over both limits.")
@click.option(
    "--steps", type=click.IntRange(2, 100), default=20, show_default=True, help="Steps along each side of the map."
)
@click.option(
    "--one-record", is_flag=True, help="Size on the case's own short sample, not on the sea's whole duration."
)
@click.option("--rating", is_flag=True, help="Size the generator's power too, even if it has no limit.")
@SCHEDULER
def limits(
    case: "Case",
    as_json: bool,
    one_record: bool,
    rating: bool,
    share: float,
    map_file: Path | None,
    steps: int,
    scheduler: str | None,
) -> None:
    """Show how the mean power depends on each limit.

    It gives the least limits as built, and then the ideal's knee and the limit that keeps a share of its power.
    """
    from wecscope import cache, core
    from wecscope.app.presentation.readouts.extremes import how_surely
    from wecscope.app.presentation.wording import quantity, result_text
    from wecscope.cache.jobs.as_built_tasks import ratings_job, verdict_job
    from wecscope.core.base.units import format_duration
    from wecscope.core.case.several import first_of
    from wecscope.core.studies.sizing import SIZED
    from wecscope.core.studies.sizing_basis import basis_of_sizing, sizing_warnings

    hydro = cache.hydrodynamics(case)
    own = case.limits | {"power": first_of(case.pto.power_max)}
    names = [name for name in SIZED if name in ("force", "stroke") or own.get(name) or (name == "power" and rating)]
    curves = {name: core.size_limit(case, hydro, name, share, one_record) for name in names}
    if map_file:
        with cache.executor(scheduler) as run:
            write_file(map_file, core.limit_map(case, hydro, steps, run, one_record).to_csv())

    def for_people() -> None:
        if not one_record:
            with scheduled_on(scheduler), progress_line("Sizing it as built") as show:
                verdict_job(case).run(show)
                as_built = core.AsBuilt.from_json(ratings_job(case).run(show))
            print_as_built(as_built, case)
        solution = core.solve(case, hydro)
        basis = solution.basis if one_record else basis_of_sizing(case, solution.problem.waves)
        if case.sea.is_excerpt:
            record = f"one sample of {format_duration(curves['force'].duration or 0)}"
            click.echo(
                f"Under ideal control, the limits below hold for {record if one_record else how_surely(case)}.\n"
            )
        rows = [
            [
                case.terms.title(name),
                *(quantity(value, case.terms.of(name)) for value in (own.get(name), curve.knee)),
                result_text("enough", curve.enough, case.terms.of(name)),
                quantity(curve.unlimited_power, "W"),
            ]
            for name, curve in curves.items()
        ]
        print_table(
            rows, ["Limit", "Now", "Levels off at", f"Keeps {share:.0%} of the power", "Power without it"], basis
        )

    for warning in sizing_warnings(case):
        click.echo(f"Warning: {warning}", err=True)
    answer({name: curve.summary() for name, curve in curves.items()}, as_json, for_people)


@case_command
def spread(case: "Case", as_json: bool) -> None:
    """Show how the results vary with the seed and the harmonics."""
    from wecscope import cache, core
    from wecscope.app.presentation.readouts.spread import SPREAD_HEADER, spread_remark, spread_rows

    found = core.assess_spread(case, cache.hydrodynamics(case))

    def for_people() -> None:
        print_table(spread_rows(found, case.terms), SPREAD_HEADER)
        click.echo(f"\n{spread_remark(found)}")

    answer(found.summary(), as_json, for_people)


@case_command
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write every design and its results here.")
@click.option("--netcdf", type=FILE, metavar="FILE.nc", help="Write every design and its results here.")
@SCHEDULER
def study(case: "Case", as_json: bool, csv: Path | None, netcdf: Path | None, scheduler: str | None) -> None:
    """Sweep or optimise numbers of a case. Run again, an interrupted study goes on from where it was."""
    from wecscope.app.presentation.readouts.study import design_table, study_tally, sweep_table
    from wecscope.cache.jobs.record import read_status
    from wecscope.cache.jobs.study_tasks import finished_study, study_job
    from wecscope.core import CaseError, ComputationError
    from wecscope.core.studies.codesign.outcome import Outcome
    from wecscope.core.studies.codesign.plan import Plan

    if not case.study.vary:
        raise CaseError({"study.vary": 'Say what to vary, as in "device.radius" = [3, 8] under [study.vary].'})
    plan = Plan.of(case)
    job = study_job(plan)
    failure = None
    with scheduled_on(scheduler), progress_line("Solving designs") as show:
        try:
            outcome = finished_study(plan, lambda step: step.run(show))
        except ComputationError as error:
            designs = read_status(job.key).result
            if not designs:
                raise
            failure = f"{error} These are the {len(designs)} designs so far. Run the command again to go on from there."
            outcome = Outcome(plan, designs)
    if csv:
        write_file(csv, outcome.to_csv())
    if netcdf:
        write_file(netcdf, outcome.to_netcdf())

    def for_people() -> None:
        click.echo(f"{study_tally(outcome)}\n")
        if outcome.best is not None:
            header, rows = design_table(outcome)
            print_table(rows, header, outcome.basis)
        elif plan.sweeps:
            header, *rows = sweep_table(outcome)
            print_table(rows, header, outcome.basis)

    answer(outcome.summary(), as_json, for_people)
    if failure:
        raise click.ClickException(failure)
