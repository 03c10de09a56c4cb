"""The sections that say what the findings rest on."""

import math
import platform
from functools import partial
from importlib.metadata import version

from wecscope.app.presentation.glossary import TERMS, in_the_words_of, terms_in
from wecscope.app.presentation.readouts.hull import hydrostatics_rows
from wecscope.app.presentation.wording import NOTHING, input_label, input_text, listing, quantity
from wecscope.app.report.parts import HALF, Block, Definitions, Listing, ReportContext, Rows
from wecscope.core import Comparison
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.analysis.results import unit_of
from wecscope.core.base.units import format_share
from wecscope.core.case.details import details_of
from wecscope.core.case.directions import mean_heading
from wecscope.core.geometry.rigid_body import MOTIONS
from wecscope.core.model.terms import Terms
from wecscope.core.studies.array_trends import value_now
from wecscope.core.studies.comparison.pins import Pin

_PACKAGES = ("wecscope", "capytaine", "numpy", "scipy", "plotly")


def inputs(context: ReportContext) -> list[Block]:
    case, problem = context.solution.case, context.solution.problem
    given = [[input_label(case, key), input_text(case, key)] for key in case.values() if key not in ("format", "name")]
    accuracy = context.solution.accuracy
    derived = [[title, "; ".join(values)] for title, *values in hydrostatics_rows(context.solution)]
    derived += [
        [input_label(case, key), quantity(getattr(case.water, key.removeprefix("water.")), unit_of(key, case))]
        for key in case.from_file
    ]
    derived += [
        ["Natural period", quantity(problem.system.natural_period, "s")],
        ["Wave power", quantity(problem.waves.power, "W/m")],
        ["Harmonics of the waves", str(problem.harmonics)],
        ["Harmonics of the control", str(case.numerics.harmonics or "any")],
        ["Accuracy of the optimum", NOTHING if accuracy is None else format_share(accuracy)],
        ["Repeat period", quantity(problem.waves.repeat_period, "s")],
        ["Share of the spectrum that is solved", format_share(problem.waves.variance_share)],
    ]
    if case.positions:
        derived += [
            ["Devices", str(len(case.positions))],
            ["Nearest spacing", quantity(value_now(case, "spacing"), "m")],
            ["Heading", quantity(mean_heading(case), "°")],
            *([f"Position {place}", f"{x:.4g}, {y:.4g} m"] for place, (x, y) in enumerate(case.positions, 1)),
        ]
    return [
        Rows(["Given", ""], given, HALF, basis=OF_THE_INPUTS),
        Rows(["Derived", ""], derived, HALF, basis=OF_THE_INPUTS),
    ]


def assumptions(context: ReportContext) -> list[Block]:
    case = context.case
    problem = context.solution.problem
    loss = "the loss that the case gives." if case.pto.loss else "no loss."
    take_off = "An ideal take-off.", "It applies any {force} within its limits, can return power, and has " + loss
    if problem.is_electrical or not problem.is_convex:
        take_off = "A linear generator model.", "Its constants do not change with speed or heat. Powers are electrical."
    limits = "They hold at every instant, both ways unless a lower one is given. The {stroke} is half the full range."
    items = [
        ("Linear waves.", "A random sea is Gaussian, and its spectrum holds for the whole duration."),
        (
            "Two bases.",
            "Design by the values as built. The ideal knows all future waves, on a linear hull, and is a bound.",
        ),
        take_off,
        ("Limits.", limits),
        ("Errors.", "Each ± is a standard error, or a search's accuracy. It covers neither the model nor the prices."),
    ]
    if case.has_laws:
        text = "The optimum includes them, but that of an array has them linearised."
        items.append(("Nonlinear forces.", text + " An optimum at the {force} limit may be only local."))
    return [Definitions([(term, case.terms.say(text)) for term, text in items])]


def not_modelled(context: ReportContext) -> list[Block]:
    case = context.case
    details = details_of(case)
    always = "Slamming, breaking waves, mean drift, current and wind, the structure's flexing, and faults other than "
    always += "the loss of grid. Radiation and diffraction stay those of the hull at rest."
    is_lacking = {
        "motions other than its modes": len(case.device.wet_modes) < len(MOTIONS),
        "the change of the wetted hull": not details.surfaces,
        "a deck": any(math.isinf(hull.top) for hull in list(details.surfaces.values())[:1]),
        "viscous drag": not (case.device.drag_coefficient or case.device.quadratic_damping),
        "an end stop": not details.end_stops,
        "a drivetrain": not case.drivetrain.is_given,
        "a delay in the drive": not details.lag,
    }
    lacking = [part for part, lacks in is_lacking.items() if lacks]
    return [always, f"This case also leaves out {listing(lacking)}."] if lacking else [always]


def terms_used(sections: dict[str, list[Block]], terms: Terms) -> list[Block]:
    """Explain those of the glossary's terms that label a row or a column."""
    tables = [block for blocks in sections.values() for block in blocks if isinstance(block, Rows)]
    labels = [label for table in tables for label in (str(table.basis), *table.header, *(row[0] for row in table.rows))]
    used = {term.name for label in labels for term in terms_in(label)}
    say = partial(in_the_words_of, terms)
    return [Definitions([(say(f"{term.name}."), say(f"{term.meaning}.")) for term in TERMS if term.name in used])]


def reproduction(context: ReportContext, options: str) -> list[Block]:
    """`options` are those of the command that choose the sections."""
    versions = ", ".join([*(f"{name} {version(name)}" for name in _PACKAGES), f"Python {platform.python_version()}"])
    pins = tuple(Pin(column.letter, column.case, column.note) for column in context.compared.pinned)
    command = f"wecscope report case.toml{' --pins pins.toml' * bool(pins)}{options} -o report.html"
    blocks: list[Block] = [
        f"Made with {versions}.",
        f"Save the text below as case.toml. Open it in the dashboard, or run: {command}",
        Listing(context.solution.case.to_toml(with_files=False)),
    ]
    if any(key.endswith(".file") for case in [context.case, *(pin.case for pin in pins)] for key in case.values()):
        blocks.append("Put the files that it names beside it. What follows each # is the start of that file's SHA-256.")
    if pins:
        blocks += ["This is pins.toml.", Listing(Comparison(pins, context.compared.baseline).to_toml(with_files=False))]
    return blocks
