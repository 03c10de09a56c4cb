"""The commands that start the dashboard and answer for one case."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import (
    FILE,
    FREQUENCY,
    SCHEDULER,
    BadInput,
    answer,
    case_command,
    print_table,
    scheduled_on,
    write_file,
)

if TYPE_CHECKING:
    from wecscope.core import Case, Feasibility


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="There is no login, so widen this with care.")
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
@click.option("--workers", default=2, show_default=True, type=click.IntRange(1, 64), help="Server processes.")
@click.option(
    "--lessons", type=click.Path(exists=True, file_okay=False, resolve_path=True), help="A folder of your own lessons."
)
@click.option("--prefix", metavar="/PATH", envvar="WECSCOPE_PREFIX", help="Serve under this path, as behind a proxy.")
@SCHEDULER
def serve(host: str, port: int, workers: int, lessons: str | None, prefix: str | None, scheduler: str | None) -> None:
    """Start the dashboard."""
    from wecscope.app.serving import check_address, run_server

    try:
        check_address(host, port)
    except OSError as error:
        raise BadInput(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port or --host.") from None
    if prefix and not re.fullmatch(r"[\w/.~-]+", prefix, re.A):
        raise BadInput("--prefix takes a path of letters, digits and dashes, such as /wecscope.")
    os.environ.update(
        {f"WECSCOPE_{name}": value for name, value in (("LESSONS", lessons), ("PREFIX", prefix)) if value}
    )
    with scheduled_on(scheduler):
        run_server(host, port, workers, (prefix or "").strip("/"))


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


@case_command
@click.option("--omega", "first", type=FREQUENCY, multiple=True, metavar="W ...", help="Frequencies in rad/s.")
@click.argument("rest", type=FREQUENCY, nargs=-1, metavar="")
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write all coefficients here.")
@click.option("--netcdf", type=FILE, metavar="FILE.nc", help="Write all coefficients here.")
@click.option("--finer", is_flag=True, help="Also solve a finer mesh, and say how far the coefficients move.")
def hydro(
    case: "Case",
    as_json: bool,
    first: tuple[float, ...],
    rest: tuple[float, ...],
    csv: Path | None,
    netcdf: Path | None,
    finer: bool,
) -> None:
    """List a device's hydrodynamic coefficients and check their health."""
    from wecscope import cache, core
    from wecscope.app.readouts.hull import mesh_changes
    from wecscope.app.wording import quantity, title
    from wecscope.core.hydro.health import finer_case

    case.check_single()
    coefficients, refined = cache.hydrodynamics(case), finer_case(case) if finer else None
    if finer and not refined:
        raise BadInput("--finer needs a hull whose mesh can still be refined.")
    summary = core.describe_hydrodynamics(
        case, coefficients, first + rest, cache.hydrodynamics(refined) if refined else None
    )
    if csv:
        write_file(csv, core.coefficients_csv(case, coefficients))
    if netcdf:
        write_file(netcdf, core.coefficients_netcdf(case, coefficients))

    def for_people() -> None:
        scalars = {"natural_period": "s", "mass": "kg", "stiffness": "N/m", "friction": "N s/m"}
        terms = case.terms
        print_table((terms.say(title(key)), quantity(summary[key], terms.unit(unit))) for key, unit in scalars.items())
        units = {
            "omega": "rad/s",
            "added_mass": terms.unit("kg"),
            "radiation_damping": terms.unit("N s/m"),
            "excitation_magnitude": f"{terms.unit('N')}/m",
        }
        columns = [[quantity(value, unit) for value in summary[key]] for key, unit in units.items()]
        columns.append([f"{phase:.1f}°" for phase in summary["excitation_phase"]])
        click.echo()
        print_table(
            zip(*columns, strict=True), ["Frequency", terms.say("Added mass"), "Damping", "Excitation", "Phase"]
        )
        click.echo()
        for check in summary["health"]:
            click.echo(f"{check['name']}: {'passed' if check['passed'] else 'in doubt'}. {check['finding']}")
        if finer:
            click.echo(f"Finer mesh: {mesh_changes(summary['finer_mesh'])}")

    answer(summary, as_json, for_people)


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
