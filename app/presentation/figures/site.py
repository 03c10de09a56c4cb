"""A site's maps over height and period, and its annual energy against a limit."""

from typing import Literal

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, compact, hover, line, marker
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.theme import tint
from wecscope.app.presentation.wording import PERIODS, quantity
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import engineering_unit, round_to_digits
from wecscope.core.studies.site.energy import HOURS, SiteEnergy
from wecscope.core.studies.site.rating_curves import RatingCurve
from wecscope.core.studies.site.states import sea_keys

MAPS = {
    "occurrence": "Occurrence",
    "matrix": "Power matrix",
    "energy": "Share of the energy",
    "peak_force": "Peak {force}",
    "peak_stroke": "Peak {stroke}",
    "peak_power": "Peak power",
    "overruns_per_hour": "Overruns an hour",
    "equivalent_force_range": "Fatigue range",
}
SPANS: dict[Literal["month", "year"], str] = {"month": "Power by month", "year": "Power by year"}
AFTER_THE_MATRIX = "This appears after the power matrix."
_LOADS = {
    "peak_force": ("N", "force"),
    "peak_stroke": ("m", "stroke"),
    "peak_power": ("W", "power"),
    "overruns_per_hour": ("an hour", "caution"),
    "equivalent_force_range": ("N", "force"),
}


def site_map_figure(name: str, energy: SiteEnergy, controller: str, canvas: Canvas) -> Figure:
    """One of `MAPS`. A click on a cell opens its sea state with what it does there."""
    theme, scatter, site, power = canvas.theme, energy.scatter, energy.case.site, energy.power(controller)
    if name == "occurrence":
        values, unit, colour = HOURS * scatter.summed(scatter.share), "h a year", theme.wave
    elif name == "matrix":
        factor, unit = engineering_unit(float(np.nanmax(np.abs(power), initial=0)), "W")
        values, colour = scatter.averaged(power) / factor, theme.power
    elif name in _LOADS:
        loads, (unit, idea) = energy.matrix(name, controller), _LOADS[name]
        factor, unit = engineering_unit(float(np.nanmax(loads, initial=0)), canvas.terms.unit(unit))
        values, colour = scatter.averaged(loads).round(9) / factor, theme.of(idea)
    elif not energy.finished:
        return canvas.message(AFTER_THE_MATRIX)
    else:
        total = np.abs(scatter.share * power).sum()
        values, unit, colour = 100 * scatter.summed(scatter.share * power / (total or 1)), "%", theme.power
    heights, periods = scatter.averaged(scatter.hs), scatter.averaged(scatter.period)
    x, y = _edges(scatter.period_bins, periods.T), _edges(scatter.hs_bins, heights)
    states = np.where(scatter.averaged(energy.infeasible(controller)) > 0.5, "parked", "runs")
    states = np.where(scatter.averaged(energy.parked) > 0.5, "cut", states)
    states = np.where(np.isnan(scatter.averaged(power)), "open", states)
    seas = [
        [
            None if np.isnan(hs) else [round_to_digits(hs), round_to_digits(period), str(state)]
            for hs, period, state in zip(*row, strict=True)
        ]
        for row in zip(heights, periods, states, strict=True)
    ]
    cells = {
        "type": "heatmap",
        "x": compact(scatter.period_bins),
        "y": compact(scatter.hs_bins),
        "z": compact(values, 4),
        "zmin": min(float(np.nanmin(values, initial=0)), 0),
        "zmax": float(np.nanmax(values, initial=0)) or 1,
        "xgap": 1,
        "ygap": 1,
        "colorscale": [[0, tint(colour, 0.1)], [1, tint(colour, 1)]],
        "colorbar": {"title": {"text": unit, "side": "right"}, "thickness": 8, "outlinewidth": 0, "xpad": 3},
        "customdata": seas,
        "hoverongaps": False,
        "hovertemplate": hover(f"%{{z:.3~r}} {unit} at %{{customdata[0]}} m, %{{customdata[1]}} s"),
    }
    traces = [cells]
    for flagged, symbol, tone in [
        (energy.infeasible(controller), "x-thin", theme.alert),
        (energy.parked, "line-ew", theme.muted),
    ]:
        row, column = np.nonzero(scatter.averaged(flagged) > 0.5)
        if len(row) and name != "occurrence":
            places = {"x": compact(scatter.period_bins[column]), "y": compact(scatter.hs_bins[row])}
            if name in _LOADS:  # These cells are the darkest, and would hide it.
                traces.append(marker(0, theme.panel, theme.panel, 8) | places)
            traces.append(marker(0, tone, tone, 6, symbol) | places)
    changes = sea_keys(site, 0, 0)
    keys = [key for key, value in changes.items() if value == 0]
    return canvas.with_margin(l=42, r=58).figure(
        traces,
        xaxis=canvas.axis(f"{PERIODS[site.period_kind]} (s)", x, showgrid=False, zeroline=False),
        yaxis=canvas.axis("Wave height Hs (m)", y, showgrid=False, zeroline=False),
        meta={"keys": [*keys, "view.cell"], "also": changes | {"view.tab": "explore", "view.controller": controller}},
    )


