"""Studies: sweeps, optimisation and Pareto fronts. The study itself is set in the sidebar."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field, change_button, doubts, panel, table, text_panel
from wecscope.app.figures import study
from wecscope.app.figures.sections import sections_figure
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.study import design_rows, study_tally, sweep_table
from wecscope.app.wording import CONTROLLERS
from wecscope.cache.jobs import study_tasks
from wecscope.core.codesign.outcome import Outcome
from wecscope.core.codesign.plan import Plan
from wecscope.core.expressions import Expression
from wecscope.core.results import RESULTS, SITE_RESULTS

_FIGURES = ("study", "second")
_MOST_ROWS = 100
_RIVALS = ("pi_", "damper_", "unconstrained_")


def layout() -> list[Component]:
    return [
        panel("study", "Designs", Field("study-result"), Field("study-controller"), Field("study-click")),
        panel("second", "In detail", Field("second-result")),
        panel("sections", "Hull sections"),
        text_panel("winner", "Best design"),
    ]


def draw(scene: Scene) -> Props:
    click = scene.choice("click", {"load": "Load", "pin": "Pin"}, "What a click on a design does")
    props: Props = {f"{name}-result": {"spec": None} for name in _FIGURES} | {"study-controller": {"spec": None}}
    props["study-click"] = {"spec": click}
    plan = Plan.of(scene.case)
    job = study_tasks.study_job(plan)
    status, props["study-job"] = scene.jobs.follow("study", job, "Solving designs")
    outcome = Outcome(plan, status.result or [])
    props |= _sweep(scene, outcome, job.key) if plan.sweeps else _search(scene, outcome, job.key)
    if click["value"] == "pin":
        for name in _FIGURES:
            props[name]["figure"]["layout"]["meta"]["also"] = {"pins.add": ""}
    return props | {
        "sections": {"figure": sections_figure(outcome, scene.canvas("sections", job.key))},
        "sections-caption": {"children": "The wetted hulls, to scale."},
        "winner": {"children": _winner(outcome)},
        "winner-caption": {"children": study_tally(outcome) + " So far." * (status.state != "done")},
    }


def _sweep(scene: Scene, outcome: Outcome, revision: str) -> Props:
    plan, props = outcome.plan, Props()
    aims = {f"objective-{place}": each for place, each in enumerate(plan.objectives, 1)}
    known = {name: each.label for name, each in (SITE_RESULTS | RESULTS).items() if name in plan.recorded}
    titles = {name: f"Objective {place}" if len(aims) > 1 else "Objective" for place, name in enumerate(aims, 1)}
    titles |= {name: label for name, label in known.items() if not name.startswith(_RIVALS)}
    controller = scene.choice("controller", CONTROLLERS, "Controller on show", "select")
    for name, usual in (("study", next(iter(titles))), ("second", "peak_stroke")):
        choice = scene.choice(f"{name}-result", {usual: titles[usual]} | titles, "Result on show", "select")
        aim, canvas = aims.get(choice["value"]), scene.canvas(name, revision)
        expression = aim.expression if aim else Expression(choice["value"])
        if len(plan.variables) == 1:
            figure = study.curves_figure(outcome, expression, aim.sign if aim else 0, canvas)
        else:
            figure = study.grid_figure(outcome, expression, controller["value"], canvas)
            props["study-controller"] = {"spec": controller}
        props |= {name: {"figure": figure}, f"{name}-result": {"spec": choice}}
    return props | {
        "study-caption": {
            "children": "Crosses are infeasible, impossible or against a condition. Click a design to load or pin it."
        },
        "second-caption": {"children": "Another result of the same designs."},
    }


def _search(scene: Scene, outcome: Outcome, revision: str) -> Props:
    if len(outcome.plan.objectives) > 1:
        how = "Green designs form the Pareto front: none beats them in every objective."
    else:
        how = "The designs in the order tried: widely at first, then round the best. Crosses are not acceptable."
    return {
        "study": {"figure": study.front_figure(outcome, scene.canvas("study", revision))},
        "study-caption": {"children": f"{how} Click a design to load or pin it."},
        "second": {"figure": study.projections_figure(outcome, scene.canvas("second", revision))},
        "second-caption": {"children": "Each objective against each varied number."},
    }


def _winner(outcome: Outcome) -> list[Any]:
    if not outcome.plan.objectives:
        header, *texts = sweep_table(outcome)
        rows = [
            [change_button(first, outcome.changes(index), title="Load this design"), *rest]
            for index, (first, *rest) in enumerate(texts[:_MOST_ROWS])
        ]
        hint = html.P("Choose something to maximise, to find the best of these.", className="hint")
        return [hint, doubts(outcome.warnings), table(header, rows)]
    if outcome.best is None:
        return [doubts(outcome.warnings)]
    changes, name = outcome.changes(outcome.best), "knee" if len(outcome.plan.objectives) > 1 else "best design"
    buttons = [
        change_button(f"Load the {name}", changes, className="primary"),
        change_button("Pin it", changes | {"pins.add": ""}),
    ]
    return [
        html.Div(buttons, className="buttons"),
        table([], design_rows(outcome, outcome.best)),
        doubts(outcome.warnings),
    ]


PAGE = Page("studies", "Studies", layout, draw)
