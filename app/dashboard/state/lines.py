"""The choice of how a hull's lines are given, which is no key of the case but sets several."""

from wecscope.app.dashboard.state.draft import Draft, without
from wecscope.cache.store.uploads import case_of
from wecscope.core import Case, CaseError
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.line_keys import COUNT, EVEN_KEYS
from wecscope.core.case.lines import usual_lines
from wecscope.core.case.rigid import Rigid

CHOICE = "line-layout"
LAYOUTS = {
    "none": "No lines",
    "even": "Evenly spaced",
    "working": "Evenly spaced, each a take-off",
    "table": "Table, for odd layouts",
}
EVEN = [f"device.{key}" for key in EVEN_KEYS]
TABLE = "device.lines"
_USUAL_COUNT = 3
_TRANSLATIONS = ["surge", "sway", "heave"]


def layout_of(draft: Draft) -> str:
    """Give the one of `LAYOUTS` that a draft has."""
    if TABLE in draft:
        return "table"
    if draft.keys().isdisjoint(EVEN):
        return "none"
    return "working" if _are_takeoffs(draft) else "even"


def line_count(draft: Draft) -> int:
    """Zero where the draft gives no valid count."""
    try:
        return len(Rigid.parameters()["lines"].read(draft[TABLE])) if TABLE in draft else COUNT.read(draft[EVEN[0]])
    except (KeyError, ValueError):
        return 0


def with_layout(draft: Draft, layout: str, shown: Case) -> Draft:
    """Give the draft with its lines in one of the `LAYOUTS`. `shown` is the last case that could be solved."""
    if layout not in LAYOUTS or not isinstance(shown.device, Rigid):
        raise CaseError({"": "Only a single hull of known shape can have taut lines."})
    if layout == "none":
        return without(draft, TABLE, *EVEN)
    if layout == "table" and TABLE in draft:
        return draft
    if layout_of(draft) in ("none", "table"):
        draft = without(draft, TABLE) | _starting_values(shown.device, shown, line_count(draft) or _USUAL_COUNT)
    if layout != "table":
        return draft
    case = case_of(draft)
    rows = [[round_to_digits(value, digits=6) for value in line] for line in case.device.lines_in(case.water)]
    return without(draft, *EVEN) | {TABLE: rows}


def arrangement_for(draft: Draft, layout: str) -> Draft:
    """Give the changes to the modes and the take-offs that go with a layout."""
    if layout == "working":
        modes = {} if "device.modes" in draft else {"device.modes": _TRANSLATIONS}
        return modes | {"device.takeoffs": line_names(line_count(draft))}
    is_on_a_line = "line " in str(draft.get("device.takeoffs"))
    if (layout == "none" and is_on_a_line) or (layout == "even" and _are_takeoffs(draft)):
        return {"device.takeoffs": None}
    return {}


def line_names(count: int) -> list[str]:
    return [f"line {number}" for number in range(1, count + 1)]


def _are_takeoffs(draft: Draft) -> bool:
    takeoffs = draft.get("device.takeoffs")
    if not isinstance(takeoffs, list | tuple):
        return False
    return list(takeoffs) == line_names(line_count(draft) or len(takeoffs))


def _starting_values(hull: Rigid, case: Case, count: int) -> Draft:
    values = {"line_count": count} | usual_lines(hull, count)
    if case.water.depth:
        del values["line_length"]
    return {f"device.{key}": value for key, value in values.items()}
