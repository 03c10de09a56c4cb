"""The lesson panel above the sidebar, and the menu of lessons."""

import zlib
from functools import lru_cache

from dash import dcc, html
from dash.development.base_component import Component

from wecscope.app.components import action_button, attributes, change_button
from wecscope.app.lessons import find_lesson, lesson_titles
from wecscope.app.lessons.model import Step
from wecscope.app.pages.page import Props, Scene
from wecscope.app.session.results import NotReadyError, result_for
from wecscope.app.wording import quantity
from wecscope.core import CaseError, ComputationError
from wecscope.core.case import formats
from wecscope.core.results import RESULTS


def layout() -> Component:
    def markdown(name: str) -> Component:
        """Empty at first: MathJax is large, and is loaded only when a lesson is opened."""
        return html.Div(id=f"lesson-{name}")

    close = change_button("✕", {"view.lesson": "", "view.step": ""}, **attributes(aria_label="Close the lesson"))
    asking = html.Details(
        [html.Summary([markdown("question"), html.Span("Show the answer")]), markdown("answer")], id="lesson-asking"
    )
    return html.Section(
        [
            html.Header([html.P(id="lesson-place"), close]),
            html.Nav(id="lesson-moves", **attributes(aria_label="Steps")),
            html.Div([html.H2(id="lesson-title"), markdown("text"), asking], id="lesson-body", tabIndex=0),
            html.Dl(id="lesson-readings"),
        ],
        id="lesson",
        hidden=True,
        **attributes(aria_label="Lesson"),
    )


def draw(scene: Scene) -> tuple[Props, Step | None]:
    """The panel's properties, and the step on show."""
    titles, name = lesson_titles(), scene.view.get("lesson", "")
    menu = [change_button(f"{n}. {title}", {"lesson": key}) for n, (key, title) in enumerate(titles.items(), 1)]
    props: Props = {"lessons": {"children": menu}, "lesson": {"hidden": True}}
    try:
        lesson = find_lesson(name)
    except CaseError:
        return props, None
    place = lesson.place(scene.view.get("step", ""))
    step, following = lesson.steps[place], list(titles)[list(titles).index(name) + 1 :]

    if place + 1 < len(lesson.steps):
        text, onwards = "Next", {"lesson": f"{name}/{place + 2}"}
    else:
        text, onwards = ("Next lesson", {"lesson": following[0]}) if following else ("Finish", {"view.lesson": ""})
    link = attributes(data_query="?" + formats.to_query({}, {"lesson": name, "step": str(place + 1)}))
    moves = [
        change_button("Back", {"lesson": f"{name}/{place}"}, disabled=not place),
        change_button("Reset step", {"lesson": f"{name}/{place + 1}"}, title="Put the sliders back"),
        action_button("Copy link", "lesson-link", "Copy a link to this step", **link),
        change_button(text, onwards, className="primary"),
    ]
    readings = [
        html.Div(
            [
                html.Dt(scene.case.terms.say(result.label)),
                html.Dd(quantity(result.of(scene.feasibility), result.unit_in(scene.case.terms))),
            ]
        )
        for result in (RESULTS[key] for key in step.show)
    ]
    try:
        words = _words(step)
    except (CaseError, ComputationError, NotReadyError) as error:
        words = {"text": f"The numbers of this step cannot be computed yet. {error}", "question": "", "answer": ""}
    return props | {
        "lesson": {"hidden": False},
        "lesson-place": {"children": f"{lesson.title} · {place + 1} of {len(lesson.steps)}"},
        "lesson-title": {"children": step.title},
        "lesson-asking": {"hidden": not words["question"]},
        "lesson-readings": {"children": readings},
        "lesson-moves": {"children": moves},
        **{f"lesson-{key}": {"children": _markdown(key, text)} for key, text in words.items()},
    }, step


def _markdown(key: str, text: str) -> Component:
    """Each text gets a new component, since one that is updated keeps its old equations."""
    return dcc.Markdown(text, id=f"lesson-{key}-{zlib.crc32(text.encode())}", mathjax=True)


@lru_cache(maxsize=64)
def _words(step: Step) -> dict[str, str]:
    # This Markdown sets an equation apart only if its dollars have lines of their own.
    return {key: text.replace("$$", "\n$$\n") for key, text in step.written(result_for).items()}
