"""The device's mass, friction and drag, fitted to a measurement from a tank."""

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import attributes, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import doubts, plotted, unplotted, unwritten, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures.calibration import PARTS, calibration_figure
from wecscope.app.presentation.readouts.tank import (
    BASIS_OF_A_FIT,
    CALIBRATION_HEADER,
    calibration_basis,
    calibration_rows,
)
from wecscope.cache.jobs.tank_tasks import calibration_job
from wecscope.core import Calibration, CaseError
from wecscope.core.studies.tank.calibration import measurement_of, why_no_calibration

_INVITATION = "Drop a measured decay or impedance here,<br>or choose it under Measurement in the sidebar."
_FORMATS = (
    'A decay has a column of time and one of position, as in "time (s), heave (mm)". An impedance has a frequency, '
    "and its real and imaginary parts. The case must be at the scale of the model: see Site, More…, Tank test."
)
_CAPTIONS = {
    "decay": "From the release on. The take-off is idle, or has your own gains.",
    "resistance": "The real part: radiation and friction.",
    "reactance": "The imaginary part: mass and spring.",
}
_FIGURES = ("fitted", "fitted-more")


def layout() -> list[Component]:
    figures = [panel("fitted", "Measurement and model"), panel("fitted-more", "Reactance")]
    return [
        html.Div(figures, id="fits", **attributes(data_takes="tank.file")),
        text_panel("estimates", "Fitted values"),
    ]


def draw(context: ViewContext) -> Props:
    case = context.still or context.case
    refusal = why_no_calibration(case)
    if refusal or not case.tank.file:
        return _unfitted(context, "" if refusal else _INVITATION, refusal or _FORMATS)
    device = context.solution.problem.system.device
    measurement_of(case, device.modes[device.main_mode].terms.rotates)  # Its questions come before a job starts.
    status, bar = context.jobs.follow("fitted", calibration_job(case), "Fitting")
    if status.state != "done":
        return _unfitted(context, "", "This appears once the model is fitted.") | {"fitted-job": bar}
    if "faults" in status.result:
        raise CaseError(status.result["faults"])

    calibration = Calibration.from_json(status.result["calibration"])
    parts = PARTS[calibration.test]
    apply = change_button("Use these values", calibration.changes)
    values = table(CALIBRATION_HEADER, calibration_rows(calibration))
    content = [values, html.Div(apply, className="buttons"), doubts(calibration.warnings)]
    props: Props = {"fitted-job": bar, "fitted-more-panel": {"hidden": len(parts) < 2}}
    props |= written("estimates", content, BASIS_OF_A_FIT, calibration_basis(calibration))
    for name, part in zip(_FIGURES, parts, strict=False):
        figure = calibration_figure(calibration, part, context.canvas(name, str(case.tank.file)))
        props |= plotted(name, figure, BASIS_OF_A_FIT, _CAPTIONS[part])
    return props


def _unfitted(context: ViewContext, in_figure: str, beside_it: str) -> Props:
    return {
        **unplotted("fitted", context.canvas("fitted"), in_figure),
        **unwritten("estimates", beside_it),
        "fitted-job": {"hidden": True},
        "fitted-more-panel": {"hidden": True},
    }


PART = Page("calibrate", "Calibrate", layout, draw)
