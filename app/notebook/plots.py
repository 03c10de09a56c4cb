"""The figures behind each result's `plot`. The first of each kind is its default."""

from collections.abc import Callable
from functools import partial
from itertools import cycle, product
from typing import Any

import plotly.graph_objects as go

from wecscope.app.presentation.figures import array, cost, extremes, overlays, realtime, site, study
from wecscope.app.presentation.figures.calibration import PARTS, calibration_figure
from wecscope.app.presentation.figures.canvas import Canvas, Figure, plain
from wecscope.app.presentation.figures.curves import DASHED, DOTTED, SOLID, Curve, curves_figure
from wecscope.app.presentation.figures.force_plane import force_plane_figure, optimum_fundamental
from wecscope.app.presentation.figures.histories import histories_figure
from wecscope.app.presentation.figures.hull import hull_figure
from wecscope.app.presentation.figures.limit_curve import limit_curve_figure
from wecscope.app.presentation.figures.limit_map import limit_map_figure
from wecscope.app.presentation.figures.loads import fatigue_figure, storms_figure, wave_group_figure
from wecscope.app.presentation.figures.ratio import ratio_figure
from wecscope.app.presentation.figures.scene import Scene
from wecscope.app.presentation.figures.waterfall import waterfall_figure
from wecscope.app.presentation.figures.wire import wire_figure
from wecscope.core import (
    ArraySolution,
    AsBuilt,
    Basis,
    Calibration,
    Case,
    Extremes,
    Feasibility,
    Loads,
    Reliability,
    Solution,
)
from wecscope.core.analysis.bases import steady_wave
from wecscope.core.base.expressions import Expression
from wecscope.core.base.labelled import Labelled
from wecscope.core.control.response import Response
from wecscope.core.model.terms import TRANSLATION
from wecscope.core.realtime.records import record_of
from wecscope.core.realtime.run import Run
from wecscope.core.studies.array_trends import Trend
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.comparison.side_by_side import SideBySide
from wecscope.core.studies.limit_map import LimitMap, map_extent
from wecscope.core.studies.site.cost import CostOfEnergy
from wecscope.core.studies.site.energy import SiteEnergy
from wecscope.core.studies.site.rating_curves import RatingCurve
from wecscope.core.studies.sizing import LimitCurve

Figures = dict[str, Callable[[Canvas], Figure]]
_SIZE = {"width": 760, "height": 420}
_TITLE = 22
"""Pixels for the line that names the basis."""


