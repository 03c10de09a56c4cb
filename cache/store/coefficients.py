"""Hydrodynamics for a case: from memory, from the tables that ship with the presets, from disk, or newly computed."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import lru_cache
from pathlib import Path

import numpy as np

from wecscope.cache.store import disk
from wecscope.cache.store.green import green_function
from wecscope.core.case import Case
from wecscope.core.case.hydrodynamics import build_hydrodynamics, check_answered, hulls_to_solve, hydrodynamic_inputs
from wecscope.core.case.refinement import finer_meshes, has_thin_parts, is_coarse_for_the_waves
from wecscope.core.case.settings import Pto
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.general import GeneralHull
from wecscope.core.hydro.table import METHOD, CoefficientTable, Hull, tabulate
from wecscope.core.studies.hand_over.bemio import bemio_file
from wecscope.core.studies.hand_over.six_modes import six_modes_of

SHIPPED = Path(__file__).parent / "shipped"
_ANY_TAKEOFF = Pto()
_COARSE = 0.5
"""A refinement that takes a fifth of the time. It moves the powers of the presets by 1.2% at most."""


def hydrodynamics(case: Case) -> Hydrodynamics:
    """Give the case's hydrodynamic coefficients. Only a new shape, depth or mesh is solved, and is then kept.

    A mesh that is too coarse for the case's waves or for thin parts of the hull is refined.

    Args:
        case: The case.

    Returns:
        The coefficients in SI units. `at(omega)` evaluates them at any frequencies (rad/s).
    """
    check_answered(case)
    if not hulls_to_solve(case):
        return build_hydrodynamics(case, _table)
    return _at(case, _refinement(_without_takeoff(case)))


def coarse_hydrodynamics(case: Case) -> Hydrodynamics | None:
    """Give them from a mesh that is quick enough to follow a slider. None if such a mesh would not do for this case."""
    hulls = hulls_to_solve(case)
    is_one_round_body = bool(hulls) and all(isinstance(hull, Hull) and len(hull.sections) == 1 for hull in hulls)
    if not is_one_round_body or case.numerics.mesh_refinement != 1:
        return None
    if has_thin_parts(case, _COARSE) or _is_coarse(_without_takeoff(case), _COARSE):
        return None
    return _at(case, _COARSE)


def bemio_hdf5(case: Case) -> bytes:
    """Write the file of WEC-Sim's BEMIO, which SEA-Stack reads too, with six modes for each body.

    Motions that the case does not have are solved first, and are then kept.

    Args:
        case: The case. A lumped oscillator has no such file.

    Returns:
        The bytes of an HDF5 file, with its values over the water's density, for signals `Re[x exp(+iwt)]`.
    """
    return bemio_file(six_modes_of(case, hydrodynamics(case), _table), case.water)


def refinements(case: Case) -> Iterator[float]:
    """Give the case's meshes in turn, until one passes its checks. Each is solved once the next is asked for."""
    refinement = case.numerics.mesh_refinement
    finer = finer_meshes(case)
    while True:
        is_thin = has_thin_parts(case, refinement)
        if not is_thin:
            yield refinement
            if not _is_coarse(_without_takeoff(case), refinement):
                return
        following = next(finer, None)
        if not following:
            break
        refinement = following
    if is_thin:
        yield refinement


def _without_takeoff(case: Case) -> Case:
    """The mesh does not depend on the take-off's limits and gains, so what is known of it outlasts a change of them."""
    return case.model_copy(update={"pto": _ANY_TAKEOFF})


@lru_cache(maxsize=32)
def _refinement(case: Case) -> float:
    return max(refinements(case))


@lru_cache(maxsize=32)
def _is_coarse(case: Case, refinement: float) -> bool:
    """A request asks twice: for the meshes that it must wait for, and for its coefficients."""
    return is_coarse_for_the_waves(case, _at(case, refinement))


def _at(case: Case, refinement: float) -> Hydrodynamics:
    return _remembered(_Keyed(tuple(hydrodynamic_inputs(case).items()), refinement, case))


@dataclass(frozen=True)
class _Keyed:
    inputs: tuple[tuple[str, object], ...]
    refinement: float
    case: Case = field(compare=False)


@lru_cache(maxsize=48)
def _remembered(keyed: _Keyed) -> Hydrodynamics:
    return build_hydrodynamics(keyed.case, _table, keyed.refinement)


def needs_solving(case: Case) -> bool:
    """Say whether the case's own mesh is still to be solved."""
    return any(_stored(table_key(hull)) is None for hull in hulls_to_solve(case))


def table_key(hull: Hull | GeneralHull) -> str:
    stated: tuple[object, ...] = (hull,)
    if isinstance(hull, Hull):  # Nine digits, so that the last bit of a sine cannot change the key between machines.
        lines = [[[f"{r:.9g},{z:.9g}" for r, z in line] for line in section.lines] for section in hull.sections]
        stated = lines, hull.depth, hull.refinement, *[hull.order] * bool(hull.order)
    return hashlib.sha256(repr((METHOD, *stated)).encode()).hexdigest()[:24]


def solve_steps(hull: Hull | GeneralHull) -> Iterator[tuple[float, CoefficientTable | None]]:
    """Progress, and at last the table, which is then stored. An interrupted solve keeps its finished frequencies."""
    key = table_key(hull)
    if (table := _stored(key)) is None:
        if isinstance(hull, Hull):
            table = tabulate(hull, green_function())
        else:
            (wavenumbers, solve), rows = hull.prepare(green_function()), []
            for index, k in enumerate(wavenumbers):
                yield index / len(wavenumbers), None
                if not (row := disk.unpack(disk.read(f"row/{key}/{index}") or b"")):
                    row = dict(zip(("radiation", "excitation"), solve(float(k)), strict=True))
                    disk.write(f"row/{key}/{index}", disk.pack(row), expire=86400)
                rows.append(row)
            table = CoefficientTable(
                wavenumbers, *(np.array([row[name] for row in rows]) for name in ("radiation", "excitation"))
            )
        disk.write(f"table/{key}", disk.pack(vars(table)))
    yield 1.0, table


@lru_cache(maxsize=64)
def _table(hull: Hull | GeneralHull) -> CoefficientTable:
    return next(table for _, table in solve_steps(hull) if table)


def _stored(key: str) -> CoefficientTable | None:
    shipped = SHIPPED / f"{key}.npz"
    content = shipped.read_bytes() if shipped.exists() else disk.read(f"table/{key}")
    return _unpacked(content) if content else None


@lru_cache(maxsize=4)
def _unpacked(content: bytes) -> CoefficientTable | None:
    arrays = disk.unpack(content)
    return (
        CoefficientTable(**arrays)
        if arrays and set(arrays) == {each.name for each in fields(CoefficientTable)}
        else None
    )
