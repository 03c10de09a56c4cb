"""The controllers side by side."""

from itertools import islice

from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.controllers import power_flow_figure, spectra_figure
from wecscope.app.presentation.readouts.solution import controller_header, controller_rows
from wecscope.core import Basis
from wecscope.core.analysis.bases import (
    EACH_CONTROLLER,
    hull_model,
)

_SPECTRA_COLUMN = 150
"""The fewest pixels in which a controller's spectra can be read."""


def layout() -> list[Component]:
    return [
        text_panel("rivals", "Side by side"),
        panel("flow", "Where the power goes"),
        panel("spectra", "Spectra", Field("spectra-takeoff")),
    ]


def draw(context: ViewContext) -> Props:
    solution = context.tuned(context.feasibility).solution
    if not solution.has_best_gains:
        props = unwritten("rivals", "The gains are being tuned.")
        return props | unplotted("flow", context.canvas("flow")) | unplotted("spectra", context.canvas("spectra"))
    existing = {name: response for name, response in solution.responses.items() if response}
    takeoff, takeoff_field = context.takeoff()
    of_takeoff = {name: response.devices[takeoff] for name, response in existing.items()}
    remarks = [f"The optima are ideal. The damper and PI run on the {hull_model(solution.case)}, and may overrun."]
    if len(existing) < len(solution.responses):
        remarks.append("A controller with no values cannot meet the limits.")
    if takeoff_field and solution.case.devices > 1:
        remarks.append("All devices have the same gains. Powers are their total, and other peaks the highest of any.")
    elif takeoff_field:
        remarks.append("Powers are those of all take-offs together.")
    basis = Basis(EACH_CONTROLLER, solution.basis.waves)
    rivals = table(controller_header(solution), controller_rows(solution))
    flow = power_flow_figure(existing, context.canvas("flow"))
    canvas = context.canvas("spectra")
    columns = max(int(canvas.width // _SPECTRA_COLUMN), 1)
    spectra = spectra_figure(dict(islice(of_takeoff.items(), columns)), canvas)
    spectra_note = "Amplitudes of each harmonic, and phases against the excitation."
    if columns < len(of_takeoff):
        spectra_note += " A wider window shows the other controllers."
    return {
        **written("rivals", rivals, basis, " ".join(remarks)),
        **plotted(
            "flow", flow, basis, "Each bar is the work of the waves on the device. A good absorber also radiates."
        ),
        **plotted("spectra", spectra, basis, spectra_note),
        "spectra-takeoff": {"spec": takeoff_field},
    }


PART = Page("controllers", "Controllers", layout, draw)
