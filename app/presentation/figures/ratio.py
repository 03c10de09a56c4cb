"""The feasibility ratio against frequency, over the sea's spectrum."""

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, hover, line, marker
from wecscope.app.presentation.figures.labels import LEVEL, UPRIGHT, Labels
from wecscope.app.presentation.theme import tint
from wecscope.core import Feasibility, Solution
from wecscope.core.base.units import format_quantity
from wecscope.core.case.seas import Regular
from wecscope.core.control.force_plane import ForcePlane


def ratio_figure(feasibility: Feasibility, plane: ForcePlane, canvas: Canvas) -> Figure:
    """`plane` is the force plane on show, whose frequency is marked."""
    theme, curve, solution = canvas.theme, feasibility.ratio, feasibility.solution
    x = canvas.steady("x", 0, 0.92 * curve.omega[-1])
    y = canvas.steady("y", 0, 1.1 * max(curve.peak, 1.1), room=0.2)
    labels, here = Labels(canvas, x, y), complex(plane.omega, plane.ratio)
    along = np.linspace(x[1], 0, 40)

    if regular := isinstance(solution.case.sea, Regular):
        traces = [line([curve.focus] * 2, y, tint(theme.wave, 0.35), 7)]
        sea_at = curve.focus + 1j * np.linspace(0.92, 0.1, 9) * y[1]
    else:
        spectrum = max(0.85, 0.6 * curve.peak) * (curve.amplitude / curve.amplitude.max()) ** 2
        traces = [
            line(curve.omega, spectrum, tint(theme.wave, 0.5), 1, fill="tozeroy", fillcolor=tint(theme.wave, 0.16))
        ]
        sea_at = (curve.omega + 1j * spectrum)[spectrum.argmax() :]
    traces += [
        line([0, x[1]], [1, 1], theme.alert, 1.2, "6px,4px"),
        line(
            [*curve.omega, curve.omega[-1], 0],
            [*np.maximum(curve.ratio, 1), 1, 1],
            theme.alert,
            0,
            fill="toself",
            fillcolor=tint(theme.alert, 0.22),
        ),
        line(curve.omega, curve.ratio, theme.ink, 2, hovertemplate=hover("ratio %{y} at %{x} rad/s")),
    ]
    labels.rather_avoid(np.concatenate([curve.omega + 1j * curve.ratio, along + 1j]))
    labels.avoid(here)
    labels.beside(here, f"<b>{format_quantity(plane.ratio)}</b>", theme.ink)
    if natural := solution.problem.system.natural_frequency:
        traces.append(line([natural] * 2, y, theme.muted, 1, "2px,3px"))
        labels.rather_avoid(natural + 1j * np.linspace(*y, 20))
        labels.beside(
            natural + 1j * np.linspace(0.95, 0.1, 12) * y[1], _natural_period_label(solution), theme.muted, 3, LEVEL
        )
    labels.beside(along + 1j, "discs apart above 1", theme.alert, 2, UPRIGHT)
    labels.beside(sea_at, "this wave" if regular else "spectrum", theme.wave, 6, LEVEL)
    if len(plane.discs) < 2:
        labels.on(along[4:] + 0.4j * y[1], "The ratio needs two limits,<br>so here it is zero.", theme.muted)
    return canvas.figure(
        [*traces, marker(here, theme.ink, theme.panel), labels.trace()],
        xaxis=canvas.axis("Frequency (rad/s)", x),
        yaxis=canvas.axis("Feasibility ratio", y),
        hovermode="x",
    )


def _natural_period_label(solution: Solution) -> str:
    system = solution.problem.system.device
    mode = f", {system.modes[system.main_mode].name}" if len(system.modes) > 1 else ""
    return f"natural period {format_quantity(system.natural_period or 0, 's')}{mode}"
