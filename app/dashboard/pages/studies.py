"""Studies: sweeps, optimisation and Pareto fronts. The study itself is set in the sidebar."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field, change_button, panel, table, text_panel
from wecscope.app.dashboard.pages.filling import doubts, plotted, written
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.presentation.figures import study
from wecscope.app.presentation.figures.sections import sections_figure
from wecscope.app.presentation.readouts.study import design_table, study_tally, sweep_table
from wecscope.cache.jobs import study_tasks
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
)
from wecscope.core.analysis.controllers import controllers_of
from wecscope.core.analysis.results import RESULTS, SITE_RESULTS
from wecscope.core.base.expressions import Expression
from wecscope.core.case.affects import Affects
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.codesign.plan import Plan

_FIGURES = ("study", "second")
_SWEEP_CAPTIONS = {
    "study": "Crosses are infeasible, invalid or break a condition. Click a design to load or pin it.",
    "second": "Another result of the same designs.",
}
_MAX_ROWS = 100
_RIVALS = ("pi_", "damper_", "unconstrained_", "fixed_")


def layout() -> list[Component]:
    return [
        panel("study", "Designs", Field("study-result"), Field("study-controller"), Field("study-click")),
        panel("second", "In detail", Field("second-result")),
        panel("sections", "Hull sections"),
        text_panel("winner", "Best design"),
    ]


def draw(context: ViewContext) -> Props:
    click = context.choice("click", {"load": "Load", "pin": "Pin"}, "What a click on a design does")
    props: Props = {f"{name}-result": {"spec": None} for name in _FIGURES} | {"study-controller": {"spec": None}}
    props["study-click"] = {"spec": click}
    plan = Plan.of(context.case)
    job = study_tasks.study_job(plan)
    status, props["study-job"] = context.jobs.follow("study", job, "Solving designs")
    outcome = Outcome(plan, status.result or [])
    if status.state == "done" and plan.objectives:
        checking, props["study-job"] = context.jobs.follow("study", study_tasks.checks_job(plan), "Checking as built")
        outcome = Outcome(plan, outcome.designs, checking.result if checking.state == "done" else None)
    props |= _sweep(context, outcome, job.key) if plan.sweeps else _search(context, outcome, job.key)
    context.warnings.extend(outcome.warnings)
    if click["value"] == "pin":
        for name in _FIGURES:
            props[name]["figure"]["layout"]["meta"]["also"] = {"pins.add": ""}
    sections = sections_figure(outcome, context.canvas("sections", job.key))
    tally = study_tally(outcome) + (" So far." if status.state != "done" else "")
    return {
        **props,
        **plotted("sections", sections, OF_THE_INPUTS, "The wetted hulls, to scale."),
        **written("winner", _winner(outcome), outcome.basis, tally),
        "sections-panel": {"hidden": not _varies_the_hull(plan)},
    }


def _varies_the_hull(plan: Plan) -> bool:
    keys = [variable.key for variable in plan.variables if variable.key.startswith("device.")]
    return any(plan.case.affected_by(key) == Affects.HYDRODYNAMICS for key in keys)


def _sweep(context: ViewContext, outcome: Outcome, revision: str) -> Props:
    plan, props = outcome.plan, Props()
    aims = {f"objective-{place}": each for place, each in enumerate(plan.objectives, 1)}
    known = {
        name: each.label_in(plan.case.terms) for name, each in (SITE_RESULTS | RESULTS).items() if name in plan.recorded
    }
    titles = {name: f"Objective {place}" if len(aims) > 1 else "Objective" for place, name in enumerate(aims, 1)}
    titles |= {name: label for name, label in known.items() if not name.startswith(_RIVALS)}
    controller = context.choice(
        "controller",
        {name: each.title for name, each in controllers_of(context.case).items()},
        "Controller on show",
        "select",
    )
    for name, usual in (("study", next(iter(titles))), ("second", "peak_stroke")):
        choice = context.choice(f"{name}-result", {usual: titles[usual]} | titles, "Result on show", "select")
        aim, canvas = aims.get(choice["value"]), context.canvas(name, revision)
        expression = aim.expression if aim else Expression(choice["value"])
        if len(plan.variables) == 1:
            figure = study.curves_figure(outcome, expression, aim.sign if aim else 0, canvas)
        else:
            figure = study.grid_figure(outcome, expression, controller["value"], canvas)
            props["study-controller"] = {"spec": controller}
        props |= plotted(name, figure, outcome.basis, _SWEEP_CAPTIONS[name]) | {f"{name}-result": {"spec": choice}}
    return props


def _search(context: ViewContext, outcome: Outcome, revision: str) -> Props:
    if len(outcome.plan.objectives) > 1:
        how = "Green designs form the Pareto front: none beats them in every objective."
    else:
        how = "The designs in the order tried: widely at first, then near the best. Crosses are not acceptable."
    front = study.front_figure(outcome, context.canvas("study", revision))
    projections = study.projections_figure(outcome, context.canvas("second", revision))
    return {
        **plotted("study", front, outcome.basis, f"{how} Click a design to load or pin it."),
        **plotted("second", projections, outcome.basis, "Each objective against each design variable."),
    }


def _winner(outcome: Outcome) -> list[Any]:
    if not outcome.plan.objectives:
        header, *texts = sweep_table(outcome)
        rows = [
            [change_button(first, outcome.changes(index), title="Load this design"), *rest]
            for index, (first, *rest) in enumerate(texts[:_MAX_ROWS])
        ]
        hint = html.P(
            "These are not checked as built. Choose something to maximise, and the best are.", className="hint"
        )
        return [hint, doubts(outcome.warnings), html.Div(table(header, rows), className="long", tabIndex=0)]
    if outcome.best is None:
        return [doubts(outcome.warnings)]
    header, cells = design_table(outcome)
    is_plain = outcome.recommended == outcome.best
    return [_buttons(outcome), table([] if is_plain else header, cells), doubts(outcome.warnings)]


def _buttons(outcome: Outcome) -> html.Div:
    buttons = []
    if outcome.recommended is not None:
        changes = outcome.changes(outcome.recommended)
        name = "best compromise" if len(outcome.plan.objectives) > 1 else "best design"
        label = f"Load the {name}" if outcome.recommended == outcome.best else "Load the recommended"
        buttons += [
            change_button(label, changes, className="primary"),
            change_button("Pin it", changes | {"pins.add": ""}),
        ]
    if outcome.best is not None and outcome.best != outcome.recommended:
        buttons.append(change_button("Best in theory", outcome.changes(outcome.best), title="Load it"))
    return html.Div(buttons, className="buttons")


PAGE = Page("studies", "Studies", layout, draw)
