"""Hours of sea: how often each level is passed, and what each record needs of the limits."""

import math

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, compact, hover, line, marker
from wecscope.app.presentation.figures.curves import DASHED, DOTTED, SAMPLES, SOLID
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.theme import tint
from wecscope.core import Reliability
from wecscope.core.analysis.extremes.statistics import Statistics
from wecscope.core.base.units import engineering_unit, format_share

EXCEEDANCES = {"stroke": "{Stroke}", "force": "{Force}", "power": "Power"}
_CURVES = {
    "causal": ("causal", SOLID),
    "optimum": ("optimum", SOLID),
    "passive": ("passive optimum", SOLID),
    "pi": ("PI", DASHED),
    "damper": ("damper", DOTTED),
    "fixed": ("own", SOLID),
}


def exceedance_figure(name: str, controllers: dict[str, Statistics], limit: float | None, canvas: Canvas) -> Figure:
    """For one of the `EXCEEDANCES`: the crests an hour that pass each level, on a logarithmic scale."""
    theme = canvas.theme
    curves = {key: statistics.exceedance[name] for key, statistics in controllers.items()}
    reach = max(levels[0] for levels, _ in curves.values())
    reach = max(reach, limit) if limit and limit < 3 * reach else reach or 1.0
    factor, unit = engineering_unit(reach / 2, "W" if name == "power" else canvas.terms.of(name))
    rates = np.log10(np.concatenate([rates for _, rates in curves.values()]))
    x, y = (0.0, 1.08 * reach / factor), (min(rates.min(), rates.max() - 2) - 0.1, rates.max() + 0.25)

    colours = {"causal": theme.of(name), "optimum": theme.muted, "passive": theme.current, "fixed": theme.velocity}
    traces, names = [], []
    for key, (levels, counts) in curves.items():
        title, dash = _CURVES[key]
        colour = colours.get(key, theme.ink)
        # A signal is above zero at every crest, and none passes the highest.
        points = np.array([levels[0], *levels, 0]) / factor, [y[0], *np.log10([*counts, counts[-1]])]
        text = hover(f"{title}: %{{text:.3~r}} an hour pass %{{x}} {unit}")
        width = 2.4 if key == "causal" else 1.4
        traces.append(line(*points, colour, width, dash, hovertemplate=text, text=compact([0, *counts, counts[-1]])))
        names.append((f"{SAMPLES[dash]} {title}", colour))
    canvas, notes = canvas.with_key(names)
    labels = Labels(canvas, x, y)
    if limit and limit <= reach:
        traces.insert(0, line([limit / factor] * 2, y, theme.alert, 1.2, "6px,4px"))
        labels.beside(complex(limit / factor, y[0] + 0.3), "limit", theme.alert, 4, np.array([-1 + 0j]))
    decades = np.arange(math.ceil(y[0]), y[1])
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis(f"{canvas.terms.say(EXCEEDANCES[name])} ({unit})", x),
        yaxis=canvas.axis(
            "Times an hour above it",
            y,
            tickvals=decades,
            ticktext=[f"{10.0**each:g}" for each in decades],
            zeroline=False,
        ),
        annotations=notes,
    )


def records_figure(verdict: Reliability, canvas: Canvas) -> Figure:
    """Each record's utilisation, against the share of records that need no more. A click opens its worst group."""
    theme, order = canvas.theme, np.argsort(verdict.utilisations).tolist()
    needed = np.array(verdict.utilisations)[order]
    if not needed.any():
        return canvas.message("With fewer than two limits, every sample is feasible.")
    if len(needed) == 1:
        return canvas.message("This sea has no random phases, so there is one sample.")
    share = 100 * np.arange(1, len(needed) + 1) / len(needed)
    low, high = min(needed[0], 1), max(needed[-1], 1)
    x, y = (low - 0.1 * (high - low), high + 0.1 * (high - low)), (0.0, 112.0)
    labels, wanted = Labels(canvas, x, y), 100 * verdict.confidence
    labels.rather_avoid(needed + 1j * share)
    design = complex(verdict.utilisation, share[order.index(verdict.design_record)])
    labels.avoid(design)
    labels.beside(design, "<b>at the confidence</b>", theme.ink, 7, np.array([1 - 1j, -1 + 1j]))
    labels.beside(complex(x[0], wanted), f"confidence {format_share(verdict.confidence)}", theme.muted, 2)
    labels.beside(complex(x[1], 0), "fails", theme.alert, 4)
    style = {"size": 7, "color": [theme.alert if each > 1 else tint(theme.power, 0.85) for each in needed]}
    dots = {"type": "scatter", "mode": "markers", "x": compact(needed), "y": compact(share), "marker": style}
    dots |= {"customdata": [[group_key(verdict, index)] for index in order], "hovertemplate": hover("needs %{x}")}
    beyond = line([1, x[1], x[1], 1], np.repeat(y, 2), theme.alert, 0, fill="toself", fillcolor=tint(theme.alert, 0.09))
    return canvas.figure(
        [
            beyond,
            line([1, 1], y, theme.alert, 1.2, "6px,4px"),
            line(x, [wanted] * 2, theme.muted, 1, "2px,3px"),
            dots,
            marker(design, theme.ink, theme.panel, 12),
            labels.trace(),
        ],
        xaxis=canvas.axis("Utilisation", x),
        yaxis=canvas.axis("Share of samples (%)", y, tickvals=[0, 50, 100]),
        meta={"keys": ["view.group"], "also": {"view.tab": "explore"}},
    )


def group_key(verdict: Reliability, record: int) -> str:
    """How a view names a record's worst wave group."""
    return f"{record}@{verdict.times[record] or 0:.1f}"
