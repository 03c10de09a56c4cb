"""The device in its wave: the figure, and the film for its play button."""

import math
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.bodies import ARROW, freeboard_for, hull_shapes, moving_bodies
from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.shapes import Shape, oscillator_shapes, sliding_blocks
from wecscope.app.presentation.figures.stage import Stage
from wecscope.core import Case
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity
from wecscope.core.case.flap import Flap
from wecscope.core.case.rigid import Rigid

_ROOM_FOR_A_LABEL = 150
"""Pixels, on both sides of the hull together."""


def hull_figure(case: Case, scene: Scene, canvas: Canvas) -> tuple[Figure, dict[str, Any]]:
    device = case.device
    only_heaves = all(mode.follows_waves for mode in device.dofs) and len(device.dofs) <= 2 and len(device.ptos) == 1
    if device.rotates and len(device.dofs) == 1 and not isinstance(device, Rigid):
        draw = _pitching
    else:
        draw = _heaving if only_heaves and not device.has_lines else moving_bodies
    return draw(case, scene, canvas).finished()


def _heaving(case: Case, scene: Scene, canvas: Canvas) -> Stage:
    elevation = scene.elevation
    size, limit, crest = case.device.size, scene.problem.limits.get("stroke"), float(np.abs(elevation).max())
    positions = scene.positions
    if device_shapes := hull_shapes(case.device, freeboard_for(size, elevation, positions[0])):
        shapes = device_shapes
    else:
        shapes = sliding_blocks(size) if len(positions) > 1 else oscillator_shapes(size, max(limit or 0, crest))
    # Linear theory can ask for any motion, and the picture follows only so far.
    travel = min(max(float(np.abs(positions).max()), limit or 0), 3 * size + crest)
    low = min(-crest, *(float(np.nanmin(shape.points.imag - shape.follows * travel)) for shape in shapes))
    high = max(crest, *(float(np.nanmax(shape.points.imag)) + travel for shape in shapes))
    has_end_stops = bool(case.pto.end_stop_stiffness or case.pto.end_stop_damping)
    reach = float(np.nanmax(shapes[0].points.real)) * max(
        1.8, 1 / max(1 - _ROOM_FOR_A_LABEL / canvas.plot_size[0], 0.3)
    )
    stage = Stage(canvas, case.water, scene, (low, high), reach)

    # A mark at the hull's own waterline stays inside the bracket of the stroke limit, which a spar carries along.
    pixel, side = stage.pixel, size + 9 * stage.pixel
    shapes.append(Shape(np.array([-size, side + 4 * pixel]) + 0j, solid=False, idea="stroke"))
    if limit:
        bracket = side + np.array([-4, 4, 0, 0, -4, 4]) * pixel + 1j * limit * np.repeat([1, -1], 3)
        shapes.append(Shape(bracket, float(len(positions) > 1), False, len(positions) - 1, "stroke"))
        places = side + (36 if has_end_stops else 24) * pixel + 1j * np.linspace(-min(limit, travel) - 18 * pixel, 0, 5)
        if has_end_stops:
            for end in (limit, -limit):
                block = (
                    side
                    + np.array([-7, 7, 7, -7, -7]) * pixel
                    + 1j * (end + np.sign(end) * pixel * np.array([0, 0, 5, 5, 0]))
                )
                shapes.append(Shape(block, float(len(positions) > 1), True, len(positions) - 1, "alert"))
        stage.labels.on(
            places,
            f"{'end stops' if has_end_stops else 'stroke'}<br>±{format_quantity(limit, 'm')}",
            canvas.theme.stroke,
        )
    for shape in shapes:
        stage.draw(shape.points, [(positions[shape.body], 1j * shape.follows)], shape.idea, solid=shape.solid)
    foot = np.full(5, 0.5j * np.nanmin(shapes[0].points.imag))
    stage.draw(foot, [(positions[0], 1j), (scene.push, ARROW * np.ptp(stage.y) / 3)], "force", 2.5)
    return stage


def _pitching(case: Case, scene: Scene, canvas: Canvas) -> Stage:
    """A rotating mode from a file is sketched as a flap too."""
    elevation = scene.elevation
    device, limit, crest = case.device, scene.problem.limits.get("stroke"), float(np.abs(elevation).max())
    depth, thickness = (
        (device.hinge_depth, device.thickness) if isinstance(device, Flap) else (device.size, device.size / 8)
    )
    angle = scene.stroke
    hinge, length = -1j * depth, depth + max(1.2 * crest, 0.1 * depth)
    swing = 1.25 * length * math.sin(min(max(float(np.abs(angle).max()), limit or 0, 0.5), math.pi / 2))
    stage = Stage(canvas, case.water, scene, (-1.08 * depth, 1.12 * length - depth), swing)

    def turned(points: Any, amount: Any = 1) -> list[tuple[Real, Any]]:
        return [(amount * np.cos(angle), points), (amount * np.sin(angle), -1j * points)]

    if limit and limit < math.pi / 2:
        arc = hinge + 1.06j * length * np.exp(1j * np.linspace(-limit, limit, 15))
        stage.draw(np.array([hinge, *arc, hinge]), [], "stroke", 1)
        stage.labels.beside(arc[0], f"±{math.degrees(limit):.3g}°", canvas.theme.stroke)
    plate = thickness * np.array([-0.5, 0.5, 0.5, -0.5, -0.5]) + 1j * length * np.array([0, 0, 1, 1, 0])
    stage.draw(np.full(5, hinge), turned(plate), solid=True)
    stage.draw(hinge + 5 * stage.pixel * np.exp(2j * np.pi * np.linspace(0, 1, 13)), [], solid=True)
    stage.draw(np.full(5, hinge), turned(0.45j * depth) + turned(-0.4j * depth * ARROW, scene.push), "force", 2.5)
    return stage
