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
    reading,
    write_file,
)

if TYPE_CHECKING:
    from wecscope.core import Case

_UNITS = {"volume": "m³", "waterplane_area": "m²", "draft": "m", "mean_hs": "m", "mean_period": "s", "peak_period": "s"}


@click.command()
@click.argument("path", metavar="FILE", type=FILE)
@click.option("--z-offset", type=Within(-1e4, 1e4), default=0.0, metavar="M", help="Raise a mesh by this many metres.")
@click.option("--unit", type=click.Choice(["m", "cm", "mm", "ft", "in"]), default="m", help="Of a mesh's coordinates.")
@JSON
def inspect(path: Path, z_offset: float, unit: str, as_json: bool) -> None:
    """Say what a file of waves, hydrodynamics or a mesh is, and how it is read."""
    from wecscope.app.wording import quantity, title
    from wecscope.core import inspect_file

    with reading(path):
        found = inspect_file(path, z_offset, unit)
    rows = [("Format", found["format"]), *found["facts"].items()]
    rows += [(title(key), quantity(found[key], shown)) for key, shown in _UNITS.items() if key in found]
    rows += [(f"Mode {number}", mode["name"]) for number, mode in enumerate(found.get("modes", []), 1)]
    answer(found, as_json, lambda: print_table(rows))


@case_command
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write the power matrix here, a row for each sea state.")
@click.option("--sam", type=FILE, metavar="FILE.csv", help="Write the power matrix here in SAM's layout.")
@click.option("--ratings", is_flag=True, help="Also find the annual energy against the force and the stroke limit.")
@SCHEDULER
def site(case: "Case", as_json: bool, csv: Path | None, sam: Path | None, ratings: bool, scheduler: str | None) -> None:
    """Find a device's annual energy at a site."""
    from wecscope import cache, core
    from wecscope.app.readouts.site import SITE_HEADER, site_rows, site_source
    from wecscope.app.wording import quantity

    hydro = cache.hydrodynamics(case)
    with cache.executor(scheduler) as run:
        energy = core.assess_site(case, hydro, run)
        curves = [core.rate_limit(case, hydro, name, run) for name in ("force", "stroke") if ratings]
        if sam:
            write_file(sam, core.sam_power_matrix(case, hydro, run))
    if csv:
        write_file(csv, energy.to_csv())

    def for_people() -> None:
        click.echo(f"{site_source(case)} Its mean wave power is {quantity(energy.mean_wave_power, 'W/m')}.\n")
        print_table(site_rows(energy), SITE_HEADER)
        for curve in curves:
            rows = [
                (quantity(limit, case.terms.of(curve.name)), quantity(mwh, "MWh"), quantity(hours, "h"))
                for limit, mwh, hours in zip(*curve.summary().values(), strict=True)
            ]
            click.echo()
            print_table(rows, [f"{case.terms.say(curve.name).title()} limit", "Annual energy", "Infeasible"])

    answer(energy.summary() | {f"against_{curve.name}": curve.summary() for curve in curves}, as_json, for_people)
