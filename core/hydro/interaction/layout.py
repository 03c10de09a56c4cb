"""Where the hulls are, as Graf's addition theorem needs it to carry a cylindrical wave from one axis to another."""

import numpy as np
from numpy.typing import ArrayLike

HIGHEST_ORDER = 6
ORDERS = np.arange(-HIGHEST_ORDER, HIGHEST_ORDER + 1)
"""A wave of order `n` varies round a hull as `exp(i n angle)`. Its profile depends on `|n|` alone."""

STEPS = ORDERS - ORDERS[:, None]
"""By order received and order sent: the order of the Bessel function that links the two."""


class Layout:
    def __init__(self, positions: ArrayLike) -> None:
        self.positions = np.array(positions, dtype=float)
        self.count = len(self.positions)
        points = self.positions @ [1, 1j]
        offsets, others = points[:, None] - points, ~np.eye(self.count, dtype=bool)
        self.distances, found = np.unique(np.abs(offsets[others]), return_inverse=True)
        """Ascending, and each only once."""
        self.distance_index = np.zeros(offsets.shape, dtype=int)
        """By receiver and sender."""
        self.distance_index[others] = found
        turns = others[:, :, None, None] * np.exp(1j * np.angle(offsets)[:, :, None, None] * STEPS)
        self.turns = turns.swapaxes(1, 2)
        """What the bearing does to a wave, by receiver, its order, sender and its order. Zero from a hull to itself."""
