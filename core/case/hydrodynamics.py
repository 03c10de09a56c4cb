"""From a case to its hydrodynamics. The caller says where a hull's table comes from, so no store is known here."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.affects import Affects
from wecscope.core.case.devices import Device
from wecscope.core.case.directions import feels_direction
from wecscope.core.case.settings import Water
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.combined import with_dry_modes
from wecscope.core.hydro.general import GeneralHull, coefficients_from
from wecscope.core.hydro.interaction.coefficients import ArrayHydrodynamics
from wecscope.core.hydro.interaction.hull import ArrayHull
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.hydro.table import CoefficientTable, Hull
from wecscope.core.hydro.tabulated import TabulatedHydrodynamics

_HEADINGS_KEPT = 80


def hulls_to_solve(case: Case, refinement: float | None = None) -> list[Hull | GeneralHull]:
    hulls = case.device.to_solve(case.water.seabed, refinement or case.numerics.mesh_refinement)
    return [ArrayHull(hull, case.positions) if case.positions and isinstance(hull, Hull) else hull for hull in hulls]


@lru_cache(maxsize=8)
def hydrodynamic_inputs(case: Case) -> dict[str, Any]:
    """The dotted keys that the hydrodynamics depend on. One solve asks several times."""
    inputs = case.inputs(Affects.HYDRODYNAMICS | Affects.HEADING if feels_direction(case) else Affects.HYDRODYNAMICS)
    return inputs | ({"array.positions": case.positions} if case.positions else {})


def check_answered(case: Case) -> None:
    """Raise `CaseError` while the device's or the sea's file has an open question."""
    questions = case.device_and_sea_questions
    if questions:
        raise CaseError(dict(questions))


def build_hydrodynamics(
    case: Case, table_for: Callable[[Hull | GeneralHull], CoefficientTable], refinement: float | None = None
) -> Hydrodynamics:
    """A `refinement` of the mesh takes the place of the case's own."""
    check_answered(case)
    hulls = hulls_to_solve(case, refinement)
    tables = [table_for(hull) for hull in hulls]
    facing: Callable[[float | None], Hydrodynamics]
    if hulls and isinstance(hulls[0], ArrayHull):
        isolated = build_hydrodynamics(case.alone, table_for, refinement)
        assert isinstance(isolated, RevolutionHydrodynamics)
        facing = _ArrayFacing(ArrayHydrodynamics(isolated, hulls[0], tables[0], 0))
    else:
        facing = _DeviceFacing(case.device, case.water, hulls, tables)
    built = facing(case.sea.heading)
    built.facing = facing
    built.made_for = hydrodynamic_inputs(case)
    built.mesh_refinement = refinement or case.numerics.mesh_refinement
    return built


@dataclass(frozen=True)
class _ArrayFacing:
    array: ArrayHydrodynamics

    def __call__(self, heading: float | None) -> Hydrodynamics:
        return self.array.towards(heading or 0)


class _DeviceFacing:
    """Gives a lone device's hydrodynamics at any heading. Unlike a closure, it can be sent to another process."""

    def __init__(
        self, device: Device, water: Water, hulls: list[Hull | GeneralHull], tables: list[CoefficientTable]
    ) -> None:
        self._device = device
        self._water = water
        self._tables = tables
        self._revolved: list[Hydrodynamics] = [
            RevolutionHydrodynamics(hull, table, water.density, water.gravity)
            for hull, table in zip(hulls, tables, strict=True)
            if isinstance(hull, Hull)
        ]
        self._built: dict[float | None, Hydrodynamics] = {}

    def __call__(self, heading: float | None) -> Hydrodynamics:
        built = self._built.get(heading) or with_dry_modes(self._wet(heading), len(self._device.dry_modes or ()))
        if len(self._built) < _HEADINGS_KEPT:
            self._built[heading] = built
        return built

    def _wet(self, heading: float | None) -> Hydrodynamics:
        device, water = self._device, self._water
        if not self._tables:
            return device.given_hydrodynamics(water, heading)
        if self._revolved:
            return device.from_solved(self._revolved, water, heading or 0)
        table = coefficients_from(self._tables[0], heading or 0, water)
        solved = TabulatedHydrodynamics(table, *device.hydrostatics(water), water, device.size)
        return device.from_solved([solved], water, heading or 0)


def finer_case(case: Case, hydrodynamics: Hydrodynamics) -> Case | None:
    """The case with up to twice the panels in each direction, if it has a mesh and the limits on size allow."""
    for factor in (2, 1.5) * bool(case.device.hulls):
        with suppress(CaseError):
            return case.replace({"numerics.mesh_refinement": factor * hydrodynamics.mesh_refinement})
    return None
