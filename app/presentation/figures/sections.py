"""The hulls of a study, one over the other."""

from contextlib import suppress

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, line
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.readouts.study import design_marks
from wecscope.app.presentation.theme import tint
from wecscope.core import CaseError
from wecscope.core.base.numeric import Complex
from wecscope.core.case.devices import Revolved
from wecscope.core.case.flap import Flap
from wecscope.core.studies.codesign.designs import shapes_the_hull
from wecscope.core.studies.codesign.outcome import Outcome

_MOST = 20


def _halves(device: Revolved | Flap) -> list[Complex]:
    """The wetted lines on one side of the axis, as x + iz. Each ends in a gap."""
    if isinstance(device, Flap):
        side, hinge = device.thickness / 2, -1j * device.hinge_depth
        return [np.array([hinge, hinge + side, side, np.nan])]
    return [
        np.array([*wetted[:: 1 + len(wetted) // 40], wetted[-1], (np.nan, np.nan)]) @ [1, 1j]
        for section in device.sections
        for wetted in section.lines
    ]


def sections_figure(outcome: Outcome, canvas: Canvas) -> Figure:
    """Up to twenty, from the front if there is one, with the best in bold."""
    theme, case = canvas.theme, outcome.plan.case
    if not isinstance(case.device, Revolved | Flap):
        return canvas.message("Sections are drawn for flaps and hulls of revolution.")
    indices = outcome.front if len(outcome.front) > 1 else range(len(outcome.designs))

    def shape(index: int) -> tuple[tuple[str, float], ...]:
        return tuple(item for item in outcome.changes(index).items() if shapes_the_hull(outcome.plan.case, item[0]))

    shapes = sorted({shape(index) for index in indices}) or [()]
    chosen = shapes[:: 1 + (len(shapes) - 1) // _MOST]
    best = shapes[0] if len(shapes) == 1 else None
    marked = next(iter(design_marks(outcome).values()), None)
    if marked is not None:
        best = shape(marked)
        chosen.append(best)
    drawn = {}
    for changes in chosen:
        with suppress(CaseError):
            own = {key.removeprefix("device."): value for key, value in changes if key.startswith("device.")}
            device = type(case.device)(**dict(case.device) | own)
            halves = _halves(device)
            drawn[changes] = np.concatenate([*halves, *(-half.conj() for half in halves)])
    if not drawn:
        return canvas.message("None of these hulls is possible.")
    points, (width, height) = np.concatenate(list(drawn.values())), canvas.plot_size
    depth = -np.nanmin(points.imag)
    pixel = 1.15 * max(2 * np.nanmax(points.real) / width, depth / height)
    x, y = (-pixel * width / 2, pixel * width / 2), (-depth / 2 - pixel * height / 2, -depth / 2 + pixel * height / 2)
    traces = [
        line([*x, x[1], x[0]], [0, 0, y[0], y[0]], theme.wave, 0, fill="toself", fillcolor=tint(theme.wave, 0.12))
    ]
    traces += [line(each.real, each.imag, tint(theme.stroke, 0.5), 1) for each in drawn.values()]
    labels = Labels(canvas, x, y)
    if best in drawn:
        traces.append(line(drawn[best].real, drawn[best].imag, theme.ink, 2.5))
        if len(drawn) > 1:
            labels.beside(
                complex(np.nanmax(drawn[best].real), 0),
                f"<b>{next(iter(design_marks(outcome)))}</b>",
                theme.ink,
                2,
                np.array([1j, 1 - 1j]),
            )
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis("Along the waves (m)", x, showgrid=False, zeroline=False),
        yaxis=canvas.axis("Height (m)", y, showgrid=False, zeroline=False, scaleanchor="x"),
    )
