"""A tank test in words and tables: the model's values, its sea states, and a calibration."""

from wecscope.app.presentation.wording import input_label, input_text, quantity, title
from wecscope.core import Basis, Calibration, Case, TankMatrix
from wecscope.core.base.units import engineering_unit, format_duration, format_quantity, format_share
from wecscope.core.case.parameter import Number
from wecscope.core.model.terms import Terms
from wecscope.core.studies.tank.sea_states import NEEDS

BASIS_OF_A_FIT = Basis("The plant", "fitted to your measurement")
CALIBRATION_HEADER = ["", "Before", "After", "Error"]


def scale_rows(case: Case, model: Case) -> list[list[str]]:
    """Give each of the case's values that changes, at both scales."""
    at_scale = model.values()
    changed = [key for key, value in case.values().items() if value != at_scale.get(key) and key in at_scale]
    numbers = [key for key in changed if isinstance(case.parameter(key), Number)]
    return [[input_label(case, key), input_text(case, key, 4), input_text(model, key, 4)] for key in numbers]


def matrix_header(matrix: TankMatrix) -> list[str]:
    return ["", "Hs", "Tp", "Energy", *(title(key, matrix.case.terms) for key in ("mean_power", *NEEDS))]


def matrix_rows(matrix: TankMatrix) -> list[list[str]]:
    rows = [
        [
            f"Sea {number}",
            *(format_share(row[key]) if not unit else quantity(row[key], unit) for key, unit in matrix.units.items()),
        ]
        for number, row in enumerate(matrix.rows, 1)
    ]
    needs = [quantity(peak, matrix.units[need]) for need, peak in matrix.actuator.items()]
    return [*rows, ["Actuator", "", "", "", "", *needs]] if rows else []


def matrix_basis(matrix: TankMatrix) -> str:
    if not matrix.rows:
        return "The machine is parked in every sea state of this site, so none carries energy."
    whose = "for the optimum" if matrix.controller == "optimum" else "as built"
    return (
        f"At 1:{matrix.scale.factor:g}, {whose}. Each sea stands for that share of the year's energy. "
        f"Peaks are those that are likely in a run of {format_duration(matrix.duration)}."
    )


def calibration_rows(calibration: Calibration) -> list[list[str]]:
    terms = Terms(calibration.rotates)
    rows = []
    for estimate in calibration.estimates.values():
        factor, unit = engineering_unit(estimate.after, estimate.unit)
        error = f"± {format_quantity((estimate.error or 0) / factor, digits=2)} {unit}".strip()
        values = [quantity(value, estimate.unit) for value in (estimate.before, estimate.after)]
        rows.append(
            [
                title(estimate.key.removeprefix("device."), terms),
                *values,
                "not fitted" if estimate.error is None else error,
            ]
        )
    return [*rows, ["Misfit", format_share(calibration.misfit_before), format_share(calibration.misfit_after), ""]]


def calibration_basis(calibration: Calibration) -> str:
    facts = " ".join(f"{label}: {fact}." for label, fact in calibration.facts.items())
    return f"Errors are one standard error, from the scatter round the fit. {facts}"
