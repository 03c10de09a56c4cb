"""The commands that start the dashboard and answer for one case."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import BadInput, Frequency, answer, case_command, print_table, write_file

if TYPE_CHECKING:
    from wecscope.core import Case, Feasibility


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="There is no login, so widen this with care.")
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
@click.option("--workers", default=2, show_default=True, type=click.IntRange(1, 64), help="Server processes.")
def serve(host: str, port: int, workers: int) -> None:
    """Start the dashboard."""
    from wecscope.app.serving import check_address, run_server

    try:
        check_address(host, port)
    except OSError as error:
        raise BadInput(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port or --host.") from None
    run_server(host, port, workers)


@case_command
@click.option("--series", type=click.Path(path_type=Path), metavar="FILE.csv", help="Write the time histories here.")
def solve(case: "Case", as_json: bool, series: Path | None) -> None:
    """Find the optimal control of a case."""
    from wecscope import cache, core
    from wecscope.app.wording import quantity

    solution = core.solve(case, cache.hydrodynamics(case))
    if series and solution.optimum:
        write_file(series, solution.time_series().to_csv())
    elif series:
        click.echo(f"{series} was not written: no control meets the limits.", err=True)

    def for_people() -> None:
        _print_verdict(core.Feasibility(solution))
        print_table(
            [
                ("Mean power", quantity(solution.mean_power, "W")),
                ("Peak force", quantity(solution.peak_force, "N")),
                ("Peak stroke", quantity(solution.peak_stroke, "m")),
                ("Utilisation", quantity(solution.utilisation)),
                ("Capture width", quantity(solution.capture_width, "m")),
                ("Unconstrained optimum", quantity(solution.unconstrained_power, "W")),
                ("Best PI controller", quantity(solution.pi_power, "W")),
                ("Best damper", quantity(solution.damper_power, "W")),
            ]
        )

    answer(solution.summary(), as_json, for_people)


@case_command
@click.option("--omega", type=Frequency(), help="Frequency of the force plane, instead of the one that matters most.")
def feasibility(case: "Case", as_json: bool, omega: float | None) -> None:
    """Explain whether a case's limits can be met."""
    from wecscope import cache, core
    from wecscope.app.wording import quantity

    found = core.assess_feasibility(case, cache.hydrodynamics(case))

    def for_people() -> None:
        plane = found.plane(omega)
        _print_verdict(found)
        print_table(
            [
                ("Utilisation", quantity(found.utilisation)),
                ("Smallest force limit", quantity(found.min_force, "N")),
                ("Smallest stroke limit", quantity(found.min_stroke, "m")),
                ("Peak ratio", quantity(found.ratio.peak)),
                ("  at", quantity(found.ratio.peak_omega, "rad/s")),
                ("Force plane at", quantity(plane.omega, "rad/s")),
                ("  blocked force", quantity(plane.blocked_force, "N")),
                ("  radius of the stroke disc", quantity(plane.stroke_radius, "N")),
                ("  ratio", quantity(plane.ratio)),
                ("  power of the best sinusoid", quantity(plane.power, "W")),
            ]
        )

    answer(found.summary(omega), as_json, for_people)


@case_command
@click.option("--omega", "first", type=Frequency(), multiple=True, metavar="W ...", help="Frequencies in rad/s.")
@click.argument("rest", type=Frequency(), nargs=-1, metavar="")
def hydro(case: "Case", as_json: bool, first: tuple[float, ...], rest: tuple[float, ...]) -> None:
    """List a device's hydrodynamic coefficients."""
    from wecscope import cache, core
    from wecscope.app.wording import quantity

    summary = core.describe_hydrodynamics(case, cache.hydrodynamics(case), first + rest)

    def for_people() -> None:
        scalars = {"natural_period": "s", "mass": "kg", "stiffness": "N/m", "friction": "N s/m"}
        print_table((key.replace("_", " ").capitalize(), quantity(summary[key], unit)) for key, unit in scalars.items())
        units = {"omega": "rad/s", "added_mass": "kg", "radiation_damping": "N s/m", "excitation_magnitude": "N/m"}
        columns = [[quantity(value, unit) for value in summary[key]] for key, unit in units.items()]
        columns.append([f"{phase:.1f}°" for phase in summary["excitation_phase"]])
        click.echo()
        print_table(zip(*columns, strict=True), ["Frequency", "Added mass", "Damping", "Excitation", "Phase"])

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
