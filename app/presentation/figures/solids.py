"""The figures in three dimensions: the discs stacked along frequency, and the hull's mesh."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Trace, compact, key
from wecscope.core import Feasibility
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import engineering_unit, round_step
from wecscope.core.control.discs import discs_along, separation
from wecscope.core.geometry.ring_mesh import LID

_DISCS = 16


def stacked_discs_figure(feasibility: Feasibility, canvas: Canvas) -> Figure:
    """Bacelli's figure 6.11. It spans the frequencies at which the ratio matters, and cuts off far larger discs."""
    theme, curve, problem = canvas.theme, feasibility.ratio, feasibility.pictured
    if not problem.limits:
        return canvas.message("With no limits there are no discs.")
    matters = curve.omega[curve.ratio >= 0.3 * curve.peak] if curve.peak else curve.focus * np.array([0.6, 1.6])
    omega = np.linspace(
        max(min(matters[0], 0.9 * curve.focus), 0.5 * curve.focus), max(matters[-1], 1.1 * curve.focus), _DISCS
    )
    omega[np.abs(omega - curve.focus).argmin()] = curve.focus
    port, amplitude = problem.system.port(omega), feasibility.solution.case.sea.design_amplitude(omega)
    discs, blocked = discs_along(port, amplitude, problem.limits), np.abs(port.excitation) * amplitude
    smallest = min(float(np.median(radius)) for _, radius in discs.values())
    low = -1.1 * (
        problem.limits["force"] if "force" in discs and problem.limits["force"] < 3 * blocked.max() else smallest / 2
    )
    reach = max(1.5 * float(blocked.max()), float(blocked.max()) + smallest, -low)
    factor, unit = engineering_unit(reach / 3, canvas.terms.unit("N"))

    turn = np.append(np.exp(2j * np.pi * np.linspace(0, 1, 61)), np.nan)
    apart, traces = separation(discs, len(omega)) > 1, []
    for name, (centre, radius) in discs.items():
        rims = (centre[:, None] + radius[:, None] * turn) / factor
        for chosen, width in [(~apart, 2), (apart, 6)]:
            frequency = np.repeat(omega[chosen], len(turn))
            traces.append(
                _line(
                    frequency,
                    rims[chosen].imag.ravel(),
                    rims[chosen].real.ravel(),
                    theme.of(name),
                    width,
                )
            )
    traces.append(_line(omega, 0 * omega, blocked / factor, theme.ink, 4))
    span = np.array([low, reach]) / factor
    axes = [
        ("Frequency (rad/s)", None),
        (f"Out of step ({unit})", (span - span.mean()).tolist()),
        (f"In step ({unit})", span.tolist()),
    ]
    scene = _scene(canvas, axes, {"x": 1.2, "y": -1.85, "z": 0.45}) | {"aspectratio": {"x": 1.5, "y": 1, "z": 1}}
    names = [(f"━ {canvas.terms.word(name)} limit", theme.of(name)) for name in discs] + [
        (canvas.terms.say("━ blocked {force}"), theme.ink)
    ]
    return canvas.with_margin(l=4, r=0, t=18, b=0).figure(traces, scene=scene, annotations=[key(names)])


