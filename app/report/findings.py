"""The sections that say what was found for the case and the pins."""

from contextlib import suppress
from functools import partial

from wecscope.app.presentation import captions
from wecscope.app.presentation.figures import overlays
from wecscope.app.presentation.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.presentation.figures.histories import further_rows, histories_figure
from wecscope.app.presentation.figures.hull import hull_figure
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.limit_map import limit_map_figure
from wecscope.app.presentation.figures.ratio import ratio_figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.wire import wire_figure
from wecscope.app.presentation.readouts.as_built import as_built_meaning, as_built_rows
from wecscope.app.presentation.readouts.comparison import BASIS, HEADINGS, comparison_rows
from wecscope.app.presentation.readouts.extremes import duration_verdict, how_surely, needs_the_duration
from wecscope.app.presentation.readouts.solution import controller_header, controller_rows, limit_that_keeps
from wecscope.app.presentation.verdict import verdict
from wecscope.app.presentation.wording import listing, result_text
from wecscope.app.report.parts import HALF, Block, Definitions, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs import tasks
from wecscope.cache.jobs.extremes_tasks import reliability_job
from wecscope.core import AsBuilt, Basis, CaseError, Reliability
from wecscope.core.analysis.bases import EACH_CONTROLLER, OF_THE_INPUTS, steady_wave, steady_waves
from wecscope.core.analysis.results import RESULTS, unit_of
from wecscope.core.case.realisation import exposed
from wecscope.core.studies.comparison.side_by_side import SideBySide
from wecscope.core.studies.sizing_basis import basis_of_sizing, sizing_warnings

_HEADLINES = ("mean_power", "unconstrained_power", "capture_width", "peak_force", "peak_stroke")
_RATINGS = {"utilisation": "Utilisation", "min_force": "Least {force} limit", "min_stroke": "Least {stroke} limit"}
"""Those of a short record are too low to design by, so they are given only where the record is the whole sea."""


def as_built(context: ReportContext) -> list[Block]:
    built = context.as_built
    case = context.case
    if isinstance(built, str):
        return []
    rows = as_built_rows(built, case)
    half = (len(rows) + 1) // 2
    rated = f" The least limits and the largest sea hold for {how_surely(case)}." if case.sea.is_excerpt else ""
    tables = [Rows([], part, HALF, basis=built.basis) for part in (rows[:half], rows[half:])]
    return [as_built_meaning(case) + rated, *tables, Warnings(built.warnings)]


def _ideal_verdict(context: ReportContext) -> str:
    solution = context.solution
    if needs_the_duration(solution):
        with suppress(CaseError):  # The duration is too long, as its own section says.
            exposed(solution.case, solution.problem.system.natural_frequency)
            return duration_verdict(Reliability.from_json(context.finish(reliability_job(solution.case))))[2]
    ways = [remedy.advice for remedy in context.feasibility.remedies]
    advice = f" For ideal control to hold, {listing(ways, 'or')}." if ways else ""
    return ". ".join(verdict(solution)) + advice


def results(context: ReportContext) -> list[Block]:
    case = context.case
    labels = {key: RESULTS[key].label_in(case.terms) for key in _HEADLINES}
    if not case.sea.is_excerpt:
        labels |= {key: case.terms.say(label) for key, label in _RATINGS.items()}
    result = context.with_parts(context.feasibility)
    rows = [[label, result_text(key, RESULTS[key].of(result), unit_of(key, case))] for key, label in labels.items()]
    half = (len(rows) + 1) // 2
    blocks: list[Block] = [_ideal_verdict(context)]
    if case.devices > 1:
        totals = f"Powers and the capture width are totals of all {case.devices} devices"
        blocks.append(f"{totals}, and peaks are the worst device's.")
    return [*blocks, *(Rows([], part, HALF, basis=context.solution.basis) for part in (rows[:half], rows[half:]))]


def feasibility(context: ReportContext) -> list[Block]:
    found, solution = context.feasibility, context.solution
    plane, response = found.plane(), solution.shown.devices[0]
    fundamental = optimum_fundamental(solution, plane)
    basis = steady_wave(context.case, plane.amplitude, plane.omega)
    along_frequency = steady_waves(context.case)
    return [
        Plot(
            captions.force_plane(solution, plane, fundamental),
            partial(
                force_plane_figure, plane, fundamental, False, with_passive_line=captions.has_passive_line(solution)
            ),
            300,
            basis=basis,
        ),
        Plot(captions.ratio(context.case), partial(ratio_figure, found, plane), 210, 400, basis=along_frequency),
        Plot(
            captions.hull(context.case),
            lambda canvas: hull_figure(context.case, Scene.of(response), canvas)[0],
            210,
            264,
            basis=OF_THE_INPUTS,
        ),
    ]


def control(context: ReportContext) -> list[Block]:
    solution = context.solution
    draw = partial(histories_figure, solution.shown.devices[0], whole=solution.shown)
    caption = (
        captions.which_takeoff(solution, 0) + captions.which_waves(solution) + captions.histories(solution, "optimum")
    )
    blocks: list[Block] = [
        Plot(caption, draw, 280 + 50 * len(further_rows(solution.shown)), basis=solution.basis),
        Rows(
            controller_header(solution), controller_rows(solution), basis=Basis(EACH_CONTROLLER, solution.basis.waves)
        ),
    ]
    if solution.optimum and solution.problem.is_electrical:
        blocks.append(Plot(captions.WAVE_TO_WIRE, partial(wire_figure, solution.optimum), 230, basis=solution.basis))
    return blocks


def sizing(context: ReportContext) -> list[Block]:
    case = context.case
    solution = context.solution
    curves = tasks.finished_curves(case, context.finish)
    job = tasks.map_job(solution, curves)
    basis = basis_of_sizing(case, solution.problem.waves)
    caption = f"Power over both limits, with contours as shares of the unconstrained. {captions.infeasible_part(case)}"
    powers = tasks.read_map(context.finish(job))
    draw = partial(limit_map_figure, powers, job.inputs["extent"], solution, curves=curves)
    blocks: list[Block] = [Plot(caption, draw, 230, basis=basis)]
    for curve in curves:
        least = context.as_built.ratings[f"min_{curve.name}"] if isinstance(context.as_built, AsBuilt) else None
        draw = partial(limit_curve_figure, curve, solution.problem.limits.get(curve.name), as_built=least)
        caption = f"Against the {case.terms.word(curve.name)} limit alone. {limit_that_keeps(curve, case, least)}"
        blocks.append(Plot(caption, draw, 190, HALF, basis=basis))
    return [*blocks, Warnings(sizing_warnings(case))]


def pins(context: ReportContext) -> list[Block]:
    compared = context.compared
    if not (pinned := compared.pinned):
        return []
    notes = [(f"{column.letter}: {column.name}", f"{column.error} {column.note}".strip()) for column in pinned]
    header = [
        column.letter + (" (baseline)" if column.letter == compared.baseline else "") for column in compared.columns
    ]
    return [
        Definitions(notes),
        Warnings(SideBySide(pinned, None).warnings),
        Rows(["", *header], comparison_rows(compared), headings=HEADINGS, basis=BASIS),
        *(
            Plot(
                overlays.caption(name, compared, context.case.terms),
                partial(draw, compared),
                270,
                basis=overlays.basis(name, context.case.terms),
            )
            for name, draw in overlays.FIGURES.items()
        ),
    ]
