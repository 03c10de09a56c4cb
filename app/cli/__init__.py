"""The command line. Commands import the science when they run, so that `--help` answers at once."""

import io
import signal
import sys

import click

from wecscope.app.cli.arrays import array
from wecscope.app.cli.cases import feasibility, generator, preset, solve
from wecscope.app.cli.extremes import extremes
from wecscope.app.cli.hand_over import export, loads
from wecscope.app.cli.hulls import hydro
from wecscope.app.cli.reviews import compare, glossary, lesson, report
from wecscope.app.cli.server import serve
from wecscope.app.cli.simulations import simulate
from wecscope.app.cli.sites import inspect, site
from wecscope.app.cli.studies import limits, spread, study
from wecscope.app.cli.tank import calibrate, scale


@click.group(
    commands=[
        serve,
        solve,
        feasibility,
        extremes,
        limits,
        generator,
        spread,
        hydro,
        inspect,
        site,
        loads,
        export,
        scale,
        calibrate,
        study,
        simulate,
        array,
        compare,
        report,
        lesson,
        glossary,
        preset,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="wecscope")
def main() -> None:
    """Optimal control and feasibility of wave energy converters under force and stroke limits.

    Exit status is 0 for any answer, "infeasible" included, 2 for bad input and 1 if a computation failed.
    """


def launch() -> None:
    """Run a command as a process of its own."""
    for stream in (sys.stdout, sys.stderr):  # A terminal may lack ±, ° or a letter of the user's.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        main()
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own exit would answer Ctrl-C with a traceback.
