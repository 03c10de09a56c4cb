"""What every kind of device has, and the two families of hulls."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Protocol, Self

import numpy as np
from pydantic import InstanceOf, model_validator

from wecscope.core.base.errors import CaseError, ModelWarning, Question
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case import device_keys as keys
from wecscope.core.case.affects import Affects
from wecscope.core.case.arrangements import Arrangements, Place
from wecscope.core.case.own_law import ForceLaw
from wecscope.core.case.settings import Water
from wecscope.core.case.several import Listed, Matrix, as_matrix
from wecscope.core.case.table import Kind
from wecscope.core.geometry.panels.plan import plan_panels
from wecscope.core.geometry.panels.wetted import WettedHull
from wecscope.core.geometry.rigid_body import Buoyancy
from wecscope.core.geometry.ring_mesh import MAX_PANELS, MAX_RINGS, ring_mesh
from wecscope.core.geometry.section import Point, Section
from wecscope.core.geometry.surface import Surface
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.general import GeneralHull
from wecscope.core.hydro.table import Hull
from wecscope.core.model.modes import Mode, TakeOff

_MAX_SLENDER = 200


class Measures(Protocol):
    """Of a body's wetted part, in metres."""

    @property
    def volume(self) -> float: ...
    @property
    def waterplane_area(self) -> float: ...
    @property
    def wetted_area(self) -> float: ...
    @property
    def draft(self) -> float: ...
    @property
    def float_depth(self) -> float: ...
    @property
    def buoyancy(self) -> Buoyancy: ...


