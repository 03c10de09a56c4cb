"""The force plane at one frequency (Bacelli's thesis, section 6.5). It is exact for a sinusoidal force only."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from wecscope.core.control.problem import Problem
from wecscope.core.feasibility.discs import Disc, discs_along, separation
from wecscope.core.numeric import Real


@dataclass(frozen=True)
class ForcePlane:
    """Forces are complex amplitudes (N), with the real axis along the blocked force."""

    omega: float
    """rad/s"""
    amplitude: float
    """Of the design wave (m)."""
    impedance: complex
    blocked_force: float
    discs: dict[str, Disc]
    ratio: float
    """The discs overlap when this is at most one."""
    loss: float

    @property
    def curvature(self) -> float:
        """Mean power falls by `curvature |v - v_free|² / 2` away from the optimum."""
        return self.impedance.real + self.loss * abs(self.impedance) ** 2

    @property
    def free_force(self) -> complex:
        """The optimum without limits, and the centre of the power contours. A loss draws it towards zero."""
        return self.impedance.conjugate() * self.blocked_force / (2 * self.curvature)

    def power_at(self, force: complex) -> float:
        """Mean power (W) of this sinusoidal force."""
        velocity = (self.blocked_force - force) / self.impedance
        mechanical = self.blocked_force * velocity.real - self.impedance.real * abs(velocity) ** 2
        return (mechanical - self.loss * abs(force) ** 2) / 2

    @property
    def best_force(self) -> complex | None:
        """The point of the overlap nearest to the free optimum: the optimum itself, on one rim, or where two cross."""
        discs = self.discs.values()
        candidates = [self.free_force, *(disc.nearest(self.free_force) for disc in discs)]
        candidates += [point for a, b in combinations(discs, 2) for point in a.crossings(b)]
        allowed = [point for point in candidates if all(disc.holds(point) for disc in discs)]
        return max(allowed, key=self.power_at, default=None)

    @property
    def power(self) -> float | None:
        """Mean power (W) of the best sinusoid, if any meets the limits."""
        return None if self.best_force is None else self.power_at(self.best_force)

    @property
    def stroke_radius(self) -> float | None:
        return self.discs["stroke"].radius if "stroke" in self.discs else None

    def summary(self) -> dict[str, Any]:
        return {
            name: getattr(self, name)
            for name in ("omega", "amplitude", "blocked_force", "stroke_radius", "ratio", "power")
        }


def force_plane(problem: Problem, omega: float, amplitude: float) -> ForcePlane:
    return force_planes(problem, np.array([omega]), np.array([amplitude]))[0]


def force_planes(problem: Problem, omega: Real, amplitude: Real) -> list[ForcePlane]:
    port = problem.dynamics.port(omega)
    along = discs_along(port, amplitude, problem.limits)
    return [
        ForcePlane(
            float(omega[index]),
            float(amplitude[index]),
            complex(port.impedance[index]),
            float(abs(port.excitation[index]) * amplitude[index]),
            {name: Disc(complex(centre[index]), float(radius[index])) for name, (centre, radius) in along.items()},
            float(ratio),
            problem.loss,
        )
        for index, ratio in enumerate(separation(along, len(omega)))
    ]


def harmonic_plane(problem: Problem, index: int) -> ForcePlane:
    """For one of the problem's own harmonics, with whatever else pushes on the port."""
    impedance, blocked = complex(problem.port.impedance[index]), complex(problem.blocked_force[index])
    discs, turn = {}, np.exp(-1j * np.angle(blocked))
    for name, limit in problem.limits.items():
        lever = impedance / problem.channels[name].gain[index]
        centre = 0j if name == "force" else complex((blocked + lever * problem.channels[name].offset[index]) * turn)
        discs[name] = Disc(centre, limit * float(abs(lever)))
    ratio = max(
        (abs(a.centre - b.centre) / (a.radius + b.radius) for a, b in combinations(discs.values(), 2)), default=0.0
    )
    omega, amplitude = float(problem.waves.omega[index]), float(abs(problem.waves.elevation[index]))
    return ForcePlane(omega, amplitude, impedance, abs(blocked), discs, ratio, problem.loss)
