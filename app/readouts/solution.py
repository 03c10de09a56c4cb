"""One case: its controllers, what a limit costs, and what the bounds prove."""

from wecscope.app.readouts.rows import quantity_rows
from wecscope.app.wording import CONTROLLERS, quantity
from wecscope.core import Feasibility, Solution
from wecscope.core.case.terms import CHANNEL_UNITS
from wecscope.core.units import engineering_unit

CONTROLLER_HEADER = ["", *CONTROLLERS.values()]


def controller_rows(solution: Solution) -> list[list[str]]:
    summaries = [response.summary() if response else {} for response in solution.controllers.values()]
    columns = [summary | (summary.get("gains") or {}) for summary in summaries]
    units = {"mean_power": "W", "damping": "N s/m", "spring": "N/m", "peak_force": "N", "rms_force": "N"}
    units |= {
        f"peak_{name}": unit
        for name, unit in CHANNEL_UNITS.items()
        if name == "stroke" or name in solution.problem.limits
    }
    units |= {"peak_power": "W", "reverse_power": "W"}
    return quantity_rows(units, columns, solution.case.terms)


def marginal_power(solution: Solution, name: str) -> tuple[str, str]:
    """The power gained by one more step of a limit, and that step."""
    limit, unit = solution.problem.limits.get(name), solution.case.terms.of(name)
    factor, step = engineering_unit(min(limit or 1e3, 1e3), unit)
    gain = solution.power_per_limit.get(name, 0.0) if name in solution.limits_reached else 0.0
    return quantity(gain * factor if solution.optimum else None, "W"), {"m": "metre", "rad": "radian"}.get(step, step)


def certificate(feasibility: Feasibility) -> str:
    found, exact = feasibility.certificate, "feasible" if feasibility.utilisation <= 1 else "infeasible"
    if found == exact:
        return f"The sphere and the ellipsoid alone prove this case {exact}, as the exact verdict does."
    return (
        f"The sphere and the ellipsoid see only RMS values, and cannot decide. The exact verdict sees peaks: {exact}."
    )
