"""The verdict above every tab: a sentence, the ways out of an infeasible case, and the warnings."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import change_button
from wecscope.app.pages.page import Props, Scene
from wecscope.app.wording import quantity, verdict
from wecscope.core import Feasibility
from wecscope.core.case.seas import Regular


def layout() -> Component:
    return html.Section(
        [
            html.Strong(id="verdict-word", className="word", role="status"),
            html.Div([html.P(id="verdict-sentence"), html.P(id="verdict-advice")], className="sentences"),
            html.Details(
                [html.Summary(id="caveats-count"), html.Ul(id="caveats-list")],
                id="caveats",
                className="menu",
                hidden=True,
            ),
        ],
        id="verdict",
    )


def draw(scene: Scene, among_seas: bool) -> Props:
    """`among_seas` is for a tab that shows many sea states, where the verdict must say which it is about."""
    feasibility, solution, plane_was_moved = scene.feasibility, scene.solution, "omega" in scene.view
    word, sentence = verdict(solution)
    if among_seas:
        hs, tp = quantity(solution.case.sea.significant_height, "m"), quantity(solution.case.sea.peak_period, "s")
        sentence = f"At Hs {hs}, Tp {tp}: {sentence[0].lower()}{sentence[1:]}"
    caveats = solution.warnings
    count = caveats[0].title if len(caveats) == 1 else f"{len(caveats)} warnings"
    difference = _against_the_discs(feasibility)
    if plane_was_moved and (difference or not solution.optimum):
        difference = "The force plane shows only the frequency that you chose."
    ways_out = [
        change_button(remedy.advice[0].upper() + remedy.advice[1:], {remedy.key: remedy.value})
        for remedy in feasibility.remedies
    ]
    advice: list[Any] = ways_out or [difference or _headroom(feasibility)]
    if scene.case != scene.whole_case and scene.whole_case.positions:
        advice = [
            "This tab does not apply to an array. It shows one device on its own.",
            change_button("Go to the array", {"view.tab": "array"}),
        ]
    return {
        "verdict": {"className": solution.status},
        "verdict-word": {"children": word},
        "verdict-sentence": {"children": f"{sentence} {'' if solution.optimum else difference}"},
        "verdict-advice": {"children": advice},
        "caveats": {"hidden": not caveats},
        "caveats-count": {"children": f"⚠ {count}"},
        "caveats-list": {"children": [html.Li([html.B(caveat.title), caveat.detail]) for caveat in caveats]},
    }


def _against_the_discs(feasibility: Feasibility) -> str:
    """Why the verdict differs from the force plane, where it does."""
    apart, feasible = feasibility.plane().ratio > 1, feasibility.utilisation <= 1
    if apart != feasible or feasibility.solution.case.positions:
        return ""
    if not feasible:
        return "The discs overlap for one wave, but wave groups are higher."
    if isinstance(feasibility.solution.case.sea, Regular):
        return "The discs are apart, so no sinusoid would do. Harmonics flatten the force and the motion enough to fit."
    return "The discs are apart for a steady wave at the worst frequency, but this sea never dwells there for long."


def _headroom(feasibility: Feasibility) -> str:
    sea, utilisation = feasibility.solution.case.sea, feasibility.utilisation
    if utilisation < 0.01:
        return (
            "It takes two limits to conflict."
            if len(feasibility.solution.problem.limits) < 2
            else "The limits are far from conflict."
        )
    what, size = ("amplitude", sea.amplitude) if isinstance(sea, Regular) else ("height", sea.significant_height)
    about = "roughly " * bool(feasibility.solution.equivalent_damping)
    return f"These limits can be held up to a wave {what} of {about}{quantity(size / utilisation, 'm')}."
