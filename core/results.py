"""The numbers that can be compared, optimised or quoted, by name. One that does not exist for a case is None."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from operator import attrgetter
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.file_devices import Imported
from wecscope.core.case.parameter import Number, PerBody
from wecscope.core.case.terms import Terms
from wecscope.core.control.response import Response
from wecscope.core.control.series import peak
from wecscope.core.feasibility.assessment import Feasibility
from wecscope.core.waves.dispersion import wavenumber

Getter = Callable[[Feasibility], float | None]


@dataclass(frozen=True)
class Result:
    label: str
    unit: str
    of: Callable[[Any], float | None]
    of_the_sea: bool = False
    """Its metres stay metres for a device that rotates."""

    def unit_in(self, terms: Terms) -> str:
        return self.unit if self.of_the_sea else terms.unit(self.unit)


def _solved(name: str) -> Getter:
    return attrgetter(f"solution.{name}")


def _under(controller: str, read: Callable[[Response], float]) -> Getter:
    return lambda found: read(response) if (response := found.solution.controllers[controller]) else None


def _of_hull(name: str) -> Getter:
    def total(found: Feasibility) -> float | None:
        hulls = found.solution.case.device.hulls
        if name == "volume" and isinstance(device := found.solution.case.device, Imported):
            return sum({mode.body: mode.volume or 0 for mode in device.chosen()}.values()) or None
        return sum(getattr(hull, name) for hull in hulls) if hulls else None

    return total


def _velocity_lead(response: Response) -> float:
    largest = np.abs(response.problem.waves.elevation).argmax()
    return math.degrees(cmath.phase(response.velocity[largest] * response.problem.blocked_force[largest].conjugate()))


def _absorbed_over_dissipated(response: Response) -> float:
    flow = response.power_flow()
    return flow["absorbed"] / (flow["radiated"] + flow["friction"] + flow["drag"] or math.inf)


def _wavelength(found: Feasibility) -> float:
    case = found.solution.case
    k = wavenumber(np.array(2 * math.pi / case.sea.peak_period), case.water.seabed, case.water.gravity)
    return 2 * math.pi / float(k)


def _of_controller(name: str, prefix: str, owner: str) -> dict[str, Result]:
    readings: dict[str, tuple[str, str, Callable[[Response], float]]] = {
        "peak_force": ("Peak force", "N", lambda response: response.peaks["force"]),
        "peak_stroke": ("Peak stroke", "m", lambda response: response.peaks["stroke"]),
        "peak_velocity": ("Peak velocity", "m/s", lambda response: response.peaks["velocity"]),
        "peak_submergence": ("Peak submergence", "m", lambda response: response.peaks["submergence"]),
        "rms_force": ("RMS force", "N", lambda response: response.rms_force),
        "peak_power": ("Peak power", "W", lambda response: response.power_swing[0]),
        "reverse_power": ("Reverse power", "W", lambda response: response.power_swing[1]),
        "radiated_power": ("Radiated power", "W", lambda response: response.power_flow()["radiated"]),
        "absorbed_over_dissipated": ("Absorbed over dissipated power", "", _absorbed_over_dissipated),
        "velocity_lead": ("Lead of velocity over excitation", "°", _velocity_lead),
    }
    return {
        prefix + key: Result(label + owner, unit, _under(name, read)) for key, (label, unit, read) in readings.items()
    }


RESULTS = {
    "mean_power": Result("Mean power", "W", _solved("mean_power")),
    "utilisation": Result("Utilisation", "", _solved("utilisation")),
    "capture_width": Result("Capture width", "m", _solved("capture_width"), of_the_sea=True),
    "unconstrained_power": Result("Unconstrained", "W", _solved("unconstrained_power")),
    "pi_power": Result("Best PI", "W", _solved("pi_power")),
    "damper_power": Result("Best damper", "W", _solved("damper_power")),
    **_of_controller("optimum", "", ""),
    **_of_controller("pi", "pi_", ", best PI"),
    **_of_controller("damper", "damper_", ", best damper"),
    **_of_controller("unconstrained", "unconstrained_", ", unconstrained"),
    "min_force": Result("Smallest force limit", "N", attrgetter("min_force")),
    "min_stroke": Result("Smallest stroke limit", "m", attrgetter("min_stroke")),
    "peak_ratio": Result("Peak ratio", "", attrgetter("ratio.peak")),
    "plane_omega": Result("Force plane at", "rad/s", attrgetter("ratio.focus")),
    "plane_ratio": Result("Ratio in the force plane", "", lambda found: found.plane().ratio),
    "blocked_force": Result("Blocked force", "N", lambda found: found.plane().blocked_force),
    "stroke_radius": Result("Radius of the stroke disc", "N", lambda found: found.plane().stroke_radius),
    "sinusoid_power": Result("Best sinusoid", "W", lambda found: found.plane().power),
    "natural_period": Result("Natural period", "s", _solved("problem.dynamics.natural_period")),
    "mass": Result("Mass", "kg", lambda found: float(found.solution.problem.dynamics.mass.sum())),
    "volume": Result("Displaced volume", "m³", _of_hull("volume")),
    "wetted_area": Result("Wetted area", "m²", _of_hull("wetted_area")),
    "wave_power": Result("Wave power", "W/m", _solved("wave_power")),
    "wavelength": Result("Wavelength at the peak", "m", _wavelength, of_the_sea=True),
    "peak_elevation": Result(
        "Highest crest or trough", "m", lambda found: peak(found.solution.problem.waves.elevation), of_the_sea=True
    ),
}


def _of_year(controller: str, key: str) -> Callable[[Any], float | None]:
    return lambda energy: energy.totals(controller)[key]


SITE_RESULTS = {
    **{
        f"{prefix or 'mean_'}power" if key == "mean_power" else prefix + key: Result(
            label + owner, unit, _of_year(prefix[:-1] or "optimum", key)
        )
        for prefix, owner in (("", ""), ("pi_", ", best PI"), ("damper_", ", best damper"))
        for key, label, unit in [
            ("mean_power", "Mean power", "W"),
            ("annual_energy_mwh", "Annual energy", "MWh"),
            ("capacity_factor", "Capacity factor", ""),
            ("infeasible_hours", "Infeasible hours", "h"),
        ]
    },
    "capture_width": Result("Capture width", "m", _of_year("optimum", "capture_width"), of_the_sea=True),
    "peak_force": Result("Peak force", "N", lambda energy: energy.peak("force")),
    "peak_stroke": Result("Peak stroke", "m", lambda energy: energy.peak("stroke")),
}
"""Each is read from a `SiteEnergy`. In a study over a site, these stand in for those of the same name above."""


def for_controller(name: str, controller: str) -> str:
    """The name of another controller's result. One that all controllers share keeps its name."""
    if controller == "optimum" or (rival := f"pi_{name.removeprefix('mean_')}") not in RESULTS | SITE_RESULTS:
        return name
    return controller + rival.removeprefix("pi")


def check_name(name: str, case: Case) -> None:
    """Raises ValueError unless this names a result, or a number of the case by its dotted key."""
    if name not in RESULTS and not isinstance(case.parameter(name), Number | PerBody):
        raise ValueError(f'"{name[:40]}" is neither a result nor a number of the case. {_nearest(name, case)}'.strip())


def look_up(name: str, found: Feasibility) -> float | None:
    return RESULTS[name].of(found) if name in RESULTS else found.solution.case.values().get(name)


def unit_of(name: str, case: Case) -> str:
    result = (RESULTS | SITE_RESULTS).get(name)
    return result.unit_in(case.terms) if result else getattr(case.parameter(name), "unit", "")


def _nearest(name: str, case: Case) -> str:
    return "".join(
        f"Did you mean {match}?" for match in get_close_matches(name, [*RESULTS, *SITE_RESULTS, *case.values()], n=1)
    )