def mesh_figure(panels: Real, owner: np.ndarray, canvas: Canvas, lines: Sequence[Sequence[float]] = ()) -> Figure:
    """`owner` is each panel's body, or `LID`. Of the taut `lines`, only the part near the hull is drawn."""
    theme, vertices, traces = canvas.theme, panels.reshape(-1, 3), []
    for body, colour in zip(range(owner.max() + 1), (theme.stroke, theme.force), strict=False):
        corners = panels[owner == body]
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        # Set a little inwards, the surface cannot hide the lines on it.
        corners -= (0.003 * np.ptp(vertices) * normals / np.linalg.norm(normals, axis=1, keepdims=True))[:, None]
        first = 4 * np.arange(len(corners))
        triangles = np.concatenate([first + np.array([[0], [1], [2]]), first + np.array([[0], [2], [3]])], axis=1)
        points = dict(zip("xyz", map(compact, corners.reshape(-1, 3).T), strict=True))
        surface = {
            "type": "mesh3d",
            "color": _paler(colour, theme.panel),
            "flatshading": True,
            "hoverinfo": "skip",
            "lighting": {"ambient": 0.85, "diffuse": 0.3},
        }
        traces.append(surface | points | dict(zip("ijk", triangles.tolist(), strict=True)))
    for chosen, colour in [(owner != LID, theme.ink), (owner == LID, theme.power)]:
        # Three sides of each panel are enough, since a neighbour draws the last.
        wires = np.pad(panels[chosen], [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 3)
        traces.append(_line(wires[:, 0], wires[:, 1], wires[:, 2], colour, 1))
    width = np.ptp(vertices, axis=0).max()
    for line in lines:
        fairlead = np.array(line[:3])
        whole = line[3:6] - fairlead
        ends = np.array([fairlead, fairlead + whole * min(0.7 * width / np.linalg.norm(whole), 1)])
        traces.append(_line(ends[:, 0], ends[:, 1], ends[:, 2], theme.velocity, 5))
        vertices = np.vstack([vertices, ends])
    extent = 1.04 * np.maximum(np.ptp(vertices, axis=0), 0.3 * np.ptp(vertices, axis=0).max())  # Room for the ticks.
    spans = (vertices.min(axis=0) + vertices.max(axis=0))[:, None] / 2 + np.outer(extent, [-0.5, 0.5])
    scene = _scene(
        canvas,
        [(f"{name} (m)", span) for name, span in zip("xyz", spans.tolist(), strict=True)],
        {"x": 1.2, "y": 1.2, "z": 0.5},
    )
    scene["aspectratio"] = dict(
        zip("xyz", (extent / max(np.linalg.norm(extent) / 1.4, extent.max())).tolist(), strict=True)
    )
    for name, share in zip("xyz", extent / extent.max(), strict=True):
        scene[f"{name}axis"]["nticks"] = 5 if share > 0.5 else 3
    # Plotly sets the title of z so far out that a narrow panel cuts it off, and its lowest tick over that of y.
    step = round_step(extent[2] / 3)
    scene["zaxis"] |= {"title": {"text": ""}, "tickvals": -np.arange(0, -0.85 * vertices[:, 2].min(), step)}
    note = key([("↑ z (m)", theme.muted)]) | {"yanchor": "top", "xshift": 4}
    return canvas.with_margin(l=0, r=0, t=0, b=0).figure(traces, scene=scene, annotations=[note])


def _paler(colour: str, background: str) -> str:
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(background[1:]), strict=True)
    return "#" + bytes((2 * front + 3 * back) // 5 for front, back in channels).hex()


def _line(x: np.ndarray, y: np.ndarray, z: np.ndarray, colour: str, width: float) -> Trace:
    points = {"x": compact(x, 4), "y": compact(y, 4), "z": compact(z, 4)}
    return {
        "type": "scatter3d",
        "mode": "lines",
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
    } | points


def _scene(canvas: Canvas, axes: list[tuple[str, Any]], eye: dict[str, float]) -> dict[str, Any]:
    rule = canvas.theme.rule
    style = {"gridcolor": rule, "zerolinecolor": rule, "showspikes": False, "nticks": 5, "tickfont": {"size": 10}}
    described = {
        f"{name}axis": style | {"title": {"text": title, "font": {"size": 11}}} | ({"range": span} if span else {})
        for name, (title, span) in zip("xyz", axes, strict=True)
    }
    away = max(1, 1.3 * canvas.height / canvas.width)  # Plotly fits only the height, so a narrow panel steps back.
    eye = {name: away * value for name, value in eye.items()}
    return described | {"aspectmode": "manual", "camera": {"eye": eye, "center": {"z": -0.12}}}
