"""How much work a case is, known before any of it is done.

Times are rough estimates for one core of the machine in docs/performance.md, where `make bench ARGS=effort` sets
them beside measured ones.
"""

from typing import Literal

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.realisation import LARGEST_ARRAY, exposed, realise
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
    """Each part is a number of convex programs, whose time follows from their size."""
    limits = len(case.limits)
    size = case.takeoffs * harmonics / 80
    if 80 * size > (LONGEST_DENSE_WITH_DRAG if case.has_laws and case.devices == 1 else LONGEST_DENSE):
        return (1.5 + 0.01 * size) * (3 if case.has_laws else 1)  # Most of it is a fixed cost.
    program = 0.003 * (size + size**2.5) * (1 + limits / 2) / 2
    programs: float = {"solution": 5, "remedies": 3 * limits, "least_limits": 10}[part]
    if case.has_laws and case.positions:
        programs *= 2 if part == "solution" else 9
    elif case.has_laws:
        programs *= (12 if part == "solution" else 18) * max(size, 1) ** 0.25
    if case.is_independent and part == "solution":
        programs *= 2.5
    searches = 0 if case.pto.converter == IDEAL else {"solution": 3, "remedies": 12 * limits, "least_limits": 24}[part]
    searches += part == "solution"  # For the best passive control.
    return program * programs + searches * (0.04 + 0.04 * size)
