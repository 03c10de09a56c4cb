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

if TYPE_CHECKING:
    from wecscope.core import Case


@case_command
@click.option("--share", type=Within(0.05, 0.99), default=0.9, show_default=True, help="Share of the power to keep.")
@click.option("--map", "map_file", type=FILE, metavar="FILE.csv", help="Write the power over both limits.")
@click.option(
    "--steps", type=click.IntRange(2, 100), default=20, show_default=True, help="Steps along each side of the map."
)
@SCHEDULER
def limits(case: "Case", as_json: bool, share: float, map_file: Path | None, steps: int, scheduler: str | None) -> None:
    """Size each limit: its knee, and the least that keeps a share of the power."""
    from wecscope import cache, core
    from wecscope.app.wording import quantity
    from wecscope.core.control.channels import CHANNELS

    hydro = cache.hydrodynamics(case)
    names = [name for name in CHANNELS if name in ("force", "stroke") or getattr(case.pto, f"{name}_max")]
    curves = {name: core.size_limit(case, hydro, name, share) for name in names}
    if map_file:
        with cache.executor(scheduler) as run:
            write_file(map_file, core.limit_map(case, hydro, steps, run).to_csv())

    def for_people() -> None:
        rows = [
            [
                case.terms.say(name).title(),
                *(
                    quantity(value, case.terms.of(name))
                    for value in (getattr(case.pto, f"{name}_max"), curve.knee, curve.enough)
                ),
                quantity(curve.unlimited_power, "W"),
            ]
            for name, curve in curves.items()
        ]
        print_table(rows, ["Limit", "Now", "Knee", f"Keeps {share:.0%}", "Power if lifted"])

    answer({name: curve.summary() for name, curve in curves.items()}, as_json, for_people)


@case_command
def spread(case: "Case", as_json: bool) -> None:
    """Say how sure a result is, from other seeds and finer grids."""
    from wecscope import cache, core
    from wecscope.app.readouts.spread import SPREAD_HEADER, spread_remark, spread_rows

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
    from wecscope.app.readouts.study import best_design_header, design_rows, study_tally, sweep_table
    from wecscope.cache.jobs.study_tasks import study_job
    from wecscope.core import CaseError
    from wecscope.core.codesign.outcome import Outcome
    from wecscope.core.codesign.plan import Plan

    if not case.study.vary:
        raise CaseError({"study.vary": 'Say what to vary, as in "device.radius" = [3, 8] under [study.vary].'})
    plan = Plan.of(case)
    with scheduled_on(scheduler), progress_line("Solving designs") as show:
        outcome = Outcome(plan, study_job(plan).run(show))
    if csv:
        write_file(csv, outcome.to_csv())
    if netcdf:
        write_file(netcdf, outcome.to_netcdf())

    def for_people() -> None:
        click.echo(f"{study_tally(outcome)}\n")
        if outcome.best is not None:
            print_table(design_rows(outcome, outcome.best), best_design_header(plan))
        elif plan.sweeps:
            header, *rows = sweep_table(outcome)
            print_table(rows, header)

    answer(outcome.summary(), as_json, for_people)
