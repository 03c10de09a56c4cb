"""The power matrix in the layout of NREL's System Advisor Model (SAM): kW, with Hs down and Te across."""

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.attachment import Attachment
from wecscope.core.case.seas import USUAL_GAMMA
from wecscope.core.errors import CaseError
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.site.energy import SiteEnergy, assess_site
from wecscope.core.studies.mapping import Mapper
from wecscope.core.tables import to_csv
from wecscope.core.waves.spectra import energy_period_ratio

_HS_EDGES, _TE_EDGES = np.arange(21) / 2, np.arange(22.0)
_HS, _TE = _HS_EDGES[1:] - 0.25, _TE_EDGES[1:] - 0.5


def sam_power_matrix(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map) -> str:
    """The text of the CSV file."""
    return sam_csv(assess_site(on_sam_grid(case), hydrodynamics, run))


def on_sam_grid(case: Case) -> Case:
    """The case with its site gathered into SAM's cells, so that the power is solved at their centres."""
    site, states = case.site, case.site.sea_states
    gamma = site.gamma or USUAL_GAMMA if site.spectrum == "jonswap" else 1
    te = states.period * (energy_period_ratio(gamma) if site.period_kind == "tp" else 1)
    weight = np.histogram2d(states.hs, te, [_HS_EDGES, _TE_EDGES], weights=states.weight)[0]
    if not weight.any():
        raise CaseError({"site": "No sea state lies on SAM's grid, which ends at 10 m and 21 s."})
    table = Attachment("sam.csv", _layout(100 * weight / weight.sum()).encode())
    return case.replace({"site.file": table, "site.period": None})


def sam_csv(energy: SiteEnergy) -> str:
    """Of a case from `on_sam_grid`. Cells that the site never sees are zero."""
    matrix, scatter = np.zeros((len(_HS), len(_TE))), energy.scatter
    matrix[np.searchsorted(_HS_EDGES, scatter.hs) - 1, np.searchsorted(_TE_EDGES, scatter.period) - 1] = energy.power()
    return _layout(matrix / 1e3)


def _layout(matrix: np.ndarray) -> str:
    return to_csv({"Hs/Te": _HS} | {f"{te:g}": column for te, column in zip(_TE, matrix.T, strict=True)})
