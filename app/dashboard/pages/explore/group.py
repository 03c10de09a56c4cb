"""A wave group out of hours of sea, shown in place of the case's own sample."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.pages.page import Props, ViewContext
from wecscope.app.dashboard.pages.verdict import banner
from wecscope.app.presentation.verdict import TONES, verdict
from wecscope.app.presentation.wording import quantity
from wecscope.cache import hydrodynamics
from wecscope.cache.jobs.results import NotReadyError, result_for
from wecscope.core import Case, CaseError, Feasibility
from wecscope.core.analysis.bases import IDEAL
from wecscope.core.analysis.extremes.reliability import wave_group_case
from wecscope.core.base.errors import ModelWarning


@dataclass(frozen=True)
class Group:
    result: Feasibility
    name: str


def wave_group(context: ViewContext) -> Group | None:
    """The one that the view names, if any."""
    named = named_group(context.case, context.view)
    if not named:
        return None
    record, time = named
    try:
        result = context.jobs.result("case-group", lambda: result_for(group_case(context.case, record, time)))
    except NotReadyError:
        return None
    except CaseError as error:
        context.warnings.append(ModelWarning("The wave group cannot be shown", str(error)))
        return None
    where = f" of sample {record + 1}" if context.case.sea.is_random else ""
    return Group(result, f"wave group at {quantity(time, 's')}{where}")


def group_banner(context: ViewContext, group: Group) -> Props:
    """Give the verdict on the group alone, in place of that on its sea."""
    solution = group.result.solution
    _, finding = verdict(solution)
    finding = finding.replace(" in this sea.", " in it.")
    sentence = f"This is the {group.name}, faded at its ends. {IDEAL}: {finding[0].lower()}{finding[1:]}"
    tone = "pending" if solution.global_control else TONES[solution.status]
    back = change_button("Back to the whole sea", {"view.group": None}, id="group-close")
    return banner(tone, "Wave group", sentence, [back], [*context.warnings, *solution.warnings])


def named_group(case: Case, view: Mapping[str, str]) -> tuple[int, float] | None:
    """Give the record and the time (s) of the group that a view names as RECORD@SECONDS."""
    named = re.fullmatch(r"(\d{1,4})@(\d{1,8}\.?\d*)", view.get("group", ""))
    return (int(named[1]), float(named[2])) if named and case.sea.is_excerpt else None


@lru_cache(maxsize=8)
def group_case(case: Case, record: int, time: float) -> Case:
    return wave_group_case(case, hydrodynamics(case), record, time)