class Device(Kind):
    affects = Affects.HYDRODYNAMICS
    mass: Annotated[Matrix | None, keys.mass()] = None
    friction_ratio: Annotated[float | None, keys.FRICTION_RATIO] = None
    friction: Annotated[Matrix | None, keys.FRICTION] = None
    mooring_stiffness: Annotated[Matrix, keys.mooring("A spring to the seabed.")] = 0.0
    drag_coefficient: Annotated[Listed | None, keys.DRAG] = None
    drag_velocity: Annotated[str | None, keys.DRAG_VELOCITY] = None
    stiffness: Annotated[Matrix | None, keys.stiffness("Hydrostatic; the hull's own unless given.")] = None
    takeoffs: Annotated[tuple[Place, ...] | None, keys.TAKEOFFS] = None
    dry_modes: Annotated[tuple[str, ...] | None, keys.DRY_MODES] = None
    dry_mass: Annotated[Listed | None, keys.DRY_MASS] = None
    dry_stiffness: Annotated[Listed | None, keys.DRY_STIFFNESS] = None
    quadratic_damping: Annotated[Listed | None, keys.QUADRATIC] = None
    quadratic_damping_on: Annotated[tuple[Place, ...] | None, keys.acts_on("quadratic damping")] = None
    coulomb_friction: Annotated[Listed | None, keys.COULOMB] = None
    coulomb_friction_on: Annotated[tuple[Place, ...] | None, keys.acts_on("Coulomb friction")] = None
    coulomb_velocity: Annotated[float | None, keys.COULOMB_VELOCITY] = None
    spring_table: Annotated[tuple[Point, ...] | None, keys.SPRING] = None
    spring_table_on: Annotated[tuple[Place, ...] | None, keys.acts_on("the spring")] = None
    own_laws: tuple[InstanceOf[ForceLaw], ...] | None = None
    """It has no description and no text form, so only Python can set it."""
    shape_key: ClassVar[str] = "draft"
    """Where a fault of the shape as a whole is reported."""
    usual_friction_ratio: ClassVar[float] = 0.1

    @property
    def wet_modes(self) -> tuple[Mode, ...]:
        return (Mode("hull", motion="heave"),)

    @property
    def dofs(self) -> tuple[Mode, ...]:
        """Its modes, with the dry ones last."""
        wet = self.wet_modes
        hosts = [Arrangements(wet).mode_called(name) for name in self.dry_modes or ()]
        names = ["flywheel" if wet[host].terms.rotates else "dry mass" for host in hosts]
        names = [f"{name} {at}" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]
        return *wet, *(
            Mode(name, wet[host].terms, "", wet[host].body, host) for name, host in zip(names, hosts, strict=True)
        )

    @property
    def arrangements(self) -> Arrangements:
        return Arrangements(self.dofs)

    @property
    def usual_takeoffs(self) -> list[str]:
        """Between each dry mode and the hull. Otherwise against the ground for one mode, and between the first two."""
        modes = self.dofs
        inside = [f"{modes[mode.host].name} against {mode.name}" for mode in modes if mode.host is not None]
        return inside or [" against ".join(mode.name for mode in modes[:2])]

    @property
    def ptos(self) -> tuple[TakeOff, ...]:
        """Its power take-offs."""
        return _takeoffs_of(self)

    @property
    def bodies(self) -> tuple[str, ...]:
        """The names of its hulls, or of its modes where it has no known shape."""
        return tuple(mode.name for mode in self.wet_modes)

    @property
    def axisymmetric(self) -> bool:
        """If so, the waves' heading does not matter."""
        return False

    @property
    def hulls(self) -> Sequence[Measures]:
        """By body, for a device whose shape is known."""
        return ()

    @property
    def rotates(self) -> bool:
        """Whether all its modes do. If so, its mass is an inertia."""
        return all(mode.terms.rotates for mode in self.wet_modes)

    @property
    def keel_depth(self) -> float:
        return max((hull.draft for hull in self.hulls), default=0.0)

    @property
    def drag_areas(self) -> list[float]:
        """By mode. The drag is half the density times the drag coefficient, this, and the velocity squared."""
        raise ValueError("A drag coefficient needs a hull of known shape. Give this device quadratic_damping instead.")

    def own_mass(self, hydrodynamics: Hydrodynamics, water: Water) -> Real:
        """The matrix of all its modes, before the dry masses are put in."""
        return hydrodynamics.mass_matrix if self.mass is None else as_matrix(self.mass, len(self.dofs))

    def mooring(self, water: Water) -> Real:
        """The matrix of all its modes. A number holds the last that is wet."""
        if isinstance(self.mooring_stiffness, tuple):
            return as_matrix(self.mooring_stiffness, len(self.dofs))
        return self.mooring_stiffness * np.diag(np.eye(len(self.dofs))[len(self.wet_modes) - 1])

    @property
    def has_lines(self) -> bool:
        return False

    def lines_in(self, water: Water) -> tuple[tuple[float, ...], ...]:
        """Give each taut line as its fairlead's x, y and z, its anchor's, its stiffness and its pretension."""
        return ()

    def check_lines(self) -> None:
        """Raises `CaseError` for lines that cannot be laid."""

    def check_water(self, water: Water) -> None:
        if self.hulls and water.seabed < 1.001 * self.keel_depth:
            fault = f"The hull reaches the seabed. The depth must exceed its draft, {self.keel_depth:g} m."
            raise CaseError({"water.depth": fault})

    def check_mesh(self, refinement: float) -> None:
        """Raises ValueError if its mesh would be too large to solve."""

    def in_water(self, water: Water, heading: float | None) -> Water:
        """The water that it is in, which a file may fix. Raises `CaseError` if the device cannot work there."""
        return water

    def questions_in(self, water: Water) -> dict[str, Question]:
        """What its file still asks, by the dotted key that takes the answer."""
        return {}

    @property
    def known_headings(self) -> Real | None:
        """Those at which it has coefficients, unless it has them at any."""
        return None

    @property
    def knows_the_depth(self) -> bool:
        """Whether a case that states no depth means deep water."""
        return True

    @property
    def fixed_water(self) -> list[str]:
        """The keys of the water that it fixes."""
        return []

    @property
    def volume(self) -> float | None:
        """Displaced (m³), if that is known."""
        return sum(hull.volume for hull in self.hulls) or None

    def warnings_in(self, water: Water, refinement: float) -> list[ModelWarning]:
        return self.caveats

    def to_solve(self, depth: float, refinement: float) -> Sequence[Hull | GeneralHull]:
        """What the boundary element method has to solve, if anything."""
        return ()

    def to_solve_in_six_modes(self, depth: float, refinement: float) -> Sequence[Hull | GeneralHull]:
        """The same for every rigid motion of each body, whichever of them the device is free to make."""
        return ()

    def from_solved(self, solved: Sequence[Hydrodynamics], water: Water, heading: float) -> Hydrodynamics:
        """The hydrodynamics of its wet modes."""
        return solved[0]

    @property
    def wetted_panels(self) -> list[Real]:
        """By body, for a device whose shape is known. They are placed round the point that its phases refer to."""
        return []

    @property
    def surfaces(self) -> tuple[Surface, ...]:
        """By body, dry parts included, for a device whose shape is known and that can heave."""
        return ()

    @property
    def mode_shares(self) -> Real:
        """What each body's six forces and moments about the origin are on each wet mode, by mode, body and motion."""
        return np.eye(len(self.wet_modes))[..., None] * np.eye(6)[2]

    def given_hydrodynamics(self, water: Water, heading: float | None) -> Hydrodynamics:
        """Those of a device that has nothing to solve."""
        raise NotImplementedError

    def hydrostatics(self, water: Water) -> tuple[Real, Real]:
        """The matrices of mass and stiffness of the modes that are solved on a mesh."""
        raise NotImplementedError

    @property
    def size(self) -> float:
        """A length (m) that sets the scale of everything else: the largest radius."""
        raise NotImplementedError

    @property
    def width_to_waves(self) -> float | None:
        """m. None if its shape is not known."""
        return 2 * self.size if self.hulls else None

    @classmethod
    def example(cls, size: float) -> Self:
        """A typical device of this kind and size."""
        raise NotImplementedError


