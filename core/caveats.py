"""Where a result leaves the ground on which linear theory and the numerics stand."""

import math
from collections.abc import Iterator

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.devices import Panelled
from wecscope.core.case.file_devices import Imported
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.errors import Caveat
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.panels.plan import plan_panels
from wecscope.core.units import format_quantity, format_share
from wecscope.core.waves.dispersion import wavenumber

_LARGEST_ANGLE = math.radians(30.5)
_STEEPEST = 0.05
"""Height over wavelength in deep water. Waves break at about 0.14."""


def find_caveats(
    case: Case, problem: Problem, control: Response | None, whole_array: Hydrodynamics | None = None
) -> list[Caveat]:
    own = _of_control(case, problem, control) if control else ()
    return [
        *(Caveat(case.terms.say(each.title), case.terms.say(each.detail)) for each in own),
        *_of_sea(case, problem),
        *_of_hull(case),
        *case.device.caveats,
        *case.sea.caveats,
        *(whole_array or problem.dynamics.hydrodynamics).caveats(problem.waves.omega, problem.importance),
    ]


def _metres(length: float) -> str:
    return format_quantity(length, "m")


def _of_control(case: Case, problem: Problem, control: Response) -> Iterator[Caveat]:
    if control.mean_power < 0:
        yield Caveat(
            "Holding the limits costs power",
            f"The power take-off must put in {format_quantity(-control.mean_power, 'W')} on average. Relax a limit.",
        )
    stroke = control.peaks["stroke"]
    if case.device.rotates and stroke > _LARGEST_ANGLE:
        detail = f"It reaches {math.degrees(stroke):.0f}°, and linear theory weakens beyond 30°. Limit the angle."
        yield Caveat("The angle is large", detail)
    if case.device.hulls and not case.device.rotates:
        for name, section, motion in zip(case.device.bodies, case.device.hulls, control.peak_motions, strict=True):
            clearance = case.water.seabed - section.draft
            if motion > section.draft:
                yield Caveat(
                    "The motion exceeds the draft",
                    f"The {name} moves {_metres(motion)} and its draft is {_metres(section.draft)}, "
                    "far beyond linear theory. Limit the motion to well below the draft.",
                )
            if motion > clearance:
                yield Caveat(
                    f"The {name} would hit the seabed",
                    f"It moves {_metres(motion)} with {_metres(clearance)} under the keel. Limit the motion to less.",
                )
    if isinstance(case.device, Imported) and not case.device.rotates and stroke > 1.5 * case.device.size:
        detail = f"It moves {_metres(stroke)}, more than its own size and far beyond linear theory. Limit the stroke."
        yield Caveat("The motion is very large", detail)
    at_stop = stroke > 0.995 * problem.limits.get("stroke", math.inf)
    if at_stop and "force" not in problem.limits and not problem.loss and len(problem.waves.omega) > 1:
        yield Caveat(
            "The peak force is not a rating",
            "With no force limit the optimum stops the hull with pulses, which grow with the number of harmonics. "
            "Set a force limit to see what is needed.",
        )


def _of_sea(case: Case, problem: Problem) -> Iterator[Caveat]:
    sea, waves, depth = case.sea, problem.waves, case.water.seabed
    k = float(wavenumber(np.array(2 * math.pi / sea.peak_period), depth, case.water.gravity))
    height = min(sea.significant_height, 2 * float(np.abs(waves.elevation).sum()))
    steepness, steepest = height * k / (2 * math.pi), _STEEPEST * math.tanh(k * depth)
    if steepness > steepest:
        yield Caveat(
            "The waves are steep",
            f"Height over wavelength is {steepness:.2g}, and linear theory weakens beyond {steepest:.2g} here. "
            "Treat the result as a first estimate.",
        )
    if abs(waves.variance_share - 1) > 0.03:
        yield Caveat(
            "The frequency grid misses part of the sea" if waves.variance_share < 1 else "The frequency grid is coarse",
            f"It holds {format_share(waves.variance_share)} of the variance. Use more harmonics or a longer repeat "
            "period, or leave both automatic.",
        )
    if case.numerics.repeat_period and not math.isclose(case.numerics.repeat_period, waves.repeat_period):
        yield Caveat(
            "The repeat period under numerics is not used",
            f"This sea fixes its own, {format_quantity(waves.repeat_period, 's')}.",
        )


def _of_hull(case: Case) -> Iterator[Caveat]:
    device = case.device
    if isinstance(device, Imported) and device.results().depth is None and not case.water.depth:
        detail = "The file does not hold it, so the waves' power is that of deep water. Set the depth if it was finite."
        yield Caveat("The depth is not known", detail)
    if not device.hulls:
        return
    if isinstance(device, Panelled):
        yield from plan_panels(device.hulls[0], case.numerics.mesh_refinement).caveats
    if 0 < (clearance := case.water.seabed - device.keel_depth) < 0.03 * device.size:
        yield Caveat(
            "The hull nearly touches the seabed",
            f"With {_metres(clearance)} under the keel, the added mass may be 3% off or more. Refine the mesh.",
        )
