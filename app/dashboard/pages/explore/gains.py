"""The best damper and PI controller, which follow the optimum once they are tuned."""

from dataclasses import replace
from functools import partial

from wecscope.app.dashboard.pages.explore.headline import IN_A_DRAG
from wecscope.app.dashboard.pages.page import ViewContext
from wecscope.cache.jobs import Job
from wecscope.cache.jobs.results import NotReadyError, when_ready, with_gains
from wecscope.core.analysis.controllers import TUNED

_LONGEST_SECONDS = 0.15
"""Of tuning within a request. More would hold up the user's next change."""


def when_tuned(context: ViewContext) -> tuple[ViewContext, str]:
    """Give the context with its gains if they are ready, or else say when they will be."""
    jobs = context.jobs
    is_on_show = context.view.get("controller") in TUNED
    longest = _LONGEST_SECONDS if is_on_show or not jobs.is_in_a_hurry else 0.0
    states = []

    def finish(error: NotReadyError, job: Job) -> bool:
        states.append(jobs.at_rest(job).state)
        return states[-1] == "done"

    try:
        return replace(context, feasibility=when_ready(partial(with_gains, context.feasibility, longest), finish)), ""
    except NotReadyError:
        if states[-1] == "failed":
            return context, "tuning failed"
        return context, IN_A_DRAG if jobs.held else "in a moment"
