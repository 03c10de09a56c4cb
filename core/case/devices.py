"""The kinds of device. A new hull of revolution is a class with `outlines`, and its name in kinds.py."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Literal, Protocol, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.case.parameter import REFERENCE_SIZE, Number, Numbers, PerBody
from wecscope.core.case.settings import Water
from wecscope.core.case.table import Kind
from wecscope.core.errors import CaseError
from wecscope.core.hydro.mesh import MOST_PANELS, MOST_RINGS, ring_mesh
from wecscope.core.hydro.panels.plan import plan_panels
from wecscope.core.hydro.panels.wetted import WettedHull
from wecscope.core.hydro.section import Point, Section
from wecscope.core.numeric import Real
from wecscope.core.units import round_to_digits

_MOST_SLENDER = 200


def length(label: str, symbol: str, help: str) -> Number:
    return Number(label, "m", help, symbol, valid=(1e-3, 500), usual=(0.1, 40), scaled=False)


_RADIUS = length("Radius", "r", "Half the hull's width.")
_DRAFT = length("Draft", "d", "Depth of the lowest point below still water.")
MASS = Number("Mass", "kg", "Moving mass; the displaced mass unless given.", "m", valid=(1e-6, 1e12), usual=(2e4, 5e6))
FRICTION = Number(
    "Friction",
    "N s/m",
    "Linear loss force per unit of velocity.",
    "b",
    "friction_ratio",
    valid=(0, 1e12),
    usual=(0, 1e5),
)
_FRICTION_RATIO = Number(
    "Friction ratio", "", "Friction over the peak radiation damping.", "", "friction", valid=(0, 1e3), usual=(0, 1)
)
_DRAG = Number(
    "Drag coefficient", "", "Of a force that grows as the velocity squared.", "C_d", valid=(0, 100), usual=(0, 3)
)
_MOORING = Number("Mooring stiffness", "N/m", "A spring to the seabed.", "K_m", valid=(0, 1e12), usual=(0, 1e6))

ByBody = float | tuple[float, float]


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


class Device(Kind):
    mass: Annotated[ByBody | None, MASS] = None
    friction_ratio: Annotated[float | None, _FRICTION_RATIO] = None
    friction: Annotated[ByBody | None, FRICTION] = None
    mooring_stiffness: Annotated[float, _MOORING] = 0.0
    drag_coefficient: Annotated[float | None, _DRAG] = None
    shape_key: ClassVar[str] = "draft"
    """Where a fault of the shape as a whole is reported."""
    axisymmetric: ClassVar[bool] = False
    """If so, the waves' heading does not matter."""

    @property
    def bodies(self) -> tuple[str, ...]:
        """With two, the power take-off acts between them and the last is moored."""
        return ("hull",)

    @property
    def hulls(self) -> Sequence[Measures]:
        """By body, for a device whose shape is known."""
        return ()

    @property
    def rotates(self) -> bool:
        """If so, its force is a torque and its stroke an angle."""
        return False

    @property
    def keel_depth(self) -> float:
        return max((hull.draft for hull in self.hulls), default=0.0)

    @property
    def drag_area(self) -> float:
        """The drag is half the density times the drag coefficient, this, and the velocity squared."""
        raise ValueError("Drag needs a single hull of known shape. Give this device a linear friction instead.")

    def check_water(self, water: Water) -> None:
        if self.hulls and water.seabed < 1.001 * self.keel_depth:
            fault = f"The hull reaches the seabed. The depth must exceed its draft, {self.keel_depth:g} m."
            raise CaseError({"water.depth": fault})

    def check_mesh(self, refinement: float) -> None:
        """Raises ValueError if its mesh would be too large to solve."""

    def hydrostatics(self, water: Water) -> tuple[Real, Real]:
        """The mass of each body if it floats freely, and its stiffness."""
        volume, area = np.array([[hull.volume, hull.waterplane_area] for hull in self.hulls]).T
        return water.density * volume, water.density * water.gravity * area

    @property
    def size(self) -> float:
        """A length (m) that sets the scale of everything else: the largest radius."""
        raise NotImplementedError

    @classmethod
    def example(cls, size: float) -> Self:
        """A typical device of this kind and size."""
        raise NotImplementedError


class Panelled(Device):
    """A device whose one hull is any mesh of panels."""

    @property
    def hulls(self) -> tuple[WettedHull]:
        raise NotImplementedError

    def check_mesh(self, refinement: float) -> None:
        plan_panels(self.hulls[0], refinement)


