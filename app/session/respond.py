"""From a request to its reply: apply the edits, solve, and draw the sidebar, the verdict and the visible tab."""

from dataclasses import dataclass, field
from typing import Any

from wecscope.app import shell, sidebar, verdict
from wecscope.app.pages import PAGES
from wecscope.app.pages.page import Scene
from wecscope.app.session.draft import Draft, completed, edited
from wecscope.app.session.jobs import VIEW_PREFIX, JobBoard
from wecscope.app.session.messages import Edit, Request
from wecscope.app.session.results import NotReadyError, result_for
from wecscope.app.theme import THEMES
from wecscope.core import Case, CaseError, ComputationError, Feasibility, preset
from wecscope.core.case import formats
from wecscope.core.presets import PRESETS

_NOT_READY = "Preparing the wave solver for new hulls. This happens once on this machine and takes about half a minute."
_MOST_VIEW_KEYS = 30
_PASSING_VIEW_KEYS = ("play", "finer", VIEW_PREFIX)


@dataclass
class _State:
    draft: Draft
    shown: Case
    view: dict[str, str]
    opened: Draft | None = None
    """Set when a whole case was opened: where Reset leads from now on."""
    refusal: str = ""
    """Why an edit was not made."""
    faults: dict[str, str] = field(default_factory=dict)
    waiting: bool = False


def respond(request: Request) -> dict[str, Any]:
    shown = Case.from_values(request.shown) if request.shown else preset()
    state = _State(completed(request.draft or shown.values()), shown, request.view)
    for edit in request.edits:
        try:
            _apply(edit, state)
        except CaseError as error:
            what = (
                "The file was not opened." if edit.file is not None else "The link was not opened." if edit.link else ""
            )
            state.refusal = f"{what} {error}".strip()[:600]
    result = _solve(state)
    case, stale = result.solution.case, bool(state.faults or state.waiting)

    spans, revision = ({}, request.revision + 1) if state.opened else (request.spans, request.revision)
    board = JobBoard(state.view, may_start=not request.dragging)
    scene = Scene(result, state.view, THEMES[request.theme], board, request.sizes, spans, revision)
    page = PAGES.get(state.view.get("tab", ""), next(iter(PAGES.values())))
    props = (
        shell.draw(case, page, state.refusal if request.edits else None, _staleness(state))
        | verdict.draw(result, "omega" in state.view)
        | page.draw(scene)
    )
    board.release_others(request.jobs)
    note = next((entry.note for name, entry in PRESETS.items() if case == preset(name)), "")
    props["sidebar"] = {
        "spec": {"sections": sidebar.sections(state.draft, state.faults, result.solution), "note": note}
    }
    view = {key: value for key, value in state.view.items() if not key.startswith(_PASSING_VIEW_KEYS)} | {
        "tab": page.name
    }
    return {
        "state": {
            "draft": state.draft,
            "shown": case.values(),
            "view": state.view,
            "spans": spans,
            "revision": revision,
            "jobs": board.active,
        },
        "query": None
        if state.refusal or _without_field(state.faults, state.draft)
        else formats.to_query(state.draft, view),
        "stale": stale,
        "opened": state.opened,
        "waiting": state.waiting or bool(board.active),
        "props": props,
    }


def _apply(edit: Edit, state: _State) -> None:
    if edit.link is not None:
        values, view = formats.from_query(edit.link)
        _open(values or preset().values(), state)
        state.view = dict(list(view.items())[:_MOST_VIEW_KEYS])
    elif edit.file is not None:
        _open(formats.from_toml(edit.file), state)
    elif edit.restore is not None:
        state.draft = completed(edit.restore)
    for key, value in (edit.set or {}).items():
        if key == "preset":
            _open(preset(str(value)).values(), state)
        elif key.startswith("view."):
            view = state.view | {key.removeprefix("view."): "" if value is None else str(value)}
            state.view = {name: chosen for name, chosen in view.items() if chosen}
        else:
            state.draft = edited(state.draft, key, value, state.shown)


def _open(values: Draft, state: _State) -> None:
    """Take a whole case. One with faults is taken only if each can be shown, and mended, at a field."""
    draft = completed(values)
    try:
        draft = Case.from_values(draft).values()
    except CaseError as error:
        if _without_field(error.faults, draft):
            raise
    state.draft = state.opened = draft
    state.view = {key: value for key, value in state.view.items() if key != "omega"}


def _solve(state: _State) -> Feasibility:
    """The draft's result, or else the last good one."""
    try:
        case = Case.from_values(state.draft)
        state.draft = case.values()
        return result_for(case)
    except CaseError as error:
        state.faults = error.faults
    except ComputationError as error:
        state.faults = {"": str(error)}
    except NotReadyError:
        state.waiting = True
    try:
        return result_for(state.shown)
    except NotReadyError:  # The server has restarted with empty caches.
        state.waiting = True
        return result_for(preset())


def _without_field(faults: dict[str, str], draft: Draft) -> dict[str, str]:
    visible = {key for keys in sidebar.visible_keys(draft).values() for key in keys}
    return {key: fault for key, fault in faults.items() if key not in visible}


def _staleness(state: _State) -> str:
    """Why the result on screen is not the draft's."""
    if not state.faults:
        return _NOT_READY if state.waiting else ""
    return str(CaseError(_without_field(state.faults, state.draft))) or "Mend the marked value in the sidebar."
