"""The commands that answer for one case, and the presets to start one from."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import FREQUENCY, SERIES, BadInput, answer, case_command, print_table, write_file

if TYPE_CHECKING:
    from wecscope.core import Case, Feasibility


@case_command
@SERIES
@click.option(
    "--controller",
    type=click.Choice(["optimum", "pi", "damper", "unconstrained", "fixed", "passive"]),
    default="optimum",
    help="Whose series to write.",
)
def solve(case: "Case", as_json: bool, series: Path | None, controller: str) -> None:
    """Find the optimal control of a case."""
    from wecscope import cache, core
    from wecscope.app.presentation.readouts.array import ARRAY_HEADER, array_rows
    from wecscope.app.presentation.readouts.solution import controller_header, controller_rows
    from wecscope.app.presentation.readouts.wire import wave_to_wire
    from wecscope.app.presentation.wording import quantity, result_text
    from wecscope.core.analysis.bases import EACH_CONTROLLER
    from wecscope.core.analysis.validity import bound_words
    from wecscope.core.case.effort import check_size

    check_size(case)
    solution = core.solve(case, cache.hydrodynamics(case))
    response = getattr(solution, controller) if series else None
    if series and response:
        write_file(series, response.time_series().to_csv())
    elif series:
        click.echo(f"{series} was not written: no such control meets the limits.", err=True)

    def for_people() -> None:
        _print_verdict(core.Feasibility(solution))
        print_table(
            [
                ("Utilisation", quantity(solution.utilisation)),
                ("Capture width", quantity(solution.capture_width, "m")),
                (bound_words(solution.problem), result_text("power_bound", solution.power_bound, "W")),
            ],
            basis=solution.basis,
        )
        click.echo()
        print_table(
            controller_rows(solution), controller_header(solution), core.Basis(EACH_CONTROLLER, solution.basis.waves)
        )
        if solution.optimum and solution.problem.is_electrical:
            click.echo()
            stages = wave_to_wire(solution.optimum)
            rows = [(("" if stage.is_total else "  ") + stage.title, quantity(stage.power, "W")) for stage in stages]
            print_table(rows, basis=solution.basis)
        if isinstance(solution, core.ArraySolution):
            click.echo()
            print_table(array_rows(solution.summary()), ARRAY_HEADER, solution.basis)

    answer(solution.summary(), as_json, for_people)


@case_command
@click.option("--omega", type=FREQUENCY, help="Frequency of the force plane, instead of the one that matters most.")
def feasibility(case: "Case", as_json: bool, omega: float | None) -> None:
    """Explain whether a case's limits can be met."""
    from wecscope import cache, core
    from wecscope.app.presentation.readouts.solution import marginal_power, own_slope
    from wecscope.app.presentation.wording import quantity, result_text
    from wecscope.core.analysis.bases import steady_wave
    from wecscope.core.case.effort import check_size

    check_size(case)
    found = core.assess_feasibility(case, cache.hydrodynamics(case))

    def for_people() -> None:
        plane, gains = (
            found.plane(omega),
            [
                (f" of {case.terms.word(name)}", marginal_power(case, name, own_slope(found.solution, name)))
                for name in dict.fromkeys(["force", "stroke", *case.limits])
            ],
        )
        _print_verdict(found)
        force, stroke = case.terms.of("force"), case.terms.of("stroke")
        rows = [
            ("Utilisation", quantity(found.utilisation)),
            ("Least {force} limit", result_text("min_force", found.min_force, force)),
            ("Least {stroke} limit", result_text("min_stroke", found.min_stroke, stroke)),
            ("By RMS bounds alone", found.certificate),
            *((f"Gain for each extra {step}" + of, gain) for of, (gain, step) in gains),
        ]
        print_table([(case.terms.say(label), value) for label, value in rows], basis=found.basis)
        click.echo()
        rows = [
            ("Peak feasibility ratio", quantity(found.ratio.peak)),
            ("  at", quantity(found.ratio.peak_omega, "rad/s")),
            ("{Force} plane at", quantity(plane.omega, "rad/s")),
            ("  blocked {force}", quantity(plane.blocked_force, force)),
            ("  radius of the {stroke} disc", quantity(plane.stroke_radius, force)),
            ("  ratio", quantity(plane.ratio)),
            ("  power of the best sine wave", quantity(plane.power, "W")),
        ]
        basis = steady_wave(case, plane.amplitude, plane.omega)
        print_table([(case.terms.say(label), value) for label, value in rows], basis=basis)
        if case.positions:
            click.echo("\nThe ratio and the force plane are those of one device on its own.")

    answer(found.summary(omega), as_json, for_people)


@case_command
def generator(case: "Case", as_json: bool) -> None:
    """Suggest a drivetrain, as a table for the case file."""
    from wecscope import cache, core
    from wecscope.core.case.effort import check_size

    check_size(case)
    values = core.suggest_drivetrain(core.solve(case, cache.hydrodynamics(case)))
    lines = (f"{key.removeprefix('drivetrain.')} = {value:g}" for key, value in values.items())
    answer(values, as_json, lambda: click.echo("\n".join(["[drivetrain]", *lines])))


@click.command()
@click.argument("name", required=False)
def preset(name: str | None) -> None:
    """List the presets, or print one as a case file."""
    from wecscope.core import CaseError
    from wecscope.core.case import presets

    if name is None:
        return print_table((key, entry.title) for key, entry in presets.PRESETS.items())
    try:
        return click.echo(presets.preset(name).to_toml(), nl=False)
    except CaseError as error:
        raise BadInput(str(error)) from None


def _print_verdict(found: "Feasibility") -> None:
    from wecscope.app.presentation.verdict import verdict
    from wecscope.app.presentation.wording import listing, sentence
    from wecscope.core.analysis.bases import duration_of

    click.echo(". ".join(verdict(found.solution)))
    if found.remedies:
        click.echo(sentence(listing([remedy.advice for remedy in found.remedies], "or")))
    if found.solution.case.sea.is_excerpt:
        click.echo(f"All of this is for that sample. `wecscope extremes` covers {duration_of(found.solution.case)}.")
    click.echo("The optimum is a bound, and too bold to size by. `wecscope extremes` judges the machine as built.")
    click.echo()