def _edges(centres: Real, values: Real) -> tuple[float, float]:
    """Round the bins that are occupied."""
    half = np.diff(centres) / 2 if len(centres) > 1 else centres / 4
    first, last = np.flatnonzero(np.isfinite(values).any(axis=1))[[0, -1]]
    return centres[first] - half[max(first - 1, 0)], centres[last] + half[min(last, len(half) - 1)]


def rating_figure(curve: RatingCurve, unit: str, limit: float | None, present: float, canvas: Canvas) -> Figure:
    """`present` is the annual energy (MWh) with the case's own `limit`."""
    theme, colour = canvas.theme, canvas.theme.of(curve.name)
    on_show = limit is not None and limit < 2 * curve.limit[-1]
    count = _points_on_show(curve, limit if limit and on_show else 0)
    limits, energy, hours = curve.limit[:count], curve.annual_energy_mwh[:count], curve.infeasible_hours[:count]
    (across, x_unit), (up, y_unit) = (
        engineering_unit(limits[-1] / 3, unit),
        engineering_unit(1e6 * max(abs(present), np.abs(energy).max()), "Wh"),
    )
    points, here = limits / across + 1e6j * energy / up, complex((limit or 0) / across, 1e6 * present / up)
    x = 0.0, 1.06 * max(points[-1].real, here.real * on_show)
    y = 1.15 * min(points.imag.min(), 0), 1.15 * max(points.imag.max(), here.imag) or 1.0
    labels, failing = Labels(canvas, x, y), hours >= 1
    labels.rather_avoid(np.interp(np.linspace(0, len(points) - 1, 60), np.arange(len(points)), points))
    texts = [f"{quantity(1e6 * each, 'Wh')}, parked for {time:.0f} h" for each, time in zip(energy, hours, strict=True)]
    trace = line(points.real, points.imag, colour, 2.2, hovertemplate=hover(f"%{{x}} {x_unit}: %{{text}}"), text=texts)
    style = {"size": 7, "color": [theme.alert if each else colour for each in failing]}
    style["symbol"] = ["x" if each else "circle" for each in failing]
    traces = [trace | {"mode": "lines+markers", "marker": style, "customdata": limits[:, None].tolist()}]
    if on_show:
        traces.append(marker(here, theme.ink, theme.panel, 11) | {"cliponaxis": False})
        labels.avoid(here)
        labels.beside(here, "<b>this design</b>", theme.ink)
    for point, time in list(zip(points[failing], hours[failing], strict=True))[:1]:
        labels.beside(point, f"parked for {time:.0f} h", theme.alert, 5)
    return canvas.figure(
        [*traces, labels.trace()],
        xaxis=canvas.axis(f"{canvas.terms.word(curve.name).title()} limit ({x_unit})", x),
        yaxis=canvas.axis(f"Annual energy ({y_unit})", y),
    )


def _points_on_show(curve: RatingCurve, limit: float) -> int:
    """Up to one past the start of the plateau, which would otherwise squeeze the rise into a corner."""
    energy, hours = curve.annual_energy_mwh, curve.infeasible_hours
    is_flat = (np.abs(energy - energy[-1]) <= 0.02 * abs(energy[-1])) & (hours < hours[-1] + 1)
    return max(int(is_flat.argmax()) + 2, int(np.searchsorted(curve.limit, limit)) + 1, 4)


def seasons_figure(powers: dict[str, float], canvas: Canvas) -> Figure:
    """Mean power by month or by year."""
    if not np.isfinite(values := np.array(list(powers.values()))).all():
        return canvas.message(AFTER_THE_MATRIX)
    factor, unit = engineering_unit(float(np.abs(values).max()), "W")
    bars = {"type": "bar", "x": list(powers), "y": compact(values / factor), "marker": {"color": canvas.theme.power}}
    span = 1.1 * min(values.min(), 0) / factor, 1.1 * max(values.max(), 0) / factor or 1
    return canvas.figure(
        [bars | {"hovertemplate": hover(f"%{{x}}: %{{y}} {unit}")}],
        xaxis={"title": {"text": ""}, "type": "category", "fixedrange": True},
        yaxis=canvas.axis(f"Mean power ({unit})", span),
    )
