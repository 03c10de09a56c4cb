"""How much work a case is, known before any of it is done.

Times are rough estimates for one core of the machine in docs/performance.md, where `make bench ARGS=effort` sets
them beside measured ones.
"""

from typing import Literal

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.realisation import LARGEST_ARRAY, exposed, realise
from wecscope.core.case.seas import Regular
from wecscope.core.control import dense
from wecscope.core.geometry.ring_mesh import ring_mesh
from wecscope.core.hydro.table import Hull
from wecscope.core.model.drivetrain import IDEAL

Part = Literal["solution", "remedies", "least_limits", "gains"]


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
    if part == "gains":
        return _seconds_for_gains(case)
    size = case.takeoffs * harmonics / 80
    searches: float = {"solution": 3, "remedies": 10 * len(case.limits), "least_limits": 12}[part]
    search = 0.012 + 0.004 * size
    if case.numerics.harmonics and not case.has_laws and 80 * size <= dense.LARGEST:
        search = 0.003 * (size + size**2.5) * (1 if part == "solution" else 8)
    elif case.has_laws:
        searches *= 4
    if case.is_independent and part == "solution":
        searches *= 2.5
    for_passive = 0.1 + 0.12 * size if part == "solution" else 0.0
    return search * searches + for_passive * (1 if case.pto.converter == IDEAL else 2)


def _seconds_for_gains(case: Case) -> float:
    """Tuning takes some dozens of runs, of a few waves in a regular sea and of hundreds in any other."""
    run = 0.1 if isinstance(case.sea, Regular) else 0.5
    return run * len(case.device.dofs) * case.devices
