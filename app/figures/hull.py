"""The hull in its wave, to scale. For the play button, the figure can carry every frame of one repeat period."""

import math
from typing import Any

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, compact, line
from wecscope.app.figures.labels import Labels
from wecscope.app.theme import tint
from wecscope.core import Case
from wecscope.core.arrays import Complex, Real
from wecscope.core.case.devices import Revolved
from wecscope.core.control.response import Response
from wecscope.core.control.series import sample
from wecscope.core.hydro.section import Point
from wecscope.core.units import format_quantity
from wecscope.core.waves.dispersion import wavenumber

_BREAK = complex(math.nan, math.nan)


def hull_figure(case: Case, response: Response, animated: bool, canvas: Canvas) -> Figure:
    """Shown at the instant of the highest crest."""
    theme, waves, depth = canvas.theme, response.problem.waves, case.water.seabed
    series = response.time_series(max(4 * len(waves.omega), 64))
    now, crest, size = int(series.elevation.argmax()), float(np.abs(series.elevation).max()), case.device.size
    limit = response.problem.limits.get("stroke")
    if isinstance(case.device, Revolved):
        freeboard = np.clip(1.15 * (crest - series.position[now]), 0.35 * size, 0.35 * size + 2 * crest)
        body, links = _mirrored(case.device.outlines()[0], freeboard), None
    else:
        body, links = _schematic(size, max(limit or 0, crest))
    # Linear theory can ask for any motion, and the picture follows only so far.
    travel = min(max(float(np.abs(series.position).max()), limit or 0), 2 * float(np.nanmax(np.abs(body))) + crest)

    low = min(np.nanmin(body.imag) - travel, -crest, 0 if links is None else np.nanmin(links[0].imag))
    low = -depth - 0.08 * depth if depth < -1.6 * low else low
    bottom, top = canvas.steady("z", low, max(np.nanmax(body.imag) + travel, crest))
    width, height = canvas.plot_size
    pixel = max((top - bottom) / height, 3.6 * size / width)
    x = (-pixel * width / 2, pixel * width / 2)
    y = ((top + bottom - pixel * height) / 2, (top + bottom + pixel * height) / 2)

    along = np.linspace(*x, 33)
    k = wavenumber(waves.omega, depth, case.water.gravity)
    surface = sample(waves.elevation * np.exp(-1j * k * along[:, None]), len(series.time)).T
    floor = max(-depth, 2 * y[0])
    traces = [
        line(x, [floor] * 2, theme.wave, 0),
        line(along, surface[now], theme.wave, 1.5, fill="tonexty", fillcolor=tint(theme.wave, 0.2)),
        line(x, [0, 0], theme.muted, 1, "2px,3px"),
    ]
    moving = [(body, np.ones(len(body))), *([links] if links else [])]
    movers: list[dict[str, Any]] = []
    for points, weights in moving:
        movers.append({"trace": len(traces), "rest": compact(points.imag), "weights": compact(weights)})
        fill = {"fill": "toself", "fillcolor": theme.rule} if points is body else {}
        traces.append(line(points.real, points.imag + weights * series.position[now], theme.ink, 1.5, **fill))
    # A mark at the hull's own waterline, which the stroke limit keeps inside the bracket.
    side = size + 9 * pixel
    movers.append({"trace": len(traces), "rest": [0, 0], "weights": [1, 1]})
    traces.append(line([-size, side + 4 * pixel], [series.position[now]] * 2, theme.stroke, 1.5))

    labels = Labels(canvas, x, y)
    if limit:
        bracket = side + np.array([-4, 4, 0, 0, -4, 4]) * pixel
        traces.append(line(bracket, [limit] * 3 + [-limit] * 3, theme.stroke, 2))
        places = side + 1j * np.linspace(-min(limit, travel) - 18 * pixel, 0, 5)
        labels.on(places + 24 * pixel, f"stroke<br>±{format_quantity(limit, 'm')}", theme.stroke)
    if -depth > y[0]:
        seabed = {"fill": "toself", "fillcolor": tint(theme.caution, 0.35)}
        traces.append(line([x[0], x[1], x[1], x[0]], [-depth, -depth, 2 * y[0], 2 * y[0]], theme.caution, 1, **seabed))
        labels.beside(complex(x[0], -depth), "seabed", theme.muted, 4)
    else:
        water = f"seabed at {format_quantity(depth, 'm')} ↓" if case.water.depth else "deep water"
        labels.beside(complex(x[0], y[0]), water, theme.muted, 4)

    film = {"step": float(series.time[1]), "start": now, "position": compact(series.position), "movers": movers}
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis("Along the waves (m)", x, showgrid=False, zeroline=False, fixedrange=True),
        yaxis=canvas.axis("Height (m)", y, showgrid=False, zeroline=False, fixedrange=True, scaleanchor="x"),
        meta={"film": film | {"surface": compact(surface, 3), "surfaceTrace": 1} if animated else None},
    )


def _mirrored(outline: list[Point], freeboard: float) -> Complex:
    """The whole section. An outline that ends at the waterline gets a freeboard."""
    points = np.array(outline) @ [1, 1j]
    points = points[:: 1 + len(points) // 120][:-1].tolist() + [points[-1]] if len(points) > 120 else points.tolist()
    deck = max(freeboard, *(point.imag for point in points))
    for end, position in ((0, 0), (-1, len(points) + 1)):
        if points[end].real > 1e-9 * deck and points[0] != points[-1]:
            points.insert(position, complex(points[end].real, deck))
    half = np.array(points)
    if min(half[0].real, half[-1].real) > 1e-9 * deck:  # A ring.
        return np.concatenate([half, half[:1], [_BREAK], -half.conj(), -half[:1].conj()])
    return np.concatenate([half, -half[::-1].conj(), half[:1]])


def _schematic(size: float, travel: float) -> tuple[Complex, tuple[Complex, Real]]:
    """A block on a spring and a dashpot: its outline, and the links with the share of the motion that each point has."""
    block = size * np.array([-1 - 0.5j, 1 - 0.5j, 1 + 0.5j, -1 + 0.5j, -1 - 0.5j])
    top, ground = -0.5 * size, -1.5 * size - min(travel, 2 * size)
    share = np.array([1, *np.linspace(0.9, 0.1, 10), 0])
    spring = size * (-0.5 + 0.16 * np.array([0, 0, *[1, -1] * 4, 0, 0])) + 1j * (ground + share * (top - ground))
    middle, lip = (top + ground) / 2, 0.3 * top + 0.7 * ground + 0.45 * (top - ground)
    piston = size * np.array([0.5, 0.5, 0.38, 0.62]) + 1j * np.array([top, middle, middle, middle])
    pot = size * np.array([0.32, 0.32, -1, 1, 0.68, 0.68]) + 1j * np.array([lip, *[ground] * 4, lip])
    points = np.concatenate([spring, [_BREAK], piston, [_BREAK], pot])
    return block, (points, np.concatenate([share, [0], np.ones(4), np.zeros(7)]))
