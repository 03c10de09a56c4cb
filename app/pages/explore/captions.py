"""One sentence under each figure, on how to read it and which statement it makes."""

from wecscope.app.wording import quantity
from wecscope.core import Case, Solution
from wecscope.core.feasibility.plane import ForcePlane
from wecscope.core.feasibility.two_frequencies import TwoFrequencies

RATIO = "Above 1 no sinusoidal force holds the limits at that frequency."


def force_plane(solution: Solution, plane: ForcePlane, fundamental: complex | None) -> str:
    wave = f"one {quantity(plane.amplitude, 'm')} wave at {quantity(plane.omega, 'rad/s')}"
    if len(plane.discs) < 2:
        where = "those inside the disc meet the limit" if plane.discs else "with no limits, any will do"
    elif plane.best_force is None:
        where = "the discs are apart, so none meets the limits"
    else:
        where = "those in the hatched overlap meet the limits"
    outside = fundamental is not None and any(
        abs(fundamental - disc.centre) > 1.01 * disc.radius for disc in plane.discs.values()
    )
    more = "With harmonics, a fundamental may lie outside." if outside else "Dotted curves join equal power."
    return f"Each point is a sinusoidal force in {wave}: {where}. {stand_in(solution) or more}"


def stand_in(solution: Solution) -> str:
    damping = solution.equivalent_damping
    return (
        f"Linear damping, {quantity(damping, solution.case.terms.unit('N s/m'))}, stands in for the drag."
        if damping
        else ""
    )


def two_frequencies(view: TwoFrequencies) -> str:
    sea = "With the sea as two equal bands" if view.amplitude[1] else "With harmonics 1 and 3 only"
    if view.force_max is None or view.stroke_axes is None:
        return f"{sea}, forces in an inner set surely meet its limit and those beyond the outer surely break it."
    finding = {
        "feasible": "the inner sets overlap, so force and stroke can surely be held",
        "infeasible": "even the outer sets are apart, so force and stroke cannot both be held",
        "undecided": "only the outer sets overlap, so these bounds cannot decide",
    }
    return f"{sea}, {finding[view.bounds.certificate]}. Dotted curves join equal power."


def histories(solution: Solution, controller: str) -> str:
    if controller == "unconstrained":
        return "The optimum with all limits lifted. The dashed limits are there for comparison only."
    if (response := solution.controllers[controller]) and (gains := response.gains):
        unit = solution.case.terms.unit
        spring = f" and a spring of {quantity(gains.spring, unit('N/m'))}" if controller == "pi" else ""
        best = "the best that stays within the limits unaided"
        if not solution.problem.is_linear:
            best += ", with the drag as linear damping"
        return f"A damper of {quantity(gains.damping, unit('N s/m'))}{spring}: {best}."
    if solution.optimum and not solution.problem.is_linear:
        caption = "The optimal control with the true quadratic drag, for known future waves."
        if "force" in solution.limits_reached:
            caption += " With drag, an optimum at the force limit is only sure to be local."
        return caption
    if solution.optimum:
        return "The optimal control. It assumes that future waves are known and that the take-off can return power."
    need = solution.problem.worst_usage(solution.closest.velocity)
    return f"No control fits the dashed limits. This one needs nearly the least: {quantity(need)} times each."


def hull(case: Case) -> str:
    if case.device.hulls:
        return "To scale. The arrow is the take-off's force."
    return "A sketch. The arrow is the take-off's force."
