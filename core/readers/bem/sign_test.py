"""Which time factor a file's forces belong to, judged by how long waves must push a body."""

import numpy as np

from wecscope.core.readers.bem.data import BemResults, Convention

_LONGEST = 3
"""How many of the longest waves must agree."""


def sign_test(stored: BemResults) -> Convention | None:
    """None where the forces do not tell, or surge and heave disagree."""
    along = np.cos(np.radians(stored.headings))
    heading = int(np.argmax(np.abs(along)))
    signs = _heave_signs(stored, heading)
    if abs(along[heading]) > 0.5:
        signs |= {sign * np.sign(along[heading]) for sign in _surge_signs(stored, heading)}
    if len(signs) != 1:
        return None
    return "exp(+iwt)" if signs == {1} else "exp(-iwt)"


def _surge_signs(stored: BemResults, heading: int) -> set[float]:
    """The force follows the water's acceleration: it grows with frequency, and leads the elevation by 90°."""
    signs = set()
    for index, mode in enumerate(stored.modes):
        force = stored.excitation[:_LONGEST, heading, index]
        if mode.motion == "surge" and np.all(np.diff(np.abs(force)) > 0):
            signs |= {sign for sign in (1.0, -1.0) if np.all(sign * force.imag > 0.85 * np.abs(force))}
    return signs


def _heave_signs(stored: BemResults, heading: int) -> set[float]:
    """The part of the force that is out of phase is about ω times the damping, unless the body is off the origin."""
    heaves = [index for index, mode in enumerate(stored.modes) if mode.motion == "heave"]
    force = stored.excitation[:, heading, heaves].sum(axis=1)
    expected = stored.omega * stored.radiation_damping[:, heaves][:, :, heaves].sum(axis=(1, 2))
    # A smaller phase drowns in rounding, and a larger one belongs to waves that are no longer long.
    telling = (expected > 0.015 * np.abs(force)) & (expected < 0.7 * np.abs(force)) & (force.real > 0)
    ratios = (force.imag / expected)[telling][:_LONGEST]
    return {sign for sign in (1.0, -1.0) if len(ratios) and np.all((sign * ratios > 0.3) & (sign * ratios < 2))}
