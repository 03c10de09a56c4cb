"""Columns of numbers as CSV. A value that does not exist is left empty."""

import math
from collections.abc import Mapping

from wecscope.core.arrays import Real


def to_csv(columns: Mapping[str, Real]) -> str:
    rows = (
        ",".join("" if math.isnan(value) else f"{value:.10g}" for value in row)
        for row in zip(*columns.values(), strict=True)
    )
    return "\n".join([",".join(columns), *rows, ""])
