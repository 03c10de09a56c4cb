"""The health checks, and on request the same hull on a finer mesh."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.pages.page import ViewContext
from wecscope.app.presentation.readouts.hull import mesh_changes
from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import tasks
from wecscope.core.case.hydrodynamics import finer_case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.health import check_health, compare_meshes, failed_checks

_IDLE: dict[str, Any] = {"hidden": True, "children": []}


def draw(context: ViewContext) -> tuple[Hydrodynamics | None, list[Component], dict[str, Any]]:
    """The finer mesh's coefficients once they exist, the list of checks, and the properties of the job's bar."""
    problem = context.solution.problem
    hydro, sea = problem.system.hydrodynamics, (problem.waves.omega, problem.importance)
    checks = check_health(hydro.of_one_device, *sea)
    context.warnings.extend(failed_checks(checks))
    items = [
        html.Li(
            [html.B(f"{'✓' if check.passed else '⚠'} {check.name}. "), check.finding],
            className="" if check.passed else "doubt",
        )
        for check in checks
    ]
    case, finer, bar = finer_case(context.case, hydro), None, _IDLE
    if case:
        job = tasks.hull_job(case)
        if context.view.get("finer") != job.key:  # The request lapses when the hull changes.
            items.append(html.Li(change_button("Check with a finer mesh", {"view.finer": job.key})))
        else:
            status, bar = context.jobs.follow("finer", job, "Solving the finer mesh")
            finer = hydrodynamics(case) if status.state == "done" else None
    if case and finer:
        use = change_button("Use it", {"numerics.mesh_refinement": case.numerics.mesh_refinement})
        items.append(
            html.Li(
                [html.B("Finer mesh. "), mesh_changes(compare_meshes(hydro, finer, *sea), context.case.terms), " ", use]
            )
        )
    return finer, [html.Ul(items, className="checks")], bar
