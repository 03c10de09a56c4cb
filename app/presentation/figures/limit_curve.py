"""Mean power against one limit, with its knee and the smallest limit that keeps a share of the power."""

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, hover, line, marker
from wecscope.app.presentation.figures.labels import UPRIGHT, Labels
from wecscope.app.presentation.theme import tint
from wecscope.core.base.units import engineering_unit, format_share, round_to_digits
from wecscope.core.studies.sizing import LimitCurve

_TOO_CLOSE = 0.08
"""A knee within this share of the axis of the limit that is enough would say the same, and is left out."""


def limit_curve_figure(curve: LimitCurve, limit: float | None, canvas: Canvas, as_built: float | None = None) -> Figure:
    """`limit` is the present design's, and `as_built` the least that holds as built."""
    if curve.unlimited_power is None or not len(curve.limit):
        return canvas.message(
            f"No {canvas.terms.word(curve.name)} limit would help: the other limits already conflict."
        )
    theme, colour, unlimited = canvas.theme, canvas.theme.of(curve.name), curve.unlimited_power
    reach = max(at for at in (curve.limit[-1], limit, as_built) if at and at < 3 * curve.limit[-1])
    (across, x_unit), (up, y_unit) = (
        engineering_unit(reach / 3, canvas.terms.of(curve.name)),
        engineering_unit(abs(unlimited), "W"),
    )
    x = tuple(end / across for end in canvas.steady("x", 0, 1.02 * reach, room=0.1))
    y = tuple(
        end / up
        for end in canvas.steady("y", max(min(curve.power[0], 0), -abs(unlimited)), 1.1 * max(unlimited, 0), room=0.1)
    )
    x, y = (x[0], x[1]), (y[0], y[1])
    labels, along = Labels(canvas, x, y), np.linspace(x[0], x[1], 40)

    limits = np.union1d(curve.limit, np.linspace(curve.limit[0], curve.limit[-1], 60))
    points = limits / across + 1j * curve.power_at(limits) / up
    labels.rather_avoid(np.concatenate([points, along + 1j * unlimited / up]))
    values = [[round_to_digits(each)] for each in limits]
    least = curve.limit[0] / across
    traces = [
        line(
            [0, least, least, 0],
            [y[0], y[0], y[1], y[1]],
            theme.alert,
            0,
            fill="toself",
            fillcolor=tint(theme.alert, 0.1 * (curve.name != "power")),  # Lower ratings are only not tried.
        ),
        line(x, [unlimited / up] * 2, theme.muted, 1, "5px,4px"),
        line(
            points.real,
            points.imag,
            colour,
            2.2,
            hovertemplate=hover(f"%{{y}} {y_unit} with %{{x}} {x_unit}"),
            customdata=values,
        ),
    ]
    if as_built and as_built <= reach:
        traces.append(line([as_built / across] * 2, y, theme.alert, 1.4, "6px,4px"))
        foot = complex(as_built / across, y[0] + 0.14 * (y[1] - y[0]))
        labels.beside(foot, "least limit<br>as built", theme.alert, 4, np.array([1 + 0j, -1 + 0j]))
    marks = [(curve.enough, f"keeps {format_share(curve.share)}", "square"), (curve.knee, "levels off", "diamond")]
    if curve.enough and curve.knee and abs(curve.knee - curve.enough) < _TOO_CLOSE * reach:
        marks.pop()
    places = [
        (complex(at / across, float(curve.power_at(at)) / up), text, colour, symbol) for at, text, symbol in marks if at
    ]
    if limit and 0.85 * curve.limit[0] <= limit <= x[1] * across:  # Just short of holding, it lies on the tangent.
        nearest = float(np.clip(limit, curve.limit[0], curve.limit[-1]))
        power = min(float(curve.power_at(nearest)) + curve.slope_at(nearest) * (limit - nearest), unlimited)
        places.insert(0, (complex(limit / across, power / up), "<b>this design</b>", theme.ink, "circle"))
    for place, _, tone, symbol in reversed(places):
        labels.avoid(place)
        traces.append(marker(place, tone, theme.panel, 11, symbol))
    for place, text, tone, _ in places:
        labels.beside(place, text, tone, 7, np.array([1 - 1j, -1j]) if tone == theme.ink else UPRIGHT)
    labels.beside(along[3:] + 1j * unlimited / up, f"no {canvas.terms.word(curve.name)} limit", theme.muted, 2, UPRIGHT)
    if least > 0.1 * x[1] and curve.name != "power":
        labels.on([complex(least / 2, np.mean(y))], "too small" if curve.confidence else "infeasible", theme.alert)
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis(f"{canvas.terms.title(curve.name)} limit ({x_unit})", x),
        yaxis=canvas.axis(f"Mean power ({y_unit})", y),
        hovermode="x",
    )
