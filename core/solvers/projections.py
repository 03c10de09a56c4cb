"""The nearest allowed values of samples, which is all that operator splitting needs to know of a condition."""

import math

import numpy as np

from wecscope.core.base.numeric import Real


def with_product_between(x: Real, y: Real, low: float, high: float, penalty: float) -> tuple[Real, Real]:
    """The nearest pairs with `low <= x y <= high`, where a negative product also costs `penalty` times its size.

    In the sum and the difference of the pair, the product is `(sum² - difference²) / 4`.
    """
    total, difference = x + y, x - y
    along, across = np.abs(total), np.abs(difference)
    if penalty:
        back = np.flatnonzero(across > along)
        middle = (along.flat[back] + across.flat[back]) / 2
        along.flat[back] = np.minimum(along.flat[back] / max(1 - penalty / 2, 1e-6), middle)
        across.flat[back] = np.maximum(across.flat[back] / (1 + penalty / 2), middle)
    if high < math.inf:
        _onto_hyperbola(along, across, 4 * high)
    if low > -math.inf:
        _onto_hyperbola(across, along, -4 * low)
    total, difference = np.copysign(along, total), np.copysign(across, difference)
    return (total + difference) / 2, (total - difference) / 2


def _onto_hyperbola(a: Real, b: Real, most: float) -> None:
    """Moves the points with `a² - b² > most` to the nearest where it is equal. All are in the first quadrant."""
    beyond = np.flatnonzero(a * a - b * b > most)
    from_a, from_b = a.flat[beyond], b.flat[beyond]
    to_b = (from_a + from_b) / 2
    for _ in range(4 if most else 0):  # Newton's method on a convex function, from the side on which it is sure.
        to_a = np.sqrt(most + to_b * to_b)
        slope = np.maximum(2 - from_a * most / to_a**3, 0.05)
        to_b = (to_b - (to_b * (2 - from_a / to_a) - from_b) / slope).clip(min=0)
    a.flat[beyond], b.flat[beyond] = np.sqrt(most + to_b * to_b), to_b