class Revolved(Device):
    """A device whose bodies are hulls of revolution about one vertical axis."""

    axisymmetric = True
    proportions: ClassVar[dict[str, Any]]
    """Dimensions of a typical hull with a radius of one."""

    def outlines(self) -> list[list[Point]]:
        """For each body, its half-section as (r, z) points. What is above the water is only drawn."""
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
    def drag_area(self) -> float:
        """As seen from above. A hole in the middle does not count."""
        if len(self.sections) > 1:
            return super().drag_area
        return math.pi * float(np.ptp(self.sections[0].edges[..., 0] ** 2))

    def check_mesh(self, refinement: float) -> None:
        mesh = ring_mesh(self.sections, refinement)
        if mesh.panels > MOST_PANELS or len(mesh.edges) > MOST_RINGS:
            raise ValueError(
                f"The mesh would have {mesh.panels} panels in {len(mesh.edges)} rings, and the most is "
                f"{MOST_PANELS} in {MOST_RINGS}. Use fewer corners or less refinement."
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
        if not all(1 / _MOST_SLENDER <= section.draft / section.radius <= _MOST_SLENDER for section in sections):
            raise CaseError({self.shape_key: f"Draft and radius may differ by a factor of {_MOST_SLENDER} at most."})
        if self.size < 1e-3:
            raise CaseError({self.shape_key: "The hull is under a millimetre in radius."})
        return self


_section = lru_cache(maxsize=64)(Section.from_points)


class Cylinder(Revolved):
    title = "Cylinder"
    proportions: ClassVar = {"radius": 1, "draft": 1.2}
    kind: Literal["cylinder"] = "cylinder"
    radius: Annotated[float, _RADIUS]
    draft: Annotated[float, _DRAFT]

    def outlines(self) -> list[list[Point]]:
        return [[(0, -self.draft), (self.radius, -self.draft), (self.radius, 0)]]


class Sphere(Revolved):
    title = "Sphere"
    proportions: ClassVar = {"radius": 1}
    kind: Literal["sphere"] = "sphere"
    radius: Annotated[float, _RADIUS]
    draft: Annotated[float | None, replace(_DRAFT, help="Depth of the lowest point; the radius unless given.")] = None

    def outlines(self) -> list[list[Point]]:
        centre = self.radius - (self.draft or self.radius)
        waterline = math.acos(max(centre / self.radius, -1))
        angles = np.concatenate([np.linspace(0, waterline, 201), np.linspace(waterline, math.pi, 41)[1:]])
        return [list(zip(self.radius * np.sin(angles), centre - self.radius * np.cos(angles), strict=True))]

    def _check_dimensions(self) -> None:
        if self.draft and 1.99 < self.draft / self.radius < 2.02:
            raise CaseError({"draft": "The top of the sphere would graze the surface. Raise or lower it a little."})


class WaveBot(Revolved):
    """A cylinder on a truncated cone. The defaults are the tank model of Sandia National Laboratories."""

    title = "WaveBot"
    proportions: ClassVar = {"outer_radius": 1, "inner_radius": 0.398, "cylinder_draft": 0.182, "draft": 0.602}
    kind: Literal["wavebot"] = "wavebot"
    outer_radius: Annotated[float, length("Outer radius", "r_1", "Radius at the waterline.")] = 0.88
    inner_radius: Annotated[
        float, replace(length("Inner radius", "r_2", "Radius of the flat bottom."), valid=(0, 500))
    ] = 0.35
    cylinder_draft: Annotated[
        float, replace(length("Cylinder draft", "d_1", "Depth at which the cone begins."), valid=(0, 500))
    ] = 0.16
    draft: Annotated[float, _DRAFT] = 0.53

    def outlines(self) -> list[list[Point]]:
        bottom = [(0, -self.draft), (self.inner_radius, -self.draft)]
        return [[*bottom, (self.outer_radius, -self.cylinder_draft), (self.outer_radius, 0)]]

    def _check_dimensions(self) -> None:
        if self.cylinder_draft > self.draft:
            raise CaseError({"cylinder_draft": f"Must not exceed the draft, {self.draft:g} m."})
        if self.cylinder_draft == self.draft and self.inner_radius > self.outer_radius:
            raise CaseError({"inner_radius": "A bottom wider than the cylinder needs a draft below the cylinder's."})


_POINTS = Numbers(
    "Profile points",
    "m",
    "Radius and height of each point of the half-section, one a line. Heights under water are negative.",
    "r, z",
    valid=(-500, 500),
    most=500,
    pairs=True,
)


class Profile(Revolved):
    title = "Profile of revolution"
    proportions: ClassVar = {"points": [[0, -1.6], [0.5, -1.4], [1, -0.6], [1, 0]]}
    shape_key = "points"
    kind: Literal["profile"] = "profile"
    points: Annotated[tuple[Point, ...], _POINTS]

    def outlines(self) -> list[list[Point]]:
        return [list(self.points)]


class TwoBody(Revolved):
    """A ring that slides on a spar. Stroke and velocity are those of the ring relative to the spar."""

    title = "Ring and spar"
    proportions: ClassVar = {
        "float_outer_radius": 1,
        "float_inner_radius": 0.5,
        "float_draft": 0.8,
        "spar_radius": 0.4,
        "spar_draft": 3,
    }
    shape_key = "spar_draft"
    kind: Literal["two_body"] = "two_body"
    float_outer_radius: Annotated[float, length("Float, outer radius", "r_1", "Outer radius of the ring.")]
    float_inner_radius: Annotated[float, length("Float, inner radius", "r_2", "Radius of the hole in the ring.")]
    float_draft: Annotated[float, length("Float draft", "d_1", "Depth of the ring's bottom.")]
    spar_radius: Annotated[float, length("Spar radius", "r_3", "Radius of the spar, which must clear the ring.")]
    spar_draft: Annotated[float, length("Spar draft", "d_2", "Depth of the spar's bottom.")]
    mass: Annotated[ByBody | None, PerBody.of(MASS, "The float's; the spar's. The displaced masses unless given.")] = (
        None
    )
    friction: Annotated[ByBody | None, PerBody.of(FRICTION, "The float's; the spar's. One value serves both.")] = None
    mooring_stiffness: Annotated[float, replace(_MOORING, help="A spring from the spar to the seabed.")] = 0.0

    @property
    def bodies(self) -> tuple[str, ...]:
        return "float", "spar"

    def outlines(self) -> list[list[Point]]:
        inner, outer, draft = self.float_inner_radius, self.float_outer_radius, self.float_draft
        ring = [(inner, 0), (inner, -draft), (outer, -draft), (outer, 0)]
        return [ring, [(0, -self.spar_draft), (self.spar_radius, -self.spar_draft), (self.spar_radius, 0)]]

    def _check_dimensions(self) -> None:
        if self.float_inner_radius > 0.99 * self.float_outer_radius:
            raise CaseError(
                {"float_inner_radius": f"Must be at least 1% below float_outer_radius, {self.float_outer_radius:g} m."}
            )
        if self.spar_radius > 0.99 * self.float_inner_radius:
            gap = f"It must be at least 1% below float_inner_radius, {self.float_inner_radius:g} m."
            raise CaseError({"spar_radius": f"The spar would touch or overlap the float. {gap}"})


_TOTAL_MASS = replace(MASS, help="Moving mass, with the added mass.")
_DAMPING = Number(
    "Damping", "N s/m", "Radiation damping, the same at all frequencies.", "B", valid=(0, 1e12), usual=(2e3, 1e6)
)
STIFFNESS = Number("Stiffness", "N/m", "Restoring force per metre.", "K", valid=(0, 1e12), usual=(3e4, 1e7))
_EXCITATION = Number(
    "Excitation", "N/m", "Force per metre of wave; K + iωB unless given.", "X", valid=(1e-6, 1e12), usual=(3e4, 1e7)
)


class Lumped(Device):
    """A mass, a spring and a damper."""

    title = "Lumped oscillator"
    axisymmetric = True
    kind: Literal["lumped"] = "lumped"
    mass: Annotated[float, _TOTAL_MASS]
    damping: Annotated[float, _DAMPING]
    stiffness: Annotated[float, STIFFNESS]
    excitation: Annotated[float | None, _EXCITATION] = None

    @property
    def size(self) -> float:
        """The radius of a buoy of about this mass."""
        return REFERENCE_SIZE * (self.mass / 7e5) ** (1 / 3)

    @classmethod
    def example(cls, size: float) -> Self:
        scale = size / REFERENCE_SIZE
        typical = {"mass": 7e5 * scale**3, "damping": 5e4 * scale**2.5, "stiffness": 8e5 * scale**2}
        return cls(
            **{key: round_to_digits(value) for key, value in typical.items()},
            excitation=round_to_digits(4e5 * scale**2),
        )

    @model_validator(mode="after")
    def _has_a_finite_optimum(self) -> Self:
        if self.damping + np.sum(self.friction or 0) < 1e-9:
            raise CaseError({"damping": "With neither damping nor friction the power has no bound. Give one of them."})
        if self.excitation is None and self.damping + self.stiffness < 1e-9:
            raise CaseError({"excitation": "With neither damping nor stiffness, a value is needed."})
        return self
