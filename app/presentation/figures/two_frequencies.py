"""The force circle against the stroke ellipse, each with its inner and outer bound."""

import math

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.app.presentation.figures.force_plane import blocked_label
from wecscope.app.presentation.figures.plane import Ellipse, Plane, within_reach
from wecscope.core.analysis.feasibility.certificate import OUTER, inner_factor
from wecscope.core.analysis.feasibility.two_frequencies import TwoFrequencies
from wecscope.core.base.units import format_quantity


def two_frequencies_figure(view: TwoFrequencies, fit_all: bool, canvas: Canvas) -> Figure:
    theme, blocked = canvas.theme, complex(*view.blocked_force)
    sets: dict[str, tuple[complex, float, float]] = {}
    if view.force_max is not None:
        sets["force"] = 0, view.force_max, view.force_max
    if view.stroke_axes is not None:
        sets["stroke"] = blocked, view.stroke_axes[0], view.stroke_axes[1]
    inner, outer = (
        {name: Ellipse(centre, factor * across, factor * up) for name, (centre, across, up) in sets.items()}
        for factor in (inner_factor(2), OUTER)
    )

    shown = [0, *outer["force"].corners] if "force" in outer else [0, blocked]
    if "stroke" in inner and abs(towards := inner["stroke"].to_circle(0j)) > 1:
        shown.append(complex(inner["stroke"].at(np.angle(towards))))
    reach = math.inf if fit_all else 2 * max(map(abs, shown))
    others = [[blocked], *(ellipse.corners for ellipse in [*inner.values(), *outer.values()])]
    shown += within_reach(others, reach)

    plot = Plane(canvas, "two all" if fit_all else "two", shown)
    for name in sets:
        plot.region(inner[name], theme.of(name))
        plot.curve(plot.outline(outer[name]), theme.of(name), 1.5, "7px,4px")
        plot.labels.rather_avoid(plot.outline(outer[name]))
    plot.overlap(list(inner.values()))
    label_contours = plot.contours(
        lambda f: view.power_at(np.array([f.real, f.imag])), complex(*view.summit), lambda below: _contour(view, below)
    )
    plot.mark(
        [
            (blocked, blocked_label(canvas), "x", theme.stroke),
            (complex(*view.summit), "most power", "diamond", theme.power),
        ]
    )
    for name in sets:
        direction = -1 - 1j if name == "force" else 1 + 1j
        plot.name_rim(inner[name], f"{canvas.terms.word(name)}, inner", theme.of(name), direction)
        plot.name_rim(outer[name], f"{canvas.terms.word(name)}, outer", theme.of(name), direction)
    label_contours()
    return plot.figure(
        *(f"{canvas.terms.title('force')} in step at {format_quantity(omega, 'rad/s')}" for omega in view.omega)
    )


def _contour(view: TwoFrequencies, below: float) -> Ellipse:
    across, up = np.sqrt(2 * below / np.maximum(view.curvature, 1e-12 * view.curvature.max()))
    return Ellipse(complex(*view.summit), across, up)
