"""Can the coefficients be trusted in this sea? `importance` gives each frequency's share in the result."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from wecscope.core.case import Case
from wecscope.core.errors import CaseError
from wecscope.core.hydro.coefficients import MOST_DOUBT, Hydrodynamics
from wecscope.core.hydro.mesh import LID, ring_mesh
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.hydro.tabulated import TabulatedHydrodynamics
from wecscope.core.numeric import Real
from wecscope.core.units import format_quantity, format_share
from wecscope.core.waves.dispersion import frequency

_PANELS_A_WAVELENGTH = 6


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    finding: str


def check_health(hydrodynamics: Hydrodynamics, omega: Real, importance: Real) -> list[Check]:
    if isinstance(hydrodynamics, TabulatedHydrodynamics):
        return _of_table(hydrodynamics, omega, importance)
    if not isinstance(hydrodynamics, RevolutionHydrodynamics):
        return []
    hull, error = hydrodynamics.hull, hydrodynamics.haskind_error(omega, importance)
    mesh = ring_mesh(hull.sections, hull.refinement)
    # Short waves reach only the rings near the surface, and along the section is the only way that they vary.
    rings = mesh.edges[mesh.body != LID]
    lengths, depths = np.linalg.norm(rings[:, 1] - rings[:, 0], axis=1), -rings[..., 1].max(axis=1)
    longest = lengths[depths <= np.maximum(2 * lengths, hull.exposed_depth)].max()
    finest = frequency(np.array(2 * np.pi / (_PANELS_A_WAVELENGTH * longest)), hull.depth, hydrodynamics.gravity)
    resolved = min(float(finest), float(hydrodynamics.omega[-1]))
    beyond = float(importance[omega > resolved].sum())
    solved, mismatch = hydrodynamics.haskind_mismatch()
    repaired = f"Haskind's damping replaces a negative one at {np.sum(mismatch < -1)} of {len(solved)} frequencies."
    weight = float(importance @ np.interp(omega, solved, mismatch < -1, right=0))
    return [
        Check("Haskind", error <= MOST_DOUBT, f"The damping is consistent to {format_share(error)} in this sea."),
        Check(
            "Resolution",
            beyond <= MOST_DOUBT,
            f"Good to {format_quantity(resolved, 'rad/s')}: {1 - beyond:.1%} of the power.",
        ),
        Check(
            "Repairs",
            weight <= MOST_DOUBT,
            repaired if (mismatch < -1).any() else "Nothing needed mending.",
        ),
    ]


def _of_table(hydrodynamics: TabulatedHydrodynamics, omega: Real, importance: Real) -> list[Check]:
    outside, repaired = hydrodynamics.outside(omega, importance), hydrodynamics.repaired(omega, importance)
    solved = hydrodynamics.table.omega
    span = f"{len(solved)} frequencies, {format_quantity(solved[0])} to {format_quantity(solved[-1], 'rad/s')}"
    mended = f"The damping was raised by {format_share(repaired)} in this sea, to stay physical."
    return [
        Check("Range", outside <= MOST_DOUBT, f"{span}: {1 - outside:.1%} of the power."),
        Check("Repairs", repaired <= MOST_DOUBT, mended if repaired > 1e-4 else "Nothing needed mending in this sea."),
    ]


def finer_case(case: Case) -> Case | None:
    """The case with up to twice the panels in each direction, if it has a mesh and the limits on size allow."""
    for factor in (2, 1.5) * bool(case.device.hulls):
        with suppress(CaseError):
            return case.replace({"numerics.mesh_refinement": factor * case.numerics.mesh_refinement})
    return None


def compare_meshes(coarse: Hydrodynamics, fine: Hydrodynamics, omega: Real, importance: Real) -> dict[str, float]:
    """How far each coefficient moves on the finer mesh, as a share of its size in this sea."""
    before, after, changes = coarse.at(omega), fine.at(omega), {}
    for name in ("added_mass", "radiation_damping", "excitation"):
        old, new = (getattr(each, name).reshape(len(omega), -1) for each in (before, after))
        size = float(importance @ np.linalg.norm(new, axis=1))
        changes[name] = float(importance @ np.linalg.norm(new - old, axis=1)) / size if size else 0.0
    return changes
