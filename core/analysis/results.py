"""The numbers that can be compared, optimised or quoted, by name. One that does not exist for a case is None."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from operator import attrgetter
from typing import Any

import numpy as np

from wecscope.core.analysis.bases import OF_THE_INPUTS, steady_wave
from wecscope.core.analysis.controllers import AS_BUILT, CAUSAL, CONTROLLERS, OVER_HOURS, WITH_GAINS, Controller
from wecscope.core.analysis.feasibility.assessment import Feasibility
from wecscope.core.base.basis import Basis
from wecscope.core.base.fourier import peak
from wecscope.core.case import Case
from wecscope.core.case.parameter import Number
from wecscope.core.case.several import first_of
from wecscope.core.control.response import Response
from wecscope.core.model.signals import SIGNALS
from wecscope.core.model.terms import Terms
from wecscope.core.waves.dispersion import wavenumber

_PEAKS = {"force": "Peak {force}", "stroke": "Peak {stroke}"}

Getter = Callable[[Feasibility], float | None]


@dataclass(frozen=True)
class Result:
    template: str
    """Its label, as `Terms.say` takes it."""
    unit: str
    of: Callable[[Any], float | None]
    of_the_sea: bool = False
    """Its metres stay metres for a device that rotates."""

    def label_in(self, terms: Terms) -> str:
        return terms.say(self.template)

    def unit_in(self, terms: Terms) -> str:
        return self.unit if self.of_the_sea else terms.unit(self.unit)


def _solved(name: str) -> Getter:
    return attrgetter(f"solution.{name}")


def _under(controller: str, read: Callable[[Response], float | None]) -> Getter:
    return lambda found: read(response) if (response := getattr(found.solution, controller)) else None


def _wetted_area(found: Feasibility) -> float | None:
    return sum(hull.wetted_area for hull in found.solution.case.device.hulls) or None


def _power_per_device(found: Feasibility) -> float | None:
    power = found.solution.mean_power
    return None if power is None else power / found.solution.case.devices


def _velocity_lead(response: Response) -> float:
    """Of the first take-off, in the largest wave."""
    first, largest = response.devices[0], np.abs(response.problem.waves.elevation).argmax()
    return math.degrees(
        cmath.phase(first.pto_velocity[0, largest] * first.problem.blocked_force[0, largest].conjugate())
    )


def _absorbed_over_dissipated(response: Response) -> float:
    flow = response.power_flow()
    return flow["absorbed"] / (flow["radiated"] + flow["friction"] + flow["drag"] or math.inf)


def _wavelength(found: Feasibility) -> float:
    case = found.solution.case
    k = wavenumber(np.array(2 * math.pi / case.sea.peak_period), case.water.seabed, case.water.gravity)
    return 2 * math.pi / float(k)


def _peak(signal: str) -> Callable[[Response], float | None]:
    return lambda response: response.rated_peaks.get(signal)


def _owner(controller: Controller) -> str:
    return f", {controller.short_title}" if controller.prefix else ""


def _of_controller(name: str, controller: Controller) -> dict[str, Result]:
    readings: dict[str, tuple[str, str, Callable[[Response], float | None]]] = {
        **{
            f"peak_{signal}": (_PEAKS.get(signal, f"Peak {each.word or signal}"), each.unit, _peak(signal))
            for signal, each in SIGNALS.items()
            if not each.needs_limit
        },
        "rms_force": ("RMS {force}", "N", lambda response: response.rms_force),
        "mechanical_power": ("Mechanical power", "W", lambda response: response.mechanical_power),
        "peak_power": ("Peak power", "W", lambda response: response.power_swing[0]),
        "reverse_power": ("Mean reverse power", "W", lambda response: response.power_swing[1]),
        "radiated_power": ("Radiated power", "W", lambda response: response.power_flow()["radiated"]),
        "absorbed_over_dissipated": ("Absorbed over dissipated power", "", _absorbed_over_dissipated),
        "velocity_lead": ("Lead of velocity over excitation", "°", _velocity_lead),
    }
    if name in WITH_GAINS:
        readings["overruns_per_hour"] = "Overruns an hour", "", lambda response: response.overruns_per_hour
    return {
        controller.prefix + key: Result(label + _owner(controller), unit, _under(name, read))
        for key, (label, unit, read) in readings.items()
    }


def _judged(path: str) -> Getter:
    """A best case is no ground to choose a design on, so it counts as unknown."""
    return lambda feasibility: None if feasibility.reliability.is_best_case else attrgetter(path)(feasibility)


OF_RELIABILITY = {
    "chance_within_limits": Result("Chance of holding", "", _judged("reliability.chance")),
    "design_utilisation": Result("Utilisation over the duration", "", _judged("reliability.utilisation")),
    "design_hs": Result("Largest wave height", "m", _judged("reliability.largest_hs"), of_the_sea=True),
}
OF_EXTREMES = {
    "design_force": Result("Least {force} limit", "N", _judged("extremes.at_confidence.min_force")),
    "design_stroke": Result("Least {stroke} limit", "m", _judged("extremes.at_confidence.min_stroke")),
    "expected_power": Result("Mean power over the duration", "W", attrgetter("extremes.optimum.mean_power")),
    "overruns_per_hour": Result("Overruns an hour", "", attrgetter("extremes.optimum.overruns_per_hour")),
    "equivalent_force_range": Result("Fatigue range", "N", attrgetter("extremes.optimum.equivalent_force_range")),
}
_OF_A_VERDICT = {
    "power": ("Mean power", "W", "mean_power"),
    "chance_within_limits": ("Chance of holding", "", "chance"),
    "overruns_per_hour": ("Overruns an hour", "", "overruns_per_hour"),
    "peak_force": ("Peak {force}", "N", "peak_force"),
    "peak_stroke": ("Peak {stroke}", "m", "peak_stroke"),
    "peak_power": ("Peak power", "W", "peak_power"),
    "end_stop_force": ("End stop {force}", "N", "end_stop_force"),
}
_OF_THE_RATINGS = {
    "design_force": ("Least {force} limit", "N", "min_force"),
    "design_stroke": ("Least {stroke} limit", "m", "min_stroke"),
    "design_hs": ("Largest wave height", "m", "largest_hs"),
}


@dataclass(frozen=True)
class AsBuiltResult:
    """Where a named result is found among those as built."""

    attribute: str
    is_rating: bool
    is_causal: bool
    """Whether it is the causal controller's even if the machine has another."""

    def controller(self, case: Case) -> str:
        return "causal" if self.is_causal else case.pto.machine_controller

    def __call__(self, feasibility: Feasibility) -> float | None:
        verdict = feasibility.under(self.controller(feasibility.solution.case), self.is_rating)
        return getattr(verdict, self.attribute)


