"""Hull: the mesh, the hydrostatics, the coefficients and their health."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, ProfileEditor, panel, table, text_panel
from wecscope.app.figures.solids import mesh_figure
from wecscope.app.pages.hull import coefficients, health
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts import hydrostatics_rows
from wecscope.app.session.draft import editable_outline
from wecscope.core.case.devices import Profile, Revolved
from wecscope.core.hydro.mesh import ring_mesh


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
        ["", *(body.title() for body in device.bodies)] if len(device.bodies) > 1 else [],
        hydrostatics_rows(scene.solution),
    )
    props = {"statics": {"children": [statics, *checks]}, "statics-job": bar} | coefficients.draw(scene, finer)
    if not isinstance(device, Revolved):
        return props | {
            "mesh": {"figure": canvas.message("A lumped oscillator has no mesh.")},
            "mesh-caption": {"children": "Its coefficients are the constants in the sidebar."},
            "editor": {"spec": {"outlines": [], "points": None}},
            "section-caption": {"children": "Choose a hull under Device to draw one."},
        }
    mesh = ring_mesh(device.sections, scene.case.numerics.mesh_refinement)
    editable = len(device.bodies) == 1
    how = "Drag a dot; a hollow one adds. Double-click removes." if editable else "Set the two bodies in the sidebar."
    outlines = [line for section in device.sections for line in section.lines]
    return props | {
        "mesh": {"figure": mesh_figure(mesh, canvas)},
        "mesh-caption": {"children": f"{mesh.panels} panels, with the lid in green. Drag to turn."},
        "editor": {
            "spec": {
                "outlines": outlines,
                "points": editable_outline(device) if editable else None,
                "isProfile": isinstance(device, Profile),
            }
        },
        "section-caption": {"children": how},
    }


PAGE = Page("hull", "Hull", layout, draw)