class Panelled(Device):
    """A device whose one hull is any mesh of panels."""

    @property
    def hulls(self) -> tuple[WettedHull]:
        raise NotImplementedError

    @property
    def wetted_panels(self) -> list[Real]:
        return [self.hulls[0].corners - self.hulls[0].middle]

    def check_mesh(self, refinement: float) -> None:
        plan_panels(self.hulls[0], refinement)

    def warnings_in(self, water: Water, refinement: float) -> list[ModelWarning]:
        return [*plan_panels(self.hulls[0], refinement).caveats, *self.caveats]


@lru_cache(maxsize=8)
def _takeoffs_of(device: Device) -> tuple[TakeOff, ...]:
    """Every unit and label on a page depends on them, so they are asked for a hundred times."""
    return device.arrangements.as_takeoffs(device.takeoffs or device.usual_takeoffs)


class Revolved(Device):
    """A device whose bodies are hulls of revolution about one vertical axis."""

    freeboard: Annotated[float | None, keys.FREEBOARD] = None
    proportions: ClassVar[dict[str, Any]]
    """Dimensions of a typical hull with a radius of one."""

    def outlines(self) -> list[list[Point]]:
        """For each body, its half-section as (r, z) points. Only the plant feels what is above the water."""
        raise NotImplementedError

    def _check_dimensions(self) -> None:
        """Refuse dimensions that contradict each other."""

    @property
    def sections(self) -> tuple[Section, ...]:
        return tuple(_section(tuple(outline)) for outline in self.outlines())

    @property
    def size(self) -> float:
        return max(section.radius for section in self.sections)

    @property
    def axisymmetric(self) -> bool:
        return all(mode.motion == "heave" for mode in self.wet_modes)

    @property
    def wetted_panels(self) -> list[Real]:
        return [section.panels() for section in self.sections]

    @property
    def surfaces(self) -> tuple[Surface, ...]:
        """The freeboard is the first body's. A spar that a float slides on goes on upward."""
        first, *others = map(tuple, self.outlines())
        return _surface(first, self.freeboard), *(_surface(outline, None) for outline in others)

    def to_solve(self, depth: float, refinement: float) -> list[Hull]:
        return [Hull(self.sections, depth, refinement)]

    def to_solve_in_six_modes(self, depth: float, refinement: float) -> list[Hull]:
        return [Hull(self.sections, depth, refinement, order) for order in (0, 1)]

    def check_mesh(self, refinement: float) -> None:
        mesh = ring_mesh(self.sections, refinement)
        if mesh.panels > MAX_PANELS or len(mesh.edges) > MAX_RINGS:
            raise ValueError(
                f"The mesh would have {mesh.panels} panels in {len(mesh.edges)} rings, and the most is "
                f"{MAX_PANELS} in {MAX_RINGS}. Use fewer corners or less refinement."
            )

    @property
    def hulls(self) -> tuple[Section, ...]:
        return self.sections

    @classmethod
    def example(cls, size: float) -> Self:
        scaled = np.vectorize(lambda ratio: round_to_digits(size * ratio))
        return cls(**{key: scaled(ratio).tolist() for key, ratio in cls.proportions.items()})

    @model_validator(mode="after")
    def _is_a_hull(self) -> Self:
        self._check_dimensions()
        try:
            sections = self.sections
        except ValueError as error:
            raise CaseError({self.shape_key: str(error)}) from None
        if not all(1 / _MAX_SLENDER <= section.draft / section.radius <= _MAX_SLENDER for section in sections):
            raise CaseError({self.shape_key: f"Draft and radius may differ by a factor of {_MAX_SLENDER} at most."})
        if self.size < 1e-3:
            raise CaseError({self.shape_key: "The hull is under a millimetre in radius."})
        return self


_section = lru_cache(maxsize=64)(Section.from_points)


@lru_cache(maxsize=16)
def _surface(outline: tuple[Point, ...], freeboard: float | None) -> Surface:
    surface = Surface.revolved(outline)
    return surface.with_deck(freeboard) if freeboard else surface