def _of_as_built(owner: Controller) -> dict[str, Result]:
    results = {}
    for key, (label, unit, attribute) in (_OF_A_VERDICT | _OF_THE_RATINGS).items():
        source = AsBuiltResult(attribute, key in _OF_THE_RATINGS, owner is CAUSAL)
        results[owner.prefix + key] = Result(label + _owner(owner), unit, source, of_the_sea=key == "design_hs")
    return results


OF_AS_BUILT = _of_as_built(AS_BUILT) | _of_as_built(CAUSAL)
AS_BUILT_SOURCES = {name: result.of for name, result in OF_AS_BUILT.items() if isinstance(result.of, AsBuiltResult)}
OVER_THE_DURATION = OF_RELIABILITY | OF_EXTREMES | OF_AS_BUILT
"""These take a second or more. All others are of the case's own record."""

RESULTS = {
    "mean_power": Result("Mean power", "W", _solved("mean_power")),
    "devices": Result("Devices", "", _solved("case.devices")),
    "power_per_device": Result("Mean power per device", "W", _power_per_device),
    "utilisation": Result("Utilisation", "", _solved("utilisation")),
    "accuracy": Result("Accuracy", "", _solved("accuracy")),
    "power_bound": Result("Upper bound", "W", _solved("power_bound")),
    "pressure_loss": Result("Lost under the real pressure", "", _solved("pressure_loss")),
    "capture_width": Result("Capture width", "m", _solved("capture_width"), of_the_sea=True),
    "unconstrained_power": Result("Unconstrained", "W", _solved("unconstrained_power")),
    "ceiling_power": Result("Upper bound", "W", _solved("ceiling_power")),
    "passive_power": Result("Passive optimum", "W", _solved("passive_power")),
    "pi_power": Result("Best PI", "W", _solved("pi_power")),
    "damper_power": Result("Best damper", "W", _solved("damper_power")),
    "fixed_power": Result("Own gains", "W", _solved("fixed_power")),
    **{key: result for item in CONTROLLERS.items() for key, result in _of_controller(*item).items()},
    "min_force": Result("Least {force} limit in the sample", "N", attrgetter("min_force")),
    "min_stroke": Result("Least {stroke} limit in the sample", "m", attrgetter("min_stroke")),
    "peak_ratio": Result("Peak feasibility ratio", "", attrgetter("ratio.peak")),
    "plane_omega": Result("{Force} plane at", "rad/s", attrgetter("ratio.focus")),
    "plane_ratio": Result("Feasibility ratio", "", lambda found: found.plane().ratio),
    "blocked_force": Result("Blocked {force}", "N", lambda found: found.plane().blocked_force),
    "stroke_radius": Result("Radius of the {stroke} disc", "N", lambda found: found.plane().stroke_radius),
    "sinusoid_power": Result("Power of the best sine wave", "W", lambda found: found.plane().power),
    "natural_period": Result("Natural period", "s", _solved("problem.system.natural_period")),
    "mass": Result("{Mass}", "kg", lambda found: found.solution.problem.system.device.total_mass),
    "volume": Result("Displaced volume", "m³", _solved("case.device.volume")),
    "wetted_area": Result("Wetted area", "m²", _wetted_area),
    "wave_power": Result("Wave power", "W/m", _solved("wave_power")),
    "wavelength": Result("Wavelength at the peak", "m", _wavelength, of_the_sea=True),
    "peak_elevation": Result(
        "Highest crest or trough", "m", lambda found: peak(found.solution.problem.waves.elevation), of_the_sea=True
    ),
    **OVER_THE_DURATION,
}
_OF_A_STEADY_WAVE = ("peak_ratio", "plane_omega", "plane_ratio", "blocked_force", "stroke_radius", "sinusoid_power")
_OF_THE_INPUTS = ("devices", "natural_period", "mass", "volume", "wetted_area", "wave_power", "wavelength")
OF_DRIVETRAINS = {"ceiling_power"} | {
    controller.prefix + key
    for controller in CONTROLLERS.values()
    for key in ("mechanical_power", *(f"peak_{name}" for name, each in SIGNALS.items() if each.needs_drivetrain))
}


