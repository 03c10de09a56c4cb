"""The controllers side by side."""

from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, panel, table, text_panel
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.captions import hull_model
from wecscope.app.presentation.figures.controllers import power_flow_figure, spectra_figure
from wecscope.app.presentation.readouts.solution import controller_header, controller_rows
from wecscope.app.presentation.wording import record_name


def layout() -> list[Component]:
    return [
        text_panel("rivals", "Side by side"),
        panel("flow", "Where the power goes"),
        panel("spectra", "Spectra", Field("spectra-takeoff")),
    ]


def draw(context: ViewContext) -> Props:
    solution = context.tuned(context.feasibility).solution
    if not solution.has_best_gains:
        blank = {name: {"figure": context.canvas(name).message("")} for name in ("flow", "spectra")}
        return blank | {"rivals": {"children": None}, "rivals-caption": {"children": "The gains are being tuned."}}
    existing = {name: response for name, response in solution.responses.items() if response}
    takeoff, takeoff_field = context.takeoff()
    of_takeoff = {name: response.devices[takeoff] for name, response in existing.items()}
    remarks = [f"In {record_name(solution)}. Reverse power flows from the take-off to the sea."]
    if len(existing) < len(solution.responses):
        remarks.append("A controller with no values cannot meet the limits.")
    remarks.append("The passive optimum is local.")
    remarks.append(f"Gains run on {hull_model(solution.case)}, and may overrun.")
    if takeoff_field and solution.case.devices > 1:
        remarks.append("All devices have the same gains. Peaks are the highest of any.")
    rows = controller_rows(solution)
    return {
        "rivals": {"children": table(controller_header(solution), rows)},
        "rivals-panel": {"style": {"--rows": str(len(rows))}},
        "rivals-caption": {"children": " ".join(remarks)},
        "spectra-takeoff": {"spec": takeoff_field},
        "flow": {"figure": power_flow_figure(existing, context.canvas("flow"))},
        "flow-caption": {"children": "Each bar is the work of the waves on the device. A good absorber also radiates."},
        "spectra": {"figure": spectra_figure(of_takeoff, context.canvas("spectra"))},
        "spectra-caption": {
            "children": "Amplitudes of each harmonic, and phases against the excitation. "
            "Only the constrained optima add frequencies that the sea lacks."
        },
    }


PART = Page("controllers", "Controllers", layout, draw)
