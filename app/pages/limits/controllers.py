"""The four controllers side by side."""

from dash.development.base_component import Component

from wecscope.app.components import panel, table, text_panel
from wecscope.app.figures.controllers import power_flow_figure, spectra_figure
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.solution import CONTROLLER_HEADER, controller_rows
from wecscope.app.wording import CONTROLLERS


def layout() -> list[Component]:
    return [text_panel("rivals", "Side by side"), panel("flow", "Where the power goes"), panel("spectra", "Spectra")]


def draw(scene: Scene) -> Props:
    solution = scene.solution
    existing = {name: response for name, response in solution.controllers.items() if response}
    missing = len(existing) < len(CONTROLLERS)
    return {
        "rivals": {"children": table(CONTROLLER_HEADER, controller_rows(solution))},
        "rivals-caption": {
            "children": "Reverse power is the mean of what flows back to the sea."
            + " An empty column cannot hold the limits." * missing
            + " For PI and the damper, linear damping stands in for the drag." * (not solution.problem.is_linear)
        },
        "flow": {"figure": power_flow_figure(existing, scene.canvas("flow"))},
        "flow-caption": {"children": "Each bar is the work of the waves on the device. A good absorber also radiates."},
        "spectra": {"figure": spectra_figure(existing, scene.canvas("spectra"))},
        "spectra-caption": {
            "children": "Amplitudes of each harmonic, and phases against the excitation. "
            "Only the constrained optimum adds frequencies that the sea lacks."
        },
    }


PART = Page("controllers", "Controllers", layout, draw)
