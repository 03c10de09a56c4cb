"""The sections that say what was found for the case and the pins."""

from functools import partial

from wecscope.app.figures import overlays
from wecscope.app.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.figures.histories import histories_figure
from wecscope.app.figures.hull import hull_figure
from wecscope.app.figures.limit_curve import limit_curve_figure
from wecscope.app.figures.limit_map import limit_map_figure
from wecscope.app.figures.ratio import ratio_figure
from wecscope.app.pages.explore import captions
from wecscope.app.readouts.comparison import comparison_rows
from wecscope.app.readouts.solution import CONTROLLER_HEADER, controller_rows
from wecscope.app.report.parts import HALF, Block, Definitions, Plot, Rows, Subject
from wecscope.app.wording import quantity
from wecscope.cache.jobs import tasks
from wecscope.core.results import RESULTS, unit_of
from wecscope.core.studies.sizing import DEFAULT_SHARE
from wecscope.core.units import format_share

_HEADLINES = (
    ("mean_power", "peak_force", "peak_stroke", "utilisation"),
    ("unconstrained_power", "capture_width", "min_force", "min_stroke"),
)


def results(subject: Subject) -> list[Block]:
    def row(key: str) -> list[str]:
        return [
            subject.case.terms.say(RESULTS[key].label),
            quantity(RESULTS[key].of(subject.feasibility), unit_of(key, subject.case)),
        ]

    return [Rows([], [row(key) for key in keys], HALF) for keys in _HEADLINES]


def warnings(subject: Subject) -> list[Block]:
    found = subject.whole.solution.warnings
    return [Definitions.of_caveats(found) if found else "There are none."]


def feasibility(subject: Subject) -> list[Block]:
    found, solution = subject.feasibility, subject.solution
    plane, response = found.plane(), solution.optimum or solution.closest
    fundamental = optimum_fundamental(solution, plane)
    return [
        Plot(
            captions.force_plane(solution, plane, fundamental),
            partial(force_plane_figure, plane, fundamental, False),
            300,
        ),
        Plot(captions.RATIO, partial(ratio_figure, found, plane), 210, 400),
        Plot(captions.hull(subject.case), lambda canvas: hull_figure(subject.case, response, canvas)[0], 210, 264),
    ]


def control(subject: Subject) -> list[Block]:
    solution = subject.solution
    draw = partial(histories_figure, solution.optimum or solution.closest)
    return [
        Plot(captions.histories(solution, "optimum"), draw, 130 + 50 * max(len(solution.problem.limits), 3)),
        Rows(CONTROLLER_HEADER, controller_rows(solution)),
    ]


def sizing(subject: Subject) -> list[Block]:
    solution, job = subject.solution, tasks.map_job(subject.solution)
    caption = "Mean power over both limits. Contours are shares of the unconstrained power."
    found = tasks.read_map(subject.finish(job))
    blocks: list[Block] = [Plot(caption, partial(limit_map_figure, found, job.inputs["extent"], solution), 230)]
    for name in ("force", "stroke"):
        curve = tasks.read_curve(subject.finish(tasks.curve_job(subject.case, name, DEFAULT_SHARE)))
        draw = partial(limit_curve_figure, curve, solution.problem.limits.get(name), solution.mean_power)
        keeps = (
            f"{quantity(curve.enough, subject.case.terms.of(name))} keeps {format_share(DEFAULT_SHARE)} of the power."
        )
        blocks.append(Plot(f"Against the {name} limit alone. {keeps * bool(curve.enough)}", draw, 190, HALF))
    return blocks


def pins(subject: Subject) -> list[Block]:
    compared = subject.compared
    if not (pinned := compared.pinned):
        return []
    notes = [(f"{column.letter}: {column.name}", f"{column.error} {column.note}".strip()) for column in pinned]
    header = [column.letter + " (baseline)" * (column.letter == compared.baseline) for column in compared.columns]
    return [
        Definitions(notes),
        Rows(["", *header], comparison_rows(compared)),
        *(
            Plot(overlays.caption(name, compared, subject.case.terms), partial(draw, compared), 270)
            for name, draw in overlays.FIGURES.items()
        ),
    ]
