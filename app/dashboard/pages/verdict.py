"""The verdict above every tab: a line on the machine as built, one on the ideal, what to try, and the warnings."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import change_button, explained
from wecscope.app.dashboard.pages.page import DECAY_VIEW, Props, ViewContext
from wecscope.app.dashboard.state.control_names import with_control_names
from wecscope.app.presentation.readouts.as_built import as_built_advice, as_built_aim, as_built_verdict
from wecscope.app.presentation.readouts.extremes import duration_verdict, needs_the_duration
from wecscope.app.presentation.verdict import TONES, verdict, why_as_built_is_ahead, why_the_sample_differs
from wecscope.cache.jobs.as_built_tasks import read_as_built
from wecscope.cache.jobs.results import LONGEST_SECONDS, NotReadyError, require
from wecscope.core import AsBuilt, CaseError, Reliability
from wecscope.core.analysis.bases import IDEAL
from wecscope.core.analysis.feasibility.remedies import Remedy
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.seas import Regular
from wecscope.core.model.signals import OF_THE_HULL
from wecscope.core.plant.plant import is_compiled

_LONGEST_IN_A_DRAG = 0.3
_NEXT_STEPS = {
    "Find the least limits": {"view.tab": "limits", "view.part": "sizing"},
    "See a year at a site": {"view.tab": "site", "view.part": "year"},
}


class _Ideal(NamedTuple):
    tone: str
    word: str
    sentence: str
    remark: str = ""
    ways_out: Sequence[Any] = ()


def layout() -> Component:
    ideal = html.Div([html.P(id="verdict-sentence"), html.P(id="verdict-advice")], id="verdict-ideal")
    return html.Section(
        [
            html.Strong(id="verdict-word", className="word", role="status"),
            html.Div([html.P(id="verdict-built"), ideal, html.P(id="verdict-next")], className="sentences"),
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
    """The badge is the verdict as built. Until that is known it is the ideal's, but never coloured as good news."""
    if context.still:
        sentence = "There are no waves, so there is no power to absorb."
        decay = change_button("Show the decay test", DECAY_VIEW)
        return banner("pending", "Still water", sentence, [decay], context.warnings)
    warnings = [*context.warnings, *context.solution.warnings]
    if is_compiled():
        with suppress(CaseError):  # A tab that shows these gains names the fault.
            warnings += context.solution.plant_warnings
    status, bar = context.as_built
    built = read_as_built(status.result)
    ideal = _ideal(context, built, warnings)
    tone = "pending" if ideal.tone == "optimal" else ideal.tone
    word = "Checking" if ideal.word == "Holds" else ideal.word
    sentence = "As built:"
    remark = ideal.remark
    if built:
        warnings += built.warnings
        built_tone, built_word, sentence = as_built_verdict(built, context.case)
        if built.holds or ideal.word != "Infeasible":
            tone = built_tone
            word = built_word
        is_ideal_short = ideal.word in ("Infeasible", "Not found", "Fails", "Marginal")
        remark = why_as_built_is_ahead(context.solution, built, not is_ideal_short) or remark
    return banner(tone, word, ideal.sentence, [remark], warnings, is_crowded=True) | {
        "verdict-built": {"children": [html.B(explained(sentence)), *bar["children"]]},
        "verdict-next": {"children": _what_to_try(context, built, ideal)},
    }


def _ideal(context: ViewContext, built: AsBuilt | None, warnings: list[ModelWarning]) -> _Ideal:
    solution = context.solution
    word, sentence = verdict(solution)
    sentence = f"{IDEAL}: {sentence[0].lower()}{sentence[1:]}"
    if context.is_convex_for_now:
        return _Ideal("pending", "Upper bound", sentence, "The converter's limits and losses follow when you pause.")
    if needs_the_duration(solution):
        status = context.reliability
        if status.result:
            return _over_the_duration(context, Reliability.from_json(status.result), built)
        if status.state != "failed":  # Until it is known, the short sample's verdict stands in.
            return _Ideal("infeasible" if solution.status == "infeasible" else "pending", word, sentence)
        warnings.insert(0, ModelWarning("The ideal's verdict covers only one short sample", status.error))
    remark = _against_the_discs(context, bool(solution.global_control))
    return _Ideal(TONES[solution.status], word, sentence, remark, _ways_out(context))


def _over_the_duration(context: ViewContext, reliability: Reliability, built: AsBuilt | None) -> _Ideal:
    """The ideal's remedies are left out, since a take-off that is sized by them fails as built."""
    remark = why_the_sample_differs(context.solution, reliability, built) if context.tab == "explore" else ""
    if not remark and reliability.is_best_case:
        remark = "Those cannot be judged over hours."
    if not remark and reliability.status in ("holds", "fails"):
        remark = _against_the_discs(context, reliability.status == "holds")
    return _Ideal(*duration_verdict(reliability), remark)


def _what_to_try(context: ViewContext, built: AsBuilt | None, ideal: _Ideal) -> list[Any]:
    if built and built.remedies:
        return [html.Span(f"{as_built_aim(built)}:"), *_buttons(built.remedies)]
    if ideal.ways_out and not (built and built.holds):
        return [html.Span("For ideal control to hold:"), *ideal.ways_out]
    if not built or built.remedies is None:
        return []
    advice = [html.Span(as_built_advice(built, context.case).replace("They hold", "As built, they hold"))]
    if not (built.holds and context.tab == "explore"):
        return advice
    return [*advice, html.Span("Try next:"), *(change_button(title, view) for title, view in _NEXT_STEPS.items())]


def banner(
    status: str, word: str, sentence: str, advice: list[Any], warnings: list[ModelWarning], is_crowded: bool = False
) -> Props:
    """The `status` is optimal, infeasible, partly or pending."""
    warnings = list(dict.fromkeys(warnings))
    count = f"{len(warnings)} warnings"
    if len(warnings) == 1:
        count = "1 warning" if is_crowded or len(advice) > 1 else warnings[0].title
    listed = [html.Li([html.B(warning.title), with_control_names(warning.detail)]) for warning in warnings]
    return {
        "verdict": {"className": status},
        "verdict-word": {"children": word},
        "verdict-built": {"children": None},
        "verdict-sentence": {"children": explained(sentence)},
        "verdict-advice": {"children": advice},
        "verdict-next": {"children": None},
        "caveats": {"hidden": not warnings},
        "caveats-count": {"children": f"⚠ {count}"},
        "caveats-list": {"children": listed},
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
    if context.tab != "explore":
        return ""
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
        return (
            "The discs are apart, so no sine wave meets the limits. Higher harmonics flatten the peaks enough to fit."
        )
    return "The discs are apart at the worst frequency, but this sea does not stay at that frequency."
