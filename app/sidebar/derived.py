"""What the sidebar shows of a solution: the values of keys that were left out, and a note under a section."""

from contextlib import suppress
from typing import Any

import numpy as np

from wecscope.app.wording import quantity
from wecscope.core import CaseError, Solution
from wecscope.core.case.array import USUAL_SPACING
from wecscope.core.case.devices import Revolved
from wecscope.core.case.measured import Measured
from wecscope.core.case.seas import USUAL_GAMMA, Spectral
from wecscope.core.codesign.plan import Plan
from wecscope.core.control.port import DEFAULT_FRICTION_RATIO
from wecscope.core.realtime.setting import Setting


def automatic_values(solution: Solution) -> dict[str, Any]:
    """The values in force for keys that may be left out."""
    case, dynamics, waves = solution.case, solution.problem.dynamics, solution.problem.waves
    friction, peak = float(dynamics.friction[0]) - dynamics.drag_damping, float(dynamics.hydrodynamics.peak_damping[0])
    values: dict[str, Any] = {
        "device.mass": np.squeeze(dynamics.mass).tolist(),
        "device.friction": np.squeeze(dynamics.friction - dynamics.drag_damping).tolist(),
        "device.friction_ratio": friction / peak if peak else DEFAULT_FRICTION_RATIO,
        "device.stiffness": np.squeeze(dynamics.hydrodynamics.hydrostatic_stiffness).tolist(),
        "device.length_scale": 1.0,
        "sea.heading": 0.0,
        "array.spacing": USUAL_SPACING * case.device.size,
        "site.gamma": USUAL_GAMMA,
        "numerics.harmonics": len(waves.omega),
        "numerics.repeat_period": waves.repeat_period,
    }
    with suppress(CaseError):
        case.check_single()
        setting = Setting.of(solution)
        values |= {f"simulation.{key}": getattr(setting, key) * setting.step for key in ("horizon", "duration")}
        values |= {"simulation.terms": setting.terms, "simulation.updates": setting.updates}
    values |= {"simulation.reuse": 1, "simulation.seed": 1, "simulation.prediction_error": 0.0}
    with suppress(CaseError):
        plan = Plan.of(case)
        values |= {"study.steps": plan.steps, "study.designs": plan.budget}
    if isinstance(case.sea, Spectral):
        values |= {"sea.tp": case.sea.peak_period, "sea.te": case.sea.energy_period}
    if isinstance(case.device, Revolved):
        values["device.draft"] = case.device.keel_depth
    return values


def section_notes(solution: Solution) -> dict[str, str]:
    """A line of derived facts, by the title of its section."""
    dynamics, waves = solution.problem.dynamics, solution.problem.waves
    device = [f"Natural period {quantity(dynamics.natural_period, 's')}" if dynamics.natural_period else "No resonance"]
    if solution.case.device.hulls and not solution.case.device.rotates:
        device.append(f"displaces {quantity(dynamics.hydrodynamics.displaced_mass.sum(), 'kg')}")
    sea = [f"Wave power {quantity(waves.power, 'W/m')}"]
    if isinstance(solution.case.sea, Spectral):
        sea.append(f"{100 * waves.variance_share:.1f}% on the grid")
    if isinstance(measured := solution.case.sea, Measured):
        size = f"Hs {quantity(measured.significant_height, 'm')}, Tp {quantity(measured.peak_period, 's')}"
        sea = list(filter(None, [measured.chosen.label, size, *sea]))
    site = solution.case.site
    climate = "" if site.file else " · ".join(f"{key}: {fact}" for key, fact in site.sea_states.facts.items())
    return {"Site": climate, "Sea": " · ".join(sea), "Device": " · ".join(device)}