def plot(result: Labelled, which: str | None) -> go.Figure:
    case = _case_of(result)
    figures = _figures(result, case)
    if (name := which or next(iter(figures))) not in figures:
        raise ValueError(f'There is no figure "{name}". Choose from {", ".join(figures)}.')
    terms = result.problem.system.takeoffs[0].terms if isinstance(result, Response) else TRANSLATION
    canvas = Canvas(width=_SIZE["width"], height=_SIZE["height"], terms=case.terms if case else terms)
    figure = go.Figure(figures[name](canvas)).update_layout(template="none", **_SIZE)
    basis = _basis_of(result, name)
    if basis:
        title = {"text": plain(str(basis)), "font": {"size": 12}, "x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 4}}
        figure.update_layout(title=title, margin_t=figure.layout.margin.t + _TITLE, height=_SIZE["height"] + _TITLE)
    return figure


def _basis_of(result: Labelled, figure: str) -> Basis | None:
    """Most figures have their result's, but some show one controller of several, or a steady wave."""
    if isinstance(result, SiteEnergy):
        return result.basis_of(result.headline if figure == "waterfall" else "optimum")
    if isinstance(result, Solution | Feasibility):
        feasibility = Feasibility(result) if isinstance(result, Solution) else result
        if figure in _of_feasibility(feasibility):
            plane = feasibility.plane()
            return steady_wave(feasibility.solution.case, plane.amplitude, plane.omega)
    return result.basis


def _case_of(result: Labelled) -> Case | None:
    owners = [result, result.origin, *(getattr(result, name, None) for name in ("solution", "plan", "setup"))]
    return next((case for each in owners if isinstance(case := getattr(each, "case", each), Case)), None)


def _figures(result: Labelled, case: Case | None) -> Figures:
    limits = case.limits if case else {}
    match result:
        case Solution():
            return _of_solution(result) | _of_feasibility(Feasibility(result))
        case Feasibility():
            return _of_feasibility(result)
        case Response():
            return {"histories": partial(histories_figure, result.devices[0])}
        case Reliability():
            return {"records": partial(extremes.records_figure, result)}
        case Extremes():
            draw = extremes.exceedance_figure
            return {name: partial(draw, name, result.controllers, limits.get(name)) for name in extremes.EXCEEDANCES}
        case AsBuilt():
            own = {result.controller: result.statistics}
            draw = extremes.exceedance_figure
            return {name: partial(draw, name, own, limits.get(name)) for name in extremes.EXCEEDANCES}
        case LimitMap(origin=Solution() as solution):
            return {"map": partial(limit_map_figure, result, map_extent(solution), solution)}
        case LimitCurve():
            return {"curve": partial(limit_curve_figure, result, limits.get(result.name))}
        case SiteEnergy():
            return _of_site(result)
        case Loads():
            return _of_loads(result)
        case Calibration():
            return {part: partial(calibration_figure, result, part) for part in PARTS[result.test]}
        case RatingCurve() if case:
            return {"curve": partial(site.rating_figure, result, case.terms.of(result.name), None, 0.0)}
        case CostOfEnergy():
            return {"parts": partial(cost.breakdown_figure, result), "swings": partial(cost.sensitivity_figure, result)}
        case Outcome():
            return _of_study(result)
        case Trend():
            return {what: partial(array.trend_figure, result, what, result.values, None) for what in array.CAPTIONS}
        case SideBySide():
            return {name: partial(draw, result) for name, draw in overlays.FIGURES.items()}
        case Run():
            kinds = ["histories", "forecast"] if result.controller == "causal" else ["histories"]
            return {kind: partial(_run_figure, result, kind) for kind in kinds} | _plain_curves(result.time_series())
    return _plain_curves(result)


def _of_solution(solution: Solution) -> Figures:
    first = solution.shown.devices[0]
    figures: Figures = {
        "histories": partial(histories_figure, first, whole=solution.shown),
        "power_flow": partial(wire_figure, solution.shown),
        "hull": lambda canvas: hull_figure(solution.case, Scene.of(first), canvas)[0],
    }
    if isinstance(solution, ArraySolution):
        figures["plan"] = partial(array.plan_figure, solution, None)
    return figures


def _of_feasibility(found: Feasibility) -> Figures:
    plane = found.plane()
    return {
        "force_plane": partial(force_plane_figure, plane, optimum_fundamental(found.solution, plane), False),
        "ratio": partial(ratio_figure, found, plane),
    }


def _of_site(energy: SiteEnergy) -> Figures:
    figures: Figures = {name: partial(site.site_map_figure, name, energy, "optimum") for name in ("matrix", *site.MAPS)}
    figures["waterfall"] = lambda canvas: waterfall_figure(energy.waterfall(), canvas)
    for span in site.SPANS:
        if powers := energy.power_by(span):
            figures[span] = partial(site.seasons_figure, powers)
    return figures


def _of_loads(loads: Loads) -> Figures:
    governing, name = loads.governing
    peaks = {"governing": governing.peaks[name]}
    peaks |= {f"{case.name}: {name}": peak for case in loads.cases for name, peak in case.peaks.items() if peak.value}
    groups: Figures = {name: partial(wave_group_figure, peak, loads.case.limits) for name, peak in peaks.items()}
    return groups | {"storms": partial(storms_figure, loads), "fatigue": partial(fatigue_figure, loads.fatigue)}


def _of_study(outcome: Outcome) -> Figures:
    plan = outcome.plan
    if not plan.sweeps:
        return {
            "front": partial(study.front_figure, outcome),
            "projections": partial(study.projections_figure, outcome),
        }
    aim = next(iter(plan.objectives), None)
    expression = aim.expression if aim else Expression("mean_power")
    if len(plan.variables) == 1:
        return {"sweep": partial(study.curves_figure, outcome, expression, aim.sign if aim else 0)}
    return {"sweep": partial(study.grid_figure, outcome, expression, "optimum")}


def _run_figure(run: Run, kind: str, canvas: Canvas) -> Figure:
    """A few waves from the settled part of the run, with the plan that was made there. Of a decay test, all of it."""
    setup = run.setup
    record = record_of(run)
    if run.decay:
        return realtime.decay_figure(setup, [record], canvas)
    instant = realtime.nearest_plan(record, (setup.measured_from + setup.duration) // 2)
    draw = realtime.forecast_figure if kind == "forecast" else realtime.run_figure
    return draw(setup, record, instant, canvas)


def _plain_curves(result: Labelled) -> Figures:
    """Each array against its longest dimension."""
    arrays = {str(name): each for name, each in result.to_xarray().items() if each.ndim and each.dtype.kind == "f"}
    first = [name for name in ("power", "mean_power") if name in arrays]
    return {name: partial(_array_figure, arrays[name]) for name in (*first, *arrays)}


def _array_figure(values: Any, canvas: Canvas) -> Figure:
    """A curve for each take-off or mode. Of a matrix, only the diagonal is drawn."""
    along = values[max(values.dims, key=values.sizes.get)]
    others = [name for name in values.dims if name != along.name]
    count = values.sizes[others[0]] if others else 1
    styles = cycle(product((SOLID, DASHED, DOTTED), canvas.theme.pins))
    curves = [
        Curve(
            f"{others[0].rpartition('_')[2]} {at + 1}" if count > 1 else "",
            values.isel(dict.fromkeys(others, at)).values,
            colour,
            dash,
        )
        for at, (dash, colour) in zip(range(count), styles, strict=False)
    ]
    x_title = str(along.name).capitalize() + (f" ({along.attrs['units']})" if "units" in along.attrs else "")
    y_title = values.name.replace("_", " ").capitalize()
    return curves_figure(along.values, x_title, curves, y_title, values.attrs.get("units", ""), canvas)
