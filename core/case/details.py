"""From a case to what its plant has beyond the ideal model."""

import math
from typing import TYPE_CHECKING

from wecscope.core.base.errors import CaseError
from wecscope.core.case.devices import Device
from wecscope.core.case.flap import Flap
from wecscope.core.case.lumped import Lumped
from wecscope.core.case.several import each_of
from wecscope.core.geometry.surface import Surface
from wecscope.core.plant.details import Details, DragPoint, EndStop, Softening

if TYPE_CHECKING:
    from wecscope.core.case.model import Case

_FLAP_ARM = 0.75
"""The share of a flap's height at which the moment of its drag is centred."""


def check_details(case: "Case") -> None:
    """Raises `CaseError` for keys of the plant that do not suit the device."""
    for key in ("end_stop_stiffness", "end_stop_damping"):
        if getattr(case.pto, key) and case.pto.stroke_max is None:
            fault = case.terms.say("An end stop acts beyond the {stroke} limit, so it needs one.")
            raise CaseError({f"pto.{key}": fault})
    if case.simulation.hydrodynamics == "nonlinear" and not can_be_nonlinear(case.device):
        fault = "This needs a hull of revolution or a mesh that is free to heave. Leave it automatic."
        raise CaseError({"simulation.hydrodynamics": fault})


def can_be_nonlinear(device: Device) -> bool:
    return bool(device.hulls) and any(mode.motion == "heave" for mode in device.wet_modes)


def is_nonlinear(case: "Case") -> bool:
    """Say whether the hull of the case's plant feels the real pressure."""
    return case.simulation.hydrodynamics != "linear" and can_be_nonlinear(case.device)


def is_one_oscillator(device: Device) -> bool:
    return isinstance(device, Lumped) and [takeoff.kinematics for takeoff in device.ptos] == [(1,)]


def heaving_surfaces(device: Device) -> dict[int, Surface]:
    """Give each hull's surface by its mode of heave."""
    if not can_be_nonlinear(device):
        return {}
    return {place: device.surfaces[mode.body] for place, mode in enumerate(device.wet_modes) if mode.motion == "heave"}


def details_of(case: "Case") -> Details:
    simulation = case.simulation
    return Details(
        case.water,
        case.sea.heading or 0.0,
        heaving_surfaces(case.device) if is_nonlinear(case) else {},
        _softening(case),
        _end_stops(case),
        _drag_points(case.device) if case.device.drag_velocity == "relative" else {},
        simulation.delay or 0.0,
        simulation.bandwidth,
    )


def _softening(case: "Case") -> Softening | None:
    factor = case.simulation.nonlinearity
    reach = case.pto.submergence_max
    return Softening(reach, factor) if factor and reach and is_one_oscillator(case.device) else None


def _end_stops(case: "Case") -> dict[int, EndStop]:
    pto = case.pto
    takeoffs = len(case.device.ptos)
    gaps = each_of(pto.stroke_max, takeoffs, math.inf)
    stops = map(EndStop, gaps, each_of(pto.end_stop_stiffness, takeoffs), each_of(pto.end_stop_damping, takeoffs))
    return {place: stop for place, stop in enumerate(stops) if stop.gap < math.inf and (stop.stiffness or stop.damping)}


def _drag_points(device: Device) -> dict[int, DragPoint]:
    """A device of unknown shape meets the water at the surface. The water does not turn, but for a flap."""
    if isinstance(device, Flap):
        arm = _FLAP_ARM * device.hinge_depth
        return {0: DragPoint("surge", arm - device.hinge_depth, arm)}
    points = {}
    for place, mode in enumerate(device.wet_modes):
        surface = device.surfaces[mode.body] if device.hulls else None
        if mode.follows_waves:
            points[place] = DragPoint("heave", surface.underside if surface else 0.0)
        elif mode.motion in ("surge", "sway"):
            points[place] = DragPoint(mode.motion, (surface.keel + min(surface.top, 0)) / 2 if surface else 0.0)
    return points
