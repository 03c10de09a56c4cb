"""A plot of forces with equal axes, for shapes that may be far larger than the view or far outside it."""

import cmath
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Trace, hover, line
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.theme import tint
from wecscope.core.base.numeric import Complex
from wecscope.core.base.units import engineering_unit, format_quantity, round_step

_ROUND, _ACROSS = np.linspace(-math.pi, math.pi, 73), np.linspace(-1, 1, 24)

_LOWEST_LABEL = -10
"""A contour below this share of the most power has a number that tells the reader nothing."""


@dataclass(frozen=True)
class Ellipse:
    """With axes along the plot's. Points are complex numbers, in newtons."""

    centre: complex
    across: float
    up: float

    @property
    def corners(self) -> list[complex]:
        return [self.centre + side * complex(self.across, self.up) for side in (1, -1)]

    def at(self, angles: np.ndarray) -> Complex:
        return self.centre + self.across * np.cos(angles) + 1j * self.up * np.sin(angles)

    def to_circle(self, points: Any) -> Any:
        """Coordinates in which this ellipse is the unit circle."""
        return (points - self.centre).real / self.across + 1j * ((points - self.centre).imag / self.up)


def within_reach(shapes: Iterable[list[complex]], reach: float) -> list[complex]:
    """The points of those shapes that lie wholly within this distance of the origin."""
    return [point for points in shapes if max(map(abs, points)) <= reach for point in points]


