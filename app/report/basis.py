"""The sections that say what the findings rest on."""

import platform
from importlib.metadata import version

from wecscope.app.readouts.hull import hydrostatics_rows
from wecscope.app.report.parts import HALF, Block, Definitions, Listing, Rows, Subject
from wecscope.app.wording import input_label, input_text, quantity
from wecscope.core import Comparison
from wecscope.core.comparison.pins import Pin
from wecscope.core.results import unit_of
from wecscope.core.units import format_share

_PACKAGES = ("wecscope", "capytaine", "numpy", "scipy", "plotly")


def inputs(subject: Subject) -> list[Block]:
    case, problem = subject.whole.solution.case, subject.solution.problem
    given = [[input_label(case, key), input_text(case, key)] for key in case.values() if key not in ("format", "name")]
    derived = [[title, "; ".join(values)] for title, *values in hydrostatics_rows(subject.solution)]
    derived += [
        [input_label(case, key), quantity(getattr(case.water, key.removeprefix("water.")), unit_of(key, case))]
        for key in case.from_file
    ]
    derived += [
        ["Natural period", quantity(problem.dynamics.natural_period, "s")],
        ["Wave power", quantity(problem.waves.power, "W/m")],
        ["Harmonics", str(len(problem.waves.omega))],
        ["Repeat period", quantity(problem.waves.repeat_period, "s")],
        ["Variance on the grid", format_share(problem.waves.variance_share)],
    ]
    return [Rows(["Given", ""], given, HALF), Rows(["Derived", ""], derived, HALF)]


def assumptions(subject: Subject) -> list[Block]:
    loss = "the loss that the case gives" if subject.case.pto.loss else "no loss"
    items = [
        ("Linear waves.", "Waves and motions are small against the hull and the wavelength. Friction is linear."),
        ("An ideal controller.", "The optimum knows all future waves, so it is a bound on any real controller."),
        ("An ideal take-off.", f"It applies any force within its limits at once, can return power, and has {loss}."),
        ("A periodic sea.", "An irregular sea is one record. Another seed gives other peaks and another utilisation."),
        ("Limits.", "They hold at every instant, in both directions. The stroke is half the full range."),
    ]
    if subject.case.device.drag_coefficient:
        text = "It is quadratic. Linear damping stands in for it in the pictures, for PI, the damper and an array."
        items.insert(1, ("Drag.", f"{text} An optimum at the force limit is only sure to be local."))
    return [Definitions([(term, subject.case.terms.say(text)) for term, text in items])]


def reproduction(subject: Subject) -> list[Block]:
    versions = ", ".join([*(f"{name} {version(name)}" for name in _PACKAGES), f"Python {platform.python_version()}"])
    pins = tuple(Pin(column.letter, column.case, column.note) for column in subject.compared.pinned)
    command = f"wecscope report case.toml{' --pins pins.toml' * bool(pins)} -o report.html"
    blocks: list[Block] = [
        f"Made with {versions}.",
        f"Save the text below as case.toml. Open it in the dashboard, or run: {command}",
        Listing(subject.whole.solution.case.to_toml(with_files=False)),
    ]
    if any(key.endswith(".file") for case in [subject.case, *(pin.case for pin in pins)] for key in case.values()):
        blocks.append("Put the files that it names beside it. What follows each # is the start of that file's SHA-256.")
    if pins:
        blocks += ["This is pins.toml.", Listing(Comparison(pins, subject.compared.baseline).to_toml(with_files=False))]
    return blocks
