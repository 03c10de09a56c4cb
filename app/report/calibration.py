"""A page that shows a calibration."""

from functools import partial

from wecscope.app.presentation.figures.calibration import PARTS, calibration_figure
from wecscope.app.presentation.readouts.tank import (
    BASIS_OF_A_FIT,
    CALIBRATION_HEADER,
    calibration_basis,
    calibration_rows,
)
from wecscope.app.report.document import write_page
from wecscope.app.report.parts import Block, Listing, Plot, Rows, Warnings
from wecscope.core import Calibration, Case
from wecscope.core.case.formats import nest, write_toml


def calibration_page(case: Case, calibration: Calibration) -> str:
    blocks: list[Block] = [
        Rows(CALIBRATION_HEADER, calibration_rows(calibration), basis=BASIS_OF_A_FIT),
        calibration_basis(calibration),
        Warnings(calibration.warnings),
    ]
    for part in PARTS[calibration.test]:
        caption = f"The measured {part} over the model, before and after."
        blocks.append(Plot(caption, partial(calibration_figure, calibration, part), basis=BASIS_OF_A_FIT))
    changes: list[Block] = [Listing(write_toml(nest(calibration.changes)))]
    return write_page(case, [], {"Calibration": blocks, "The keys to change": changes})
