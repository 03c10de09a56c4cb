"""The error of a year's mean power that comes from solving one sea state in place of many."""

import numpy as np
import scipy

from wecscope.core.base.numeric import Real
from wecscope.core.io.waves.data import SeaStates
from wecscope.core.studies.site.scatter import Scatter

_EDGE_ERROR = 0.15
"""Of a merged cell's power, where the device runs in one of the cells around it and is parked in another."""
_STATES_A_TERM = 2


def merging_error(scatter: Scatter, records: SeaStates, power: Real, running: Real) -> float:
    """Give it in W, from each sea state's `power` while it runs, and the share of the hours in which it does.

    One part is from the power's curvature within each cell. The other is from the edge of parking, which crosses cells.
    """
    if len(scatter.hs) == len(records.hs):
        return 0.0
    weights = scatter.share * running
    centre = np.average(np.log(scatter.period), weights=scatter.share)
    count = max(int(np.count_nonzero(weights)) // _STATES_A_TERM, 1)

    def terms(hs: Real, period: Real) -> Real:
        longer = np.log(period) - centre
        return np.transpose([hs**height * longer**order for order in range(4) for height in (2, 1)][:count])

    solved = terms(scatter.hs, scatter.period)
    fit = np.linalg.lstsq(np.sqrt(weights)[:, None] * solved, np.sqrt(weights) * power)[0]
    in_records = scatter.record_share * running[scatter.of_record] @ terms(records.hs, records.period) @ fit
    curvature = in_records - weights @ solved @ fit

    grid = scatter.averaged(running)
    most = scipy.ndimage.maximum_filter(np.nan_to_num(grid, nan=0), 3).ravel()[scatter.cell]
    least = scipy.ndimage.minimum_filter(np.nan_to_num(grid, nan=1), 3).ravel()[scatter.cell]
    is_merged = np.bincount(scatter.of_record) > 1
    is_near_the_edge = is_merged & (running > 0)
    edges = _EDGE_ERROR * is_near_the_edge * (most - least) * scatter.share * power
    return float(np.hypot(curvature, np.linalg.norm(edges)))
