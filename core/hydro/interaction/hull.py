"""An array as something to solve and to store."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

import numpy as np

from wecscope.core.arrays import Real
from wecscope.core.hydro.bem import GreenFunction
from wecscope.core.hydro.general import GeneralHull, Solve
from wecscope.core.hydro.interaction.body import Body
from wecscope.core.hydro.interaction.layout import Layout
from wecscope.core.hydro.interaction.near_field import solve_near_field
from wecscope.core.hydro.table import Hull, tabulate

_HIGHEST_KR = 5.0
"""Shorter waves need more orders than are kept."""


@dataclass(frozen=True)
class ArrayHull(GeneralHull):
    """Copies of one single-body hull, with their axes at these (x, y) in metres."""

    hull: Hull
    positions: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        if len(self.hull.sections) != 1 or len(self.positions) < 2:
            raise ValueError("An array needs two or more devices of one body each.")
        if not all(math.dist(*pair) > 2 * self.hull.radius for pair in combinations(self.positions, 2)):
            raise ValueError("The devices of an array must be more than two radii apart.")

    def __repr__(self) -> str:
        """Nine digits, so that the last bit of a sine cannot change the key between machines."""
        lines = [[_digits(*point) for point in line] for line in self.hull.sections[0].lines]
        positions = [_digits(*position) for position in self.positions]
        return f"ArrayHull{lines, _digits(self.hull.depth, self.hull.refinement), positions}"

    def prepare(self, green_function: GreenFunction) -> tuple[Real, Solve]:
        solve = partial(solve_near_field, self.hull, Body(self.hull, green_function), Layout(self.positions))
        return _wavenumbers(tabulate(self.hull, green_function).wavenumber, self.hull.radius), solve


def _digits(*numbers: float) -> str:
    return ",".join(f"{number:z.9g}" for number in numbers)


def _wavenumbers(alone: Real, radius: float) -> Real:
    """Those of the lone hull, which crowd round its resonances, with more wherever its scattering turns faster."""
    top = min(alone[-1], _HIGHEST_KR / radius)
    pieces = [
        np.geomspace(low, high, math.ceil(max(2 * math.log(high / low), 4 * (high - low) * radius)), endpoint=False)
        for low, high in pairwise([*alone[alone < 0.99 * top], top])
    ]
    return np.concatenate([*pieces, [top]])
