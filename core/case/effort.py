"""How much work a case is, known before any of it is done.

Times are rough estimates for one core of the machine in docs/performance.md, where `make bench ARGS=effort` sets
them beside measured ones.
"""

from typing import Literal

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.realisation import LARGEST_ARRAY, exposed, realise
from wecscope.core.control import dense
from wecscope.core.geometry.ring_mesh import ring_mesh
from wecscope.core.hydro.table import Hull
from wecscope.core.model.drivetrain import IDEAL

Part = Literal["solution", "remedies", "least_limits"]


def check_size(case: Case) -> None:
    """Raises `CaseError` for a case that is over a limit whatever its hull's resonance turns out to be."""
    check_array_size(case.takeoffs, len(realise(case, None).omega))
    if case.sea.duration:
        exposed(case, None)


def check_array_size(takeoffs: int, harmonics: int) -> None:
    if takeoffs * harmonics > LARGEST_ARRAY:
        fault = f"{takeoffs} take-offs can have {LARGEST_ARRAY // takeoffs} harmonics at most, not {harmonics}."
        raise CaseError({"numerics.harmonics": fault})


def seconds_for_hull(hull: Hull) -> float:
    mesh = ring_mesh(hull.sections, hull.refinement)
    return 7e-6 * mesh.panels * len(mesh.edges)


def seconds_for(case: Case, harmonics: int, part: Part) -> float:
    """Each part is a number of searches, whose time follows from their size."""
    size = case.takeoffs**1.5 * harmonics / 80
    search = 0.012 + 0.003 * size
    if case.numerics.harmonics and case.takeoffs * harmonics <= dense.LARGEST:
        search = 0.003 * (size + size**2.5)
    searches: float = {"solution": 4, "remedies": 5 * len(case.limits), "least_limits": 12}[part]
    if case.has_laws:
        searches *= 2 if case.positions else 6
    if case.is_independent and part == "solution":
        searches *= 2.5
    if case.pto.converter != IDEAL:
        searches *= 8
    for_passive = 20 if part == "solution" else 0
    return search * (searches + for_passive)