def _of_year(controller: str, key: str) -> Callable[[Any], float | None]:
    def read(energy: Any) -> float | None:
        name = energy.as_built if controller == "as_built" else controller
        return energy.totals(name)[key] if name in energy.controllers else None

    return read


_AT_A_SITE = OVER_HOURS | {"as_built": AS_BUILT}


SITE_RESULTS = {
    **{
        f"{controller.prefix or 'mean_'}power" if key == "mean_power" else controller.prefix + key: Result(
            label + _owner(controller), unit, _of_year(name, key)
        )
        for name, controller in _AT_A_SITE.items()
        for key, label, unit in [
            ("mean_power", "Mean power", "W"),
            ("annual_energy_mwh", "Annual energy", "MWh"),
            ("capacity_factor", "Capacity factor", ""),
            ("infeasible_hours", "Parked for overruns", "h"),
            ("peak_stroke", "Peak {stroke}", "m"),
            ("peak_power", "Peak power", "W"),
            ("overruns_per_year", "Overruns a year", ""),
        ]
    },
    "capture_width": Result("Capture width", "m", _of_year("optimum", "capture_width"), of_the_sea=True),
    "peak_force": Result("Peak {force}", "N", lambda energy: energy.peak("force")),
    "annual_energy_error_mwh": Result(
        "Error of the annual energy", "MWh", _of_year("optimum", "annual_energy_error_mwh")
    ),
    "equivalent_force_range": Result("Fatigue range", "N", _of_year("optimum", "equivalent_force_range")),
    "cost_of_energy": Result("Cost of energy", "$/kWh", _of_year("optimum", "cost_of_energy")),
    "delivered_energy_mwh": Result("Delivered energy", "MWh", _of_year("optimum", "delivered_energy_mwh")),
    "capital_cost": Result("Capital per device", "$", _of_year("optimum", "capital_cost")),
    "operating_cost": Result("Operating cost a year", "$", _of_year("optimum", "operating_cost")),
    **{
        f"{controller.prefix}cost_of_energy": Result(
            f"Cost of energy{_owner(controller)}", "$/kWh", _of_year(name, "cost_of_energy")
        )
        for name, controller in _AT_A_SITE.items()
        if controller.prefix
    },
}
"""Each is read from a `SiteEnergy`. In a study over a site, these stand in for those of the same name above."""


def for_controller(name: str, controller: str) -> str:
    """The name of another controller's result. One that all controllers share keeps its name."""
    if controller == "optimum" or (rival := f"pi_{name.removeprefix('mean_')}") not in RESULTS | SITE_RESULTS:
        return name
    return controller + rival.removeprefix("pi")


def basis_of_result(name: str, feasibility: Feasibility) -> Basis:
    """Give the basis of one of `RESULTS`."""
    solution = feasibility.solution
    if name in AS_BUILT_SOURCES:
        return feasibility.under(AS_BUILT_SOURCES[name].controller(solution.case)).basis
    if name in OVER_THE_DURATION:
        return feasibility.reliability.basis
    if name in _OF_A_STEADY_WAVE:
        plane = feasibility.plane()
        return steady_wave(solution.case, plane.amplitude, plane.omega)
    if name in _OF_THE_INPUTS:
        return OF_THE_INPUTS
    owners = [
        key for key, controller in CONTROLLERS.items() if controller.prefix and name.startswith(controller.prefix)
    ]
    return solution.basis_of(owners[0] if owners else "optimum")


def check_name(name: str, case: Case) -> None:
    """Raises ValueError unless this names a result, or a number of the case by its dotted key."""
    if name not in RESULTS and not isinstance(case.parameter(name), Number):
        raise ValueError(f'"{name[:40]}" is neither a result nor a number of the case. {_nearest(name, case)}'.strip())


def look_up(name: str, found: Feasibility) -> float | None:
    return RESULTS[name].of(found) if name in RESULTS else _first_number(found.solution.case.values().get(name))


def _first_number(value: Any) -> float | None:
    return _first_number(first_of(value)) if isinstance(value, tuple) else value


def unit_of(name: str, case: Case) -> str:
    result = (RESULTS | SITE_RESULTS).get(name)
    return result.unit_in(case.terms) if result else getattr(case.parameter(name), "unit", "")


def _nearest(name: str, case: Case) -> str:
    return "".join(
        f"Did you mean {match}?" for match in get_close_matches(name, [*RESULTS, *SITE_RESULTS, *case.values()], n=1)
    )