class Plane:
    def __init__(self, canvas: Canvas, name: str, must_show: Iterable[complex]) -> None:
        self._canvas, self._theme = canvas, canvas.theme
        points, (width, height) = np.array(list(must_show), dtype=complex), canvas.plot_size
        middle = complex(points.real.max() + points.real.min(), points.imag.max() + points.imag.min()) / 2
        pixel = max(np.ptp(points.real) / width, np.ptp(points.imag) / height) * 1.1 or 1.0
        x = canvas.steady(f"{name} x", middle.real - pixel * width / 2, middle.real + pixel * width / 2)
        y = canvas.steady(f"{name} y", middle.imag - pixel * height / 2, middle.imag + pixel * height / 2)
        self._pixel = max(np.ptp(x) / width, np.ptp(y) / height)
        self.centre, self._half = complex(np.mean(x), np.mean(y)), self._pixel * complex(width, height) / 2
        low, high = self.centre - self._half, self.centre + self._half
        self._factor, self._unit = engineering_unit(max(abs(low), abs(high)) / 3, canvas.terms.unit("N"))
        self._spans = (low.real, high.real), (low.imag, high.imag)
        self.labels = Labels(canvas, *self._spans)
        self._lines: list[Trace] = []
        self._markers: list[tuple[complex, str, str, float, str]] = []

    def shows(self, points: Any, inset: float = 0) -> Any:
        offset, half = points - self.centre, self._half - inset * self._pixel * (1 + 1j)
        return (np.abs(offset.real) <= half.real) & (np.abs(offset.imag) <= half.imag)

    def outline(self, ellipse: Ellipse) -> Complex:
        """Points round the ellipse, close together where it passes through the view."""
        if max(ellipse.across, ellipse.up) <= abs(self._half):
            return ellipse.at(_ROUND)
        grid = ellipse.to_circle(self.centre + 1.1 * self._half * _ACROSS)
        upright, level = np.arccos(grid.real[np.abs(grid.real) < 1]), np.arcsin(grid.imag[np.abs(grid.imag) < 1])
        crossings = [upright, -upright, level, np.copysign(math.pi, level) - level]
        return ellipse.at(np.unique(np.concatenate([_ROUND, *crossings])))

    def curve(self, points: Complex, colour: str, width: float = 1.5, dash: str = "solid", **settings: Any) -> None:
        self._lines.append(
            line(points.real / self._factor, points.imag / self._factor, colour, width, dash, **settings)
        )

    def region(self, ellipse: Ellipse, colour: str) -> None:
        self.curve(points := self.outline(ellipse), colour, 2, fill="toself", fillcolor=tint(colour, 0.1))
        self.labels.rather_avoid(points)

    def name_rim(self, ellipse: Ellipse, text: str, colour: str, prefer: complex) -> None:
        """Label an outline, as far in the direction `prefer` as there is room."""
        points = self.outline(ellipse)
        points = points[self.shows(points, 4)]
        if len(points):
            centres = self._outside(ellipse, points[np.argsort(-(points / prefer).real)], text)
            self.labels.on(centres, text, colour, margin=4)
        elif abs(ellipse.to_circle(self.centre)) < 1:
            corners = [self.centre + self._half, self.centre + self._half.conjugate()]
            self.labels.beside(corners, f"{text}: beyond this view", colour, 4)

    def overlap(self, ellipses: list[Ellipse]) -> None:
        """Hatch what the ellipses have in common."""
        if len(ellipses) < 2:
            return
        points = np.concatenate([self._finely(ellipse) for ellipse in ellipses])
        points = points[np.all([np.abs(ellipse.to_circle(points)) <= 1 + 1e-9 for ellipse in ellipses], axis=0)]
        if len(points) > 2:
            points = points[np.argsort(np.angle(points - points.mean()))]
            hatch = {"shape": "/", "size": 7, "solidity": 0.12, "fgcolor": tint(self._theme.ink, 0.45)}
            fill: dict[str, Any] = {"fill": "toself", "fillcolor": tint(self._theme.power, 0.16), "fillpattern": hatch}
            hatch["bgcolor"] = fill["fillcolor"]
            self.curve(points[:: 1 + len(points) // 250], self._theme.ink, 0, **fill)

    def contours(
        self, power_at: Callable[[complex], float], summit: complex, ellipse_at: Callable[[float], Ellipse]
    ) -> Callable[[], None]:
        """Draw contours as shares of the summit's power, given the ellipse that lies so many watts below it.

        Returns what labels them, to be called after the labels that matter more.
        """
        grid, most = np.linspace(-1, 1, 7).tolist(), power_at(summit)
        seen = [self.centre + complex(x * self._half.real, y * self._half.imag) for x in grid for y in grid]
        below = most - np.array([power_at(point) for point in seen + ([summit] if self.shows(summit) else [])])
        # Even steps of the square root are even steps on screen. Each is then moved to a round share.
        bands = 1 - np.linspace(max(below.min(), 0) ** 0.5, max(below.max(), 0) ** 0.5, 8) ** 2 / (most or math.inf)
        levels = {_roundest(low, high) for high, low in pairwise(bands) if high - low > 1e-9}
        shapes = {level: ellipse_at(most * (1 - level)) for level in sorted(levels, reverse=True) if level < 1}
        # Beyond this size, round-off in an outline would show.
        curves = {level: self.outline(e) for level, e in shapes.items() if max(e.across, e.up) < 1e12 * self._pixel}
        if curves:
            joined = np.concatenate([np.append(points, complex(math.nan, math.nan)) for points in curves.values()])
            hidden = ~self.shows(joined, -60)  # Dashes are slow to paint, even outside the view.
            joined = np.where(hidden, complex(math.nan, math.nan), joined)[~(hidden & np.roll(hidden, 1))]
            self.curve(joined, tint(self._theme.power, 0.55), 1, "3px,3px")

        def label() -> None:
            for level, points in curves.items():
                if level < _LOWEST_LABEL:
                    continue
                inside = points[self.shows(points, 8)]
                text = f"{format_quantity(100 * level, pad=False)}%".replace("-", "−")
                self.labels.on(inside[np.argsort(inside.real)], text, self._theme.power, margin=5)

        return label

    def mark(self, points: list[tuple[complex, str, str, str]]) -> None:
        """Mark each (point, text, symbol, colour). One outside the view gets an arrow on the edge."""
        texts = []
        for point, text, symbol, colour in points:
            if not symbol:
                texts.append((point, text, colour))
                continue
            angle, size = 0.0, format_quantity(abs(point), self._canvas.terms.unit("N"))
            if not self.shows(point, 5):
                away, half = point - self.centre, self._half - 9 * self._pixel * (1 + 1j)
                point = self.centre + away / max(abs(away.real) / half.real, abs(away.imag) / half.imag)
                angle, symbol, text = 90 - math.degrees(cmath.phase(away)), "triangle-up", text and f"{text}, {size}"
            self._markers.append(
                (
                    point,
                    symbol,
                    colour,
                    angle,
                    f"{text}<br>{self._canvas.terms.word('force')} {size}".removeprefix("<br>"),
                )
            )
            self.labels.avoid(point)
            texts.append((point, text, colour))
        for point, text, colour in texts:
            if text:
                self.labels.beside(point, text, colour)

    def figure(self, x_title: str, y_title: str) -> Figure:
        points, symbols, colours, angles, texts = map(list, zip(*self._markers, strict=True))
        edge = {"width": 1, "color": self._theme.panel}
        markers = {
            "type": "scatter",
            "mode": "markers",
            "x": [float(point.real / self._factor) for point in points],
            "y": [float(point.imag / self._factor) for point in points],
            "marker": {"symbol": symbols, "color": colours, "angle": angles, "size": 12, "line": edge},
            "text": texts,
            "hovertemplate": hover("%{text}"),
        }
        labels = self.labels.trace()
        labels |= {axis: [value / self._factor for value in labels[axis]] for axis in "xy"}
        (left, right), (bottom, top) = np.array(self._spans) / self._factor
        return self._canvas.figure(
            [*self._lines, markers, labels],
            xaxis=self._canvas.axis(f"{x_title} ({self._unit})", (left, right)),
            yaxis=self._canvas.axis(f"{y_title} ({self._unit})", (bottom, top), scaleanchor="x"),
        )

    def _finely(self, ellipse: Ellipse) -> Complex:
        """The outline with points between its points, so that a thin overlap keeps its corners."""
        angles = np.unwrap(np.angle(ellipse.to_circle(self.outline(ellipse))))
        return ellipse.at(np.interp(np.linspace(0, len(angles) - 1, 6 * len(angles)), np.arange(len(angles)), angles))

    def _outside(self, ellipse: Ellipse, points: Complex, text: str) -> Complex:
        """Centres for a text just outside the rim at these points, then just inside it."""
        circle = ellipse.to_circle(points)
        normal = np.exp(1j * np.arctan2(circle.imag / ellipse.up, circle.real / ellipse.across))
        clear = normal * self._pixel * (np.abs(normal.real) * 3.1 * len(text) + np.abs(normal.imag) * 7 + 5)
        return np.concatenate([points + clear, points - clear])


def _roundest(low: float, high: float) -> float:
    """A round number near the middle of a band, or zero if the band holds it."""
    step = round_step((high - low) / 2.5)
    return 0.0 if low <= 0 <= high else step * round((low + high) / 2 / step)
