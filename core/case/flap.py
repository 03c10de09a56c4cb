"""A flap that pitches about a hinge along its bottom edge (Bacelli's thesis, section 4.3)."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.base.errors import CaseError
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.device_keys import length
from wecscope.core.case.devices import Panelled
from wecscope.core.case.parameter import Number
from wecscope.core.case.settings import Water
from wecscope.core.geometry.flap import flap_hull
from wecscope.core.geometry.panels.wetted import WettedHull
from wecscope.core.geometry.rigid_body import MOTIONS, about
from wecscope.core.hydro.general import FlapHull, UnhingedFlapHull
from wecscope.core.model.modes import Mode
from wecscope.core.model.terms import ROTATION

_DENSITY = Number("Material density", "kg/m³", "Mean density of the flap.", "ρ_b", valid=(1, 2e4), usual=(50, 950))


class Flap(Panelled):
    """A box from the hinge to still water, across waves of heading zero. In deeper water it is open underneath."""

    title = "Hinged flap"
    shape_key = "thickness"
    kind: Literal["flap"] = "flap"
    width: Annotated[float, length("Width", "W", "Along the hinge.")]
    thickness: Annotated[float, length("Thickness", "D", "Along the waves.")]
    hinge_depth: Annotated[float, length("Hinge depth", "d", "Below still water.")]
    material_density: Annotated[float, _DENSITY] = 250.0

    @property
    def hulls(self) -> tuple[WettedHull]:
        return (flap_hull(self.width, self.thickness, self.hinge_depth),)

    @property
    def wet_modes(self) -> tuple[Mode, ...]:
        return (Mode("hull", ROTATION, "pitch"),)

    @property
    def size(self) -> float:
        return max(self.width / 2, self.hinge_depth)

    @property
    def width_to_waves(self) -> float:
        return self.width

    @property
    def drag_areas(self) -> list[float]:
        """Each strip moves at its distance from the hinge, and pulls with that arm."""
        return [self.width * self.hinge_depth**4 / 4]

    @property
    def mode_shares(self) -> Real:
        return about(np.array([0, 0, -self.hinge_depth]))[None, None, MOTIONS.index("pitch")]

    def to_solve(self, depth: float, refinement: float) -> list[FlapHull]:
        return [FlapHull(self.width, self.thickness, self.hinge_depth, depth, refinement)]

    def to_solve_in_six_modes(self, depth: float, refinement: float) -> list[FlapHull]:
        return [UnhingedFlapHull(self.width, self.thickness, self.hinge_depth, depth, refinement)]

    def hydrostatics(self, water: Water) -> tuple[Real, Real]:
        """The moment of inertia about the hinge, and the restoring moment per radian."""
        height, plan = self.hinge_depth, self.width * self.thickness
        inertia = self.material_density * plan * height * (height**2 / 3 + self.thickness**2 / 12)
        lift = (water.density - self.material_density) * plan * height**2 / 2
        return np.diag([inertia]), water.gravity * np.diag([lift + water.density * plan * self.thickness**2 / 12])

    def check_water(self, water: Water) -> None:
        if water.seabed < self.hinge_depth:
            raise CaseError(
                {"water.depth": f"The hinge lies under the seabed. The depth must be {self.hinge_depth:g} m or more."}
            )
        if self.stiffness is None and self.hydrostatics(water)[1][0, 0] + self.mooring(water)[0, 0] <= 0:
            raise CaseError(
                {"device.material_density": "So heavy a flap cannot stand upright. Make it lighter than the water."}
            )

    @classmethod
    def example(cls, size: float) -> Self:
        return cls(
            width=round_to_digits(2 * size),
            thickness=round_to_digits(size / 15),
            hinge_depth=round_to_digits(size),
            drag_coefficient=1.9,
        )

    @model_validator(mode="after")
    def _is_a_plate(self) -> Self:
        if not 1 / 100 <= self.thickness / self.hinge_depth <= 1:
            raise CaseError({"thickness": "Must lie between a hundredth of the hinge depth and all of it."})
        if not 1 / 10 <= self.width / self.hinge_depth <= 20:
            raise CaseError({"width": "Must lie between a tenth of the hinge depth and 20 times it."})
        return self
