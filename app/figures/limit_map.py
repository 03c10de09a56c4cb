"""Mean power over the force and stroke limits, with the infeasible boundary and the present design."""

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, Trace, compact, hover, line, marker, round_step
from wecscope.app.figures.labels import Labels
from wecscope.app.theme import tint
from wecscope.app.wording import quantity
from wecscope.core.studies.limit_map import LimitMap
from wecscope.core.units import engineering_unit, round_to_digits


def limit_map_figure(
    found: LimitMap | None, extent: tuple[float, float], limits: dict[str, float], canvas: Canvas
) -> Figure:
    """`found` may be unfinished, or None before its first step."""
    theme, (factor, unit) = canvas.theme, engineering_unit(extent[0] / 3, "N")
    x, y = (0.0, 1.025 * extent[0] / factor), (0.0, 1.025 * extent[1])
    canvas = canvas.with_margin(r=70)
    labels, traces = Labels(canvas, x, y), []
    if found and np.isfinite(found.power).any():
        traces += _power(found, factor, canvas)
    if found and (known := ~np.isnan(found.least_force)).any() and found.least_force[known].max() > 0:
        force, stroke = np.minimum(found.least_force[known] / factor, 2 * x[1]), found.stroke[known]
        # The boundary is convex, so the line through its lowest two points stays on the infeasible side below them.
        foot = 2 * force[0] - force[min(1, len(force) - 1)]
        edge = [foot, *force, force[-1]], [0, *stroke, y[1] if known.all() else stroke[-1]]
        hatch = {"shape": "/", "size": 8, "solidity": 0.1, "fgcolor": tint(theme.alert, 0.6), "bgcolor": theme.panel}
        traces.append(
            line([*edge[0], 0, 0], [*edge[1], edge[1][-1], 0], theme.alert, 0, fill="toself", fillpattern=hatch)
        )
        inside = np.flatnonzero(np.array(edge[0]) > 0)[-1] + 2
        traces.append(line(edge[0][:inside], edge[1][:inside], theme.alert, 2.5))
        middles = force / 2 + 1j * stroke
        labels.on([*middles[force > 0.15 * x[1]][::-1], 0.1 * complex(x[1], y[1])], "<b>infeasible</b>", theme.alert)

    here = complex(limits.get("force", extent[0]) / factor, limits.get("stroke", extent[1]))
    lifted = " and ".join(name for name in ("force", "stroke") if name not in limits)
    labels.avoid(here)
    labels.beside(here, f"<b>this design{f': no {lifted} limit' if lifted else ''}</b>", theme.ink)
    return canvas.figure(
        [*traces, marker(here, theme.ink, theme.panel, 13), labels.trace()],
        xaxis=canvas.axis(f"Force limit ({unit})", x, showgrid=False),
        yaxis=canvas.axis("Stroke limit (m)", y, showgrid=False),
    )


def _power(found: LimitMap, factor: float, canvas: Canvas) -> list[Trace]:
    theme, power = canvas.theme, found.power.copy()
    # Infeasible cells take a neighbour's value, so that the colours reach the exact boundary, which then covers them.
    for cells in (power.T[::-1], power[::-1]):
        for before, row in zip(cells, cells[1:], strict=False):
            row[np.isnan(row)] = before[np.isnan(row)]
    watts, unit = engineering_unit(float(np.nanmax(np.abs(power))), "W")
    designs = [[[round_to_digits(force), round_to_digits(stroke)] for force in found.force] for stroke in found.stroke]
    texts = [
        [
            f"{quantity(force, 'N')}, {quantity(stroke, 'm')}: {'infeasible' if np.isnan(value) else quantity(value, 'W')}"
            for (force, stroke), value in zip(row, values, strict=True)
        ]
        for row, values in zip(designs, found.power, strict=True)
    ]
    grid = {"x": compact(found.force / factor), "y": compact(found.stroke)}
    colours = {
        "type": "heatmap",
        "z": compact(power / watts, 4),
        "zsmooth": "best",
        "colorscale": [[0, tint(theme.power, 0.04)], [1, tint(theme.power, 0.72)]],
        "colorbar": {
            "title": {"text": f"Mean power ({unit})", "side": "right"},
            "thickness": 10,
            "outlinewidth": 0,
            "xpad": 4,
        },
        "customdata": designs,
        "text": texts,
        "hovertemplate": hover("%{text}"),
    }
    share = power / found.unconstrained_power
    step = round_step(max(float(np.nanmax(share)), 1e-30) / 8)
    levels = {"start": step, "end": min(float(np.nanmax(share)), 0.995), "size": step, "coloring": "none"}
    names = {"showlabels": True, "labelformat": ".3~%", "labelfont": {"color": theme.ink, "size": 11}}
    contours = {"type": "contour", "z": compact(share, 4), "contours": levels | names, "hoverinfo": "skip"}
    return [colours | grid, contours | grid | {"line": {"color": tint(theme.ink, 0.55), "width": 1}}]
