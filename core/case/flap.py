"""A flap that pitches about a hinge along its bottom edge (Bacelli's thesis, section 4.3)."""

from functools import lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.case.devices import Panelled, length
from wecscope.core.case.parameter import Number
from wecscope.core.case.settings import Water
from wecscope.core.errors import CaseError
from wecscope.core.hydro.panels.wetted import WettedHull, wetted_hull
from wecscope.core.numeric import Real
from wecscope.core.units import round_to_digits

_DENSITY = Number("Material density", "kg/m³", "Mean density of the flap.", "ρ_b", valid=(1, 2e4), usual=(50, 950))
_SIDES = [[0, 2, 3, 1], [0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6]]


@lru_cache(maxsize=8)
def flap_hull(width: float, thickness: float, height: float) -> WettedHull:
    corners = [[x * thickness, y * width, z] for z in (-height, 0) for y in (-0.5, 0.5) for x in (-0.5, 0.5)]
    return wetted_hull(np.array(corners)[_SIDES], 0.0)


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
    def rotates(self) -> bool:
        return True

    @property
    def size(self) -> float:
        return max(self.width / 2, self.hinge_depth)

    @property
    def drag_area(self) -> float:
        """Each strip moves at its distance from the hinge, and pulls with that arm."""
        return self.width * self.hinge_depth**4 / 4

    def hydrostatics(self, water: Water) -> tuple[Real, Real]:
        """The moment of inertia about the hinge, and the restoring moment per radian."""
        height, plan = self.hinge_depth, self.width * self.thickness
        inertia = self.material_density * plan * height * (height**2 / 3 + self.thickness**2 / 12)
        lift = (water.density - self.material_density) * plan * height**2 / 2
        return np.array([inertia]), water.gravity * np.array([lift + water.density * plan * self.thickness**2 / 12])

    def check_water(self, water: Water) -> None:
        if water.seabed < self.hinge_depth:
            raise CaseError(
                {"water.depth": f"The hinge lies under the seabed. The depth must be {self.hinge_depth:g} m or more."}
            )
        if self.hydrostatics(water)[1][0] + self.mooring_stiffness <= 0:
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
