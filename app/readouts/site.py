"""A year at a site, by controller."""

from typing import Any

from wecscope.app.wording import CONTROLLERS, NOTHING, quantity
from wecscope.core import Case
from wecscope.core.site import energy as year
from wecscope.core.site.energy import SiteEnergy
from wecscope.core.units import format_share

SITE_CONTROLLERS = {name: CONTROLLERS[name] for name in year.CONTROLLERS}
SITE_HEADER = ["", *SITE_CONTROLLERS.values()]


def site_source(case: Case) -> str:
    if file := case.site.file:
        return f"From {file.name}."
    return "A synthetic climate, not a measured site."


def site_rows(energy: SiteEnergy) -> list[list[str]]:
    def column(found: dict[str, Any]) -> list[str]:
        factor = found["capacity_factor"]
        return [
            quantity(found["annual_energy_mwh"], "MWh"),
            quantity(found["mean_power"], "W"),
            NOTHING if factor is None else format_share(factor),
            quantity(found["capture_width"], "m"),
            quantity(found["infeasible_hours"], "h"),
        ]

    labels = ["Annual energy", "Mean power", "Capacity factor", "Capture width", "Infeasible"]
    blank = [NOTHING] * len(labels)
    columns = [column(energy.totals(name)) if energy.finished else blank for name in SITE_CONTROLLERS]
    return [list(row) for row in zip(labels, *columns, strict=True)]
