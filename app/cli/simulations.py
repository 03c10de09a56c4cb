"""The command for the time domain."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from wecscope.app.cli.conventions import SCHEDULER, SERIES, answer, case_command, print_table, write_file

if TYPE_CHECKING:
    from wecscope.core import Case


@case_command
@SERIES
@click.option("--all", "everyone", is_flag=True, help="Also run every other controller that applies.")
@click.option("--sensitivity", is_flag=True, help="Also vary the Fourier terms, the horizon and the sea state.")
@click.option("--hulls", is_flag=True, help="Also run it on both the linear and the nonlinear hull.")
@SCHEDULER
def simulate(
    case: "Case",
    as_json: bool,
    series: Path | None,
    everyone: bool,
    sensitivity: bool,
    hulls: bool,
    scheduler: str | None,
) -> None:
    """Run a controller in the plant, from rest. In still water, run a decay test."""
    from wecscope import cache, core
    from wecscope.app.presentation.readouts import simulation as readouts
    from wecscope.app.presentation.wording import quantity
    from wecscope.core.realtime.simulation import controllers_for, on_both_hulls, run_controller

    hydrodynamics = cache.hydrodynamics(case)
    run = core.simulate(case, hydrodynamics)
    setup = run.setup
    if series:
        write_file(series, run.time_series().to_csv())
    summary = run.summary()
    names = controllers_for(setup) if everyone else [run.controller]
    runs = {name: summary if name == run.controller else run_controller(setup, name).summary() for name in names}
    more: dict[str, Any] = {"controllers": runs} if everyone else {}
    by_hull = [other.summary() for other in on_both_hulls(case, hydrodynamics)] if hulls else []
    if hulls:
        more["hulls"] = {record["hydrodynamics"]: record for record in by_hull}
    if sensitivity:
        with cache.executor(scheduler) as mapper:
            more["sensitivity"] = core.simulation_sensitivity(case, hydrodynamics, mapper)

    def for_people() -> None:
        if run.decay:
            records = by_hull or [summary]
            print_table(readouts.decay_rows(setup, records), ["", *map(readouts.hull_title, records)])
            click.echo(f"\n{readouts.decay_remark(setup)}")
            return
        print_table(
            readouts.simulation_rows(setup, list(runs.values())), readouts.simulation_header(setup), setup.basis_of()
        )
        click.echo(f"\n{readouts.simulation_remark(setup, list(runs.values()))}")
        if by_hull:
            click.echo()
            print_table(
                readouts.simulation_rows(setup, by_hull, by_hull=True),
                readouts.simulation_header(setup),
                setup.basis_of(readouts.controller_title(summary), "on each hull"),
            )
        for point in more.get("sensitivity", []):
            powers = ", ".join(f"{name} {quantity(power, 'W')}" for name, power in point["powers"].items())
            at = point["at"] if point["group"] == "sea" else f"{point['at']:.3g}"
            click.echo(f"{point['group']} {at}: {powers}")

    for record in runs.values():
        for warning in record["warnings"]:
            if warning not in summary["warnings"]:
                click.echo(f"Warning, {readouts.controller_title(record)}: {warning}", err=True)
    answer(summary | more, as_json, for_people)
