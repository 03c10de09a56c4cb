"""From a request to its reply: apply the edits, solve, and draw the sidebar, the verdict and the visible tab."""

from contextlib import suppress
from functools import partial
from typing import Any

from wecscope.app.dashboard import learn, shell
from wecscope.app.dashboard.pages import PAGES, verdict
from wecscope.app.dashboard.pages.filling import check_bases
from wecscope.app.dashboard.pages.page import Page, Props, ViewContext
from wecscope.app.dashboard.pages.realtime import still_part
from wecscope.app.dashboard.sidebar.sections import sections
from wecscope.app.dashboard.state.control_names import with_control_names, worded_fault
from wecscope.app.dashboard.state.draft import completed
from wecscope.app.dashboard.state.jobs import JobBoard
from wecscope.app.dashboard.state.messages import Reply, Request
from wecscope.app.dashboard.state.pins import read_pins
from wecscope.app.dashboard.state.shortcuts import Shortcuts
from wecscope.app.dashboard.state.state import State
from wecscope.app.dashboard.state.visible_keys import main_keys
from wecscope.app.presentation.figures.enlarging import enlarged
from wecscope.app.presentation.theme import THEMES
from wecscope.cache.jobs.results import NotReadyError, result_for, solved_now
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, CaseError, Comparison, ComputationError, Feasibility, preset
from wecscope.core.base.errors import Question
from wecscope.core.case.presets import FIRST_VISIT, PRESETS
from wecscope.core.case.still_water import is_still, solvable

_IN_STILL_WATER = ("hull", "realtime")


def respond(request: Request) -> Reply:
    shown = _last_good(request)
    state = State(completed(request.draft or shown.values()), shown, request.view, request.pins, request.memory)
    for edit in request.edits:
        state.apply(edit)
    board = JobBoard(state.view, request.user, "Starts when you let go" if request.dragging else "", not request.edits)
    if state.draft["sea.kind"] == "still" and not is_still(shown):
        state.view |= {"tab": "realtime", "part": "decay"}
    page = PAGES.get(state.view.get("tab", ""), next(iter(PAGES.values())))
    shortcuts = Shortcuts.of(request, state) if board.is_in_a_hurry and page.name == "explore" else Shortcuts()
    board.asks_again = shortcuts != Shortcuts()
    result, still = _solve(state, board, shortcuts)
    is_simplified = shortcuts.convex and result.solution.problem.is_convex
    case = still or result.solution.case
    spans, revision = ({}, request.revision + 1) if state.replaced else (request.spans, request.revision)
    context = ViewContext(
        result,
        state.view,
        THEMES[request.theme],
        board,
        request.sizes,
        spans,
        revision,
        *_pins(state),
        is_simplified,
        still=still,
    )

    drawn, own_faults = _draw(page, context)
    drawn = drawn if "verdict" in drawn else verdict.draw(context) | drawn
    lesson, step = learn.draw(context)
    props = (
        shell.draw(context, page, state.refusal if request.edits else None, _staleness(state), own_faults)
        | _at_scale(drawn, context.scale)
        | lesson
        | {"solving": board.first_bar("case", "pin", "lesson")}
        | {"sidebar": {"spec": _sidebar(state, context, own_faults, step.drag if step else None)}}
    )
    board.release_others(request.jobs)
    has_link = not (state.refusal or state.faults_without_field())
    return {
        "state": {
            "draft": state.draft,
            "shown": case.values(),
            "memory": state.memory.model_dump(),
            "view": state.view,
            "spans": spans,
            "revision": revision,
            "jobs": list(board.active),
        },
        "query": state.query(page.name) if has_link else None,
        "stale": bool(state.faults or state.waiting),
        "opened": state.opened,
        "pins": state.pins if state.pins != request.pins else None,
        "news": state.news,
        "watch": step.watch if step else "",
        "waiting": bool(board.active or board.asks_again),
        "seen": None if board.asks_again else board.active,
        "props": props,
    }


def _solve(state: State, board: JobBoard, shortcuts: Shortcuts) -> tuple[Feasibility, Case | None]:
    """Give the draft's result, or else the last good one. A case in still water comes beside that of a stand-in."""
    try:
        case = case_of(state.draft)
        state.draft = case.values()
        solver = partial(result_for, rough=True, coarse=shortcuts.coarse) if shortcuts.rough else result_for
        result = board.result("case", partial(solver, solvable(case.convex if shortcuts.convex else case)))
        return result, case if is_still(case) else None
    except NotReadyError as error:
        state.waiting, board.held = error, "Waiting"  # The case on show is about to be replaced.
    except CaseError as error:
        state.faults = _worded(error)
    except ComputationError as error:
        state.faults = {"": str(error)}
    for earlier in state.shown, state.shown.alone:  # The server may have restarted with empty caches.
        with suppress(NotReadyError, CaseError, ComputationError):
            return result_for(solvable(earlier)), earlier if is_still(earlier) else None
    return solved_now(preset(FIRST_VISIT)), None


def _worded(error: CaseError) -> dict[str, str]:
    return {key: worded_fault(key, fault) for key, fault in error.faults.items()}


def _last_good(request: Request) -> Case:
    with suppress(CaseError):  # Its files may be gone.
        return case_of(request.shown) if request.shown else preset(FIRST_VISIT)
    return preset(FIRST_VISIT)


def _pins(state: State) -> tuple[Comparison, str]:
    try:
        return read_pins(state.pins), ""
    except CaseError as error:
        return Comparison(), str(error)


def _draw(page: Page, context: ViewContext) -> tuple[Props, dict[str, str]]:
    """The tab, or why it cannot be drawn for this case."""
    if context.still and page.name not in _IN_STILL_WATER:
        return {}, {"sea.kind": "Still water has no waves to absorb. Choose a sea, or see its decay test in Real time."}
    try:
        return check_bases(page, page.draw(context)), {}
    except CaseError as error:
        return {}, _worded(error)
    except ComputationError as error:
        return {}, {"": str(error)}


def _at_scale(props: Props, scale: float) -> Props:
    if scale == 1:
        return props
    return props | {
        name: {"figure": enlarged(each["figure"], scale)} for name, each in props.items() if "figure" in each
    }


def _sidebar(
    state: State, context: ViewContext, own_faults: dict[str, str], lesson_keys: list[str] | None
) -> dict[str, Any]:
    tab, few = state.view.get("tab", ""), lesson_keys
    if few is None and context.presenting:
        few = main_keys(state.draft, tab)
    more = context.choice("controls", {"": "All controls", "all": "Fewer controls"}, "Show every control", "toggle")
    only = None if few is None or more["value"] else [*few, *state.faults]
    return {
        "sections": sections(
            state.draft,
            own_faults | state.faults,
            context.solution,
            only,
            tab,
            still_part(state.view) if context.still else state.view.get("part", ""),
        ),
        "note": next((entry.note for name, entry in PRESETS.items() if context.case == preset(name)), ""),
        "aside": [each.text for each in state.memory.aside if each.text and only is None],
        "more": None if few is None else more,
    }


def _staleness(state: State) -> str:
    """Why the result on screen is not the draft's."""
    if not state.faults:
        return str(state.waiting or "")
    asks = all(isinstance(fault, Question) for fault in state.faults.values())
    remedy = "Answer the question in the sidebar." if asks else "Correct the marked value in the sidebar."
    return with_control_names(str(CaseError(state.faults_without_field()))) or remedy
