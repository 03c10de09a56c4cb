"""The power matrix and the site in the layouts of NREL's System Advisor Model (SAM), with Hs down and Te across.

A cell that the site sees has the mean power of the sea states that lie in it, so that SAM's annual energy is ours.
"""

import numpy as np

from wecscope.core.analysis.controllers import OVER_HOURS, controllers_of
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.numeric import Real
from wecscope.core.base.tables import to_csv
from wecscope.core.case import Case
from wecscope.core.case.wave_file import ANSWER_KEYS
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.waves.records import STEEPEST
from wecscope.core.studies.site.energy import SiteEnergy, assess_site, check_controller
from wecscope.core.studies.site.scatter import site_scatter
from wecscope.core.waves.dispersion import group_velocity
from wecscope.core.waves.spectra import energy_period_ratio

_HS_EDGES, _TE_EDGES = np.arange(21) / 2, np.arange(22.0)
_HS, _TE = _HS_EDGES[1:] - 0.25, _TE_EDGES[1:] - 0.5
_FEWEST_WAVES = 10
"""With this for `site.waves`, each sea state gets the shortest record."""


def sam_power_matrix(case: Case, hydrodynamics: Hydrodynamics, run: Mapper = map, controller: str = "optimum") -> str:
    """Solve the power matrix on the grid of NREL's System Advisor Model.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        run: A function like `map` that runs the solves, as `executor` gives.
        controller: "optimum", "causal", "passive", "pi", "damper" or "fixed".

    Returns:
        The text of the CSV file, in kW.
    """
    elsewhere = assess_site(in_unseen_cells(case, controller), hydrodynamics, run)
    year = assess_site(_with_controller(case, controller), hydrodynamics, run)
    return sam_csv(year, elsewhere, controller)


def sam_resource(case: Case) -> str:
    """Write the case's site as a wave resource for NREL's System Advisor Model.

    Args:
        case: The case.

    Returns:
        The text of the CSV file, in percent of the time.
    """
    real = case.site.real
    occurrence = _in_cells(case, 1.0)
    speed = group_velocity(2 * np.pi / _TE, case.water.seabed, case.water.gravity)
    flux = case.water.density * case.water.gravity * _HS[:, None] ** 2 / 16 * speed
    # SAM divides the line at every comma, and needs a number wherever it expects one.
    about = {
        "Name": case.site.title.replace(",", " ").replace('"', " "),
        **dict.fromkeys(["City", "State", "Country"], ""),
        "Latitude": real.latitude if real else 0,
        "Longitude": real.longitude if real else 0,
        "Nearby Buoy Number": "",
        "Average Power Flux (kW/m)": round(float(np.sum(occurrence * flux)) / 1e3, 3),
        **dict.fromkeys(["Bathymetry", "Sea Bed"], ""),
        "Time Zone": 0,
        "Data Source": f"Sandia; {real.report}" if real else "",
        "Notes": "Written by wecscope" if real else "Written by wecscope; the position is not given",
    }
    return to_csv({name: [value] for name, value in about.items()}) + _layout((100 * occurrence).round(8))


def in_unseen_cells(case: Case, controller: str = "optimum") -> Case:
    """Give the case at a site made of those of SAM's cells that its own never sees, but in which a sea can exist."""
    unseen = (_in_cells(case, 1.0) == 0) & (_HS[:, None] <= STEEPEST * _TE**2)
    unseen[0, -1] = True  # A site needs one sea state.
    cleared = dict.fromkeys(f"site.{key}" for key in [*ANSWER_KEYS, "period", "merge"])
    changes = {"site.file": Attachment("sam.csv", _layout(1.0 * unseen).encode()), "site.waves": _FEWEST_WAVES}
    return _with_controller(case, controller).replace(cleared | changes)


def sam_csv(year: SiteEnergy, elsewhere: SiteEnergy, controller: str = "optimum") -> str:
    """Write the matrix from the site's own year, and that of `in_unseen_cells`. Cells that are too steep are zero."""
    matrix = np.zeros((len(_HS), len(_TE)))
    rows = np.searchsorted(_HS_EDGES, elsewhere.scatter.hs) - 1
    columns = np.searchsorted(_TE_EDGES, elsewhere.scatter.period) - 1
    matrix[rows, columns] = elsewhere.power(controller)
    occurrence = _in_cells(year.case, 1.0)
    energy = _in_cells(year.case, year.power(controller)[year.scatter.of_record])
    return _layout(np.divide(energy, occurrence, out=matrix, where=occurrence > 0) / 1e3)


def _with_controller(case: Case, controller: str) -> Case:
    check_controller(controller, controllers_of(case, OVER_HOURS))
    fewest = {"optimum": "optimum", case.pto.machine_controller: "as_built"}
    return case.replace({"site.controllers": fewest.get(controller)})


def _in_cells(case: Case, values: Real | float) -> Real:
    """Sum a value of each of the site's records, times the record's share of the year, in each of SAM's cells.

    A table's bin is spread evenly over the cells that it covers. What lies beyond the grid goes to its edge.
    """
    site = case.site
    states = site.sea_states
    weighted = site_scatter(site).record_share * values
    to_te = energy_period_ratio(site.peak_enhancement) if site.period_kind == "tp" else 1
    hs_edges, period_edges = (np.r_[-np.inf, edges[1:-1], np.inf] for edges in (_HS_EDGES, _TE_EDGES / to_te))
    if states.bins and min(map(len, states.bins)) > 1:
        heights = _overlaps(states.hs, states.bins[0], hs_edges)
        return (heights.T * weighted) @ _overlaps(states.period, states.bins[1], period_edges)
    return np.histogram2d(states.hs, states.period, [hs_edges, period_edges], weights=weighted)[0]


def _overlaps(values: Real, centres: Real, edges: Real) -> Real:
    """By value and cell, the share of the value's own bin that lies in that cell."""
    width = np.interp(values, centres, np.gradient(centres))[:, None]
    return np.diff(((edges - values[:, None]) / width + 0.5).clip(0, 1))


def _layout(matrix: Real) -> str:
    return to_csv({"Hs/Te": _HS} | {f"{te:g}": column for te, column in zip(_TE, matrix.T, strict=True)})
