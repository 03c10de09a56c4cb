"""A side view of bodies that surge, heave and pitch, with their lines and what they carry. Points are `x + iz`."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.shapes import Shape, hull_shape
from wecscope.app.presentation.figures.stage import Stage
from wecscope.core import Case
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.case.devices import Device, Panelled, Revolved
from wecscope.core.case.directions import mean_heading
from wecscope.core.case.rigid import Rigid

ARROW = np.array([0, 1j, 0.75j - 0.11, 1j, 0.75j + 0.11])
_OF_THE_LINES = 1.2
"""How far the picture follows taut lines below the hull, in its radii."""
_BOX = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j])
_WHEEL = np.append(0, np.exp(2j * np.pi * np.linspace(0.25, 1.25, 25)))


def freeboard_for(size: float, elevation: Real, heave: Real) -> float:
    """Enough to keep the deck dry in the highest crest."""
    crest = float(np.abs(elevation).max())
    return float(np.clip(1.15 * (crest - heave[elevation.argmax()]), 0.35 * size, 0.35 * size + 2 * crest))


def hull_shapes(device: Device, freeboard: float) -> list[Shape]:
    """Walls that go on upward are drawn to this `freeboard`. Empty for a device whose shape is not known."""
    decks = [surface.top for surface in device.surfaces] or [math.inf]
    if math.isfinite(decks[0]):
        freeboard = decks[0]
    if isinstance(device, Revolved):
        shapes = []
        for body, points in enumerate(device.outlines()):
            deck = freeboard if body == 0 else max(2 * freeboard, device.size / 2)
            shapes.append(replace(hull_shape(points, deck), body=body))
        return shapes
    if isinstance(device, Panelled):
        outline = device.hulls[0].silhouette
        return [Shape(np.where(outline.imag > -1e-9 * device.size, outline + 1j * freeboard, outline))]
    return []


class _Body:
    def __init__(self, centre: complex, shift: Complex, tilt: Real) -> None:
        self.centre, self.shift, self.tilt = centre, shift, tilt

    def carry(self, points: Complex, weight: Any = 1) -> tuple[Complex, list[tuple[Real, Any]]]:
        """As `Stage.draw` takes points that are fixed to it. Those of weight zero stay where they are."""
        arms = weight * (points - self.centre)
        turned = [(np.cos(self.tilt) - 1, arms), (np.sin(self.tilt), -1j * arms)]
        return points, [(self.shift.real, weight), (self.shift.imag, 1j * weight), *turned]


def _draw_lines(stage: Stage, hull: _Body, lines: list[Complex], size: float, canvas: Canvas) -> None:
    """Each line is its fairlead and its anchor. Those that lie behind each other share a label."""
    numbers: dict[tuple[complex, complex], list[str]] = {}
    for number, ends in enumerate(lines, 1):
        fairlead, anchor = (ends / size).round(2) * size
        numbers.setdefault((fairlead, anchor), []).append(str(number))
        stage.draw(*hull.carry(ends, np.array([1, 0])), "velocity", 1.8)
        stage.draw(*hull.carry(ends[0] + 2.5 * stage.pixel * _WHEEL[1:]), "velocity", 2.5)
        stage.draw(ends[1] + 3 * stage.pixel * _BOX, [], "velocity", solid=True)
    for (fairlead, anchor), behind in numbers.items():
        towards = (anchor - fairlead) / (abs(anchor - fairlead) or 1)
        places = fairlead + towards * size * _OF_THE_LINES * np.linspace(1, 0.3, 6)
        stage.labels.beside(places, f"line {', '.join(behind)}", canvas.theme.velocity, 4)


def moving_bodies(case: Case, scene: Scene, canvas: Canvas) -> Stage:
    elevation = scene.elevation
    device, size, crest = case.device, case.device.size, float(np.abs(elevation).max())
    modes = device.dofs
    positions = scene.positions
    # A round hull is seen across the waves, and any other across the x axis.
    heading = math.radians(mean_heading(case)) * isinstance(device, Revolved)
    along, across = math.cos(heading), math.sin(heading)
    shifts, tilts = {"surge": along, "sway": across, "heave": 1j, "": 1j}, {"pitch": along, "roll": -across}
    owners = list(dict.fromkeys(mode.body for mode in device.wet_modes))

    def body_of(owner: int, centre: complex) -> _Body:
        own = [mode.motion if mode.body == owner and mode.host is None else "none" for mode in modes]
        shift, tilt = (np.array([weights.get(motion, 0) for motion in own]) @ positions for weights in (shifts, tilts))
        return _Body(centre, shift + 0j, tilt)

    shapes = hull_shapes(device, freeboard_for(size, elevation, body_of(owners[0], 0).shift.imag))
    centres = [1j * (device.centre[2] if isinstance(device, Rigid) else 0)] * len(owners)
    if not shapes:
        centres = list(2.6 * size * (np.arange(len(owners)) - (len(owners) - 1) / 2) + 0j)
        shapes = [Shape(centre + size * (_BOX.real + 0.6j * _BOX.imag), body=at) for at, centre in enumerate(centres)]
    bodies = list(map(body_of, owners, centres))
    # Linear theory can ask for any motion, and the picture follows only so far.
    travel = min(
        max(float(np.abs(each.shift).max() + size * np.abs(each.tilt).max()) for each in bodies), 3 * size + crest
    )
    points = np.concatenate([shape.points for shape in shapes])
    heights = min(-crest, float(np.nanmin(points.imag)) - travel), max(crest, float(np.nanmax(points.imag)) + travel)
    lines = [
        np.array([along * x + across * y + 1j * z for x, y, z in (line[:3], line[3:6])])
        for line in device.lines_in(case.water)
    ]
    if lines:
        heights = heights[0] - _OF_THE_LINES * size, heights[1]
    stage = Stage(canvas, case.water, scene, heights, 1.3 * np.nanmax(points.real) + travel)

    for shape in shapes:
        stage.draw(*bodies[shape.body].carry(shape.points), shape.idea, solid=shape.solid)
    _draw_lines(stage, bodies[0], lines, size, canvas)
    for mode, position in zip(modes, positions, strict=True):
        if mode.host is not None:
            body, host = bodies[owners.index(mode.body)], modes[mode.host]
            if mode.terms.rotates:
                wheel = _Body(body.centre, body.shift, position * tilts.get(host.motion, 1))
                stage.draw(*wheel.carry(body.centre + 0.3 * size * _WHEEL), "stroke")
            else:
                rest, motion = body.carry(body.centre + 0.2 * size * _BOX)
                stage.draw(rest, [*motion, (position - positions[mode.host], shifts[host.motion])], "stroke")

    row = scene.problem.system.kinematics[0]
    moved = [(weight, mode) for weight, mode in zip(row, modes, strict=True) if weight and mode.host is None]
    if direction := sum(weight * shifts.get(mode.motion, 0) for weight, mode in moved if mode.body == moved[0][1].body):
        body = bodies[owners.index(moved[0][1].body)]
        rest, motion = body.carry(np.full(5, body.centre))
        arrow = -1j * direction / abs(direction) * ARROW * np.ptp(stage.y) / 3
        stage.draw(rest, [*motion, (scene.push, arrow)], "force", 2.5)
    return stage
