"""From a case to its hydrodynamics. The caller says where a hull's table comes from, so no store is known here."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.devices import Device, Lumped, Revolved
from wecscope.core.case.file_devices import Imported, Mesh, nearest_heading
from wecscope.core.case.flap import Flap
from wecscope.core.hydro.coefficients import Coefficients, Hydrodynamics, LumpedHydrodynamics
from wecscope.core.hydro.general import FlapHull, GeneralHull, UsersHull, coefficients_from
from wecscope.core.hydro.interaction.coefficients import ArrayHydrodynamics
from wecscope.core.hydro.interaction.hull import ArrayHull
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.hydro.table import Hull, Table
from wecscope.core.hydro.tabulated import TabulatedHydrodynamics


def hull_of(case: Case) -> Hull | GeneralHull | None:
    """What has to be solved, if anything."""
    device, depth, refinement = case.device, case.water.seabed, case.numerics.mesh_refinement
    if isinstance(device, Revolved):
        hull = Hull(device.sections, depth, refinement)
        return ArrayHull(hull, case.positions) if case.positions else hull
    if isinstance(device, Mesh):
        return UsersHull(device.file, device.z_offset, device.unit, depth, refinement)
    if isinstance(device, Flap):
        return FlapHull(device.width, device.thickness, device.hinge_depth, depth, refinement)
    return None


def hydrodynamic_inputs(case: Case) -> dict[str, Any]:
    """The dotted keys that the hydrodynamics depend on."""
    mechanics = {f"device.{key}" for key in Device.parameters()}
    directional = bool(case.positions) or not case.device.axisymmetric
    wanted = ("device.", "water.", "numerics.mesh_refinement", *["sea.heading"] * directional)
    found = {key: value for key, value in case.values().items() if key.startswith(wanted) and key not in mechanics}
    return found | ({"array.positions": case.positions} if case.positions else {})


def build_hydrodynamics(case: Case, table_for: Callable[[Hull | GeneralHull], Table]) -> Hydrodynamics:
    built = _build(case, table_for)
    built.made_for = hydrodynamic_inputs(case)
    return built


def _build(case: Case, table_for: Callable[[Hull | GeneralHull], Table]) -> Hydrodynamics:
    device, water, hull = case.device, case.water, hull_of(case)
    if isinstance(hull, Hull):
        return RevolutionHydrodynamics(hull, table_for(hull), water.density, water.gravity)
    if isinstance(hull, ArrayHull):
        isolated = build_hydrodynamics(case.alone, table_for)
        assert isinstance(isolated, RevolutionHydrodynamics)
        return ArrayHydrodynamics(isolated, hull, table_for(hull), case.sea.heading or 0)
    if hull:
        table = coefficients_from(table_for(hull), case.sea.heading or 0, water)
        return TabulatedHydrodynamics(table, *device.hydrostatics(water), water, device.size)
    if isinstance(device, Imported):
        return _imported(case, device)
    assert isinstance(device, Lumped)
    return LumpedHydrodynamics(device.mass, device.damping, device.stiffness, device.excitation)


def _imported(case: Case, device: Imported) -> Hydrodynamics:
    found, modes, chosen = device.results(case.water), device.indices, device.chosen(case.water)
    table = Coefficients(
        found.omega,
        found.added_mass[:, modes][:, :, modes],
        found.radiation_damping[:, modes][:, :, modes],
        found.excitation[:, nearest_heading(found, case.sea.heading), modes],
    )
    mass = np.array([mode.mass or 0.0 for mode in chosen])
    stiffness = np.atleast_1d(
        [mode.stiffness or 0.0 for mode in chosen] if device.stiffness is None else device.stiffness
    )
    return TabulatedHydrodynamics(table, mass, stiffness, case.water, device.size)
