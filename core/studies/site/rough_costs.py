"""A rough cost for any device, scaled from Reference Model 3 (V. Neary et al., SAND2014-9040, 2012 US dollars).

The costs of a farm are the report's, as MDOcean tabulates them. How they scale to another device is our assumption.
"""

from collections.abc import Callable

import numpy as np

_FARM_SIZES = (1, 10, 50, 100)
_OF_A_FARM = {
    "capital": (17e6, 61e6, 207e6, 390e6),
    "structure": (2.94e6, 20.67e6, 91.55e6, 177.93e6),
    "takeoff": (0.62e6, 4.94e6, 21.68e6, 41.28e6),
    "operating": (1.2e6, 3.3e6, 6.6e6, 9.4e6),
}
_RATED_POWER, _VOLUME = 286e3, 1613
"""W, and the m³ that its float and spar displace."""
_FORCE, _STROKE = 2e6, 2
"""N and m. These are assumed."""

FORMULAS = {
    "structure": f"in proportion to the volume, against its {_VOLUME} m³",
    "takeoff": "40% by power, 30% by load and 30% by load times travel, against its 286 kW, 2 MN and 2 m",
    "balance": "the same for any device",
    "capital": "as the sum of its three parts",
    "operating": "the same for any device",
}
"""How each cost is taken from that of Reference Model 3."""


def of_rm3(part: str, farm_size: float) -> float:
    """Dollars for one device. Between the report's farms it follows a power law, and beyond them it stays."""
    totals = {name: np.array(each) for name, each in _OF_A_FARM.items()}
    totals["balance"] = totals["capital"] - totals["structure"] - totals["takeoff"]
    return float(np.exp(np.interp(np.log(farm_size), np.log(_FARM_SIZES), np.log(totals[part] / _FARM_SIZES))))


def rough_cost(part: str, farm_size: float, look_up: Callable[[str], float | None]) -> float | None:
    """None if the device lacks a number that it takes. `look_up` gives those that an expression can use."""
    if part == "capital":
        parts = [rough_cost(each, farm_size, look_up) for each in ("structure", "takeoff", "balance")]
        return None if None in parts else sum(filter(None, parts))
    scale: float | None = 1.0
    if part == "structure":
        scale = (volume := look_up("volume")) and volume / _VOLUME
    if part == "takeoff":
        power, force, stroke = (look_up(f"rated_{name}") or 0 for name in ("power", "force", "stroke"))
        scale = 0.4 * power / _RATED_POWER + 0.3 * force / _FORCE * (1 + stroke / _STROKE)
    return None if scale is None else scale * of_rm3(part, farm_size)
