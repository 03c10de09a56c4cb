"""From a request to its reply: apply the edits, solve, and draw the sidebar, the verdict and the visible tab."""

from contextlib import suppress
from typing import Any

from wecscope.app import learn, shell, verdict
from wecscope.app.figures.enlarging import enlarged
from wecscope.app.pages import PAGES
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.rewording import reworded
from wecscope.app.session.draft import completed
from wecscope.app.session.jobs import VIEW_PREFIX, JobBoard
from wecscope.app.session.messages import Request
from wecscope.app.session.pins import read_pins
from wecscope.app.session.results import NotReadyError, Solver, result_for, solved_now
from wecscope.app.session.state import State
from wecscope.app.sidebar.keys import main_keys
from wecscope.app.sidebar.sections import sections
from wecscope.app.theme import THEMES
from wecscope.cache.uploads import case_of
from wecscope.core import Case, CaseError, Comparison, ComputationError, Feasibility, preset
from wecscope.core.case import formats
from wecscope.core.presets import PRESETS

_PASSING_VIEW_KEYS = ("play", "finer", VIEW_PREFIX)


def respond(request: Request) -> dict[str, Any]:
    shown = _last_good(request)
    state = State(completed(request.draft or shown.values()), shown, request.view, request.pins)
    for edit in request.edits:
        state.apply(edit)
    board = JobBoard(state.view, request.user, "Starts when you let go" if request.dragging else "")
    page = PAGES.get(state.view.get("tab", ""), next(iter(PAGES.values())))
    case, result, solving = _solve(state, board, page.whole_array)

    spans, revision = ({}, request.revision + 1) if state.opened else (request.spans, request.revision)
    scene = Scene(case, result, state.view, THEMES[request.theme], board, request.sizes, spans, revision, *_pins(state))
    lesson, step = learn.draw(scene)
    drawn, own_faults = _draw(page, scene)
    props = (
        shell.draw(scene, page, state.refusal if request.edits else None, _staleness(state), own_faults)
        | reworded(verdict.draw(scene, among_seas=page.name == "site"), case.terms)
        | _at_scale(reworded(drawn, case.terms), scene.scale)
        | lesson
        | solving
        | {"sidebar": {"spec": _sidebar(state, scene, own_faults, step.drag if step else None)}}
    )
    board.release_others(request.jobs)
    view = {key: value for key, value in state.view.items() if not key.startswith(_PASSING_VIEW_KEYS)}
    has_link = not (state.refusal or state.faults_without_field())
    return {
        "state": {
            "draft": state.draft,
            "shown": case.values(),
            "view": state.view,
            "spans": spans,
            "revision": revision,
            "jobs": board.active,
        },
        "query": formats.to_query(state.draft, view | {"tab": page.name}) if has_link else None,
        "stale": bool(state.faults or state.waiting),
        "opened": state.opened,
        "pins": state.pins if state.pins != request.pins else None,
        "news": state.news,
        "watch": step.watch if step else "",
        "waiting": bool((state.waiting and not state.waiting.job) or board.active or scene.awaits_solver),
        "props": props,
    }


def _solve(state: State, board: JobBoard, whole_array: bool) -> tuple[Case, Feasibility, Props]:
    """The draft and its result, or else the last good ones; and the bar of the job that solves a slow hull."""
    bar: dict[str, Any] = {"hidden": True}

    def answer(case: Case, solve: Solver = result_for) -> tuple[Case, Feasibility, Props]:
        return case, solve(case if whole_array else case.alone), {"solving": bar}

    try:
        case = case_of(state.draft)
        state.draft = case.values()
        try:
            return answer(case)
        except NotReadyError as error:
            if error.job:
                status, bar = board.follow(
                    "hull", error.job, "Solving the array" if case.positions else "Solving the hull"
                )
                if status.state == "done":
                    return answer(case, solved_now)
            state.waiting, board.held = error, "Waiting"  # The case on show is about to be replaced.
    except CaseError as error:
        state.faults = error.faults
    except ComputationError as error:
        state.faults = {"": str(error)}
    for earlier in state.shown, state.shown.alone:  # The server may have restarted with empty caches.
        with suppress(NotReadyError, CaseError, ComputationError):
            return answer(earlier)
    return answer(preset())


def _last_good(request: Request) -> Case:
    with suppress(CaseError):  # Its files may be gone.
        return case_of(request.shown) if request.shown else preset()
    return preset()


def _pins(state: State) -> tuple[Comparison, str]:
    try:
        return read_pins(state.pins), ""
    except CaseError as error:
        return Comparison(), str(error)


def _draw(page: Page, scene: Scene) -> tuple[Props, dict[str, str]]:
    """The tab, or why it cannot be drawn for this case."""
    try:
        return page.draw(scene), {}
    except CaseError as error:
        return {}, error.faults
    except ComputationError as error:
        return {}, {"": str(error)}


def _at_scale(props: Props, scale: float) -> Props:
    if scale == 1:
        return props
    return props | {
        name: {"figure": enlarged(each["figure"], scale)} for name, each in props.items() if "figure" in each
    }


def _sidebar(state: State, scene: Scene, own_faults: dict[str, str], lesson_keys: list[str] | None) -> dict[str, Any]:
    tab, few = state.view.get("tab", ""), lesson_keys
    if few is None and scene.presenting:
        few = main_keys(state.draft, tab)
    more = scene.choice("controls", {"": "All controls", "all": "Fewer controls"}, "Show every control", "toggle")
    only = None if few is None or more["value"] else [*few, *state.faults]
    return {
        "sections": sections(state.draft, own_faults | state.faults, scene.solution, only, tab),
        "note": next((entry.note for name, entry in PRESETS.items() if scene.whole_case == preset(name)), ""),
        "more": None if few is None else more,
    }


def _staleness(state: State) -> str:
    """Why the result on screen is not the draft's."""
    if not state.faults:
        return str(state.waiting or "")
    return str(CaseError(state.faults_without_field())) or "Mend the marked value in the sidebar."
