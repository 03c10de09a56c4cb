"""The device in its wave: the figure, and the film for its play button."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure
from wecscope.app.figures.shapes import Shape, hull_shape, oscillator_shapes, sliding_blocks
from wecscope.app.figures.stage import Stage
from wecscope.core import Case
from wecscope.core.case.devices import Panelled, Revolved
from wecscope.core.case.flap import Flap
from wecscope.core.control.response import Response
from wecscope.core.control.series import sample
from wecscope.core.numeric import Real
from wecscope.core.units import format_quantity

_ARROW = np.array([0, 1j, 0.75j - 0.11, 1j, 0.75j + 0.11])


def hull_figure(case: Case, response: Response, canvas: Canvas) -> tuple[Figure, dict[str, Any]]:
    series = response.time_series(max(4 * len(response.velocity), 64))
    # The force is positive when it resists the motion's own direction.
    push = -series.force / (np.abs(series.force).max() or 1)
    draw = _pitching if case.device.rotates else _heaving
    return draw(case, response, series.elevation, push, canvas).finished()


def _heaving(case: Case, response: Response, elevation: Real, push: Real, canvas: Canvas) -> Stage:
    size, limit, crest = case.device.size, response.problem.limits.get("stroke"), float(np.abs(elevation).max())
    positions = sample(response.positions.T, len(push))
    freeboard = float(np.clip(1.15 * (crest - positions[0, elevation.argmax()]), 0.35 * size, 0.35 * size + 2 * crest))
    if isinstance(case.device, Revolved):
        outlines = enumerate(case.device.outlines())
        shapes = [replace(hull_shape(outline, freeboard * (1 + body)), body=body) for body, outline in outlines]
    elif isinstance(case.device, Panelled):
        outline = case.device.hulls[0].silhouette
        shapes = [Shape(np.where(outline.imag > -1e-9 * size, outline + 1j * freeboard, outline))]
    else:
        shapes = sliding_blocks(size) if len(positions) > 1 else oscillator_shapes(size, max(limit or 0, crest))
    # Linear theory can ask for any motion, and the picture follows only so far.
    travel = min(max(float(np.abs(positions).max()), limit or 0), 3 * size + crest)
    low = min(-crest, *(float(np.nanmin(shape.points.imag - shape.follows * travel)) for shape in shapes))
    high = max(crest, *(float(np.nanmax(shape.points.imag)) + travel for shape in shapes))
    reach = 1.8 * float(np.nanmax(shapes[0].points.real))
    stage = Stage(canvas, case.water, response.problem.waves, len(push), (low, high), reach)

    # A mark at the hull's own waterline stays inside the bracket of the stroke limit, which a spar carries along.
    pixel, side = stage.pixel, size + 9 * stage.pixel
    shapes.append(Shape(np.array([-size, side + 4 * pixel]) + 0j, solid=False, idea="stroke"))
    if limit:
        bracket = side + np.array([-4, 4, 0, 0, -4, 4]) * pixel + 1j * limit * np.repeat([1, -1], 3)
        shapes.append(Shape(bracket, float(len(positions) > 1), False, len(positions) - 1, "stroke"))
        places = side + 24 * pixel + 1j * np.linspace(-min(limit, travel) - 18 * pixel, 0, 5)
        stage.labels.on(places, f"stroke<br>±{format_quantity(limit, 'm')}", canvas.theme.stroke)
    for shape in shapes:
        stage.draw(shape.points, [(positions[shape.body], 1j * shape.follows)], shape.idea, solid=shape.solid)
    foot = np.full(5, 0.5j * np.nanmin(shapes[0].points.imag))
    stage.draw(foot, [(positions[0], 1j), (push, _ARROW * np.ptp(stage.y) / 3)], "force", 2.5)
    return stage


def _pitching(case: Case, response: Response, elevation: Real, push: Real, canvas: Canvas) -> Stage:
    """A rotating mode from a file is sketched as a flap too."""
    device, limit, crest = case.device, response.problem.limits.get("stroke"), float(np.abs(elevation).max())
    depth, thickness = (
        (device.hinge_depth, device.thickness) if isinstance(device, Flap) else (device.size, device.size / 8)
    )
    angle = sample(response.problem.channels["stroke"](response.velocity), len(push))
    hinge, length = -1j * depth, depth + max(1.2 * crest, 0.1 * depth)
    swing = 1.25 * length * math.sin(min(max(float(np.abs(angle).max()), limit or 0, 0.5), math.pi / 2))
    stage = Stage(canvas, case.water, response.problem.waves, len(push), (-1.08 * depth, 1.12 * length - depth), swing)

    def turned(points: Any, amount: Any = 1) -> list[tuple[Real, Any]]:
        return [(amount * np.cos(angle), points), (amount * np.sin(angle), -1j * points)]

    if limit and limit < math.pi / 2:
        arc = hinge + 1.06j * length * np.exp(1j * np.linspace(-limit, limit, 15))
        stage.draw(np.array([hinge, *arc, hinge]), [], "stroke", 1)
        stage.labels.beside(arc[0], f"±{math.degrees(limit):.3g}°", canvas.theme.stroke)
    plate = thickness * np.array([-0.5, 0.5, 0.5, -0.5, -0.5]) + 1j * length * np.array([0, 0, 1, 1, 0])
    stage.draw(np.full(5, hinge), turned(plate), solid=True)
    stage.draw(hinge + 5 * stage.pixel * np.exp(2j * np.pi * np.linspace(0, 1, 13)), [], solid=True)
    stage.draw(np.full(5, hinge), turned(0.45j * depth) + turned(-0.4j * depth * _ARROW, push), "force", 2.5)
    return stage
