"""The files under Export, by file name."""

from collections.abc import Callable
from dataclasses import dataclass

from wecscope.app.session.results import result_for
from wecscope.core import Case, CaseError


@dataclass(frozen=True)
class Download:
    title: str
    media_type: str
    content: Callable[[Case], str | bytes]


def _time_series(case: Case) -> str:
    solution = result_for(case).solution
    if not solution.optimum:
        raise CaseError({"": "No control meets the limits, so there is no time series."})
    return solution.time_series().to_csv()


DOWNLOADS = {
    "case.toml": Download("Save the case (TOML)", "application/toml", Case.to_toml),
    "series.csv": Download("Time series (CSV)", "text/csv", _time_series),
}
