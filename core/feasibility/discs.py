"""Each limit as a disc in the plane of the complex force, at one frequency or along many."""

import cmath
import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wecscope.core.control.channels import CHANNELS
from wecscope.core.control.port import Port
from wecscope.core.numeric import Complex, Real


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float

    def holds(self, point: complex) -> bool:
        return abs(point - self.centre) <= self.radius + 1e-12 * (self.radius + abs(self.centre))

    def nearest(self, point: complex) -> complex:
        return point if self.holds(point) else self.centre + cmath.rect(self.radius, cmath.phase(point - self.centre))

    def gap_to(self, other: "Disc") -> float:
        return abs(other.centre - self.centre) - self.radius - other.radius

    def crossings(self, other: "Disc") -> list[complex]:
        small, large = sorted([self, other], key=lambda disc: disc.radius)
        apart = large.centre - small.centre
        if not large.radius - small.radius < abs(apart) <= large.radius + small.radius:
            return []
        cosine = ((abs(apart) - large.radius) * (abs(apart) + large.radius) + small.radius**2) / (
            2 * abs(apart) * small.radius
        )
        turn = math.acos(min(max(cosine, -1), 1))
        return [small.centre + cmath.rect(small.radius, cmath.phase(apart) + side * turn) for side in (1, -1)]


def discs_along(port: Port, amplitude: Real, limits: dict[str, float]) -> dict[str, tuple[Complex, Real]]:
    """Centres and radii (N) by limit and frequency, in waves timed so that the blocked force is real and positive."""
    elevation = amplitude * np.exp(-1j * np.angle(port.excitation))
    blocked, found = port.excitation * elevation, {}
    for name, limit in limits.items():
        channel = CHANNELS[name](port, elevation)
        lever = port.impedance / channel.gain
        centre = blocked + lever * channel.offset
        found[name] = np.where(np.abs(centre) < 1e-12 * np.abs(blocked), 0, centre), limit * np.abs(lever)
    return found


def separation(discs: dict[str, tuple[Complex, Real]], count: int) -> Real:
    """The feasibility ratio: the distance between two centres over the sum of the radii, for the worst pair."""
    ratios = [np.abs(c1 - c2) / (r1 + r2) for (c1, r1), (c2, r2) in combinations(discs.values(), 2)]
    return np.max([np.zeros(count), *ratios], axis=0)
