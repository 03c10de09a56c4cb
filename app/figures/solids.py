"""The figures in three dimensions: the discs stacked along frequency, and the hull's mesh."""

from typing import Any

import numpy as np

from wecscope.app.figures.canvas import Canvas, Figure, Trace, compact, key
from wecscope.app.theme import tint
from wecscope.core import Feasibility
from wecscope.core.feasibility.discs import discs_along, separation
from wecscope.core.hydro.mesh import LID, RingMesh
from wecscope.core.units import engineering_unit

_DISCS = 22


def stacked_discs_figure(feasibility: Feasibility, canvas: Canvas) -> Figure:
    """Bacelli's figure 6.11. It spans the frequencies at which the ratio matters, and cuts off far larger discs."""
    theme, curve, problem = canvas.theme, feasibility.ratio, feasibility.solution.problem
    if not problem.limits:
        return canvas.message("With no limits there are no discs.")
    matters = curve.omega[curve.ratio >= 0.3 * curve.peak] if curve.peak else curve.focus * np.array([0.6, 1.6])
    omega = np.linspace(
        max(min(matters[0], 0.9 * curve.focus), 0.5 * curve.focus), max(matters[-1], 1.1 * curve.focus), _DISCS
    )
    omega[np.abs(omega - curve.focus).argmin()] = curve.focus
    port, amplitude = problem.dynamics.port(omega), feasibility.solution.case.sea.design_amplitude(omega)
    discs, blocked = discs_along(port, amplitude, problem.limits), np.abs(port.excitation) * amplitude
    reach = 1.8 * max(float(blocked.max()), min(float(radius.min()) for _, radius in discs.values()))
    factor, unit = engineering_unit(reach / 3, "N")

    turn = np.append(np.exp(2j * np.pi * np.linspace(0, 1, 61)), np.nan)
    apart, traces = separation(discs, len(omega)) > 1, []
    for name, (centre, radius) in discs.items():
        rims = (centre[:, None] + radius[:, None] * turn) / factor
        for chosen, width, opacity in [(~apart, 2, 0.6), (apart, 5, 1)]:
            frequency = np.repeat(omega[chosen], len(turn))
            traces.append(
                _line(
                    frequency,
                    rims[chosen].real.ravel(),
                    rims[chosen].imag.ravel(),
                    tint(theme.of(name), opacity),
                    width,
                )
            )
    traces.append(_line(omega, blocked / factor, 0 * omega, theme.ink, 4))
    span = [-reach / factor, reach / factor]
    axes = [("Frequency (rad/s)", None), (f"In phase ({unit})", span), (f"Quarter ahead ({unit})", span)]
    scene = _scene(canvas, axes, {"x": 0.35, "y": -1.45, "z": 1.25}) | {"aspectratio": {"x": 1.7, "y": 0.9, "z": 0.9}}
    names = [(f"━ {name} limit", theme.of(name)) for name in discs] + [("━ blocked force", theme.ink)]
    return canvas.with_margin(l=4, r=0, t=18, b=0).figure(traces, scene=scene, annotations=[key(names)])


def mesh_figure(mesh: RingMesh, canvas: Canvas) -> Figure:
    theme, (vertices, faces) = canvas.theme, mesh.faces()
    owner, traces = np.tile(mesh.body, mesh.wedges), []
    for body, colour in zip(range(owner.max() + 1), (theme.stroke, theme.force), strict=False):
        corners = vertices[faces[owner == body]]
        first = 4 * np.arange(len(corners))
        triangles = np.concatenate([first + np.array([[0], [1], [2]]), first + np.array([[0], [2], [3]])], axis=1)
        points = dict(zip("xyz", map(compact, corners.reshape(-1, 3).T), strict=True))
        surface = {
            "type": "mesh3d",
            "color": colour,
            "flatshading": True,
            "hoverinfo": "skip",
            "lighting": {"ambient": 0.75},
        }
        traces.append(surface | points | dict(zip("ijk", triangles.tolist(), strict=True)))
    for chosen, colour in [(owner != LID, tint(theme.ink, 0.7)), (owner == LID, tint(theme.muted, 0.4))]:
        # Two sides of each panel are enough, since its neighbours draw the others.
        wires = np.pad(vertices[faces[chosen][:, 1:]], [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 3)
        traces.append(_line(wires[:, 0], wires[:, 1], wires[:, 2], colour, 1.5))
    extent = np.ptp(vertices, axis=0)
    scene = _scene(canvas, [(f"{name} (m)", None) for name in "xyz"], {"x": 1.25, "y": 1.25, "z": -0.55})
    scene["aspectratio"] = dict(zip("xyz", (1.45 * extent / np.linalg.norm(extent)).tolist(), strict=True))
    return canvas.with_margin(l=0, r=0, t=0, b=0).figure(traces, scene=scene)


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
    return described | {"aspectmode": "manual", "camera": {"eye": eye}}
