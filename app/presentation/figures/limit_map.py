"""Mean power over the force and stroke limits, with the infeasible boundary and the present design."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Trace, compact, hover, line, marker
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.theme import tint
from wecscope.app.presentation.wording import quantity
from wecscope.core import Solution
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import engineering_unit, round_step, round_to_digits
from wecscope.core.studies.limit_map import Extent, LimitMap, design_point
from wecscope.core.studies.sizing import LimitCurve


def limit_map_figure(
    limit_map: LimitMap | None, extent: Extent, solution: Solution, canvas: Canvas, curves: Sequence[LimitCurve] = ()
) -> Figure:
    """`limit_map` may be unfinished, or None before its first step. Its boundary is made to agree with the `curves`."""
    stroke_limit = solution.problem.limits.get("stroke")
    for curve in curves:
        if limit_map and stroke_limit and curve.name == "force" and len(curve.limit):
            limit_map = limit_map.through(float(curve.limit[0]), stroke_limit)
    theme, (factor, unit) = canvas.theme, engineering_unit(extent.force / 3, canvas.terms.unit("N"))

    def across(force: Any) -> Any:
        return (force / factor) ** (1 / extent.stretch)

    x, y, ticks = (0.0, across(extent.force)), (0.0, extent.stroke), {}
    if extent.stretch > 1:
        values = np.array(
            [round_to_digits(extent.force * (step / 7) ** extent.stretch, math.floor, 1) for step in range(8)]
        )
        ticks = {"tickvals": across(values), "ticktext": [f"{value / factor:g}" for value in values]}
    canvas = canvas.with_margin(r=70)
    labels, traces = Labels(canvas, x, y), []
    if limit_map and np.isfinite(limit_map.power).any():
        traces += _power(limit_map, across(limit_map.force), canvas)
    if limit_map and (known := ~np.isnan(limit_map.least_force)).any() and limit_map.least_force[known].max() > 0:
        force, stroke = np.minimum(across(limit_map.least_force[known]), 2 * x[1]), limit_map.stroke[known]
        # The boundary is convex, so the line through its lowest two points stays on the infeasible side below them.
        foot = 2 * force[0] - force[min(1, len(force) - 1)]
        edge = [foot, *force, force[-1]], [0, *stroke, y[1] if known.all() else stroke[-1]]
        hatch = {"shape": "/", "size": 8, "solidity": 0.1, "fgcolor": tint(theme.alert, 0.6), "bgcolor": theme.panel}
        traces.append(
            line([*edge[0], 0, 0], [*edge[1], edge[1][-1], 0], theme.alert, 0, fill="toself", fillpattern=hatch)
        )
        inside = np.flatnonzero(np.array(edge[0]) > 0)[-1] + 2
        traces.append(line(edge[0][:inside], edge[1][:inside], theme.alert, 2.5))
        failing = "too small even<br>for ideal control" if solution.case.sea.is_random else "infeasible"
        middles = force / 2 + 1j * stroke
        labels.on([*middles[force > 0.15 * x[1]][::-1], 0.1 * complex(x[1], y[1])], f"<b>{failing}</b>", theme.alert)

    design = design_point(solution)
    here = complex(min(across(design["force"]), 0.985 * x[1]), min(design["stroke"], 0.985 * y[1]))
    lifted = " or ".join(name for name in ("force", "stroke") if name not in solution.problem.limits)
    labels.avoid(here)
    labels.beside(here, f"<b>this design{f': no {lifted} limit' if lifted else ''}</b>", theme.ink)
    return canvas.figure(
        [*traces, marker(here, theme.ink, theme.panel, 13), labels.trace()],
        xaxis=canvas.axis(
            f"{canvas.terms.say('{Force}')} limit ({unit}){', on a square-root scale' if ticks else ''}",
            x,
            showgrid=False,
            **ticks,
        ),
        yaxis=canvas.axis(f"{canvas.terms.say('{Stroke}')} limit ({canvas.terms.unit('m')})", y, showgrid=False),
    )


def _carried_outwards(power: Real) -> Real:
    """With a row and a column at zero, and straight-line values there and in the infeasible cells.

    So colours and contours reach the axes and the exact boundary, whose hatching then covers the rest.
    """
    padded = np.pad(power, (1, 0), constant_values=np.nan)
    for _ in range(len(padded)):
        beyond = np.pad(padded, (0, 2), constant_values=np.nan)
        across, up = 2 * beyond[:-2, 1:-1] - beyond[:-2, 2:], 2 * beyond[1:-1, :-2] - beyond[2:, :-2]
        padded = np.where(np.isnan(padded), np.fmin(across, up), padded)
    lowest = min(float(np.nanmin(power)), 0)
    return np.fmax(padded, lowest)


def _power(limit_map: LimitMap, across: Real, canvas: Canvas) -> list[Trace]:
    theme, power = canvas.theme, _carried_outwards(limit_map.power)
    watts, unit = engineering_unit(float(np.abs(power).max()), "W")
    # The cells on the axes stand for their neighbours when pointed at.
    cells = np.maximum(np.arange(len(power)) - 1, 0)
    forces, strokes = (
        [round_to_digits(limit) for limit in limits[cells]] for limits in (limit_map.force, limit_map.stroke)
    )
    designs = [[[force, stroke] for force in forces] for stroke in strokes]
    force_texts, stroke_texts = (
        [quantity(force, canvas.terms.unit("N")) for force in forces],
        [quantity(stroke, canvas.terms.unit("m")) for stroke in strokes],
    )
    texts = [
        [
            f"{force}, {stroke}: {'too small' if np.isnan(value) else quantity(value, 'W')}"
            for force, value in zip(force_texts, values[cells], strict=True)
        ]
        for stroke, values in zip(stroke_texts, limit_map.power[cells], strict=True)
    ]
    grid = {"x": compact(np.append(0, across)), "y": compact(np.append(0, limit_map.stroke))}
    colours = {
        "type": "heatmap",
        "z": compact(power / watts, 4),
        "zsmooth": "best",
        "colorscale": [[0, tint(theme.power, 0.04)], [1, tint(theme.power, 0.72)]],
        "colorbar": {
            "title": {"text": f"Mean power ({unit})", "side": "right", "font": {"size": 11.5}},
            "thickness": 10,
            "outlinewidth": 0,
            "xpad": 4,
        },
        "customdata": designs,
        "text": texts,
        "hovertemplate": hover("%{text}"),
    }
    share = power / limit_map.unconstrained_power
    step = round_step(max(float(np.nanmax(share)), 1e-30) / 8)
    levels = {"start": step, "end": min(float(np.nanmax(share)), 0.995), "size": step, "coloring": "none"}
    names = {"showlabels": True, "labelformat": ".3~%", "labelfont": {"color": theme.ink, "size": 11}}
    contours = {"type": "contour", "z": compact(share, 4), "contours": levels | names, "hoverinfo": "skip"}
    return [colours | grid, contours | grid | {"line": {"color": tint(theme.ink, 0.55), "width": 1}}]
