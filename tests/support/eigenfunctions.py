"""A heaving truncated cylinder by matched eigenfunctions (the method of Yeung, 1981): an oracle with no panels."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import hankel2, ive, kve


def cylinder_radiation(radius, draft, depth, k, terms=150):
    """(A + B / iw) / rho, for signals exp(+iwt)."""
    gap, nu = depth - draft, k * np.tanh(k * depth)
    inner = np.arange(max(8, round(terms * gap / depth))) * np.pi / gap
    outer = np.array(
        [
            brentq(
                lambda m: m * np.sin(m * depth) + nu * np.cos(m * depth), (j - 0.5) * np.pi / depth, j * np.pi / depth
            )
            for j in range(1, terms)
        ]
    )
    # Vertical modes outside are cos(m s), with s the height above the seabed; the propagating one has m = i k.
    m = np.concatenate([[1j * k], outer])
    norm = depth / 2 + np.sin(2 * m * depth) / (4 * m)
    outer_slope = np.concatenate(
        [
            [-k * hankel2(1, k * radius) / hankel2(0, k * radius)],
            -outer * kve(1, outer * radius) / kve(0, outer * radius),
        ]
    )
    bessel_ratio = ive(1, inner * radius) / ive(0, inner * radius)
    sign = (-1.0) ** np.arange(len(inner))
    overlap = sign[:, None] * m * np.sin(m * gap) / (m**2 - inner[:, None] ** 2)

    # Under the hull the potential is (s^2 - r^2 / 2) / (2 gap) plus a cosine series.
    particular = np.concatenate([[gap**2 / 6 - radius**2 / 4], sign[1:] / inner[1:] ** 2])
    inner_norm = np.where(inner == 0, gap, gap / 2)
    transfer = overlap / (outer_slope * norm)
    series = np.linalg.solve(
        np.diag(inner_norm) - transfer @ overlap.T * (inner * bessel_ratio),
        transfer @ (-radius / (2 * gap) * overlap[0]) - particular,
    )
    over_bottom = np.concatenate([[radius**2 / 2], sign[1:] * radius * bessel_ratio[1:] / inner[1:]])
    return 2 * np.pi * (gap * radius**2 / 4 - radius**4 / (16 * gap) + over_bottom @ series)
