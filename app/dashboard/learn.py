"""The lesson panel above the sidebar, and the menu of lessons."""

import re
import zlib
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

from dash import dcc, html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import action_button, attributes, change_button, explained
from wecscope.app.dashboard.lessons import find_lesson, lesson_titles
from wecscope.app.dashboard.lessons.model import Step
from wecscope.app.dashboard.lessons.prose import Prose
from wecscope.app.dashboard.pages.page import Props, ViewContext
from wecscope.app.dashboard.state.state import WAY_BACK
from wecscope.app.presentation.wording import input_label, input_text, listing, result_text
from wecscope.cache.jobs.results import NotReadyError, over_the_duration, require, result_for, with_gains
from wecscope.core import Case, CaseError, ComputationError, Feasibility
from wecscope.core.analysis.controllers import TUNED
from wecscope.core.analysis.results import RESULTS, basis_of_result
from wecscope.core.case import formats
from wecscope.core.studies.comparison.side_by_side import differing_inputs


def layout() -> Component:
    def markdown(name: str) -> Component:
        """Empty at first: MathJax is large, and is loaded only when a lesson is opened."""
        return html.Div(id=f"lesson-{name}")

    close = change_button(
        "✕", {"lesson": ""}, **attributes(aria_label="Close the lesson"), title="Back to your own case"
    )
    asking = html.Details(
        [html.Summary([markdown("question"), html.Span("Show the answer")]), markdown("answer")], id="lesson-asking"
    )
    return html.Section(
        [
            html.Header([html.P(id="lesson-place"), close]),
            html.Nav(id="lesson-moves", **attributes(aria_label="Steps")),
            html.Div([html.H2(id="lesson-title"), markdown("text"), asking], id="lesson-body"),
            html.Div(id="lesson-readings"),
        ],
        id="lesson",
        hidden=True,
        **attributes(aria_label="Lesson"),
    )


def way_back() -> Component:
    """For a user who has left a lesson by opening another case."""
    buttons = [change_button("Go back to it", {"lesson": ""}), change_button("Forget it", {f"view.{WAY_BACK}": None})]
    text = html.P("The case that you had before the lesson is kept.")
    return html.Section([text, html.Div(buttons, className="buttons")], id="way-back", hidden=True)


def draw(context: ViewContext) -> tuple[Props, Step | None]:
    """The panel's properties, and the step on show."""
    titles, name = lesson_titles(), context.view.get("lesson", "")
    menu = [change_button(f"{n}. {title}", {"lesson": key}) for n, (key, title) in enumerate(titles.items(), 1)]
    props: Props = {"lessons": {"children": menu}, "lesson": {"hidden": True}}
    props["way-back"] = {"hidden": name in titles or WAY_BACK not in context.view}
    if name not in titles:
        return props, None
    try:
        lesson = find_lesson(name)
    except CaseError:
        return props, None
    place = lesson.place(context.view.get("step", ""))
    step, following = lesson.steps[place], list(titles)[list(titles).index(name) + 1 :]

    if place + 1 < len(lesson.steps):
        text, onwards = "Next", {"lesson": f"{name}/{place + 2}"}
    else:
        text, onwards = ("Next lesson", {"lesson": following[0]}) if following else ("Finish", {"lesson": ""})
    link = attributes(data_query="?" + formats.to_query({}, {"lesson": name, "step": str(place + 1)}))
    moves = [
        change_button("Back", {"lesson": f"{name}/{place}"}, disabled=not place),
        change_button("Reset step", {"lesson": f"{name}/{place + 1}"}, title="Put the sliders back"),
        action_button("Copy link", "lesson-link", "Copy a link to this step", **link),
        change_button(text, onwards, className="primary"),
    ]
    try:
        words = _words(step, context)
        result = _solve(context, context.case, step.show)
        readings = _readings(step.show, result)
    except (CaseError, ComputationError, NotReadyError) as error:
        words = {"text": f"The numbers of this step cannot be computed yet. {error}", "question": "", "answer": ""}
        readings = []
    return props | {
        "lesson": {"hidden": False},
        "lesson-place": {"children": f"{lesson.title} · {place + 1} of {len(lesson.steps)}"},
        "lesson-title": {"children": step.title},
        "lesson-asking": {"hidden": not words["question"]},
        "lesson-readings": {"children": readings},
        "lesson-moves": {"children": moves},
        **{f"lesson-{key}": {"children": _markdown(key, text)} for key, text in words.items()},
    }, step


def _words(step: Step, context: ViewContext) -> dict[str, str]:
    """The text follows the sliders. The answer holds for the step's own case, and says so once that has changed."""

    def written(prose: Prose, case: Case) -> str:
        return prose.written(case, step.variations, lambda each: _solve(context, each, prose.names))

    words = {"text": written(step.text, context.case)}
    words |= {"question": written(step.question, step.case), "answer": written(step.answer, step.case)}
    if moved := [key for key in differing_inputs([step.case, context.case]) if key in step.case.values()]:
        start = listing([f"{input_label(step.case, key).lower()} {input_text(step.case, key)}" for key in moved[:3]])
        words["question"] = words["question"] and f"*At the start of this step, with {start}:* {words['question']}"
    return words


def _solve(context: ViewContext, case: Case, names: Collection[str]) -> Feasibility:
    def attempt() -> Feasibility:
        slow = any(name.endswith(("min_force", "min_stroke")) for name in names)
        results = {name.rpartition(".")[2] for name in names}
        result = over_the_duration(result_for(case), results)
        if any(name.startswith(TUNED) for name in results):
            result = with_gains(result)
        return require(result, "least_limits") if slow else result

    return context.jobs.result("lesson", attempt)


def _readings(names: list[str], feasibility: Feasibility) -> list[Component]:
    """Give the results that follow the sliders, each under its basis."""
    terms = feasibility.solution.case.terms
    rows: list[Component] = []
    for basis, alike in groupby(names, lambda name: str(replace(basis_of_result(name, feasibility), error=None))):
        if basis:
            rows.append(html.P(basis, className="basis"))
        for name in alike:
            result = RESULTS[name]
            value = result_text(name, result.of(feasibility), result.unit_in(terms))
            rows.append(html.Dl([html.Dt(explained(result.label_in(terms))), html.Dd(value)]))
    return rows


def _markdown(key: str, text: str) -> list[Component]:
    """A piece with mathematics gets a new component when it changes, since one that is updated keeps its old equations.

    Equations and paragraphs are pieces of their own, so that a number can change without them being typeset again.
    """
    pieces = [piece for piece in re.split(r"(\$\$.*?\$\$)|\n\n(?=[A-Z*])", text, flags=re.S) if piece and piece.strip()]
    return [
        dcc.Markdown(
            piece.replace("$$", "\n$$\n"),  # It sets an equation apart only if its dollars have lines of their own.
            id=f"lesson-{key}-{place}-{zlib.crc32(piece.encode()) if '$' in piece else 0}",
            mathjax="$" in piece,
        )
        for place, piece in enumerate(pieces)
    ]
