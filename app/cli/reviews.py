"""The commands for a review or a class."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from wecscope.app.cli.conventions import FILE, JSON, BadInput, answer, case_command, print_table, reading, write_file

if TYPE_CHECKING:
    from wecscope.core import Case, Comparison


@click.command()
@click.argument("paths", metavar="PINS | CASE ...", type=FILE, nargs=-1, required=True)
@click.option("--baseline", metavar="PIN", help="Its letter or name. By default the file's own, or the first case.")
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Write the table here.")
@JSON
def compare(paths: tuple[Path, ...], baseline: str | None, csv: Path | None, as_json: bool) -> None:
    """Set a saved comparison, or up to six cases, side by side."""
    from wecscope.app.presentation.readouts.comparison import BASIS, comparison_rows
    from wecscope.cache.jobs import Job
    from wecscope.cache.jobs.comparison import side_by_side
    from wecscope.cache.jobs.results import solved_now

    comparison = _pins_from(paths, csv)
    with reading(paths[0]):
        solved = {pin.letter: solved_now(pin.case) for pin in comparison.pins}
        pins = comparison.against(baseline or comparison.baseline)
        compared = side_by_side(pins, lambda pin: solved[pin.letter], Job.run)
    if csv:
        write_file(csv, compared.to_csv())
    header = ["", *(f"{column.letter}: {column.name}" for column in compared.columns)]
    answer(compared.summary(), as_json, lambda: print_table(comparison_rows(compared), header, BASIS))


@case_command
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE.html", help="Write the report here.")
@click.option("--pins", type=FILE, multiple=True, help="A saved comparison, or a case to pin. May be repeated.")
@click.option(
    "--sections",
    metavar="NAME,...",
    help="Any of array, extremes, feasibility, control, sizing, site, cost, loads, study, realtime and pins. "
    "By default, those that the case sets up.",
)
def report(case: "Case", as_json: bool, output: Path, pins: tuple[Path, ...], sections: str | None) -> None:
    """Write one HTML file for a design review."""
    from wecscope.app.report import report as report_on

    write_file(output, report_on(case, _pins_from(pins, output), sections))
    answer({"report": str(output)}, as_json, lambda: click.echo(f"Wrote {output}."))


@click.command()
@click.argument("name", metavar="[NAME | FILE.toml]", required=False)
def lesson(name: str | None) -> None:
    """List the lessons, or check one and print it as Markdown."""
    from wecscope.app.dashboard.lessons import find_lesson, lesson_titles
    from wecscope.app.dashboard.lessons.model import Lesson
    from wecscope.cache.jobs.results import solved_now

    if name is None:
        return print_table(lesson_titles().items())
    with reading(Path(name)):
        found = Lesson.load(Path(name)) if name.lower().endswith(".toml") else find_lesson(name)
        parts = [f"# {found.title}"]
        for number, step in enumerate(found.steps, 1):
            text, question, reply = step.written(solved_now).values()
            parts += [f"## {number}. {step.title}", text]
            if question:
                parts += [f"**{question}**", reply]
    return click.echo("\n\n".join(parts))


@click.command()
@click.argument("word", required=False, default="")
def glossary(word: str) -> None:
    """Explain the terms that have this word, or all of them."""
    from wecscope.app.presentation.glossary import terms_about

    terms = terms_about(word)
    if not terms:
        raise BadInput(f'No term has "{word[:30]}". Leave it out to see them all.')
    click.echo("\n".join(f"{term.name}: {term.meaning}." for term in terms))


def _pins_from(paths: tuple[Path, ...], output: Path | None) -> "Comparison":
    from wecscope.core import Comparison

    comparison = Comparison()
    for path in paths:
        with reading(path, output):
            comparison = comparison.with_file(path)
    return comparison
