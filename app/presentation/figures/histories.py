"""Motion, force and power against time, one above the other."""

import math
from collections.abc import Collection

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.app.presentation.figures.excerpt import Excerpt
from wecscope.app.presentation.figures.rows import Rows
from wecscope.app.presentation.theme import tint
from wecscope.core.base.units import round_step
from wecscope.core.control.response import Response
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.model.signals import LIMITS, SIGNALS
from wecscope.core.model.terms import TRANSLATION

_MOST_FURTHER_ROWS = 2


def further_rows(response: Response) -> list[str]:
    """Besides motion, force and power: the limits that are used most, with one for each signal."""
    limits = response.problem.limits
    by_use = sorted(_further_limits(limits), key=lambda name: response.reached(name) / limits[name])
    return [name for name in limits if name in by_use[-_MOST_FURTHER_ROWS:]]


def count_further_rows(limits: Collection[str]) -> int:
    return min(len(_further_limits(limits)), _MOST_FURTHER_ROWS)


def _further_limits(limits: Collection[str]) -> list[str]:
    names = [name for name in limits if LIMITS[name].signal not in ("force", "stroke")]
    by_signal = {LIMITS[name].signal: name for name in reversed(names)}
    return list(by_signal.values())


def _draw_limited_signal(rows: Rows, response: Response, excerpt: Excerpt, name: str, canvas: Canvas) -> None:
    signal = excerpt.history(response, name)[0]
    limit, colour = response.problem.limits[name], canvas.theme.of(name)
    word, unit = canvas.terms.word(LIMITS[name].signal), SIGNALS[LIMITS[name].signal].unit
    title = word.capitalize()
    if not unit:  # No prefix could shorten its numbers.
        title, signal, limit = f"{title} over its limit", signal / limit, 1
    rows.start(title, unit, [signal], None if name == "torque_rms" else limit, colour)
    rows.curve("wave minus position" if name == "submergence" else word, signal, colour, 1.6)


def _draw_limited_mode(rows: Rows, response: Response, excerpt: Excerpt, colour: str) -> None:
    """The mode that comes closest to its own limit."""
    problem = response.problem
    selectors, weights = problem.limited_modes
    motions = excerpt.history(response, "motion")
    row = int(np.argmax(weights * np.abs(motions).max(axis=1)))
    mode, limit = problem.system.modes[selectors[row].argmax()], problem.limits["motion"] / weights[row]
    rows.start("Mode motion", "m", [motions[row]], limit, colour, terms=mode.terms)
    rows.curve(mode.name, motions[row], colour, 1.6)


def _draw_tension(rows: Rows, response: Response, excerpt: Excerpt, colour: str) -> None:
    """The line that comes closest to going slack."""
    row = int(response.usages("tension").argmax())
    tension = response.problem.system.lines[row].scale - excerpt.history(response, "tension")[row]
    rows.start("Tension", "N", [tension], symmetric=False, terms=TRANSLATION)
    rows.curve("slackest line", tension, colour, 1.6)
    rows.level("limit", [0.0], colour, "6px,4px")


def _draw_timing(rows: Rows, series: TimeSeries, canvas: Canvas) -> None:
    excitation, velocity = (signal / (np.abs(signal).max() or 1) for signal in (series.excitation, series.velocity))
    rows.start("Share of the peak", "", [excitation, velocity])
    rows.curve("excitation", excitation, canvas.theme.wave, 1, tint(canvas.theme.wave, 0.16))
    rows.curve("velocity", velocity, canvas.theme.velocity, 1.8)


def histories_figure(
    response: Response, canvas: Canvas, whole: Response | None = None, with_velocity: bool = False
) -> Figure:
    """Draw one take-off. If it is one of several, the power of the `whole` is drawn behind its own."""
    theme, problem = canvas.theme, response.problem
    excerpt = Excerpt.of(problem.waves, 5)
    series, (begin, duration) = excerpt.series(response), excerpt.span
    repeats = 2 if np.flatnonzero(problem.waves.elevation)[-1] == 0 else 1  # One wave alone is hard to read.
    extra = further_rows(response)
    rows = Rows(canvas, 3 + len(extra) + with_velocity, repeats * duration, repeats if excerpt.is_whole else 0, begin)

    name = "relative {position}" if problem.system.takeoffs[0].is_relative else "{position}"
    rows.motion(series.elevation, series.position, problem.limits.get("stroke"), name)

    if with_velocity:
        _draw_timing(rows, series, canvas)
    for name in extra:
        if name == "motion":
            _draw_limited_mode(rows, response, excerpt, theme.of(name))
        elif name == "tension":
            _draw_tension(rows, response, excerpt, theme.of(name))
        else:
            _draw_limited_signal(rows, response, excerpt, name, canvas)

    # A far larger excitation is shrunk, or it would flatten the force.
    excess = float(np.abs(series.excitation).max() / (np.abs(series.force).max() or math.inf))
    shrink = round_step(excess / 1.2) if excess > 3 else 1
    rows.start(
        canvas.terms.say("{Force}"),
        "N",
        [series.excitation / shrink, series.force],
        problem.limits.get("force"),
        theme.force,
        lower=problem.limits.get("force_min"),
    )
    rows.curve(
        "excitation" + (f" ÷ {shrink:g}" if shrink > 1 else ""),
        series.excitation / shrink,
        theme.wave,
        1,
        tint(theme.wave, 0.16),
    )
    rows.curve(canvas.terms.say("take-off {force}"), series.force, theme.force, 1.8)

    if whole and len(whole.devices) > 1:
        total = np.sum([excerpt.series(part).power for part in whole.devices], axis=0)
        rows.start("Power", "W", [series.power, total], symmetric=False)
        rows.curve("total", total, theme.power, 1.5)
        rows.curve("this one", series.power, theme.muted, 1)
        rows.curve("returned", np.minimum(total, 0), theme.alert, 0, tint(theme.alert, 0.4))
        rows.level("mean", [whole.mean_power], theme.power, "2px,3px")
        return rows.figure()

    mechanical, converter = series.force * series.velocity, problem.converter
    rows.start("Power", "W", [series.power, mechanical if problem.is_electrical else series.power], symmetric=False)
    if problem.is_electrical:
        rows.curve("mechanical", mechanical, theme.muted, 1)
    name = "electrical" if problem.is_electrical else "after the loss" if problem.loss else "absorbed"
    rows.curve(name, series.power, theme.power, 1.5)
    bounds = converter.delivered(np.array([converter.highest[0], -converter.most_drawn[0]]))
    if levels := [float(level) for level in bounds if 0 < abs(level) < 1.1 * np.abs(series.power).max()]:
        rows.level("limit", levels, theme.alert, "6px,4px")
    rows.curve("returned", np.minimum(series.power, 0), theme.alert, 0, tint(theme.alert, 0.4))
    rows.level("mean", [response.mean_power], theme.power, "2px,3px")
    return rows.figure()
