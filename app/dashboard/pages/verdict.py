"""The verdict above every tab: a sentence, the ways out of an infeasible case, and the warnings."""

from contextlib import suppress
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.pages.page import DECAY_VIEW, Props, ViewContext
from wecscope.app.presentation.readouts.extremes import aim, duration_of, duration_verdict, headroom, needs_the_duration
from wecscope.app.presentation.verdict import TONES, verdict
from wecscope.app.presentation.wording import largest_wave
from wecscope.cache.jobs.extremes_tasks import read_reliability
from wecscope.cache.jobs.results import LONGEST_SECONDS, NotReadyError, require
from wecscope.core import CaseError, Feasibility, Reliability
from wecscope.core.analysis.feasibility.remedies import Remedy
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.seas import Regular
from wecscope.core.model.signals import OF_THE_HULL, can_conflict
from wecscope.core.plant.plant import is_compiled

_LONGEST_IN_A_DRAG = 0.3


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


def draw(context: ViewContext) -> Props:
    solution, warnings = context.solution, [*context.warnings, *context.solution.warnings]
    if context.still:
        sentence = "There are no waves, so there is no power to absorb."
        return banner(
            "pending", "Still water", sentence, [change_button("Show the decay test", DECAY_VIEW)], context.warnings
        )
    if is_compiled():
        with suppress(CaseError):  # A tab that shows these gains names the fault.
            warnings += solution.plant_warnings
    if context.is_convex_for_now:
        advice = ["The converter's limits and losses are included when you pause."]
        return banner("pending", "Ceiling", verdict(solution)[1], advice, warnings)
    if needs_the_duration(solution):
        status = context.reliability
        if status.state != "failed":
            return banner(*_over_the_duration(context, read_reliability(status.result)), warnings)
        warnings.insert(0, ModelWarning("The verdict covers only one short record", status.error))
    word, sentence = verdict(solution)
    difference = _against_the_discs(context, bool(solution.global_control))
    advice = _ways_out(context) or [difference or _headroom(context.feasibility)]
    return banner(
        TONES[solution.status], word, f"{sentence} {'' if solution.optimum else difference}", advice, warnings
    )


def is_awaited(context: ViewContext) -> bool:
    """Whether the first word on the sea's whole duration is still to come."""
    if not needs_the_duration(context.solution):
        return False
    return context.reliability.state != "failed" and not context.reliability.result


def _over_the_duration(context: ViewContext, found: Reliability | None) -> tuple[str, str, str, list[Any]]:
    """Until it is known, the short record's verdict stands in, and is not coloured as good news."""
    solution = context.solution
    if not found:
        when = "Let go to check" if context.jobs.held else "Checking"
        status = "infeasible" if solution.status == "infeasible" else "pending"
        return status, *verdict(solution), [f"{when} {duration_of(context.case)} of this sea…"]
    status, word, sentence = duration_verdict(found)
    if found.status == "fails":
        sentence = f"{sentence} {_against_the_discs(context, False)}"
    if found.is_best_case:
        return status, word, sentence, [headroom(found, context.case)]
    if found.remedies is None:
        return (
            status,
            word,
            sentence,
            ["Finding the largest waves…" if found.status == "holds" else "Finding the ways out…"],
        )
    if found.status == "holds":
        return status, word, sentence, [f"{headroom(found, context.case)} {_against_the_discs(context, True)}"]
    return status, word, sentence, [html.Span(f"{aim(found)}:"), *_buttons(found.remedies)] if found.remedies else []


def banner(status: str, word: str, sentence: str, advice: list[Any], caveats: list[ModelWarning]) -> Props:
    """The `status` is optimal, infeasible, partly or pending."""
    caveats = list(dict.fromkeys(caveats))
    count = f"{len(caveats)} warnings"
    if len(caveats) == 1:  # Buttons need the room.
        count = caveats[0].title if len(advice) < 2 else "1 warning"
    return {
        "verdict": {"className": status},
        "verdict-word": {"children": word},
        "verdict-sentence": {"children": sentence},
        "verdict-advice": {"children": advice},
        "caveats": {"hidden": not caveats},
        "caveats-count": {"children": f"⚠ {count}"},
        "caveats-list": {"children": [html.Li([html.B(caveat.title), caveat.detail]) for caveat in caveats]},
    }


def _ways_out(context: ViewContext) -> list[Any]:
    """Those that take a while wait until a drag ends, or run as a long job."""
    longest = _LONGEST_IN_A_DRAG if context.jobs.held else LONGEST_SECONDS
    try:
        found = context.jobs.result("remedies", lambda: require(context.feasibility, "remedies", longest))
    except NotReadyError as error:
        return context.jobs.first_bar("remedies")["children"] or [str(error)]
    return _buttons(found.remedies)


def _buttons(remedies: list[Remedy]) -> list[Any]:
    return [change_button(each.advice[0].upper() + each.advice[1:], {each.key: each.value}) for each in remedies]


def _against_the_discs(context: ViewContext, feasible: bool) -> str:
    """Why the verdict differs from the force plane, where it does."""
    feasibility = context.feasibility
    differs = (feasibility.plane().ratio > 1) == feasible and feasibility.solution.problem.takeoffs == 1
    differs = differs and feasibility.solution.problem.limits.keys().isdisjoint(OF_THE_HULL)
    if "omega" in context.view and (differs or not feasible):
        return context.case.terms.say("The {force} plane shows only the frequency that you chose.")
    if not differs or not feasibility.solution.problem.is_convex or feasibility.solution.status == "not_found":
        return ""
    if not feasible:
        return "The discs overlap for one wave, but wave groups are higher."
    if isinstance(feasibility.solution.case.sea, Regular):
        return "The discs are apart, so no sinusoid meets the limits. Higher harmonics flatten the peaks enough to fit."
    return "The discs are apart at the worst frequency, but this sea does not stay at that frequency."


def _headroom(feasibility: Feasibility) -> str:
    sea, utilisation = feasibility.solution.case.sea, feasibility.utilisation
    if utilisation is None or utilisation > 1:
        return ""
    if feasibility.solution.problem.converter.has_limits:
        return "The utilisation is that of a control which also keeps the limits on power."
    if utilisation < 0.01:
        return (
            "With fewer than two limits, a case is always feasible."
            if not can_conflict(feasibility.solution.problem.limits)
            else "The limits can be met with a wide margin."
        )
    what, size = largest_wave(feasibility.solution.case, sea.significant_height / utilisation)
    about = "roughly " if feasibility.solution.case.has_laws else ""
    return f"These limits can be held up to a wave {what} of {about}{size}."
