"""The files under Export, by file name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from wecscope.app.report.document import write_report
from wecscope.app.report.parts import Subject
from wecscope.app.session.messages import Request
from wecscope.app.session.pins import read_pins, side_by_side
from wecscope.app.session.results import result_for
from wecscope.cache.jobs import Job, poll, simulation_tasks, site_tasks, study_tasks, tasks
from wecscope.cache.uploads import case_of
from wecscope.core import (
    Case,
    CaseError,
    Comparison,
    ComputationError,
    Feasibility,
    coefficients_csv,
    coefficients_netcdf,
)
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.codesign.plan import Plan
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.site.energy import SiteEnergy
from wecscope.core.site.sam import on_sam_grid, sam_csv


@dataclass(frozen=True)
class Download:
    title: str
    media_type: str
    content: Callable[[Request], str | bytes]


class UnfinishedError(Exception):
    """The file needs a long job that is still running. The page asks again."""

    def __init__(self, progress: float | None) -> None:
        self.progress = progress


def _finished(request: Request, job: Job) -> Any:
    status = poll(job, user=request.user)
    if status.state == "failed":
        raise ComputationError(f"Nothing was saved. {status.error}")
    if status.state != "done":
        raise UnfinishedError(status.progress)
    return status.result


def _case(request: Request, whole_array: bool = False) -> Case:
    case = case_of(request.shown or {})
    return case if whole_array else case.alone


def _result(request: Request, whole_array: bool = False) -> Feasibility:
    return result_for(_case(request, whole_array))


def _pins(request: Request) -> Comparison:
    if not (pins := read_pins(request.pins)).pins:
        raise CaseError({"": "There are no pins to save. Pin a case first."})
    return pins


def _report(request: Request) -> str:
    whole, finish = _result(request, whole_array=True), partial(_finished, request)
    compared = side_by_side(read_pins(request.pins), finish, whole)
    return write_report(Subject(whole, _result(request), compared, finish, request.view.get("tab", "")))


def _time_series(request: Request) -> str:
    """Of the controller that Explore shows, or of the array on its own tab."""
    solution = _result(request, whole_array=request.view.get("tab") == "array").solution
    if not (response := solution.controllers.get(request.view.get("controller", "")) or solution.optimum):
        raise CaseError({"": "No control meets the limits, so there is no time series."})
    return response.time_series().to_csv()


def _limit_map(request: Request) -> str:
    return tasks.read_map(_finished(request, tasks.map_job(_result(request).solution))).to_csv()


def _year(request: Request, case: Case) -> SiteEnergy:
    return site_tasks.year_of(partial(_finished, request), case)


def _study(request: Request) -> Outcome:
    plan = Plan.of(_case(request))
    return Outcome(plan, _finished(request, study_tasks.study_job(plan)))


def _of_hull(write: Callable[[Case, Hydrodynamics], str | bytes]) -> Callable[[Request], str | bytes]:
    return lambda request: write(_case(request), _result(request).solution.problem.dynamics.hydrodynamics)


DOWNLOADS = {
    "report.html": Download("Report (HTML)", "text/html", _report),
    "case.toml": Download(
        "Save the case (TOML)", "application/toml", lambda request: _case(request, whole_array=True).to_toml()
    ),
    "pins.toml": Download("Save the pins (TOML)", "application/toml", lambda request: _pins(request).to_toml()),
    "pins.csv": Download(
        "Pins side by side (CSV)",
        "text/csv",
        lambda request: side_by_side(_pins(request), partial(_finished, request)).to_csv(),
    ),
    "series.csv": Download("Time series (CSV)", "text/csv", _time_series),
    "limit-map.csv": Download("Limit map (CSV)", "text/csv", _limit_map),
    "power-matrix.csv": Download(
        "Power matrix (CSV)", "text/csv", lambda request: _year(request, _case(request)).to_csv()
    ),
    "sam.csv": Download(
        "Power matrix for SAM (CSV)", "text/csv", lambda request: sam_csv(_year(request, on_sam_grid(_case(request))))
    ),
    "study.csv": Download("Study (CSV)", "text/csv", lambda request: _study(request).to_csv()),
    "study.nc": Download("Study (NetCDF)", "application/x-netcdf", lambda request: _study(request).to_netcdf()),
    "simulation.csv": Download(
        "Simulation (CSV)", "text/csv", lambda request: _finished(request, simulation_tasks.series_job(_case(request)))
    ),
    "coefficients.csv": Download("Coefficients (CSV)", "text/csv", _of_hull(coefficients_csv)),
    "coefficients.nc": Download("Coefficients (NetCDF)", "application/x-netcdf", _of_hull(coefficients_netcdf)),
}
