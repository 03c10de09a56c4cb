"""One model for every machine: `Z(w) v = X a - P' f - laws(v)`.

`v` holds the modes' velocities, `P v` the take-offs', and `f` their forces. A buoy, a flap, two bodies and an array
differ only in the impedance `Z`, the excitation `X`, the kinematics `P` and the force laws.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import block_diag, null_space, pinvh

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, floor_eigenvalues, inverse
from wecscope.core.hydro.coefficients import Coefficients, Hydrodynamics
from wecscope.core.model.drivetrain import DIRECT, Drivetrain
from wecscope.core.model.laws import Law
from wecscope.core.model.modes import Line, Mode, TakeOff
from wecscope.core.model.port import Port


@dataclass(frozen=True, eq=False)
class System:
    """Matrices are by mode and mode."""

    modes: tuple[Mode, ...]
    takeoffs: tuple[TakeOff, ...]
    hydrodynamics: Hydrodynamics
    mass: Real
    friction: Real
    stiffness: Real
    """Hydrostatic plus mooring."""
    drivetrains: tuple[Drivetrain, ...]
    """By take-off. The matrices above leave them out."""
    laws: tuple[Law, ...] = ()
    equivalents: tuple[tuple[Law, float], ...] = ()
    """Laws whose place a linear damping or spring has taken in the matrices above, each with its value."""
    copies_of: "System | None" = None
    """For an array, one of its devices on its own."""
    limit_weights: Mapping[str, Real] = field(default_factory=dict)
    """For a limit that differs between take-offs, or for "motion" between modes: the first's value over each one's."""
    lines: tuple[Line, ...] = ()
    """The matrices above hold their springs."""

    @property
    def device(self) -> "System":
        """One device on its own."""
        return self.copies_of or self

    @cached_property
    def kinematics(self) -> Real:
        """`P`, by take-off and mode."""
        return np.array([takeoff.kinematics for takeoff in self.takeoffs])

    @cached_property
    def like_the_first(self) -> list[bool]:
        """By take-off, whether it has the first one's units."""
        return [takeoff.terms == self.takeoffs[0].terms for takeoff in self.takeoffs]

    @property
    def total_mass(self) -> float:
        """Of all bodies and dry masses, each counted once. It is an inertia if all modes rotate."""
        rotates, masses = all(mode.terms.rotates for mode in self.modes), dict[object, float]()
        for place, mode in enumerate(self.modes):
            if mode.terms.rotates == rotates:
                owner = mode.body if mode.host is None else mode.name
                masses[owner] = min(masses.get(owner, math.inf), float(self.mass[place, place]))
        return sum(masses.values())

    @property
    def drag_friction(self) -> Real:
        """The part of the friction that stands in for force laws."""
        return self._matrix_of("velocity", self.equivalents)

    @property
    def drag_damping(self) -> float:
        """The damping that stands in for the first of those."""
        return next((value for law, value in self.equivalents if law.variable == "velocity"), 0.0)

    @property
    def equivalent_values(self) -> list[float]:
        """Of one device."""
        return [value for _, value in self.device.equivalents]

    def repeated(self, count: int, hydrodynamics: Hydrodynamics) -> "System":
        """An array of this device, which has one mode and one take-off. `hydrodynamics` are the whole array's."""
        (mode,), (takeoff,), names, each = self.modes, self.takeoffs, device_names(count), np.eye(count)
        mass, friction, stiffness = (
            block_diag(*[matrix] * count) for matrix in (self.mass, self.friction, self.stiffness)
        )
        rows = each * takeoff.kinematics
        return System(
            tuple(replace(mode, name=name, body=body) for body, name in enumerate(names)),
            tuple(replace(takeoff, name=name, kinematics=tuple(row)) for name, row in zip(names, rows, strict=True)),
            hydrodynamics,
            mass,
            friction,
            stiffness,
            self.drivetrains * count,
            tuple(replace(law, direction=tuple(row * law.direction)) for row in each for law in self.laws),
            equivalents=tuple(
                (replace(law, direction=tuple(row * law.direction)), value)
                for row in each
                for law, value in self.equivalents
            ),
            copies_of=self,
            limit_weights={name: np.tile(weights, count) for name, weights in self.limit_weights.items()},
            lines=tuple(replace(line, kinematics=tuple(row * line.kinematics)) for row in each for line in self.lines),
        )

    def linearised(self, values: Sequence[float]) -> "System":
        """With a linear damping or spring in place of each force law."""
        equivalents = tuple(zip(self.laws, values, strict=True))
        friction, stiffness = (self._matrix_of(variable, equivalents) for variable in ("velocity", "position"))
        return replace(
            self,
            friction=self.friction + friction,
            stiffness=self.stiffness + stiffness,
            laws=(),
            equivalents=equivalents,
        )

    @cached_property
    def with_its_laws(self) -> "System":
        """With the force laws themselves back in place of any linear equivalents."""
        if not self.equivalents:
            return self
        return replace(
            self,
            friction=self.friction - self.drag_friction,
            stiffness=self.stiffness - self._matrix_of("position", self.equivalents),
            laws=tuple(law for law, _ in self.equivalents),
            equivalents=(),
            copies_of=self.copies_of and self.copies_of.with_its_laws,
        )

    def matched_dampers(self, impedance: Complex) -> Real:
        """Give the matrix of dampers at the take-offs that are matched to the modes' impedance at each frequency."""
        admittances = np.einsum("tm,kmt->kt", self.kinematics, np.linalg.solve(impedance, self.kinematics.T[None]))
        return self.kinematics.T / np.abs(admittances)[:, None] @ self.kinematics

    def _matrix_of(self, variable: str, equivalents: Sequence[tuple[Law, float]]) -> Real:
        parts = (
            value * np.outer(law.direction, law.direction) for law, value in equivalents if law.variable == variable
        )
        return sum(parts, np.zeros_like(self.mass))

    def through(self, takeoff: int, dampings: Real) -> "System":
        """With only this take-off. The others become dampers, with their drivetrains."""
        others, weights = np.arange(len(self.takeoffs)) != takeoff, self.limit_weights
        loaded = self._loaded_with(others)
        return replace(
            loaded,
            friction=loaded.friction + self.kinematics.T * (others * dampings) @ self.kinematics,
            takeoffs=(self.takeoffs[takeoff],),
            drivetrains=(self.drivetrains[takeoff],),
            limit_weights={"motion": weights["motion"]} if "motion" in weights else {},
            lines=(),
        )

    @cached_property
    def loaded(self) -> "System":
        """With the drivetrains' inertia, friction and springs in its matrices."""
        if all(train.is_weightless for train in self.drivetrains):
            return self
        return replace(self._loaded_with(np.ones(len(self.takeoffs))), drivetrains=(DIRECT,) * len(self.takeoffs))

    def _loaded_with(self, which: Real) -> "System":
        def referred(name: str) -> Real:
            values = which * [train.gear_ratio**2 * getattr(train, name) for train in self.drivetrains]
            return self.kinematics.T * values @ self.kinematics

        return replace(
            self,
            mass=self.mass + referred("inertia"),
            friction=self.friction + referred("friction"),
            stiffness=self.stiffness + referred("stiffness"),
        )

    def impedance(self, coefficients: Coefficients) -> Complex:
        """`Z`, by frequency, mode and mode."""
        omega = coefficients.omega[:, None, None]
        reactance = omega * (self.mass + coefficients.added_mass) - self.stiffness / omega
        return coefficients.radiation_damping + self.friction + 1j * reactance

    def port(self, omega: Real, spread: bool = False) -> Port:
        """The linear part, with the modes eliminated. In a `spread` sea, each harmonic has its own direction."""
        coefficients = self.hydrodynamics.at(omega)
        omega, impedance = coefficients.omega, self.loaded.impedance(coefficients)
        force, incident = self.hydrodynamics.forcing(coefficients, spread)
        directions = np.reshape([law.direction for law in self.laws], (-1, len(self.modes)))
        compliance: Complex = np.zeros((len(omega), *directions.T.shape), dtype=complex)
        rest = incident, self.submerged_modes, self.drivetrains, directions
        if self._takeoffs_are_the_modes:
            shape = np.broadcast_to(self.kinematics, impedance.shape)
            return Port(omega, impedance, force, 0 * force, shape, *rest, compliance)
        # The modes move as the take-offs make them, plus whatever leaves all take-offs at rest.
        driven, idle = self._patterns
        held = idle @ inverse(idle.T @ impedance @ idle) @ idle.T
        shape = driven - held @ (impedance @ driven)
        # Taken from the energy of the motion, the resistance survives beside a reactance many orders larger.
        resistance = (adjoint(shape) @ impedance.real @ shape).real
        resistance = floor_eigenvalues(resistance, np.full(len(omega), 1e-200))
        seen = resistance + 1j * (shape.mT @ impedance @ shape).imag
        return Port(omega, seen, apply(shape.mT, force), apply(held, force), shape, *rest, held @ directions.T)

    @cached_property
    def _patterns(self) -> tuple[Real, Real]:
        """Motions with a unit velocity of each take-off, and those with none."""
        return _patterns_of(tuple(self.mass.diagonal()), tuple(map(tuple, self.kinematics)))

    @cached_property
    def submerged_modes(self) -> list[int]:
        """For each take-off, the heave that it answers for."""
        heaves = np.array([mode.follows_waves for mode in self.modes])
        return [int(np.argmax(heaves * (1 + (row != 0)))) for row in self.kinematics]

    @cached_property
    def _takeoffs_are_the_modes(self) -> bool:
        return np.array_equal(self.kinematics, np.eye(len(self.modes)))

    @cached_property
    def rest_shape(self) -> Real:
        """Where the modes come to rest for a unit of each take-off's stroke, by mode and take-off."""
        driven, idle = self._patterns
        if not idle.size:
            return driven
        stiffness = self.loaded.stiffness
        size = np.abs(stiffness.diagonal() / self.mass.diagonal()).max()
        compliance = pinvh(idle.T @ stiffness @ idle, atol=1e-10 * size)
        return driven - idle @ compliance @ idle.T @ stiffness @ driven

    @cached_property
    def rest_stiffness(self) -> Real:
        """The stiffness (N/m) that the generators feel at rest, by take-off and take-off. A free mode gives none."""
        stiffness = self.loaded.stiffness
        felt = self.rest_shape.T @ stiffness @ self.rest_shape
        return np.where(np.abs(felt) > 1e-10 * np.abs(stiffness).max(), felt, 0.0)

    @cached_property
    def static_stiffness(self) -> float:
        """The stiffness (N/m) that the softest generator feels at rest. Of a hull with a free mode it feels none."""
        return self.softest_stiffness(np.ones(len(self.takeoffs)))

    def softest_stiffness(self, proportions: Real) -> float:
        """Give the same for springs in these proportions, in the units of a take-off whose proportion is one."""
        stiffnesses = np.linalg.eigvalsh(self.rest_stiffness / np.sqrt(np.outer(proportions, proportions)))
        return float(stiffnesses[0]) if abs(stiffnesses[0]) > 1e-10 * np.abs(stiffnesses).max() else 0.0

    @cached_property
    def line_takeoffs(self) -> Real:
        """By line and take-off, one where that take-off adds its force to the line's tension, and otherwise zero."""
        is_along = [[line.kinematics == takeoff.kinematics for takeoff in self.takeoffs] for line in self.lines]
        return np.array(is_along, dtype=float)

    @property
    def line_offsets(self) -> Real:
        """N, by line: the drop in tension that it counts as at rest. A line with no pretension starts at its limit."""
        return np.array([line.scale - line.pretension for line in self.lines])

    @cached_property
    def line_springs(self) -> Real:
        """The tension (N) that each line's spring adds for a unit of each mode, by line and mode."""
        return np.array([line.stiffness * np.array(line.kinematics) for line in self.lines])

    @cached_property
    def main_mode(self) -> int:
        """The one whose resonance is quoted: the hull's heave if a take-off works on that, else the first worked on."""
        worked = self.kinematics.any(axis=0)
        return int(np.argmax(np.where(worked, [1 + mode.follows_waves for mode in self.modes], 0)))

    @cached_property
    def natural_frequency(self) -> float | None:
        """The lowest frequency (rad/s) at which the main mode's inertia balances its spring, if it has a spring."""
        if self.copies_of:
            return self.copies_of.natural_frequency
        mode = self.main_mode
        mass, stiffness = self.mass[mode, mode], self.stiffness[mode, mode]
        if stiffness <= 0:
            return None

        grid = np.union1d(self.hydrodynamics.omega, math.sqrt(stiffness / mass) * np.geomspace(1e-9, 30, 80))
        for _ in range(3):
            imbalance = grid**2 * (mass + self.hydrodynamics.at(grid).added_mass[:, mode, mode]) - stiffness
            if not (above := int(np.argmax(imbalance > 0))):
                return None
            bracket, grid = grid[above - 1 : above + 1], np.linspace(grid[above - 1], grid[above], 64)
        return float(np.interp(0, imbalance[above - 1 : above + 1], bracket))

    @property
    def natural_period(self) -> float | None:
        return 2 * math.pi / self.natural_frequency if self.natural_frequency else None


@lru_cache(maxsize=16)
def _patterns_of(masses: tuple[float, ...], kinematics: tuple[tuple[float, ...], ...]) -> tuple[Real, Real]:
    """A search with force laws makes many systems that differ only in their friction and their springs."""
    scale = 1 / np.sqrt(masses)[:, None]
    scaled = np.array(kinematics) * scale.T
    return scale * np.linalg.pinv(scaled), scale * null_space(scaled)


def device_names(count: int) -> list[str]:
    return [f"device {place + 1}" for place in range(count)]
