"""Hull: the mesh, the hydrostatics, the coefficients and their health."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, ProfileEditor, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, written
from wecscope.app.dashboard.pages.hull import coefficients, health
from wecscope.app.dashboard.pages.page import DECAY_VIEW, Page, Props, ViewContext
from wecscope.app.dashboard.state.examples import editable_outline
from wecscope.app.presentation.figures.solids import mesh_figure
from wecscope.app.presentation.readouts.hull import hydrostatics_header, hydrostatics_rows
from wecscope.core.analysis.bases import OF_THE_INPUTS
from wecscope.core.base.numeric import Complex
from wecscope.core.case.devices import Panelled, Revolved
from wecscope.core.case.shapes import Profile
from wecscope.core.geometry.panels.plan import planned_panels
from wecscope.core.geometry.ring_mesh import LID, ring_mesh


def layout() -> list[Component]:
    decay = change_button("Decay test →", DECAY_VIEW, id="to-decay", title="Release the hull in still water")
    return [
        panel("mesh", "Mesh"),
        text_panel("section", "Profile", ProfileEditor("editor")),
        text_panel("statics", "Hydrostatics and health"),
        html.Div(
            [html.H2("Linear coefficients against"), Field("hull-axis"), Field("hull-mode"), decay], className="toolbar"
        ),
        *coefficients.layout(),
    ]


def draw(context: ViewContext) -> Props:
    device, canvas = context.case.device, context.canvas("mesh")
    finer, checks, bar = health.draw(context)
    statics = table(
        hydrostatics_header(context.solution),
        hydrostatics_rows(context.solution),
    )
    props = written("statics", [statics, *checks], OF_THE_INPUTS) | {"statics-job": bar}
    props |= coefficients.draw(context, finer)
    lines = device.lines_in(context.case.water)
    props |= {f"{name}-panel": {"hidden": not device.hulls} for name in ("mesh", "section")}
    editor: dict[str, Any]
    refinement = context.solution.problem.system.hydrodynamics.mesh_refinement
    if isinstance(device, Revolved):
        mesh, editable = ring_mesh(device.sections, refinement), len(device.bodies) == 1
        vertices, faces = mesh.faces()
        figure = mesh_figure(vertices[faces], np.tile(mesh.body, mesh.wedges), canvas, lines)
        caption = f"{mesh.panels} panels, with the lid in green. Drag to turn."
        how = "Drag a dot. Hollow dots add, double-clicks delete." if editable else "Set the two bodies in the sidebar."
        outlines = [line for section in device.sections for line in section.lines]
        editor = {"outlines": outlines, "points": editable_outline(device) if editable else None}
    elif isinstance(device, Panelled):
        corners = planned_panels(device.hulls[0], refinement)
        figure = mesh_figure(corners, np.where(np.abs(corners[..., 2]).max(axis=1) < 1e-9, LID, 0), canvas, lines)
        caption, how = f"{len(corners)} panels, as solved. Drag to turn.", "A cut through the middle, along the x axis."
        editor = {
            "outlines": [[(point.real, point.imag) for point in line] for line in _lines(device.hulls[0].silhouette)],
            "whole": True,
        }
    else:
        return props
    return props | {
        **plotted("mesh", figure, OF_THE_INPUTS, caption),
        "editor": {"spec": editor | {"isProfile": isinstance(device, Profile)}},
        "section-caption": {"children": how},
    }


def _lines(points: Complex) -> list[Complex]:
    return [line[np.isfinite(line)] for line in np.split(points, np.flatnonzero(np.isnan(points)))]


PAGE = Page("hull", "Hull", layout, draw)
