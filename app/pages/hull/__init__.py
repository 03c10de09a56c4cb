"""Hull: the mesh, the hydrostatics, the coefficients and their health."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, ProfileEditor, panel, table, text_panel
from wecscope.app.figures.solids import mesh_figure
from wecscope.app.pages.hull import coefficients, health
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.hull import hydrostatics_rows
from wecscope.app.session.draft import editable_outline
from wecscope.core.case.devices import Panelled, Profile, Revolved
from wecscope.core.hydro.mesh import LID, ring_mesh
from wecscope.core.hydro.panels.plan import planned_panels
from wecscope.core.numeric import Complex


def layout() -> list[Component]:
    return [
        panel("mesh", "Mesh"),
        text_panel("section", "Profile", ProfileEditor("editor")),
        text_panel("statics", "Hydrostatics and health"),
        html.Div([html.H2("Coefficients against"), Field("hull-axis")], className="toolbar"),
        *coefficients.layout(),
    ]


def draw(scene: Scene) -> Props:
    device, canvas = scene.case.device, scene.canvas("mesh")
    finer, checks, bar = health.draw(scene)
    statics = table(
        ["", *(body.capitalize() for body in device.bodies)] if len(device.bodies) > 1 else [],
        hydrostatics_rows(scene.solution),
    )
    props = {"statics": {"children": [statics, *checks]}, "statics-job": bar} | coefficients.draw(scene, finer)
    props |= {f"{name}-panel": {"hidden": not device.hulls} for name in ("mesh", "section")}
    editor: dict[str, Any]
    refinement = scene.case.numerics.mesh_refinement
    if isinstance(device, Revolved):
        mesh, editable = ring_mesh(device.sections, refinement), len(device.bodies) == 1
        vertices, faces = mesh.faces()
        figure = mesh_figure(vertices[faces], np.tile(mesh.body, mesh.wedges), canvas)
        caption = f"{mesh.panels} panels, with the lid in green. Drag to turn."
        how = (
            "Drag a dot; a hollow one adds. Double-click removes." if editable else "Set the two bodies in the sidebar."
        )
        outlines = [line for section in device.sections for line in section.lines]
        editor = {"outlines": outlines, "points": editable_outline(device) if editable else None}
    elif isinstance(device, Panelled):
        corners = planned_panels(device.hulls[0], refinement)
        figure = mesh_figure(corners, np.where(np.abs(corners[..., 2]).max(axis=1) < 1e-9, LID, 0), canvas)
        caption, how = f"{len(corners)} panels, as solved. Drag to turn.", "A cut through the middle, along the x axis."
        editor = {
            "outlines": [[(point.real, point.imag) for point in line] for line in _lines(device.hulls[0].silhouette)],
            "whole": True,
        }
    else:
        return props
    return props | {
        "mesh": {"figure": figure},
        "mesh-caption": {"children": caption},
        "editor": {"spec": editor | {"isProfile": isinstance(device, Profile)}},
        "section-caption": {"children": how},
    }


def _lines(points: Complex) -> list[Complex]:
    return [line[np.isfinite(line)] for line in np.split(points, np.flatnonzero(np.isnan(points)))]


PAGE = Page("hull", "Hull", layout, draw)
