"""One sentence under each figure, on how to read it and which statement it makes."""

import math

from wecscope.app.presentation.readouts.extremes import how_surely
from wecscope.app.presentation.readouts.solution import gains_text
from wecscope.app.presentation.wording import quantity
from wecscope.core import Case, Solution
from wecscope.core.analysis.feasibility.two_frequencies import TwoFrequencies
from wecscope.core.analysis.validity import bound_words
from wecscope.core.control.force_plane import ForcePlane
from wecscope.core.control.response import Response
from wecscope.core.model.laws import QuadraticDrag
from wecscope.core.model.terms import Terms

WAVE_TO_WIRE = "Each loss is subtracted from the total above it."
_CONTOURS = "Dotted curves are shares of the most power that this wave can give."


def has_passive_line(solution: Solution) -> bool:
    """Whether the force plane shows it."""
    return solution.problem.has_drivetrain or not solution.problem.is_convex


def ratio(case: Case) -> str:
    return case.terms.say("Above 1, no sine-wave {force} meets the limits at that frequency.")


def force_plane(solution: Solution, plane: ForcePlane, fundamental: complex | None) -> str:
    if len(plane.discs) < 2:
        where = "those inside the disc meet the limit" if plane.discs else "with no limits, any will do"
    elif plane.best_force is None:
        where = "the discs are apart, so none meets the limits"
    else:
        where = "those in the hatched overlap meet the limits"
    outside = fundamental is not None and any(
        abs(fundamental - disc.centre) > 1.01 * disc.radius for disc in plane.discs.values()
    )
    more = "Harmonics let the true optimum lie outside." if outside else _CONTOURS
    if not solution.problem.is_convex:
        more = "The converter is ignored. On the passive line no power flows back."
    elif solution.problem.has_drivetrain and not outside:
        more = "Dotted curves are shares of the most electrical power."
    point = solution.case.terms.say("Each point is the size and timing of a {force}")
    return f"{point}: {where}. {of_one_device(solution.case) or stand_in(solution) or more}"


def of_one_device(case: Case) -> str:
    if case.takeoffs > case.devices:
        return "The other take-offs act as dampers here."
    if case.device.has_lines:
        return "This leaves out that the lines must stay taut."
    if "motion" in case.limits:
        return "This leaves out the limit on the modes' motion."
    return "This is for one isolated device." if case.devices > 1 else ""


def stand_in(solution: Solution) -> str:
    laws = [law for law, _ in solution.linear.system.equivalents]
    if len(laws) == 1 and isinstance(laws[0], QuadraticDrag):
        damping = quantity(solution.equivalent_damping, Terms(solution.case.device.rotates).unit("N s/m"))
        return f"The drag is linearised here, to {damping}."
    return "The model is linearised here." if laws else ""


def two_frequencies(view: TwoFrequencies, case: Case) -> str:
    sea = "With the sea reduced to two waves" if view.amplitude[1] else "With harmonics 1 and 3 only"
    if view.force_max is None or view.stroke_axes is None:
        return sea + case.terms.say(
            ", {force}s inside an inner curve meet its limit, and those beyond the outer curve break it."
        )
    finding = {
        "feasible": "the inner sets overlap, so the {force} and {stroke} limits can be met",
        "infeasible": "even the outer sets are apart, so the two limits cannot both be met",
        "undecided": "only the outer sets overlap, so these bounds cannot decide",
    }
    more = of_one_device(case) or _CONTOURS
    return f"{sea}, {case.terms.say(finding[view.bounds.certificate])}. {more}"


def histories(solution: Solution, controller: str) -> str:
    if controller == "unconstrained":
        return "The optimum without any limits. The dashed limits are there for comparison only."
    if controller == "passive" and solution.passive:
        return "The best control found that never returns power. It is a local optimum, for known future waves."
    bound = solution.power_bound
    ceiling = f" {bound_words(solution.problem)} {quantity(bound, 'W')}." if bound else ""
    if solution.optimum and solution.status == "not_converged":
        return f"The best control that was found. It meets every limit, but the search did not settle.{ceiling}"
    if solution.optimum and not (solution.problem.is_convex and solution.problem.is_linear):
        return f"A local optimum, for known future waves.{ceiling}"
    if solution.optimum and solution.problem.takeoffs > solution.case.devices:
        return "One optimum for all take-offs. One take-off may return power so that the others gain more."
    if solution.global_control and solution.problem.takeoffs > 1:
        control = "Independent" if solution.optimum and solution.case.is_independent else "Global"
        return f"{control} control. The excitation includes what the other devices radiate."
    if solution.optimum:
        return "Ideal control knows all future waves, and its take-off can return power."
    finding = "No control meets" if solution.status == "infeasible" else "No control was found that meets"
    reach = quantity(solution.closest.usage)
    return f"{finding} the dashed limits. This one overruns least, and reaches {reach} times them."


def of_gains(case: Case, response: Response, are_own: bool) -> str:
    assert response.gains
    dampings = gains_text(response, "damping")
    springs = f" and a spring of {gains_text(response, 'spring')}" if response.gains.has_spring else ""
    tuned = "tuned for this sea"
    if case.sea.is_excerpt:
        rate = f", for {case.extremes.allowed_rate:g} overruns an hour" if response.motion_crests else ""
        tuned = f"tuned on other waves{rate}"
    return f"A damper of {dampings}{springs}: {'your own gains' if are_own else tuned}."


def which_waves(solution: Solution) -> str:
    """To go before a caption of time histories."""
    return "Only the highest wave group is drawn. " if solution.problem.waves.are_many else ""


def which_takeoff(solution: Solution, index: int) -> str:
    """To go before a caption. Nothing if there is only one."""
    takeoffs = solution.problem.system.takeoffs
    return f"{takeoffs[index].name.capitalize()} of {len(takeoffs)}. " if len(takeoffs) > 1 else ""


def infeasible_part(case: Case) -> str:
    """Of the map over both limits."""
    return (
        f"Outside the hatching, ideal control holds for {how_surely(case)}."
        if case.sea.is_excerpt
        else "The hatched part is infeasible."
    )


def hull(case: Case) -> str:
    if case.device.hulls:
        return case.terms.say("To scale. The arrow is the take-off's {force}.")
    return case.terms.say("A sketch. The arrow is the take-off's {force}.")


def deck(case: Case) -> str:
    if not case.device.surfaces:
        return hull(case)
    top = case.device.surfaces[0].top
    if math.isinf(top):
        return "To scale. With no freeboard given, the walls go on upward."
    return f"To scale, with the top {quantity(abs(top), 'm')} {'above' if top > 0 else 'below'} still water."
