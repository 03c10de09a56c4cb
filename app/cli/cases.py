"""The commands that answer for one case, and the presets to start one from."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import FILE, FREQUENCY, BadInput, answer, case_command, print_table, write_file

if TYPE_CHECKING:
    from wecscope.core import Case, Feasibility


@case_command
@click.option("--series", type=FILE, metavar="FILE.csv", help="Write the time histories here.")
@click.option(
    "--controller",
    type=click.Choice(["optimum", "pi", "damper", "unconstrained"]),
    default="optimum",
    help="Whose series to write.",
)
def solve(case: "Case", as_json: bool, series: Path | None, controller: str) -> None:
    """Find the optimal control of a case."""
    from wecscope import cache, core
    from wecscope.app.readouts.array import ARRAY_HEADER, array_rows
    from wecscope.app.readouts.solution import CONTROLLER_HEADER, controller_rows
    from wecscope.app.wording import quantity

    solution = core.solve(case, cache.hydrodynamics(case))
    if series and (response := solution.controllers.get(controller)):
        write_file(series, response.time_series().to_csv())
    elif series:
        click.echo(f"{series} was not written: no such control meets the limits.", err=True)

    def for_people() -> None:
        _print_verdict(core.Feasibility(solution))
        print_table(
            [("Utilisation", quantity(solution.utilisation)), ("Capture width", quantity(solution.capture_width, "m"))]
        )
        click.echo()
        if case.positions:
            print_table(array_rows(solution.summary()), ARRAY_HEADER)
        else:
            print_table(controller_rows(solution), CONTROLLER_HEADER)

    answer(solution.summary(), as_json, for_people)


@case_command
@click.option("--omega", type=FREQUENCY, help="Frequency of the force plane, instead of the one that matters most.")
def feasibility(case: "Case", as_json: bool, omega: float | None) -> None:
    """Explain whether a case's limits can be met."""
    from wecscope import cache, core
    from wecscope.app.readouts.solution import marginal_power
    from wecscope.app.wording import quantity

    found = core.assess_feasibility(case, cache.hydrodynamics(case))

    def for_people() -> None:
        plane, gains = found.plane(omega), [marginal_power(found.solution, name) for name in ("force", "stroke")]
        _print_verdict(found)
        force, stroke = case.terms.of("force"), case.terms.of("stroke")
        rows = [
            ("Utilisation", quantity(found.utilisation)),
            ("Smallest force limit", quantity(found.min_force, force)),
            ("Smallest stroke limit", quantity(found.min_stroke, stroke)),
            ("Sphere and ellipsoid", found.certificate),
            *((f"Gain for each extra {step}", gain) for gain, step in gains),
            ("Peak ratio", quantity(found.ratio.peak)),
            ("  at", quantity(found.ratio.peak_omega, "rad/s")),
            ("Force plane at", quantity(plane.omega, "rad/s")),
            ("  blocked force", quantity(plane.blocked_force, force)),
            ("  radius of the stroke disc", quantity(plane.stroke_radius, force)),
            ("  ratio", quantity(plane.ratio)),
            ("  power of the best sinusoid", quantity(plane.power, "W")),
        ]
        print_table((case.terms.say(label), value) for label, value in rows)
        if case.positions:
            click.echo("\nThe ratio and the force plane are those of one device on its own.")

    answer(found.summary(omega), as_json, for_people)


@click.command()
@click.argument("name", required=False)
def preset(name: str | None) -> None:
    """List the presets, or print one as a case file."""
    from wecscope.core import CaseError, presets

    if name is None:
        return print_table((key, entry.title) for key, entry in presets.PRESETS.items())
    try:
        return click.echo(presets.preset(name).to_toml(), nl=False)
    except CaseError as error:
        raise BadInput(str(error)) from None


def _print_verdict(found: "Feasibility") -> None:
    from wecscope.app.wording import listing, sentence, verdict

    click.echo(". ".join(verdict(found.solution)))
    if found.remedies:
        click.echo(sentence(listing([remedy.advice for remedy in found.remedies], "or")))
    click.echo()
