"""What every command that reads a case has in common: its argument, its errors and its two kinds of output."""

import functools
import gc
import json
import logging
import math
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

import click


class BadInput(click.ClickException):
    exit_code = 2


class Within(click.FloatRange):
    """Click's own range lets NaN through."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail("nan is not in the range.", param, ctx)
        return number


FREQUENCY = Within(1e-4, 1e4)
FILE = click.Path(path_type=Path)
SERIES = click.option("--series", type=FILE, metavar="FILE.csv", help="Write the time histories here.")
SCHEDULER = click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster, not on the local cores.")
JSON = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of a table.")


def _import_the_science() -> None:
    """It takes longer than most answers do, so whatever is of no use meanwhile is switched off."""
    if "wecscope.core" in sys.modules:
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    import_module("wecscope.core")
    gc.freeze()
    gc.enable()


@contextmanager
def reading(path: Path, *outputs: object) -> Iterator[None]:
    """Work on a file that none of the `outputs` may overwrite. Its faults become messages and exit statuses."""
    _import_the_science()
    from wecscope.cache.jobs.threads import one_thread
    from wecscope.core import CaseError, ComputationError
    from wecscope.core.base.errors import FileError

    logging.basicConfig(format="%(message)s")
    if any(isinstance(output, Path) and output.resolve() == path.resolve() for output in outputs):
        raise BadInput(f"That would overwrite the input file {path}. Choose another name.")
    try:
        with one_thread():
            yield
    except (CaseError, FileError) as error:
        raise BadInput(f"{path.name}: {error}".replace("\n", f"\n       {path.name}: ")) from None
    except ComputationError as error:
        raise click.ClickException(str(error)) from None


def read_changes(changes: Sequence[str]) -> dict[str, str | None]:
    """Read what was given with --set. An empty value becomes None."""
    given = {}
    for change in changes:
        key, equals, text = change.partition("=")
        if not equals:
            raise BadInput(f'--set takes KEY=VALUE, not "{change}".')
        given[key.strip()] = text.strip() or None
    return given


def case_command(function: Callable[..., None]) -> click.Command:
    """Make a command whose function takes a loaded `case` and the flag `as_json`."""

    @click.command()
    @click.argument("path", metavar="CASE", type=FILE)
    @click.option(
        "--set", "changes", metavar="KEY=VALUE", multiple=True, help="Change a key, as in pto.force_max=300kN or =-20%."
    )
    @JSON
    @functools.wraps(function)
    def command(path: Path, changes: Sequence[str], **options: Any) -> None:
        given = read_changes(changes)
        with reading(path, *options.values()):
            from wecscope.core import Case

            files = {key: Path(text) for key, text in given.items() if text and key.endswith(".file")}
            function(Case.load(path, given | files), **options)

    return command


def answer(summary: dict[str, Any], as_json: bool, for_people: Callable[[], None]) -> None:
    for warning in summary.get("warnings", []):
        click.echo(f"Warning: {warning}", err=True)
    if as_json:
        click.echo(json.dumps(summary, allow_nan=False, default=_as_json))
    else:
        for_people()


def _as_json(value: object) -> object:
    """Of a case's values, a study's ranges are a table, and a file is its reference."""
    from wecscope.core.io.attachment import Attachment

    if not isinstance(value, Mapping | Attachment):
        raise TypeError(f"A {type(value).__name__} has no form in JSON.")
    return dict(value) if isinstance(value, Mapping) else str(value)


def print_table(rows: Iterable[Sequence[str]], header: Sequence[str] = (), basis: object = None) -> None:
    """A table of results is headed by its `basis`."""
    from rich.console import Console
    from rich.table import Table

    if basis:
        click.echo(f"[{basis}]".replace(" · ", "; "))
    table = Table(*header, show_header=bool(header), box=None, pad_edge=False)
    for row in rows:
        table.add_row(*row)
    # A long line is better than a number that is cut short.
    Console(markup=False, highlight=False, width=max(Console().width, 160)).print(table)


def write_file(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise BadInput(f"Cannot write {path}: {error.strerror}.") from None


@contextmanager
def progress_line(doing: str) -> Iterator[Callable[[float | None], None]]:
    """Shown on a terminal only."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(doing, total=1)
        yield lambda share: progress.update(task, completed=share)


@contextmanager
def scheduled_on(address: str | None) -> Iterator[None]:
    """Long jobs find their cluster in the environment, as they do under a server."""
    before = os.environ.get("WECSCOPE_SCHEDULER", "")
    os.environ["WECSCOPE_SCHEDULER"] = address or before
    try:
        yield
    finally:
        os.environ["WECSCOPE_SCHEDULER"] = before
