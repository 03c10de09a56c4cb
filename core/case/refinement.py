"""When a hull's mesh is too coarse for a case, and which finer ones to try."""

from collections.abc import Iterator
from contextlib import suppress

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.building import build_device
from wecscope.core.case.realisation import realise
from wecscope.core.control.problem import Problem
from wecscope.core.geometry.panels.plan import THIN_PARTS
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.revolution import COARSE_MESH

_LADDER = (1.5, 2.0, 3.0)


def finer_meshes(case: Case) -> Iterator[float]:
    """Give the refinements above the case's own that the limits on size allow. One below 1 is coarse on purpose."""
    own = case.numerics.mesh_refinement
    for refinement in _LADDER:
        if 1 <= own < refinement:
            with suppress(CaseError):
                yield with_mesh(case, refinement).numerics.mesh_refinement


def with_mesh(case: Case, refinement: float) -> Case:
    if refinement == case.numerics.mesh_refinement:
        return case
    return case.replace({"numerics.mesh_refinement": refinement})


def has_thin_parts(case: Case, refinement: float) -> bool:
    """Say whether plates or gaps are much thinner than the panels are wide. This needs no solve."""
    return any(warning.title == THIN_PARTS for warning in case.device.warnings_in(case.water, refinement))


def is_coarse_for_the_waves(case: Case, hydrodynamics: Hydrodynamics) -> bool:
    """Say whether two ways to the radiation damping disagree in the waves that carry the case's power."""
    try:
        device = build_device(case, hydrodynamics)
        waves = realise(case, device.natural_frequency)
    except CaseError:  # Its solve will say what is wrong.
        return False
    importance = Problem(device, waves, device.port(waves.omega), {}).importance
    return any(warning.title == COARSE_MESH for warning in device.hydrodynamics.caveats(waves.omega, importance))
