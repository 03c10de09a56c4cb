"""The hull in its wave, to scale. For the play button, every frame of one repeat period comes with it."""

from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, Span, Trace, compact, line
from wecscope.app.figures.labels import Labels
from wecscope.app.figures.shapes import Shape, hull_shape, oscillator_shapes, sliding_blocks
from wecscope.app.theme import Theme, tint
from wecscope.core import Case
from wecscope.core.arrays import Real
from wecscope.core.case.devices import Revolved
from wecscope.core.control.response import Response
from wecscope.core.control.series import sample
from wecscope.core.units import format_quantity
from wecscope.core.waves.dispersion import wavenumber

_ARROW = np.array([0, 1j, 0.75j - 0.11, 1j, 0.75j + 0.11])


def hull_figure(case: Case, response: Response, canvas: Canvas) -> tuple[Figure, dict[str, Any]]:
    """The figure at the instant of the highest crest, and the film that assets/film.js plays over it."""
    theme, waves, size = canvas.theme, response.problem.waves, case.device.size
    series, limit = response.time_series(max(4 * len(waves.omega), 64)), response.problem.limits.get("stroke")
    now, crest = int(series.elevation.argmax()), float(np.abs(series.elevation).max())
    positions = sample(response.positions.T, len(series.time))
    freeboard = float(np.clip(1.15 * (crest - positions[0, now]), 0.35 * size, 0.35 * size + 2 * crest))
    if isinstance(case.device, Revolved):
        outlines = enumerate(case.device.outlines())
        shapes = [replace(hull_shape(outline, freeboard * (1 + body)), body=body) for body, outline in outlines]
    elif case.device.hulls:
        outline = case.device.silhouette
        shapes = [Shape(np.where(outline.imag > -1e-9 * size, outline + 1j * freeboard, outline))]
    elif len(positions) > 1:
        shapes = sliding_blocks(size)
    else:
        shapes = oscillator_shapes(size, max(limit or 0, crest))
    # Linear theory can ask for any motion, and the picture follows only so far.
    travel = min(max(float(np.abs(positions).max()), limit or 0), 3 * size + crest)
    x, y = _frame(canvas, shapes, travel, crest, case.water.seabed)
    pixel, labels = (x[1] - x[0]) / canvas.plot_size[0], Labels(canvas, x, y)

    along = np.linspace(x[0], x[1], 33)
    travelling = np.exp(-1j * wavenumber(waves.omega, case.water.seabed, case.water.gravity) * along[:, None])
    surface = sample(waves.elevation * travelling, len(series.time)).T
    traces = [
        line(x, [max(-case.water.seabed, 2 * y[0])] * 2, theme.wave, 0),
        line(along, surface[now], theme.wave, 1.5, fill="tonexty", fillcolor=tint(theme.wave, 0.2)),
        line(x, [0, 0], theme.muted, 1, "2px,3px"),
    ]
    # A mark at the hull's own waterline stays inside the bracket of the stroke limit, which a spar carries along.
    side, movers = size + 9 * pixel, []
    shapes.append(Shape(np.array([-size, side + 4 * pixel]) + 0j, solid=False, idea="stroke"))
    if limit:
        bracket = side + np.array([-4, 4, 0, 0, -4, 4]) * pixel + 1j * limit * np.repeat([1, -1], 3)
        shapes.append(Shape(bracket, float(len(positions) > 1), False, len(positions) - 1, "stroke"))
        places = side + 24 * pixel + 1j * np.linspace(-min(limit, travel) - 18 * pixel, 0, 5)
        labels.on(places, f"stroke<br>±{format_quantity(limit, 'm')}", theme.stroke)
    for shape in shapes:
        weights, rest = np.broadcast_to(shape.follows, len(shape.points)), shape.points.imag
        movers.append(_mover(len(traces), "y", rest, {shape.body: weights}))
        fill: dict[str, Any] = {"fill": "toself", "fillcolor": theme.rule} if shape.solid else {}
        traces.append(
            line(shape.points.real, rest + weights * positions[shape.body, now], theme.of(shape.idea), **fill)
        )
    # The force is positive when it resists upward motion. At its peak the arrow spans a third of the picture.
    push, foot = -series.force / (np.abs(series.force).max() or 1), np.full(5, np.nanmin(shapes[0].points.imag) / 2)
    arrow = _ARROW * (y[1] - y[0]) / 3
    movers.append(_mover(len(traces), "x", np.zeros(5), {len(positions): arrow.real}))
    movers.append(_mover(len(traces), "y", foot, {0: np.ones(5), len(positions): arrow.imag}))
    traces.append(line(arrow.real * push[now], foot + positions[0, now] + arrow.imag * push[now], theme.force, 2.5))
    traces += _seabed(case.water.depth, x, y, labels, theme)

    film = {"step": float(series.time[1]), "start": now, "surface": compact(surface, 3), "surfaceTrace": 1}
    film |= {"signals": [*map(compact, positions), compact(push)], "movers": movers}
    figure = canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis("Along the waves (m)", x, showgrid=False, zeroline=False, fixedrange=True),
        yaxis=canvas.axis("Height (m)", y, showgrid=False, zeroline=False, fixedrange=True, scaleanchor="x"),
    )
    return figure, film


def _mover(trace: int, axis: str, rest: Real, weights: dict[int, Real]) -> dict[str, Any]:
    """Each point lies at `rest` plus its weights times the film's signals, which are given by number."""
    terms = [(signal, compact(values)) for signal, values in weights.items()]
    return {"trace": trace, "axis": axis, "rest": compact(rest), "terms": terms}


def _frame(canvas: Canvas, shapes: list[Shape], travel: float, crest: float, depth: float) -> tuple[Span, Span]:
    """Ranges with equal scales that hold the device wherever it moves, and the seabed if it is near."""
    low = min(-crest, *(float(np.nanmin(shape.points.imag - shape.follows * travel)) for shape in shapes))
    high = max(crest, *(float(np.nanmax(shape.points.imag)) + travel for shape in shapes))
    bottom, top = canvas.steady("z", min(low, -1.08 * depth) if depth < -1.6 * low else low, high, room=0.14)
    width, height = canvas.plot_size
    pixel = max((top - bottom) / height, 3.6 * float(np.nanmax(shapes[0].points.real)) / width)
    middle = (top + bottom) / 2
    return (-pixel * width / 2, pixel * width / 2), (middle - pixel * height / 2, middle + pixel * height / 2)


def _seabed(depth: float | None, x: Span, y: Span, labels: Labels, theme: Theme) -> list[Trace]:
    if depth is None or -depth < y[0]:
        labels.beside(
            complex(x[0], y[0]), f"seabed at {format_quantity(depth, 'm')} ↓" if depth else "deep water", theme.muted, 4
        )
        return []
    labels.beside(complex(x[0], -depth), "seabed", theme.muted, 4)
    corners = [x[0], x[1], x[1], x[0]], [-depth, -depth, 2 * y[0], 2 * y[0]]
    return [line(*corners, theme.caution, 1, fill="toself", fillcolor=tint(theme.caution, 0.35))]
