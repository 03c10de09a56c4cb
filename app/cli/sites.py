"""The commands for users' files and for a site."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import (
    FILE,
    JSON,
    SCHEDULER,
    Within,
    answer,
    case_command,
    print_table,
    read_changes,
    reading,
    write_file,
)

if TYPE_CHECKING:
    from wecscope.core import Case

_UNITS = {"volume": "m³", "waterplane_area": "m²", "draft": "m", "mean_hs": "m", "mean_period": "s", "peak_period": "s"}


@click.command()
@click.argument("path", metavar="FILE", type=FILE)
@click.option("--z-offset", type=Within(-1e4, 1e4), default=0.0, metavar="M", help="Raise a mesh by this many metres.")
@click.option("--unit", type=click.Choice(["m", "cm", "mm", "ft", "in", "metres"]), help="Of a mesh's coordinates.")
@click.option("--point", type=(float, float), metavar="LAT LON", help="The point to use, if the waves are on a grid.")
@click.option("--set", "answers", metavar="KEY=VALUE", multiple=True, help="Answer a question, as in station=bay.")
@JSON
def inspect(
    path: Path,
    z_offset: float,
    unit: str | None,
    point: tuple[float, float] | None,
    answers: tuple[str, ...],
    as_json: bool,
) -> None:
    """Say how a file of waves, coefficients or a mesh is read."""
    from wecscope.app.presentation.wording import quantity, title
    from wecscope.core import inspect_file
    from wecscope.core.io.hull_mesh import SURELY_METRES

    with reading(path):
        stated_unit = SURELY_METRES if unit == "m" else unit or "m"
        inspected = inspect_file(path, z_offset, stated_unit, point, read_changes(answers))
    rows = [("Format", inspected["format"]), *inspected["facts"].items()]
    rows += [(title(key), quantity(inspected[key], shown)) for key, shown in _UNITS.items() if key in inspected]
    rows += [(f"Mode {number}", mode["name"]) for number, mode in enumerate(inspected.get("modes", []), 1)]
    answer(inspected, as_json, lambda: print_table(rows))


@case_command
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write the power matrix here, a row for each sea state.")
@click.option(
    "--sam", type=FILE, metavar="FILE.csv", help="Write the power matrix here for SAM, and the site beside it."
)
@click.option(
    "--controller",
    help="One of causal, optimum, passive, pi, damper and fixed. By default the costs are as built, and SAM's ideal.",
)
@click.option("--ratings", is_flag=True, help="Also find the annual energy against the force and the stroke limit.")
@SCHEDULER
def site(
    case: "Case",
    as_json: bool,
    csv: Path | None,
    sam: Path | None,
    controller: str | None,
    ratings: bool,
    scheduler: str | None,
) -> None:
    """Find a device's annual energy and cost of energy at a site."""
    from wecscope import cache, core
    from wecscope.app.presentation.readouts.cost import COST_HEADER, cost_basis, cost_rows
    from wecscope.app.presentation.readouts.site import (
        season_rows,
        site_header,
        site_remark,
        site_rows,
        site_source,
        waterfall_rows,
    )
    from wecscope.app.presentation.wording import quantity
    from wecscope.core.studies.site.energy import check_controller, check_site, site_controllers
    from wecscope.core.studies.site.sam import in_unseen_cells, sam_csv

    check_site(case)
    known = site_controllers(case)
    costed = controller or next(iter(known))
    controller = controller or "optimum"
    check_controller(controller, known)
    hydro, resource = cache.hydrodynamics(case), sam and sam.with_stem(f"{sam.stem}_resource")
    with cache.executor(scheduler) as run:
        energy = core.assess_site(case, hydro, run)
        curves = [core.rate_limit(case, hydro, name, run) for name in ("force", "stroke") if ratings]
        if sam and resource:
            elsewhere = core.assess_site(in_unseen_cells(case, controller), hydro, run)
            write_file(sam, sam_csv(energy, elsewhere, controller))
            write_file(resource, core.sam_resource(case))
    if csv:
        write_file(csv, energy.to_csv())

    def for_people() -> None:
        click.echo(f"{site_source(case)} Its mean wave power is {quantity(energy.mean_wave_power, 'W/m')}.")
        click.echo(f"{site_remark(case)}\n")
        print_table(site_rows(energy), site_header(energy), energy.basis)
        if energy.as_built:
            click.echo("\nFrom the waves to the shore:")
            print_table(waterfall_rows(energy), basis=energy.basis_of(energy.as_built))
        for span in ("month", "year"):
            if seasons := season_rows(energy, span):
                click.echo(f"\nMean power by {span}:")
                print_table(seasons, site_header(energy))
        click.echo(f"\nCosts, {known[costed].short_title}. {cost_basis(case.cost)}")
        print_table(cost_rows(energy.cost(costed)), COST_HEADER, energy.basis_of(costed))
        if sam:
            click.echo(f"\n{sam} is the power matrix, {known[controller].short_title}. {resource} is the site.")
        for curve in curves:
            rows = [
                (quantity(limit, case.terms.of(curve.name)), quantity(mwh, "MWh"), quantity(hours, "h"))
                for limit, mwh, hours in zip(*curve.summary().values(), strict=True)
            ]
            click.echo()
            print_table(rows, [f"{case.terms.word(curve.name).title()} limit", "Annual energy", "Parked"], curve.basis)

    more = {f"against_{curve.name}": curve.summary() for curve in curves}
    more |= {"sam": {"controller": controller, "resource": str(resource)}} if sam else {}
    answer(energy.summary() | more, as_json, for_people)
