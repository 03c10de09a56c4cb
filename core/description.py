"""A device's hydrostatics and coefficients as plain numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.control.port import Dynamics
from wecscope.core.hydro.coefficients import Hydrodynamics


def describe_hydrodynamics(
    case: Case, hydrodynamics: Hydrodynamics, omega: Sequence[float] | None = None
) -> dict[str, Any]:
    """What `wecscope hydro --json` prints: the first mode at `omega` (rad/s), or over the hull's own range."""
    dynamics = Dynamics.of(case, hydrodynamics)
    frequencies = np.array(omega) if omega else np.linspace(0, hydrodynamics.omega[-1], 31)[1:]
    coefficients = hydrodynamics.at(frequencies)
    caveats = hydrodynamics.caveats(frequencies, np.full(len(frequencies), 1 / len(frequencies))) if omega else []
    return {
        "natural_period": dynamics.natural_period,
        "mass": float(dynamics.mass[0]),
        "stiffness": float(dynamics.stiffness[0]),
        "friction": float(dynamics.friction[0]),
        "omega": coefficients.omega.tolist(),
        "added_mass": coefficients.added_mass[:, 0, 0].tolist(),
        "radiation_damping": coefficients.radiation_damping[:, 0, 0].tolist(),
        "excitation_magnitude": np.abs(coefficients.excitation[:, 0]).tolist(),
        "excitation_phase": np.angle(coefficients.excitation[:, 0], deg=True).tolist(),
        "warnings": [str(caveat) for caveat in caveats],
    }
