"""One rigid hull, in any of its six motions and on taut lines."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Protocol

import numpy as np

from wecscope.core.base.errors import CaseError, Question, faults_at
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity
from wecscope.core.case import line_keys
from wecscope.core.case.arrangements import Arrangements, Places
from wecscope.core.case.devices import Device, Measures, Revolved
from wecscope.core.case.lines import Line, check_anchors, check_even_keys, fairlead_question, lines_of
from wecscope.core.case.parameter import Number
from wecscope.core.case.settings import Water
from wecscope.core.case.several import each_of
from wecscope.core.case.table import suggestion
from wecscope.core.geometry.cut import Cut
from wecscope.core.geometry.rigid_body import MOTIONS, TautLine, about, inertia
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.combined import CombinedHydrodynamics, Part, parts_of_round_hull
from wecscope.core.hydro.table import Hull
from wecscope.core.model.modes import Mode


class Motions(Places):
    def read(self, given: object) -> tuple[str, ...]:
        names = [word for name in super().read(given) for word in str(name).split()]
        for name in names:
            if name not in MOTIONS:
                raise ValueError(f'"{name[:30]}" is not a motion. {suggestion(name, MOTIONS)}')
            if names.count(name) > 1:
                raise ValueError(f'"{name}" is there twice.')
        return tuple(names)


_MODES = Motions("Modes", "", "The ways in which the hull is free to move.", rows=False)
_CENTRE = Number(
    "Centre of mass",
    "m",
    "Its height, negative under water; that of the centre of buoyancy unless given. Rotations are about it.",
    "z_G",
    valid=(-500, 500),
    usual=(-10, 3),
)
_GYRATION = Number(
    "Radius of gyration", "m", "About any axis; half the hull's radius unless given.", valid=(1e-4, 500), usual=(1, 8)
)


class _Shape(Measures, Protocol):
    def area_facing(self, axis: int) -> float: ...


class Rigid(Device):
    modes: Annotated[tuple[str, ...] | None, _MODES] = None
    centre_of_mass: Annotated[float | None, _CENTRE] = None
    radius_of_gyration: Annotated[float | None, _GYRATION] = None
    line_count: Annotated[int | None, line_keys.COUNT] = None
    line_angle: Annotated[float | None, line_keys.ANGLE] = None
    fairlead_depth: Annotated[float | None, line_keys.FAIRLEAD_DEPTH] = None
    line_stiffness: Annotated[float | None, line_keys.STIFFNESS] = None
    line_pretension: Annotated[float | None, line_keys.PRETENSION] = None
    line_length: Annotated[float | None, line_keys.LENGTH] = None
    line_bearing: Annotated[float | None, line_keys.BEARING] = None
    lines: Annotated[tuple[Line, ...] | None, line_keys.TABLE] = None

    @property
    def hulls(self) -> Sequence[_Shape]:
        raise NotImplementedError

    @property
    def only_heaves(self) -> bool:
        return self.modes in (None, ("heave",))

    @property
    def wet_modes(self) -> tuple[Mode, ...]:
        return super().wet_modes if self.only_heaves else tuple(map(Mode.along, self.modes or ()))

    @property
    def bodies(self) -> tuple[str, ...]:
        return ("hull",)

    @property
    def usual_takeoffs(self) -> list[str]:
        if self.dry_modes or not self.modes:
            return super().usual_takeoffs
        return ["heave" if "heave" in self.modes else self.modes[0]]

    @property
    def centre(self) -> Real:
        """Of mass, from the middle of the waterplane. It lies in line with that of buoyancy."""
        x, y, z = self.hulls[0].buoyancy.centre
        return np.array([x, y, z if self.centre_of_mass is None else self.centre_of_mass])

    @property
    def gyration(self) -> float:
        return self.radius_of_gyration or self.size / 2

    @property
    def picked(self) -> Real:
        """Picks its modes out of the six motions, by mode and motion. A dry mode has none."""
        return np.array([[mode.motion == motion for motion in MOTIONS] for mode in self.dofs], dtype=float)

    @property
    def has_lines(self) -> bool:
        return bool(self.lines or self.line_count)

    def cut(self, bearing: float) -> Cut:
        """Cut the hull through its centre of mass, along this `bearing` (rad) from the x axis."""
        return Cut.panelled(self.wetted_panels[0] - self.centre * [1, 1, 0], bearing)

    def lines_in(self, water: Water) -> tuple[Line, ...]:
        return _lines_of(self, water.seabed)

    def taut_lines(self, water: Water) -> list[TautLine]:
        centre = self.centre
        return [TautLine(line[:3] - centre, line[3:6] - centre, line[6], line[7]) for line in self.lines_in(water)]

    @property
    def arrangements(self) -> Arrangements:
        lines = self.taut_lines(Water()) if self.has_lines else []  # The depth changes only their length.
        return Arrangements(self.dofs, [(self.picked @ line.stretch).round(12) for line in lines])

    def check_lines(self) -> None:
        check_even_keys(self)
        self.lines_in(Water())

    def questions_in(self, water: Water) -> dict[str, Question]:
        """A case that was saved with a fairlead off the hull must still open, so that fault is a question."""
        question = _fairlead_question(self) if self.lines else None
        return {"device.lines": question} if question else {}

    @property
    def drag_areas(self) -> list[float]:
        if self.rotates:
            raise ValueError("No area faces a rotation. Give quadratic_damping instead.")
        axes = [MOTIONS.index(mode.motion) for mode in self.wet_modes]
        return [self.hulls[0].area_facing(axis) if axis < 3 else 0.0 for axis in axes]

    def hydrostatics(self, water: Water) -> tuple[Real, Real]:
        buoyancy = self.hulls[0].buoyancy
        mass = inertia(water.density * buoyancy.volume, self.gyration)
        stiffness = water.density * water.gravity * buoyancy.stiffness(self.centre[2])
        return (mass[2:3, 2:3], stiffness[2:3, 2:3]) if self.only_heaves else (mass, stiffness)

    @property
    def mode_shares(self) -> Real:
        return (self.picked[: len(self.wet_modes)] @ about(self.centre))[:, None]

    def from_solved(self, solved: Sequence[Hydrodynamics], water: Water, heading: float) -> Hydrodynamics:
        if self.only_heaves:
            return solved[0]
        picked = self.picked[: len(self.wet_modes)]
        mass, stiffness = (picked @ matrix @ picked.T for matrix in self.hydrostatics(water))
        return CombinedHydrodynamics(self._parts(solved, self.mode_shares, heading), mass, stiffness)

    def _parts(self, solved: Sequence[Hydrodynamics], shares: Real, heading: float) -> list[Part]:
        return [Part(solved[0], shares[:, 0])]

    def floating_mass(self, water: Water) -> float:
        """The hull's own, so that it floats at its draft with its dry masses and the pull of its lines."""
        pull = sum(line.pretension * line.along[2] for line in self.taut_lines(water))
        return water.density * self.hulls[0].volume - pull / water.gravity - float(self._carried.sum())

    @property
    def _carried(self) -> Real:
        """The dry masses, without the flywheels."""
        dry = self.dofs[len(self.wet_modes) :]
        return each_of(self.dry_mass, len(dry)) * [not mode.terms.rotates for mode in dry]

    def own_mass(self, hydrodynamics: Hydrodynamics, water: Water) -> Real:
        """A number is the hull's mass. A dry mass goes along with the hull in every mode but its own."""
        is_plain = self.mass is None and not (self.has_lines or self.dry_modes)
        if is_plain or isinstance(self.mass, tuple) or (self.mass and self.rotates):
            return super().own_mass(hydrodynamics, water)
        whole = (self.mass or self.floating_mass(water)) + self._carried.sum()
        matrix = self.picked @ inertia(whole, self.gyration) @ self.picked.T
        for mode, carried in zip(self.dofs[len(self.wet_modes) :], self._carried, strict=True):
            matrix[mode.host, mode.host] -= carried
        return matrix

    def mooring(self, water: Water) -> Real:
        """A number holds each translation, or each rotation of a hull that has only those."""
        springs = super().mooring(water)
        if not isinstance(self.mooring_stiffness, tuple):
            held = [mode.host is None and mode.terms.rotates == self.rotates for mode in self.dofs]
            springs = self.mooring_stiffness * np.diag(held)
        return springs + sum(self.picked @ line.stiffness @ self.picked.T for line in self.taut_lines(water))

    def check_water(self, water: Water) -> None:
        super().check_water(water)
        with faults_at("device"):
            check_anchors(self, water.seabed)
        if self.mass is None and (self.has_lines or self.dry_modes) and self.floating_mass(water) <= 0:
            lift = format_quantity(water.density * self.hulls[0].volume, "kg")
            key, load = "dry_mass", "mass inside"
            if self.has_lines:
                key, load = "lines" if self.lines else "line_pretension", "pretension"
            raise CaseError({f"device.{key}": f"This {load} would sink the hull, which displaces {lift}."})


