"""The pins of one browser: the edits to them, and their results."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from wecscope.app.session.results import NotReadyError, Solver, result_for
from wecscope.app.wording import input_label, input_text
from wecscope.cache.jobs import Job
from wecscope.cache.jobs.site_tasks import year_of
from wecscope.cache.uploads import find
from wecscope.core import Case, CaseError, Comparison, ComputationError, Feasibility
from wecscope.core.case import formats
from wecscope.core.comparison.pins import Pin
from wecscope.core.comparison.side_by_side import Column, SideBySide, differing_inputs


@lru_cache(maxsize=16)
def read_pins(text: str) -> Comparison:
    try:
        return Comparison.from_tables(formats.parse_toml(text.encode(errors="replace")), find) if text else Comparison()
    except CaseError as error:
        raise CaseError({"": f"The pins in this browser cannot be read, and are left as they are. {error}"}) from None


def edited_pins(pins: Comparison, key: str, value: Any, case: Case | None) -> tuple[Comparison, str]:
    """The pins after the edit `pins.<key>`, and what to tell the user. `case` is None while the draft has faults."""
    text = "" if value is None else str(value)
    match key.split("."):
        case ["add"]:
            if case is None:
                raise CaseError({"": "Nothing was pinned. Mend the marked value first."})
            pins = pins.add(case.replace({"name": text or suggested_name(pins, case)}))
            return pins, f"Pinned as {pins.pins[-1].letter}: {pins.pins[-1].name}."
        case ["baseline"]:
            return pins.against(text), ""
        case [letter, "remove"]:
            return pins.remove(letter), f"Removed {pins.pin(letter).name}."
        case [letter, "name" | "note" as what]:
            return pins.change(letter, **{what: text}), ""
    raise CaseError({"": "That is not something that can be done to a pin."})


def suggested_name(pins: Comparison, case: Case) -> str:
    """What sets the case apart from the baseline, if that is quick to say."""
    keys = differing_inputs([pins.pin(pins.baseline).case, case]) if pins.baseline else []
    if 0 < len(keys) <= 2:
        return ", ".join(f"{input_label(case, key)} {input_text(case, key)}" for key in keys if case.parameter(key))[
            :200
        ]
    return case.name


def column_for(pin: Pin, solve: Solver = result_for) -> Column:
    try:
        return Column(pin.letter, pin.name, pin.note, pin.case, solve(pin.case))
    except (CaseError, ComputationError, NotReadyError) as error:
        return Column(pin.letter, pin.name, pin.note, pin.case, None, str(error))


def side_by_side(
    pins: Comparison, finish: Callable[[Job], Any], present: Feasibility | None = None, solve: Solver = result_for
) -> SideBySide:
    compared = SideBySide([column_for(pin, solve) for pin in pins.pins], pins.baseline)
    return (compared.beside(present) if present else compared).with_years(partial(year_of, finish))
