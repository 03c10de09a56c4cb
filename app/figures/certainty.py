"""How far a verdict can be trusted: the 2-norm bounds round it, and its spread over seeds."""

import math

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, compact, hover, line, marker
from wecscope.app.figures.labels import UPRIGHT, Labels
from wecscope.app.theme import tint
from wecscope.app.wording import quantity
from wecscope.core import Feasibility
from wecscope.core.studies.spread import Spread
from wecscope.core.units import engineering_unit


def bounds_figure(feasibility: Feasibility, canvas: Canvas) -> Figure:
    """The range that the certificate allows for the utilisation, on a logarithmic scale, with the exact value."""
    theme, (low, high), exact = canvas.theme, feasibility.bounds.utilisation, feasibility.utilisation
    if not exact or not low:
        return canvas.message("It takes two limits to conflict, so both say feasible.")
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


def seeds_figure(spread: Spread, canvas: Canvas) -> Figure:
    """Each seed's power against its utilisation. An infeasible seed stands at zero power."""
    theme, trials = canvas.theme, [trial for trial in spread.trials if trial["group"] == "seeds"]
    if trials[0]["seed"] is None:
        return canvas.message("This sea has no random phases, so there is one answer.")
    power, used = np.array([[trial["mean_power"] or 0, trial["utilisation"]] for trial in trials]).T
    factor, unit = engineering_unit(float(np.abs(power).max()), "W")
    x = (-0.02 if not used.any() else 0.0, 1.15 * max(float(used.max()), 1))
    y = (
        min(1.2 * float(power.min()), -0.08 * float(power.max()) or -factor / 10) / factor,
        1.25 * (max(float(power.max()), 0) or factor) / factor,
    )
    labels, points = Labels(canvas, x, y), used + 1j * power / factor
    for point in points:
        labels.avoid(point, 5)
    labels.beside(points[0], "<b>this seed</b>", theme.ink)
    labels.beside(complex(1, y[1]), "infeasible", theme.alert, 4)
    style = {"size": 9, "color": [theme.alert if each > 1 else tint(theme.power, 0.8) for each in used]}
    seeds = {"type": "scatter", "mode": "markers", "x": compact(used), "y": compact(points.imag), "marker": style}
    seeds |= {"customdata": [[trial["seed"]] for trial in trials], "hovertemplate": hover("seed %{customdata[0]}")}
    return canvas.figure(
        [
            line([1, 1], y, theme.alert, 1.2, "6px,4px"),
            seeds,
            marker(points[0], theme.ink, theme.panel, 13),
            labels.trace(),
        ],
        xaxis=canvas.axis("Utilisation", x),
        yaxis=canvas.axis(f"Mean power ({unit})", y, **({} if power.any() else {"tickvals": [0]})),
    )
