"""The controllers side by side: their spectra, and where the power goes."""

import math

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, compact, hover, key
from wecscope.app.presentation.theme import Theme, tint
from wecscope.app.presentation.wording import CONTROLLERS, quantity
from wecscope.core.base.numeric import Complex
from wecscope.core.base.units import engineering_unit
from wecscope.core.control.response import Response

_MAX_POINTS = 500
_LEGEND_ENTRY = 98
"""Pixels, with its sample."""
_SYMBOLS = {"force": ("circle", "●"), "velocity": ("diamond", "◆"), "wave": ("x", "✕")}


def spectra_figure(responses: dict[str, Response], canvas: Canvas) -> Figure:
    """A column for each controller: the amplitudes of the forces, those of the velocity, and the phases."""
    canvas = canvas.with_margin(t=30, l=66)
    theme = canvas.theme
    problem = min((response.problem for response in responses.values()), key=lambda problem: problem.harmonics)
    shown_bands = slice(None, problem.harmonics, math.ceil(problem.harmonics / _MAX_POINTS))
    omega, excitation = problem.waves.omega[shown_bands], problem.blocked_force[0, shown_bands]
    dense = bool(np.count_nonzero(excitation) > 12)
    layout: dict = {"annotations": []}
    traces = []
    for column, (name, response) in enumerate(responses.items()):
        # Phases are relative to the excitation, and are left out where the amplitude is too small to have one.
        def phase(signal: Complex) -> np.ndarray:
            clear = (np.abs(signal) > 0.03 * np.abs(signal).max()) & (
                np.abs(excitation) > 0.03 * np.abs(excitation).max()
            )
            return np.where(clear, np.angle(signal * excitation.conj(), deg=True), np.nan)

        force = response.pto_force[0, shown_bands]
        velocity = response.pto_velocity[0, shown_bands]
        rows = [
            (canvas.terms.say("{Force}"), "N", {"wave": np.abs(excitation), "force": np.abs(force)}),
            ("Velocity", "m/s", {"velocity": np.abs(velocity)}),
            ("Phase", "°", {"force": phase(force), "velocity": phase(velocity)}),
        ]
        width = 1 / len(responses)
        across = [
            column * width + (column > 0) * 0.012,
            (column + 1) * width - 46 / canvas.plot_size[0] * (column + 1 < len(responses)),
        ]
        x_axis = f"x{column + 1}" if column else "x"
        for row, (title, unit, signals) in enumerate(rows):
            y_axis = f"y{number}" if (number := 3 * column + row + 1) > 1 else "y"
            most = max(float(np.nanmax(values, initial=0)) for values in signals.values()) or 1.0
            # The columns differ too much to share a scale, but each row keeps one unit.
            factor, shown = engineering_unit(float(np.abs(excitation).max()), canvas.terms.unit(unit))
            span = (-200.0, 200.0) if unit == "°" else (-0.08 * most / factor, 1.12 * most / factor)
            ticks = {"tickvals": [-180, 0, 180]} if unit == "°" else {"nticks": 4}
            place = {
                "domain": [(2 - row) / 3 + 0.03 * (row < 2), (3 - row) / 3 - 0.02],
                "anchor": x_axis,
                "fixedrange": True,
            }
            layout[y_axis.replace("y", "yaxis")] = canvas.axis(
                "" if column else f"{title}<br>({shown})", span, **place, **ticks
            )
            for idea, values in signals.items():
                traces.append(
                    _points(omega, values / factor, idea, dense, dense and unit != "°", theme)
                    | {"xaxis": x_axis, "yaxis": y_axis}
                )
        layout[x_axis.replace("x", "xaxis")] = canvas.axis(
            "Frequency (rad/s)", (0, 1.03 * omega[-1]), domain=across, anchor=y_axis, fixedrange=True
        )
        layout["annotations"].append(key([(f"<b>{CONTROLLERS[name]}</b>", theme.ink)]) | {"x": across[0], "y": 0.985})
    names = {"wave": "excitation", "force": canvas.terms.say("take-off {force}"), "velocity": "velocity"}
    layout["annotations"].append(
        key([(f"{_SYMBOLS[idea][1]} {text}", theme.of(idea)) for idea, text in names.items()]) | {"yshift": 14}
    )
    return canvas.figure(traces, **layout)


def _points(omega: np.ndarray, values: np.ndarray, idea: str, small: bool, joined: bool, theme: Theme) -> dict:
    return {
        "type": "scatter",
        "mode": "lines" if joined else "markers",
        "x": compact(omega),
        "y": compact(values, 4),
        "line": {"color": theme.of(idea), "width": 1.4, "dash": "2px,2px" if idea == "wave" else "solid"},
        "marker": {"color": theme.of(idea), "symbol": _SYMBOLS[idea][0], "size": 4 if small else 7},
        "hovertemplate": hover("%{y} at %{x} rad/s"),
    }


def power_flow_figure(responses: dict[str, Response], canvas: Canvas) -> Figure:
    theme, flows = canvas.theme, [response.power_flow() for response in responses.values()]
    parts = {
        "absorbed": ("delivered" if any(flow["pto_loss"] for flow in flows) else "absorbed", theme.power, ""),
        "pto_loss": ("PTO loss", theme.force, "x"),
        "friction": ("friction", theme.caution, "/"),
        "drag": ("drag", theme.velocity, "\\"),
        "radiated": ("radiated", theme.wave, "."),
    }
    most = max(sum(max(value, 0) for value in flow.values()) for flow in flows)
    factor, unit = engineering_unit(most, "W")
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "y": [CONTROLLERS[name] for name in responses],
            "x": [flow[part] / factor for flow in flows],
            "name": title,
            "marker": {
                "color": tint(colour, 0.85),
                "pattern": {"shape": shape, "size": 5, "fillmode": "overlay", "fgcolor": theme.panel},
            },
            "text": [quantity(flow[part], "W") for flow in flows],
            "textposition": "none",
            "hovertemplate": hover(f"{title} %{{text}}"),
        }
        for part, (title, colour, shape) in parts.items()
        if part == "absorbed" or any(flow[part] for flow in flows)
    ]
    lowest = min(0, *(flow["absorbed"] for flow in flows))
    canvas = canvas.with_margin(l=92)
    columns = max(int(canvas.plot_size[0] // _LEGEND_ENTRY), 1)
    height = 10 + 19 * math.ceil(len(traces) / columns)
    return canvas.with_margin(t=height).figure(
        traces,
        xaxis=canvas.axis(f"Mean power ({unit})", (1.05 * lowest / factor, 1.03 * (most or 1) / factor)),
        yaxis={"title": {"text": ""}, "autorange": "reversed", "fixedrange": True, "ticklabelstandoff": 5},
        barmode="relative",
        showlegend=True,
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "traceorder": "normal",
            "maxheight": 200,
            "entrywidth": _LEGEND_ENTRY - 50,
        },
    )
