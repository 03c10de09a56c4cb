"""Each limit as a disc in the plane of one take-off's complex force, at one frequency or along many."""

import cmath
import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.channels import channel_of
from wecscope.core.model.signals import LIMITS, OF_THE_HULL
from wecscope.core.model.system import Port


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


def largest_amplitude(name: str, limit: float) -> float:
    """Of a sinusoid within this limit."""
    return limit * (math.sqrt(2) if LIMITS[name].measure == "rms" else 1)


def discs_along(port: Port, amplitude: Real, limits: dict[str, float]) -> dict[str, tuple[Complex, Real]]:
    """Centres and radii (N) by limit and frequency, in waves timed so that the blocked force is real and positive."""
    elevation = amplitude * np.exp(-1j * np.angle(port.excitation[0]))
    blocked, discs = port.excitation[0] * elevation, {}
    for name, limit in limits.items():
        if name in OF_THE_HULL:  # It is no signal of the take-off.
            continue
        channel = channel_of(LIMITS[name].signal, port, elevation)
        lever = port.hull_impedance / channel.gain[:, 0, 0]
        centre = blocked + lever * channel.offset[0]
        discs[name] = (
            np.where(np.abs(centre) < 1e-12 * np.abs(blocked), 0, centre),
            largest_amplitude(name, limit) * np.abs(lever),
        )
    return discs


def separation(discs: dict[str, tuple[Complex, Real]], count: int) -> Real:
    """The feasibility ratio: the distance between two centres over the sum of the radii, for the worst pair."""
    ratios = [np.abs(c1 - c2) / (r1 + r2) for (c1, r1), (c2, r2) in combinations(discs.values(), 2)]
    return np.max([np.zeros(count), *ratios], axis=0)
