"""A side view of the water, to scale, with outlines that move in it. assets/film.js plays its film."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Span, compact, line
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.theme import tint
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.units import format_quantity
from wecscope.core.case.settings import Water
from wecscope.core.waves.dispersion import wavenumber

Motion = Sequence[tuple[Real, Any]]
"""Each signal, by frame, with how far one unit of it moves each point: `x + iz`."""


class Stage:
    """It holds the `heights`, `reach` to each side, and a seabed that is near. The still shows the highest crest."""

    def __init__(self, canvas: Canvas, water: Water, scene: Scene, heights: Span, reach: float) -> None:
        low, high = heights
        bottom, top = canvas.steady(
            "z", min(low, -1.08 * water.seabed) if water.seabed < -1.6 * low else low, high, room=0.14
        )
        (width, height), middle = canvas.plot_size, (top + bottom) / 2
        self.pixel = max((top - bottom) / height, 2 * reach / width)
        self.x = (-self.pixel * width / 2, self.pixel * width / 2)
        self.y = (middle - self.pixel * height / 2, middle + self.pixel * height / 2)
        self.labels, self._canvas, self._depth = Labels(canvas, self.x, self.y), canvas, water.depth
        along, theme = np.linspace(*self.x, 33), canvas.theme
        waves = scene.problem.waves
        elevation = waves.elevation[: len(np.trim_zeros(waves.elevation, "b")) or 1]
        k = wavenumber(waves.omega[: len(elevation)], water.seabed, water.gravity)
        surface = scene.sample(elevation * np.exp(-1j * k * along[:, None])).T
        self._now = int(surface[:, 16].argmax())
        self._traces = [
            line(self.x, [max(-water.seabed, 2 * self.y[0])] * 2, theme.wave, 0),
            line(along, surface[self._now], theme.wave, 1.5, fill="tonexty", fillcolor=tint(theme.wave, 0.2)),
            line(self.x, [0, 0], theme.muted, 1, "2px,3px"),
        ]
        self._film: dict[str, Any] = {"step": scene.step, "start": self._now, "movers": []}
        self._film |= {"surface": compact(surface, 3), "surfaceTrace": 1}
        self._signals: dict[bytes, Real] = {}

    def draw(self, rest: Complex, motion: Motion, idea: str = "ink", width: float = 1.5, solid: bool = False) -> None:
        self._signals |= {signal.tobytes(): signal for signal, _ in motion}
        terms = [
            (list(self._signals).index(signal.tobytes()), np.broadcast_to(each, rest.shape)) for signal, each in motion
        ]
        for axis, part in ("x", np.real), ("y", np.imag):
            if moving := [(number, compact(part(each))) for number, each in terms if part(each).any()]:
                self._film["movers"].append(
                    {"trace": len(self._traces), "axis": axis, "rest": compact(part(rest)), "terms": moving}
                )
        theme, points = self._canvas.theme, rest + sum(signal[self._now] * each for signal, each in motion)
        fill: dict[str, Any] = {"fill": "toself", "fillcolor": theme.rule} if solid else {}
        self._traces.append(line(points.real, points.imag, theme.of(idea), width, **fill))

    def finished(self) -> tuple[Figure, dict[str, Any]]:
        self._seabed()
        axis, plain = self._canvas.axis, {"showgrid": False, "zeroline": False, "fixedrange": True}
        figure = self._canvas.figure(
            [*self._traces, self.labels.trace()],
            xaxis=axis("Along the waves (m)", self.x, **plain),
            yaxis=axis("Height (m)", self.y, scaleanchor="x", **plain),
        )
        return figure, self._film | {"signals": [compact(signal) for signal in self._signals.values()]}

    def _seabed(self) -> None:
        depth, (left, right), bottom, theme = self._depth, self.x, self.y[0], self._canvas.theme
        if depth is None or -depth < bottom:
            text = f"seabed at {format_quantity(depth, 'm')} ↓" if depth else "deep water"
            self.labels.beside(complex(left, bottom), text, theme.muted, 4)
            return
        self.labels.beside(complex(left, -depth), "seabed", theme.muted, 2, np.array([1 + 1j, 1 - 1j]))
        corners = [left, right, right, left], [-depth, -depth, 2 * bottom, 2 * bottom]
        self._traces.append(line(*corners, theme.caution, 1, fill="toself", fillcolor=tint(theme.caution, 0.35)))
