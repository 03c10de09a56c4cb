"""The verdict above every tab: a line on the ideal, one on the machine as built, the ways out, and the warnings."""

from contextlib import suppress
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.pages.page import DECAY_VIEW, Props, ViewContext
from wecscope.app.presentation.readouts.as_built import as_built_advice, as_built_aim, as_built_basis, as_built_verdict
from wecscope.app.presentation.readouts.extremes import duration_verdict, needs_the_duration
from wecscope.app.presentation.verdict import TONES, verdict
from wecscope.app.presentation.wording import largest_wave
from wecscope.cache.jobs.as_built_tasks import read_as_built
from wecscope.cache.jobs.results import LONGEST_SECONDS, NotReadyError, require
from wecscope.core import CaseError, Feasibility, Reliability
from wecscope.core.analysis.feasibility.remedies import Remedy
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.seas import Regular
from wecscope.core.model.signals import OF_THE_HULL, can_conflict
from wecscope.core.plant.plant import is_compiled

_LONGEST_IN_A_DRAG = 0.3


class _Ideal(NamedTuple):
    tone: str
    word: str
    sentence: str
    advice: list[Any]


def layout() -> Component:
    ideal = html.Div([html.P(id="verdict-sentence"), html.P(id="verdict-advice")], id="verdict-ideal")
    return html.Section(
        [
            html.Strong(id="verdict-word", className="word", role="status"),
            html.Div([ideal, html.P(id="verdict-built")], className="sentences"),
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
    return _beside_as_built(context, _ideal(context, warnings), warnings)


def _ideal(context: ViewContext, warnings: list[ModelWarning]) -> _Ideal:
    solution = context.solution
    word, sentence = verdict(solution)
    sentence = f"Ideal: {sentence[0].lower()}{sentence[1:]}" if sentence[0].isalpha() else f"Ideal: {sentence}"
    if context.is_convex_for_now:
        advice = ["The converter's limits and losses are included when you pause."]
        return _Ideal("pending", "Ceiling", sentence, advice)
    if needs_the_duration(solution):
        status = context.reliability
        if status.result:
            return _over_the_duration(context, Reliability.from_json(status.result))
        if status.state != "failed":  # Until it is known, the short record's verdict stands in.
            return _Ideal("infeasible" if solution.status == "infeasible" else "pending", word, sentence, [])
        warnings.insert(0, ModelWarning("The ideal's verdict covers only one short record", status.error))
    difference = _against_the_discs(context, bool(solution.global_control))
    advice = _ways_out(context) or [difference or _headroom(context.feasibility)]
    return _Ideal(TONES[solution.status], word, f"{sentence} {'' if solution.optimum else difference}", advice)


def _beside_as_built(context: ViewContext, ideal: _Ideal, warnings: list[ModelWarning]) -> Props:
    """The badge is the verdict as built. Until that is known it is the ideal's, but never coloured as good news."""
    status, bar = context.as_built
    built = read_as_built(status.result)
    tone = "pending" if ideal.tone == "optimal" else ideal.tone
    word = "Checking" if ideal.word == "Holds" else ideal.word
    advice = ideal.advice
    line: list[Any] = [html.B("As built:")]
    if built:
        warnings += built.warnings
        built_tone, built_word, sentence = as_built_verdict(built, context.case)
        line = [html.B(sentence, title=as_built_basis(context.case))]
        if built.holds or ideal.word != "Infeasible":
            tone = built_tone
            word = built_word
        if built.remedies:
            line += [html.Span(f"{as_built_aim(built)}:"), *_buttons(built.remedies)]
            advice = [] if ideal.word == "Infeasible" else advice  # The ideal's remedies would be too little.
        elif built.remedies is not None:
            line.append(html.Span(as_built_advice(built, context.case)))
    line += bar["children"]
    props = banner(tone, word, ideal.sentence, advice, warnings, has_buttons=len(line) > 3)
    return props | {"verdict-built": {"children": line}}


def is_awaited(context: ViewContext) -> bool:
    """Whether the first word on the sea's whole duration is still to come."""
    if not needs_the_duration(context.solution):
        return False
    return context.reliability.state != "failed" and not context.reliability.result


def _over_the_duration(context: ViewContext, reliability: Reliability) -> _Ideal:
    """The ideal's remedies are left out, since a take-off that is sized by them fails as built."""
    advice = []
    if reliability.status == "fails":
        advice = [_against_the_discs(context, False)]
    elif reliability.is_best_case:
        advice = ["Those cannot be judged over hours."]
    elif reliability.status == "holds":
        advice = [_against_the_discs(context, True)]
    return _Ideal(*duration_verdict(reliability), advice)


def banner(
    status: str, word: str, sentence: str, advice: list[Any], caveats: list[ModelWarning], has_buttons: bool = False
) -> Props:
    """The `status` is optimal, infeasible, partly or pending."""
    caveats = list(dict.fromkeys(caveats))
    count = f"{len(caveats)} warnings"
    if len(caveats) == 1:  # Buttons need the room.
        count = "1 warning" if has_buttons or len(advice) > 1 else caveats[0].title
    return {
        "verdict": {"className": status},
        "verdict-word": {"children": word},
        "verdict-sentence": {"children": sentence},
        "verdict-advice": {"children": advice},
        "verdict-built": {"children": None},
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
