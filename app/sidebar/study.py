"""The two controls of a study that depend on the rest of the case."""

from typing import Any

from wecscope.app.wording import input_label
from wecscope.core import Case
from wecscope.core.case.study import MOST_VARIED
from wecscope.core.codesign.plan import OBJECTIVES, default_range, variable_keys
from wecscope.core.units import format_quantity

_TO_MINIMISE = {
    "volume": "Volume",
    "wetted_area": "Wetted area",
    "peak_force": "Peak force",
    "peak_stroke": "Peak stroke",
}


def study_details(key: str, case: Case, given: Any, visible: set[str]) -> dict[str, Any]:
    if key in ("study.maximise", "study.minimise"):
        return {"options": list((OBJECTIVES if key == "study.maximise" else _TO_MINIMISE).items())}
    if key != "study.vary":
        return {}
    numbers = variable_keys(case)

    def text(name: str, ends: Any) -> list[str]:
        unit = numbers[name].unit if name in numbers else ""
        return [end if isinstance(end, str) else format_quantity(end, unit, digits=6, pad=False) for end in ends]

    rows = [item.split(":") for item in given.split(";")] if isinstance(given, str) else None
    rows = rows or [[name, *text(name, ends)] for name, ends in (case.study.vary or default_range(case)).items()]
    options = [
        [name, input_label(case, name), *text(name, default_range(case, name)[name])]
        for name in numbers
        if name in visible
    ]
    return {"rows": rows[:MOST_VARIED], "options": options, "most": MOST_VARIED}
