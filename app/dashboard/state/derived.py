"""What the sidebar shows of a solution: the values of keys that were left out, and a note under a section."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from wecscope.app.presentation.wording import quantity
from wecscope.core import Case, CaseError, Solution
from wecscope.core.analysis.as_built.designing import USUAL_NOISE
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.array import USUAL_SPACING
from wecscope.core.case.cost import USUAL as USUAL_COSTS
from wecscope.core.case.devices import Revolved
from wecscope.core.case.directions import mean_heading
from wecscope.core.case.measured import Measured
from wecscope.core.case.mechanics import usual_slip
from wecscope.core.case.parameter import Number
from wecscope.core.case.rigid import Rigid
from wecscope.core.case.seas import USUAL_DURATION, USUAL_GAMMA, Spectral
from wecscope.core.case.shapes import TwoBody
from wecscope.core.case.site import USUAL_SAFETY_FACTOR, USUAL_WAVES
from wecscope.core.case.still_water import usual_release
from wecscope.core.control.gains import Gains
from wecscope.core.model.drivetrain import DIRECT
from wecscope.core.model.signals import KEYED_LIMITS
from wecscope.core.realtime.setup import SimulationSetup, usual_damping
from wecscope.core.studies.codesign.plan import Plan
from wecscope.core.studies.site.cost import parts_of


def automatic_values(solution: Solution, tab: str | None = None) -> dict[str, Any]:
    """The values in force for keys that may be left out. Given a `tab`, without the slow ones that it does not show."""
    case, system, waves = solution.case, solution.problem.system.device, solution.problem.waves
    device, hydrodynamics, wet = case.device, system.hydrodynamics, len(case.device.wet_modes)
    friction, peak = (system.friction - system.drag_friction).diagonal()[:wet], float(hydrodynamics.peak_damping[0])
    takeoffs = [f"take-off {at + 1}" for at in range(len(device.ptos))]
    values: dict[str, Any] = {
        "device.mass": np.squeeze(system.mass.diagonal()[:wet]).tolist(),
        "device.friction": np.squeeze(friction).tolist(),
        "device.friction_ratio": float(friction[0]) / peak if peak else device.usual_friction_ratio,
        "device.stiffness": np.squeeze(hydrodynamics.hydrostatic_stiffness[:wet]).tolist(),
        "device.takeoffs": device.usual_takeoffs,
        "device.coulomb_velocity": usual_slip(device, case.terms.rotates),
        "device.quadratic_damping_on": [mode.name for mode in device.wet_modes],
        "device.coulomb_friction_on": takeoffs,
        "device.spring_table_on": takeoffs,
        **{f"device.{key}": 0.0 for key in ("quadratic_damping", "coulomb_friction", "dry_stiffness")},
        "device.length_scale": 1.0,
        "sea.heading": mean_heading(case),
        **{f"drivetrain.{key}": value for key, value in vars(DIRECT).items() if isinstance(value, float)},
        "array.spacing": USUAL_SPACING * case.device.size,
        "sea.duration": USUAL_DURATION,
        "extremes.confidence": case.extremes.wanted_chance,
        "extremes.overruns_per_hour": case.extremes.allowed_rate,
        "extremes.fatigue_exponent": case.extremes.exponent,
        "site.waves": USUAL_WAVES,
        "site.gamma": USUAL_GAMMA,
        "site.merge": 1,
        "site.safety_factor": USUAL_SAFETY_FACTOR,
        **{f"cost.{key}": value for key, value in USUAL_COSTS.items()},
        **{f"cost.{part}": "built-in estimate" for part in parts_of(case.cost)},
        "numerics.harmonics": len(waves.omega),
        "numerics.repeat_period": waves.repeat_period,
    }
    if "stroke" in case.limits:
        values["simulation.position_noise"] = USUAL_NOISE * case.limits["stroke"]
    if tab == "site":
        values["extremes.overruns_per_hour"] = case.extremes.verdicts_rate(case.sea.duration or USUAL_DURATION)
    if tab in (None, "realtime"):
        values["simulation.initial_position"] = usual_release(case, system.modes[system.main_mode].terms.rotates)
        with suppress(CaseError):
            setup = SimulationSetup.of(case, solution.problem.system.hydrodynamics)
            values |= {f"simulation.{key}": getattr(setup, key) * setup.step for key in ("horizon", "duration")}
            values |= {"simulation.terms": setup.terms, "simulation.updates": setup.updates}
    values |= {"simulation.reuse": 1, "simulation.seed": 1, "simulation.prediction_error": 0.0, "simulation.delay": 0.0}
    if tab in (None, "studies"):
        with suppress(CaseError):
            plan = Plan.of(case)
            values |= {"study.steps": plan.steps, "study.designs": plan.budget}
    if isinstance(case.sea, Spectral):
        values |= {"sea.tp": case.sea.peak_period, "sea.te": case.sea.energy_period}
    if isinstance(case.device, Revolved):
        values["device.draft"] = case.device.keel_depth
    if isinstance(device, TwoBody):
        values["device.plate_thickness"] = device.thickness
    if isinstance(device, Rigid):
        values |= {"device.modes": ["heave"], "device.centre_of_mass": float(device.centre[2])}
        values["device.radius_of_gyration"] = device.gyration
        values |= {} if device.rotates else {"device.mass": device.floating_mass(case.water)}
        values |= _of_even_lines(device, case)
    return values


def _of_even_lines(hull: Rigid, case: Case) -> dict[str, float]:
    if not hull.line_count:
        return {}
    first = hull.lines_in(case.water)[0]
    length = math.dist(first[:3], first[3:6])
    values = {"line_angle": 0.0, "fairlead_depth": -first[2], "line_length": length, "line_bearing": 0.0}
    return {f"device.{key}": value for key, value in values.items()}


def section_notes(solution: Solution) -> dict[str, str]:
    """A line of derived facts, by the title of its section."""
    system, waves = solution.problem.system.device, solution.problem.waves
    device = [f"Natural period {quantity(system.natural_period, 's')}" if system.natural_period else "No resonance"]
    if solution.case.device.hulls and not solution.case.device.rotates:
        device.append(f"displaces {quantity(solution.case.water.density * (solution.case.device.volume or 0), 'kg')}")
    sea = ["Wave power needs the depth" if waves.power is None else f"Wave power {quantity(waves.power, 'W/m')}"]
    if (
        solution.case.sea.directions
        and solution.problem.system.hydrodynamics.directions
        and not solution.case.sea.spreading
    ):
        sea.append(f"the waves' own directions, about a heading of {mean_heading(solution.case):.0f}°")
    if isinstance(measured := solution.case.sea, Measured):
        size = f"Hs {quantity(measured.significant_height, 'm')}, Tp {quantity(measured.peak_period, 's')}"
        sea = list(filter(None, [measured.chosen.label, size, *sea]))
    site = solution.case.site
    climate = "" if site.file else " · ".join(f"{key}: {fact}" for key, fact in site.sea_states.facts.items())
    return {"Site": climate, "Sea": " · ".join(sea), "Device": " · ".join(device)}


def suggested_limits(solution: Solution) -> dict[str, float]:
    """For each limit, a value to switch it on with: one that the control on show just exceeds.

    The user's own gains start from the best PI controller's, or until that is tuned from a matched damper.
    """
    suggested = {}
    best, case = solution.optimum, solution.case
    for name, limit in KEYED_LIMITS.items():
        if best and limit.signal in best.peaks and isinstance(parameter := case.parameter(limit.key), Number):
            value = limit.stated(0.8 * best.reached(name))
            if limit.key.startswith("pto."):
                value = float(np.clip(value, *parameter.usual_at(case.device.size)))
            suggested[limit.key] = round_to_digits(value, digits=2)
    peak = float(best.problem.terminal_power(best.pto_velocity).max()) if best else 0.0
    if peak > 0:
        suggested["pto.power_max"] = round_to_digits(0.5 * peak, digits=2)
    if best and not case.device.rotates:
        suggested["pto.motion_max"] = round_to_digits(
            0.8 * max(best.peak_motions[: len(case.device.wet_modes)]), digits=2
        )
    if best and case.pto.combination:
        suggested["pto.own_signal_max"] = round_to_digits(0.8 * best.reached("combination"), digits=2)
    suggested |= {"sea.spreading": 10.0, "device.plate_radius": round_to_digits(1.5 * case.device.size, digits=2)}
    suggested |= _suggested_details(solution)
    suggested |= {"pto.reverse_power_max": 0.0, "pto.efficiency": 0.9}
    gains = solution.best_gains["pi"] if solution.has_best_gains else Gains(usual_damping(solution.linear))
    return suggested | {"pto.damping": _rounded(gains.damping), "pto.stiffness": _rounded(gains.spring)}


def _suggested_details(solution: Solution) -> dict[str, float]:
    """Give a deck, a drive and an end stop that are neither negligible nor extreme."""
    period = solution.case.sea.peak_period
    damping = usual_damping(solution.linear)
    suggested = {
        "device.freeboard": 0.4 * solution.case.device.size,
        "simulation.bandwidth": 20 / period,
        "pto.end_stop_stiffness": 300 * damping / period,
        "pto.end_stop_damping": 5 * damping,
    }
    return {key: round_to_digits(value, digits=1) for key, value in suggested.items()}


def _rounded(gain: float | tuple[float, ...]) -> Any:
    if isinstance(gain, tuple):
        return [round_to_digits(value, digits=2) for value in gain]
    return round_to_digits(gain, digits=2)
