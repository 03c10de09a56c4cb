"""Messages name a case file's keys. On the page, they name the controls that the user sees."""

import re
from functools import cache

from wecscope.app.dashboard.state.draft import completed
from wecscope.app.dashboard.state.visible_keys import keys_by_section
from wecscope.core import Case
from wecscope.core.base.errors import Question
from wecscope.core.case.kinds import KINDS

FORMULA_KEYS = ("study.maximise", "study.minimise", "study.subject_to", "cost.")
"""A fault at one of these may quote names, which are typed just as they stand."""
_KEY = re.compile(r"""(?<![\w."/-])(?:[a-z]+\.\w+|[a-z]+(?:_[a-z]+)+|\w+(?= has no meaning))(?![\w"/-]|\.\w)""")


def with_control_names(message: str, table: str = "") -> str:
    """Put a control's label and section in place of each key. A bare word is looked for in this `table` first."""

    def name_of(match: re.Match[str]) -> str:
        word = match[0]
        controls = _controls()
        keys = [word, f"{table}.{word}"]
        if "_" in word:
            keys += [key for key in controls if key.endswith(f".{word}")]
        return next((controls[key] for key in keys if key in controls), word)

    return _KEY.sub(name_of, message)


def worded_fault(key: str, fault: str) -> str:
    """Word the fault at a key for the page. A question keeps its choices."""
    if key.startswith(FORMULA_KEYS):
        return fault
    table = key.partition(".")[0]
    if isinstance(fault, Question):
        return Question(with_control_names(fault.cause, table), fault.choices)
    return with_control_names(fault, table)


@cache
def _controls() -> dict[str, str]:
    sections = {key: title for title, keys in keys_by_section(completed({})).items() for key in keys}
    tables = [(name, kind) for name, kinds in KINDS.items() for kind in kinds.values()]
    tables += [(name, type(table)) for name, table in Case() if name not in (*KINDS, "format", "name")]
    controls = {}
    for name, table in tables:
        for key, parameter in table.parameters().items():
            section = sections.get(f"{name}.{key}", name.capitalize())
            controls[f"{name}.{key}"] = f"“{parameter.label}” (under {section})"
    return controls