# Every unit and label on a page depends on the take-offs, and so on these.
_lines_of = lru_cache(maxsize=16)(lines_of)
_fairlead_question = lru_cache(maxsize=16)(fairlead_question)


class RoundHull(Revolved, Rigid):
    """Heave is one boundary element problem, and all other modes are one more."""

    def cut(self, bearing: float) -> Cut:
        return Cut.revolved(self.sections[0])

    def to_solve(self, depth: float, refinement: float) -> list[Hull]:
        orders = {int(mode.motion not in ("heave", "yaw")) for mode in self.wet_modes}
        return [Hull(self.sections, depth, refinement, order) for order in sorted(orders)]

    def _parts(self, solved: Sequence[Hydrodynamics], shares: Real, heading: float) -> list[Part]:
        return parts_of_round_hull(solved, shares, heading)

    def in_water(self, water: Water, heading: float | None) -> Water:
        along, across = math.cos(angle := math.radians(heading or 0)), math.sin(angle)
        exposure = {"heave": 1, "surge": along, "pitch": along, "sway": across, "roll": across, "yaw": 0}
        if max(abs(exposure[mode.motion]) for mode in self.wet_modes) < 1e-6:
            raise CaseError(
                {"device.modes": "Waves from this heading do not move these modes, so they absorb nothing."}
            )
        return water
