"""From a case to its hydrodynamics. The caller says where a hull's table comes from, so no store is known here."""

from collections.abc import Callable

from wecscope.core.case import Case
from wecscope.core.case.devices import Lumped, Revolved
from wecscope.core.hydro.coefficients import Hydrodynamics, LumpedHydrodynamics
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.hydro.table import Hull, Table


def hull_of(case: Case) -> Hull | None:
    if not isinstance(case.device, Revolved):
        return None
    return Hull(case.device.sections, case.water.seabed, case.numerics.mesh_refinement)


def build_hydrodynamics(case: Case, table_for: Callable[[Hull], Table]) -> Hydrodynamics:
    if hull := hull_of(case):
        return RevolutionHydrodynamics(hull, table_for(hull), case.water.density, case.water.gravity)
    return _lumped(case)


def belongs_to(hydrodynamics: Hydrodynamics, case: Case) -> bool:
    if isinstance(hydrodynamics, RevolutionHydrodynamics):
        made_for = hydrodynamics.hull, hydrodynamics.density, hydrodynamics.gravity
        return made_for == (hull_of(case), case.water.density, case.water.gravity)
    return isinstance(case.device, Lumped) and hydrodynamics == _lumped(case)


def _lumped(case: Case) -> LumpedHydrodynamics:
    device = case.device
    assert isinstance(device, Lumped)
    return LumpedHydrodynamics(device.mass, device.damping, device.stiffness, device.excitation)
