"""The files under Export, by file name."""

from collections.abc import Callable
from dataclasses import dataclass

from wecscope.app.session.results import result_for
from wecscope.cache.jobs import poll, tasks
from wecscope.core import Case, CaseError, coefficients_csv, coefficients_netcdf
from wecscope.core.hydro.coefficients import Hydrodynamics


@dataclass(frozen=True)
class Download:
    title: str
    media_type: str
    content: Callable[[Case, dict[str, str]], str | bytes]


def _time_series(case: Case, view: dict[str, str]) -> str:
    """Of the controller that Explore shows."""
    solution = result_for(case).solution
    if not (response := solution.controllers.get(view.get("controller", "")) or solution.optimum):
        raise CaseError({"": "No control meets the limits, so there is no time series."})
    return response.time_series().to_csv()


def _limit_map(case: Case, view: dict[str, str]) -> str:
    status = poll(tasks.map_job(result_for(case).solution), start=False)
    if status.state != "done":
        raise CaseError({"": "The map is not finished. Open Sizing in the Limits tab, and wait for it."})
    return tasks.read_map(status.result).to_csv()


def _of_hull(write: Callable[[Case, Hydrodynamics], str | bytes]) -> Callable[[Case, dict[str, str]], str | bytes]:
    return lambda case, view: write(case, result_for(case).solution.problem.dynamics.hydrodynamics)


DOWNLOADS = {
    "case.toml": Download("Save the case (TOML)", "application/toml", lambda case, view: case.to_toml()),
    "series.csv": Download("Time series (CSV)", "text/csv", _time_series),
    "limit-map.csv": Download("Limit map (CSV)", "text/csv", _limit_map),
    "coefficients.csv": Download("Coefficients (CSV)", "text/csv", _of_hull(coefficients_csv)),
    "coefficients.nc": Download("Coefficients (NetCDF)", "application/x-netcdf", _of_hull(coefficients_netcdf)),
}
