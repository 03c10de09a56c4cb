"""The one controller that Explore shows, in its tiles and in its figures alike."""

from dataclasses import dataclass, replace
from functools import partial

from wecscope.app.dashboard.fields import FieldSpec
from wecscope.app.dashboard.pages.explore.group import Group
from wecscope.app.dashboard.pages.page import ViewContext
from wecscope.app.presentation import captions
from wecscope.cache.jobs import Job
from wecscope.cache.jobs.results import NotReadyError, when_ready, with_gains
from wecscope.core import Basis, Solution
from wecscope.core.analysis.controllers import TUNED, WITH_GAINS, controllers_of
from wecscope.core.control.response import Response

_LONGEST_SECONDS = 0.15
"""Of tuning within a request. More would hold up the user's next change."""


@dataclass(frozen=True)
class OnShow:
    controller: str
    response: Response
    basis: Basis
    caption: str


def on_show(context: ViewContext, group: Group | None) -> tuple[OnShow, FieldSpec]:
    """Give the chosen controller in the case's own waves or in a wave group, and the control that picks it."""
    solution = group.result.solution if group else context.solution
    titles = {name: controller.title for name, controller in controllers_of(context.case).items()}
    if not solution.global_control:
        del titles["passive"]
    choice = context.choice("controller", titles, "Controller on show", "select")
    shown = _response_of(choice["value"], solution, context)
    if group:
        shown = replace(shown, basis=replace(shown.basis, waves=group.name))
    return shown, choice


def _response_of(name: str, solution: Solution, context: ViewContext) -> OnShow:
    """Where that controller has none yet, or none at all, the optimum stands in under its own name."""
    if name == "optimum":
        return _optimum(solution)
    if name in TUNED:
        tuned, delay = _when_tuned(context)
        if delay:
            return replace(_optimum(solution), caption=f"This is the optimum. {delay}")
        is_its_own_sea = solution is context.solution
        response = (
            getattr(tuned, name) if is_its_own_sea else solution.referee.response_to_tuned(tuned.best_gains[name])
        )
    else:
        response = getattr(solution, name)
    if not response:
        return replace(
            _optimum(solution), caption="This is the optimum. No passive control was found within the limits."
        )
    if name in WITH_GAINS:
        caption = captions.of_gains(context.case, response, name == "fixed")
    else:
        caption = captions.histories(solution, name)
    return OnShow(name, response, solution.basis_of(name), caption)


def _optimum(solution: Solution) -> OnShow:
    return OnShow("optimum", solution.shown, solution.basis, captions.histories(solution, "optimum"))


def _when_tuned(context: ViewContext) -> tuple[Solution, str]:
    """Give the solution with its gains if they are ready, or else say when they will be."""
    states = []

    def finish(error: NotReadyError, job: Job) -> bool:
        states.append(context.jobs.at_rest(job).state)
        return states[-1] == "done"

    try:
        return when_ready(partial(with_gains, context.feasibility, _LONGEST_SECONDS), finish).solution, ""
    except NotReadyError:
        has_failed = states[-1] == "failed"
        return (
            context.solution,
            "The gains could not be tuned." if has_failed else "The gains follow once they are tuned.",
        )
