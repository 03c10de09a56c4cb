"""The 2-norm bounds round a verdict."""

import math

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, line, marker
from wecscope.app.presentation.figures.labels import UPRIGHT, Labels
from wecscope.app.presentation.theme import tint
from wecscope.app.presentation.wording import quantity
from wecscope.core import Feasibility


def bounds_figure(feasibility: Feasibility, canvas: Canvas) -> Figure:
    """The range that the certificate allows for the utilisation, on a logarithmic scale, with the exact value."""
    if not feasibility.bounds:
        return canvas.message("These bounds are known only for one linear take-off with limits on its signals.")
    theme, (low, high), exact = canvas.theme, feasibility.bounds.utilisation, feasibility.solution.needed
    if not exact or not low:
        return canvas.message("With fewer than two limits, a case is always feasible.")
    low, high, exact = map(math.log10, (low, high, exact))
    x, y = canvas.steady("x", min(low, 0) - 0.25, max(high, 0) + 0.25), (-1.0, 1.0)
    canvas = canvas.with_margin(l=12)
    labels = Labels(canvas, x, y)
    labels.beside(complex(exact, 0.12), f"<b>exact {quantity(10**exact)}</b>", theme.ink, 3, UPRIGHT)
    labels.beside(complex(low, -0.15), f"at least {quantity(10**low)}", theme.muted, 3, UPRIGHT[::-1])
    labels.beside(complex(high, -0.15), f"at most {quantity(10**high)}", theme.muted, 3, UPRIGHT[::-1])
    labels.beside(complex(x[0], 1), "feasible", theme.power, 4)
    labels.beside(complex(x[1], 1), "infeasible", theme.alert, 4)
    traces = [
        line([0, x[1], x[1], 0], [-1, -1, 1, 1], theme.alert, 0, fill="toself", fillcolor=tint(theme.alert, 0.09)),
        line([0, 0], y, theme.alert, 1.2, "6px,4px"),
        line([low, high], [0, 0], tint(theme.muted, 0.55), 10),
        marker(complex(exact), theme.ink, theme.panel, 14),
    ]
    steps = (1, 2, 5) if x[1] - x[0] < 3 else (1,)
    ticks = [step * 10.0**power for power in range(math.floor(x[0]), math.ceil(x[1])) for step in steps]
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis(
            "Utilisation", x, tickvals=np.log10(ticks), ticktext=[f"{tick:g}" for tick in ticks], fixedrange=True
        ),
        yaxis=canvas.axis("", y, visible=False, fixedrange=True),
    )
