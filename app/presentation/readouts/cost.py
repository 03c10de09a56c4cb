"""The cost of energy, part by part."""

from wecscope.app.presentation.wording import quantity
from wecscope.core.base.units import format_share
from wecscope.core.case.cost import Cost
from wecscope.core.studies.site.cost import CostOfEnergy, rough_parts
from wecscope.core.studies.site.rough_costs import FORMULAS

COST_HEADER = ["", "Cost per device", "Cost per kWh", "Where it comes from"]


def cost_label(key: str) -> str:
    return Cost.parameters()[key].label if key in Cost.parameters() else "Annual energy"


def cost_rows(cost: CostOfEnergy) -> list[list[str]]:
    def basis(part: str) -> str:
        given = getattr(cost.case.cost, part)
        return (
            f"Reference Model 3, {FORMULAS[part]}" if given is None else given if isinstance(given, str) else "As given"
        )

    return [
        [cost_label(part), quantity(amount, "$"), quantity(cost.shares.get(part), "$"), basis(part)]
        for part, amount in cost.parts.items()
    ]


def cost_basis(table: Cost) -> str:
    rate, working, sent = map(table.in_force, ("fixed_charge_rate", "availability", "transmission_efficiency"))
    rough = f" Built-in estimates are for a farm of {table.in_force('farm_size'):g}, in 2012 US dollars."
    return (
        f"The fixed charge rate is {100 * rate:.3g}%, the availability {format_share(working)}, and "
        f"{format_share(sent)} reaches the shore.{rough if rough_parts(table) else ''}"
    )
