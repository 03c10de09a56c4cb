"""Motion, force and power against time, one above the other."""

import math
from typing import Any

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, Trace, compact, hover, key, line, round_step
from wecscope.app.theme import tint
from wecscope.app.wording import UNITS
from wecscope.core.arrays import Real
from wecscope.core.control.response import Response
from wecscope.core.control.series import sample
from wecscope.core.units import engineering_unit

_KEY_HEIGHT = 19


def histories_figure(response: Response, canvas: Canvas) -> Figure:
    theme, problem = canvas.theme, response.problem
    series = response.time_series(max(5 * len(problem.waves.omega), 160))
    repeats = 2 if np.flatnonzero(problem.waves.elevation)[-1] == 0 else 1  # One wave alone is hard to read.
    duration = repeats * problem.waves.repeat_period
    extra = [name for name in ("velocity", "submergence") if name in problem.limits]
    rows = _Rows(canvas.with_margin(t=0, l=40), 3 + len(extra), duration, repeats)

    rows.start("Motion", "m", [series.elevation, series.position], problem.limits.get("stroke"), theme.stroke)
    rows.curve("wave", series.elevation, theme.wave, 1, tint(theme.wave, 0.16))
    rows.curve(
        "relative position" if len(problem.dynamics.pto_map) > 1 else "position", series.position, theme.stroke, 1.8
    )

    for name in extra:
        signal = sample(problem.channels[name](response.velocity), len(series.time))
        rows.start(name.title(), UNITS[name], [signal], problem.limits[name], theme.of(name))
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


class _Rows:
    """Plots that share a time axis, each with its key above it."""

    def __init__(self, canvas: Canvas, count: int, duration: float, repeats: int) -> None:
        self._canvas, self._count, self._duration, self._repeats = canvas, count, duration, repeats
        self._traces: list[Trace] = []
        self._axes: dict[str, Any] = {}
        self._keys: list[list[tuple[str, str]]] = []
        self._factor, self._unit = 1.0, ""

    def start(
        self,
        title: str,
        unit: str,
        signals: list[Real],
        limit: float | None = None,
        colour: str = "",
        symmetric: bool = True,
    ) -> None:
        low, high = float(np.min(signals)), float(np.max(signals))
        reach = max(-low, high, 0)
        reach = max(reach, limit) if limit and limit < 5 * reach else reach  # A distant limit would flatten the curves.
        span = self._canvas.steady(title, *((-reach, reach) if symmetric else (min(low, -0.05 * reach), max(high, 0))))
        self._factor, self._unit = engineering_unit(np.abs(span).max(), unit)
        self._keys.append([(f"<b>{title} ({self._unit})</b>", self._canvas.theme.ink)])
        row, gap = len(self._keys), _KEY_HEIGHT / self._canvas.plot_size[1]
        domain = [1 - row / self._count, 1 - (row - 1) / self._count - min(gap, 0.5 / self._count)]
        shown = (span[0] / self._factor, span[1] / self._factor)
        self._axes[f"yaxis{row if row > 1 else ''}"] = self._canvas.axis(
            "", shown, domain=domain, fixedrange=True, nticks=5 if self._count == 3 else 3
        )
        if limit:
            self.level("limit", [limit, -limit], colour, "6px,4px")

    def curve(self, name: str, values: Real, colour: str, width: float, fill: str | None = None) -> None:
        shown = np.resize(values, self._repeats * len(values) + 1) / self._factor
        trace = line([], [], colour, width, yaxis=self._axis, x0=0, dx=self._duration / (len(shown) - 1))
        trace |= {"x": None, "y": compact(shown, 3)} | ({"fill": "tozeroy", "fillcolor": fill} if fill else {})
        trace["line"]["simplify"] = self._repeats == 1
        if width:
            trace |= {"hoverinfo": "all", "hovertemplate": hover(f"{name} %{{y}} {self._unit}")}
        self._traces.append({name: value for name, value in trace.items() if value is not None})
        entries = self._keys[-1]
        entries.insert(sum(entry[0][0] != "╌" for entry in entries), (f"{'■' if fill else '━'} {name}", colour))

    def level(self, name: str, heights: list[float], colour: str, dash: str) -> None:
        y = [value for height in heights for value in (height / self._factor,) * 2 + (np.nan,)]
        self._traces.append(line([0, self._duration, np.nan] * len(heights), y, colour, 1, dash, yaxis=self._axis))
        self._keys[-1].append((f"╌ {name}", colour))

    def figure(self) -> Figure:
        return self._canvas.figure(
            self._traces,
            xaxis=self._canvas.axis("Time (s)", (0, self._duration), anchor=self._axis, zeroline=False),
            annotations=[
                key(entries, y=axis["domain"][1]) for entries, axis in zip(self._keys, self._axes.values(), strict=True)
            ],
            hovermode="x unified",
            hoversubplots="axis",
            **self._axes,
        )

    @property
    def _axis(self) -> str:
        return f"y{len(self._keys)}".removesuffix("1")
