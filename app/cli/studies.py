"""The commands that take many solves."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import FILE, Within, answer, case_command, print_table, write_file

if TYPE_CHECKING:
    from wecscope.core import Case


@case_command
@click.option("--share", type=Within(0.05, 0.99), default=0.9, show_default=True, help="Share of the power to keep.")
@click.option("--map", "map_file", type=FILE, metavar="FILE.csv", help="Write the power over both limits.")
@click.option(
    "--steps", type=click.IntRange(2, 100), default=20, show_default=True, help="Steps along each side of the map."
)
def limits(case: "Case", as_json: bool, share: float, map_file: Path | None, steps: int) -> None:
    """Size each limit: its knee, and the least that keeps a share of the power."""
    from wecscope import cache, core
    from wecscope.app.wording import UNITS, quantity

    hydro = cache.hydrodynamics(case)
    names = [name for name in UNITS if name in ("force", "stroke") or getattr(case.pto, f"{name}_max")]
    curves = {name: core.size_limit(case, hydro, name, share) for name in names}
    if map_file:
        write_file(map_file, core.limit_map(case, hydro, steps).to_csv())

    def for_people() -> None:
        rows = [
            [
                name.title(),
                *(
                    quantity(value, UNITS[name])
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
    from wecscope.app.readouts import SPREAD_HEADER, spread_remark, spread_rows

    found = core.assess_spread(case, cache.hydrodynamics(case))

    def for_people() -> None:
        print_table(spread_rows(found), SPREAD_HEADER)
        click.echo(f"\n{spread_remark(found)}")

    answer(found.summary(), as_json, for_people)
