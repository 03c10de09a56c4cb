"""The case as a model for a wave tank, and the sea states to run it in."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, attributes, change_button, table, text_panel
from wecscope.app.dashboard.pages import verdict
from wecscope.app.dashboard.pages.filling import unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.site.year import about_the_site, follow_year
from wecscope.app.dashboard.state.model_scale import FRESH_WATER
from wecscope.app.presentation.readouts.site import site_verdict
from wecscope.app.presentation.readouts.tank import matrix_basis, matrix_header, matrix_rows, scale_rows
from wecscope.core import CaseError, scale_case
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
)
from wecscope.core.studies.tank.scaling import DENSITY, FACTOR, USUAL_FACTOR, scale_of, scaling_warnings
from wecscope.core.studies.tank.sea_states import matrix_of


def layout() -> list[Component]:
    buttons = [
        change_button(
            "Open the model", {"scale": "model"}, title="Put the model in this case's place. Undo goes back."
        ),
        html.Button("Save the model", **attributes(data_download="model.toml")),
        html.Button("Save the matrix", **attributes(data_download="test-matrix.csv")),
    ]
    controls = [Field("tank-factor"), Field("tank-density"), html.Div(buttons, className="buttons")]
    return [
        text_panel("tank-scale", "Scale", html.Div(controls)),
        text_panel("tank-model", "The model, by Froude's law"),
        text_panel("tank-matrix", "Test matrix"),
    ]


def draw(context: ViewContext) -> Props:
    case = context.case
    factor, factor_field = context.number("factor", FACTOR, USUAL_FACTOR)
    density, density_field = context.number("density", DENSITY, FRESH_WATER)
    factor = factor or USUAL_FACTOR
    density = density or FRESH_WATER
    values: Component | str
    try:
        values = table(["", "This case", f"At 1:{factor:g}"], scale_rows(case, scale_case(case, factor, density)))
    except CaseError as error:
        values = str(error)

    energy, _, bar = follow_year(context)
    props = verdict.banner(*site_verdict(energy), about_the_site(case), scaling_warnings(case)) | {
        **written(
            "tank-model", values, OF_THE_INPUTS, "Its site, its files and the duration of its sea are scaled too."
        ),
        "tank-factor": {"spec": factor_field},
        "tank-density": {"spec": density_field},
        "tank-scale-caption": {
            "children": "To fit the model to a measurement, open it and go to Real time, More…, Calibrate."
        },
        "tank-matrix-job": bar,
    }
    if not energy.finished:
        return props | unwritten("tank-matrix", "This appears once the annual energy is known.")
    matrix = matrix_of(energy, scale_of(case, factor, density))
    basis = replace(energy.basis_of(matrix.controller), error=None)
    return props | written(
        "tank-matrix", table(matrix_header(matrix), matrix_rows(matrix)), basis, matrix_basis(matrix)
    )


PART = Page("tank", "Tank test", layout, draw)
