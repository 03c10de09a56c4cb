"""Several cases in one figure. Here a colour stands for a pin, and its letter labels it."""

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, hover, line
from wecscope.app.presentation.figures.force_plane import axis_titles
from wecscope.app.presentation.figures.labels import UPRIGHT, Labels
from wecscope.app.presentation.figures.plane import Ellipse, Plane
from wecscope.app.presentation.figures.rows import Rows
from wecscope.app.presentation.wording import listing
from wecscope.core import Feasibility
from wecscope.core.analysis.bases import IDEAL
from wecscope.core.base.basis import Basis
from wecscope.core.case.seas import Regular
from wecscope.core.model.terms import Terms
from wecscope.core.studies.comparison.side_by_side import Column, SideBySide

_CAPTIONS = {
    "planes": "{Force} discs are solid and {stroke} discs dashed, each at its own frequency. Dots are the best.",
    "ratios": "Above 1, no sine-wave {force} meets that case's limits at that frequency.",
    "histories": "The optimal controls around the baseline's highest crest. An infeasible case has none.",
}


def _drawn(column: Column, terms: Terms) -> bool:
    return column.case.terms == terms


def caption(name: str, compared: SideBySide, terms: Terms) -> str:
    left_out = [column.letter for column in compared.columns if not _drawn(column, terms)]
    if left_out:
        return f"Not drawn, because their units differ: {listing(left_out)}."
    if arrays := [column.letter for column in compared.columns if column.devices > 1]:
        which = "the first device" if name == "histories" else "a lone device"
        return f"{terms.say(_CAPTIONS[name])} Of {listing(arrays)}, {which}."
    return terms.say(_CAPTIONS[name])


def basis(name: str, terms: Terms) -> Basis:
    if name == "histories":
        return Basis(IDEAL, "each case's own waves")
    return Basis(terms.say("Sine-wave {force}"), "steady waves")


def _solved(compared: SideBySide, canvas: Canvas) -> list[tuple[Column, Feasibility]]:
    return [(column, column.result) for column in compared.columns if column.result and _drawn(column, canvas.terms)]


def planes_figure(compared: SideBySide, canvas: Canvas) -> Figure:
    planes = [(column, result.plane()) for column, result in _solved(compared, canvas)]
    if not planes:
        return canvas.message("There is no case to draw.")
    essential: list[complex] = [0]
    for _, plane in planes:
        reach = plane.discs["force"].radius if "force" in plane.discs else plane.blocked_force
        essential += [reach * (1 + 1j), -reach * (1 + 1j), plane.best_force or 0]
        essential += [disc.nearest(0) for disc in plane.discs.values()]
    centres = [complex(plane.blocked_force) for _, plane in planes]
    plot = Plane(
        canvas, "pins", essential + [point for point in centres if abs(point) < 2.6 * max(map(abs, essential))]
    )
    marks, rims = [], []
    for column, plane in planes:
        colour = canvas.theme.of_pin(column.letter)
        for name, disc in plane.discs.items():
            ellipse = Ellipse(disc.centre, disc.radius, disc.radius)
            plot.curve(plot.outline(ellipse), colour, 1.6, {"force": "solid", "stroke": "6px,4px"}.get(name, "2px,3px"))
            rims.append((ellipse, column.letter, colour, -1 - 0.6j if name == "force" else 0.3 + 1j))
        marks.append((complex(plane.blocked_force), "", "x", colour))
        if plane.best_force is not None:
            marks.append((plane.best_force, f"<b>{column.letter}</b>", "circle", colour))
    plot.mark(marks)
    for rim in rims:
        if plot.shows(plot.outline(rim[0])).any():
            plot.name_rim(*rim)
    return plot.figure(*axis_titles(canvas))


def ratios_figure(compared: SideBySide, canvas: Canvas) -> Figure:
    theme, curves = canvas.theme, [(column, result.ratio) for column, result in _solved(compared, canvas)]
    if not curves:
        return canvas.message("There is no case to draw.")
    x = canvas.steady("x", 0, 0.75 * max(curve.omega[-1] for _, curve in curves))
    y = canvas.steady("y", 0, 1.1 * max(1.1, *(curve.peak for _, curve in curves)))
    labels, traces = Labels(canvas, x, y), [line(x, [1, 1], theme.alert, 1.2, "6px,4px")]
    labels.rather_avoid(np.linspace(*x, 40) + 1j)
    for column, curve in curves:
        template = hover(f"{column.letter}: %{{y}}")
        traces.append(line(curve.omega, curve.ratio, theme.of_pin(column.letter), 1.8, hovertemplate=template))
        labels.rather_avoid(curve.omega + 1j * curve.ratio)
    for column, curve in curves:
        points = (curve.omega + 1j * curve.ratio)[curve.ratio.argmax() :: 2]
        labels.beside(points, f"<b>{column.letter}</b>", theme.of_pin(column.letter), 2)
    labels.beside(np.linspace(x[1], 0, 20) + 1j, "discs apart above 1", theme.alert, 2, UPRIGHT)
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis("Frequency (rad/s)", x),
        yaxis=canvas.axis("Feasibility ratio", y),
        hovermode="x unified",
    )


def histories_figure(compared: SideBySide, canvas: Canvas) -> Figure:
    solutions = {
        column.letter: result.solution for column, result in _solved(compared, canvas) if result.solution.optimum
    }
    if not solutions:
        return canvas.message("No case here is feasible.")
    base = solutions.get(compared.baseline or "") or next(iter(solutions.values()))
    duration = base.case.sea.peak_period * (2 if isinstance(base.case.sea, Regular) else 4)
    series = {letter: solution.shown.devices[0].time_series() for letter, solution in solutions.items()}
    crest = base.shown.devices[0].time_series()
    begin = max(0.0, round(float(crest.time[crest.elevation.argmax()] - duration / 2)))
    time, rows = begin + np.linspace(0, duration, 260), Rows(canvas, 3, duration, begin=begin)
    for name, unit in (("position", "m"), ("force", "N"), ("power", "W")):
        signals = {
            letter: np.interp(
                time, each.time, getattr(each, name), period=solutions[letter].problem.waves.repeat_period
            )
            for letter, each in series.items()
        }
        rows.start(canvas.terms.word(name).title(), unit, list(signals.values()), symmetric=name != "power")
        for letter, signal in signals.items():
            rows.curve(letter, signal, canvas.theme.of_pin(letter), 1.5)
    return rows.figure()


FIGURES = {"planes": planes_figure, "ratios": ratios_figure, "histories": histories_figure}
TITLES = {"planes": "{Force} planes", "ratios": "Feasibility ratios", "histories": "Motion, {force} and power"}
