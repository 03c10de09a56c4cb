"""Where a run of the plant leaves the ground on which its model stands."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.fourier import sample
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity, format_share
from wecscope.core.case import Case
from wecscope.core.case.details import heaving_surfaces, is_nonlinear
from wecscope.core.case.file_devices import Mesh
from wecscope.core.control.response import Response
from wecscope.core.model.signals import OVERRUN_SLACK

_SWAMPED, _DRY, _SURFACED = "is swamped", "leaves the water", "breaks the surface"


@dataclass(frozen=True)
class Wetting:
    """How often a hull was beyond its usual place in the water, in samples. Of an array, the worst device counts."""

    samples: int = 0
    swamped: int = 0
    dry: int = 0
    grounded: int = 0

    def __add__(self, other: Self) -> Self:
        return type(self)(*(own + more for own, more in zip(vars(self).values(), vars(other).values(), strict=True)))


def wetting_of(case: Case, positions: Real, rises: Real) -> dict[int, Wetting]:
    """Count them by body, from each mode's position and its height above the wave, by mode and sample."""
    device = case.device
    modes = len(device.dofs)
    counts = {}
    for mode, surface in heaving_surfaces(device).items():
        body = device.dofs[mode].body
        hull = device.hulls[body]
        rise = rises[mode::modes]
        is_submerged = surface.top < 0
        is_swamped = (rise < -surface.top) & (not is_submerged)
        is_dry = rise > (-surface.top if is_submerged else hull.float_depth)
        is_grounded = positions[mode::modes] < hull.draft - case.water.seabed
        counts[body] = Wetting(rise.shape[1], *(int(at.sum(axis=1).max()) for at in (is_swamped, is_dry, is_grounded)))
    return counts


def wetting_warnings(case: Case, counts: dict[int, Wetting]) -> Iterator[ModelWarning]:
    if is_nonlinear(case):
        caution = "Slamming and breaking waves are not modelled, and radiation stays that of the hull at rest."
    else:
        caution = "The hull is taken to be linear, which does not hold there."
    for body, wetting in counts.items():
        name = case.device.bodies[body]
        if wetting.swamped:
            share = format_share(wetting.swamped / wetting.samples)
            yield ModelWarning(f"The {name} {_SWAMPED}", f"Its top is under water for {share} of the time. {caution}")
        if wetting.dry:
            share = format_share(wetting.dry / wetting.samples)
            does = _SURFACED if case.device.surfaces[body].top < 0 else _DRY
            yield ModelWarning(f"The {name} {does}", f"It does so for {share} of the time. {caution}")
        if wetting.grounded:
            yield ModelWarning(f"The {name} would hit the seabed", "The plant has no seabed to stop it.")


def is_about_wetting(title: str) -> bool:
    return title.endswith((_SWAMPED, _DRY, _SURFACED))


def shape_warnings(case: Case) -> list[ModelWarning]:
    if not (isinstance(case.device, Mesh) and is_nonlinear(case) and case.device.is_open_above_water):
        return []
    detail = "The plant gives it upright walls above the waterline instead. Close the mesh, or give a freeboard."
    return [ModelWarning("The mesh is not watertight above the water", detail)]


def own_gains_warnings(case: Case, own: Response) -> list[ModelWarning]:
    """Give those for the user's own gains, which nothing keeps within the limits on the motion."""
    problem = own.problem
    positions = own.motions(own.samples)
    rises = positions - sample(problem.port.incident * problem.waves.elevation, own.samples)
    warnings = [
        ModelWarning(f"Under your own gains, t{warning.title[1:]}", warning.detail)
        for warning in wetting_warnings(case, wetting_of(case, positions, rises))
    ]
    if own.usage > 1 + 5 * OVERRUN_SLACK:
        name = max(problem.limits, key=lambda name: own.reached(name) / problem.limits[name])
        detail = f"It reaches {format_quantity(own.reached(name), case.terms.of(name))}."
        if name == "stroke" and own.end_stop_force:
            detail += f" The end stop takes {format_quantity(own.end_stop_force, case.terms.of('force'))}."
        elif name == "stroke":
            detail += " The case has no end stop."
        warnings.append(ModelWarning(f"Your own gains overrun the {case.terms.word(name)} limit", detail))
    return warnings + shape_warnings(case)
