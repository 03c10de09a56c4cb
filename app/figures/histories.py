"""Motion, force and power against time, one above the other."""

import math

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure
from wecscope.app.figures.rows import Rows
from wecscope.app.theme import tint
from wecscope.core.case.terms import CHANNEL_UNITS
from wecscope.core.control.response import Response
from wecscope.core.control.series import sample
from wecscope.core.units import round_step


def histories_figure(response: Response, canvas: Canvas) -> Figure:
    theme, problem = canvas.theme, response.problem
    series = response.time_series(max(5 * len(problem.waves.omega), 160))
    repeats = 2 if np.flatnonzero(problem.waves.elevation)[-1] == 0 else 1  # One wave alone is hard to read.
    duration = repeats * problem.waves.repeat_period
    extra = [name for name in ("velocity", "submergence") if name in problem.limits]
    rows = Rows(canvas, 3 + len(extra), duration, repeats)

    name = "relative position" if len(problem.dynamics.pto_map) > 1 else "position"
    rows.motion(series.elevation, series.position, problem.limits.get("stroke"), name)

    for name in extra:
        signal = sample(problem.channels[name](response.velocity), len(series.time))
        rows.start(name.title(), CHANNEL_UNITS[name], [signal], problem.limits[name], theme.of(name))
        rows.curve("wave minus position" if name == "submergence" else name, signal, theme.of(name), 1.6)

    # A far larger excitation is shrunk, or it would flatten the force.
    excess = float(np.abs(series.excitation).max() / (np.abs(series.force).max() or math.inf))
    shrink = round_step(excess / 1.2) if excess > 3 else 1
    rows.start("Force", "N", [series.excitation / shrink, series.force], problem.limits.get("force"), theme.force)
    rows.curve(
        "excitation" + f" ÷ {shrink:g}" * (shrink > 1),
        series.excitation / shrink,
        theme.wave,
        1,
        tint(theme.wave, 0.16),
    )
    rows.curve("take-off force", series.force, theme.force, 1.8)

    rows.start("Power", "W", [series.power], symmetric=False)
    rows.curve("after the loss" if problem.loss else "absorbed", series.power, theme.power, 1.5)
    rows.curve("returned", np.minimum(series.power, 0), theme.alert, 0, tint(theme.alert, 0.4))
    rows.level("mean", [response.mean_power], theme.power, "2px,3px")
    return rows.figure()
