"""The cost of energy by the fixed charge rate, as SAM has it: `(rate × capital + operating) / delivered energy`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from wecscope.core.base.errors import CaseError, ModelWarning, faults_at
from wecscope.core.base.expressions import Expression
from wecscope.core.base.labelled import Contents, Labelled, by_column
from wecscope.core.case import Case
from wecscope.core.case.cost import CAPITAL_PARTS, ROUGH, USUAL, Cost
from wecscope.core.case.parameter import Number
from wecscope.core.case.several import first_of
from wecscope.core.case.table import suggestion
from wecscope.core.studies.site.rough_costs import rough_cost

_ROUGH_COSTS = ModelWarning(
    "The costs are rough",
    "They are scaled from Reference Model 3, in 2012 US dollars. They rank designs. To quote one, give your own.",
)
_OF_THE_YEAR = ("mean_power", "annual_energy_mwh", "rated_power")
"""An array's are shared among its devices."""
_OF_THE_LOADS = ("capacity_factor", "peak_force", "peak_stroke", "equivalent_force_range", "infeasible_hours")
_OF_THE_DEVICE = ("volume", "wetted_area", "mass", "devices", "rated_force", "rated_stroke")
_RESULTS = (ROUGH, *_OF_THE_YEAR, *_OF_THE_LOADS, *_OF_THE_DEVICE, *USUAL)
_SWING = 0.2


@dataclass(frozen=True, eq=False, repr=False)
class CostOfEnergy(Labelled):
    """The cost of one device's energy under one controller, in dollars. A `SiteEnergy` gives it."""

    case: Case
    year: Mapping[str, Any]
    """The controller's totals at the site."""
    mass: float | None = None

    @cached_property
    def parts(self) -> dict[str, float | None]:
        """The capital or its parts, and a year's operating cost. One that cannot be worked out is None."""
        return {name: self._amount(name) for name in parts_of(self.case.cost)}

    @property
    def capital(self) -> float | None:
        parts = [amount for name, amount in self.parts.items() if name != "operating"]
        return None if None in parts else sum(filter(None, parts), 0.0)

    @property
    def delivered_energy_mwh(self) -> float:
        """The energy (MWh) that all the case's devices deliver to shore in a year."""
        cost = self.case.cost
        return self.year["annual_energy_mwh"] * cost.in_force("availability") * cost.in_force("transmission_efficiency")

    @property
    def shares(self) -> dict[str, float]:
        """What each part adds to the cost of energy ($/kWh). Empty if there is no cost of energy."""
        rate, kwh = self.case.cost.in_force("fixed_charge_rate"), 1e3 * self.delivered_energy_mwh / self.case.devices
        if kwh <= 0 or None in self.parts.values():
            return {}
        return {name: (amount or 0) * (1 if name == "operating" else rate) / kwh for name, amount in self.parts.items()}

    @property
    def value(self) -> float | None:
        """The levelised cost of energy ($/kWh)."""
        return sum(shares.values()) if (shares := self.shares) else None

    def summary(self) -> dict[str, Any]:
        return {
            "cost_of_energy": self.value,
            "delivered_energy_mwh": self.delivered_energy_mwh,
            "capital_cost": self.capital,
            "operating_cost": self.parts["operating"],
        }

    def sensitivities(self) -> dict[str, tuple[float, float]]:
        """The cost of energy with each input a fifth lower and a fifth higher, from the widest range to the least."""
        if (value := self.value) is None:
            return {}
        found = {name: (value - _SWING * share, value + _SWING * share) for name, share in self.shares.items()}
        found["annual_energy_mwh"] = value / (1 - _SWING), value / (1 + _SWING)
        for key in ("fixed_charge_rate", "availability", "farm_size"):
            found[key] = self._with_scaled(key, 1 - _SWING) or value, self._with_scaled(key, 1 + _SWING) or value
        return dict(sorted(found.items(), key=lambda item: -abs(item[1][0] - item[1][1])))

    @property
    def warnings(self) -> list[ModelWarning]:
        return [
            ModelWarning("There is no cost of energy", f"cost.{name} {self._why_not(name)}. Give it as a number.")
            for name, amount in self.parts.items()
            if amount is None and self.delivered_energy_mwh > 0
        ]

    def _why_not(self, part: str) -> str:
        names = _names(getattr(self.case.cost, part))
        if lacking := [name for name in names if self._look_up(name, part) is None]:
            return f"needs {'a volume' if lacking[0] == ROUGH else lacking[0]}, which this device does not have"
        return "is negative, or cannot be worked out"

    def _with_scaled(self, key: str, factor: float) -> float | None:
        value = factor * self.case.cost.in_force(key)
        cost = self.case.cost.model_copy(update={key: max(value, 1) if key == "farm_size" else min(value, 1)})
        return replace(self, case=self.case.model_copy(update={"cost": cost})).value

    def _amount(self, part: str) -> float | None:
        if isinstance(given := getattr(self.case.cost, part), float):
            return given
        amount = Expression(given or ROUGH).value(lambda name: self._look_up(name, part))
        return None if amount is None or amount < 0 else amount

    def _look_up(self, name: str, part: str = "") -> float | None:
        case, device = self.case, self.case.device
        if name == ROUGH:
            return rough_cost(part, case.cost.in_force("farm_size"), self._look_up)
        if name == "rated_power":
            return (self.year["generator_rating"] or 0.0) / case.devices
        if name in _OF_THE_YEAR + _OF_THE_LOADS:
            return self.year[name] / case.devices if name in _OF_THE_YEAR else self.year[name]
        if name in ("rated_force", "rated_stroke"):
            return self._rating(name.removeprefix("rated_"))
        if name.removeprefix("cost.") in USUAL:
            return case.cost.in_force(name.removeprefix("cost."))
        floating = self.mass / case.water.density if self.mass and not device.rotates else None
        known = {"volume": device.volume or floating, "mass": self.mass, "devices": case.devices}
        known["wetted_area"] = sum(hull.wetted_area for hull in device.hulls) or None
        return known[name] if name in known else _stated_numbers(case).get(name)

    def _rating(self, name: str) -> float | None:
        """The limit, or else the peak, in N or m. A force is of all take-offs. A torque acts at the hull's size."""
        case, value = self.case, self.case.limits.get(name) or self.year[f"peak_{name}"]
        arm = case.device.size if case.terms.rotates else 1
        return value and (value * len(case.device.ptos) / arm if name == "force" else value * arm)

    def contents(self) -> Contents:
        units = {"cost_of_energy": "$/kWh", "delivered_energy_mwh": "MWh", "capital_cost": "$", "operating_cost": "$"}
        rows = [{"part": name, "amount": amount, "share": self.shares.get(name)} for name, amount in self.parts.items()]
        return Contents(
            {name: (value, units[name]) for name, value in self.summary().items()},
            by_column("part", rows, {"part": "", "amount": "$", "share": "$/kWh"}),
            [*self.warnings, *rough_warnings(self.case.cost)],
        )


def parts_of(cost: Cost) -> tuple[str, ...]:
    return (*(CAPITAL_PARTS if cost.capital is None else ["capital"]), "operating")


def rough_parts(cost: Cost) -> list[str]:
    return [name for name in parts_of(cost) if ROUGH in _names(getattr(cost, name))]


def rough_warnings(cost: Cost) -> list[ModelWarning]:
    return [_ROUGH_COSTS] if rough_parts(cost) else []


def cost_names(case: Case) -> list[str]:
    """Give the names that a cost's formula can use, with the case's numbers under their last names."""
    return list(dict.fromkeys([*_RESULTS, *(name for name in _stated_numbers(case) if "." not in name)]))


def check_costs(case: Case) -> None:
    """Raises `CaseError` if an expression has a name that means nothing."""
    for part in parts_of(case.cost):
        for name in _names(getattr(case.cost, part)):
            with faults_at(f"cost.{part}"):
                if name.removeprefix("cost.") in ("capital", *CAPITAL_PARTS, "operating"):
                    raise CaseError({"": f"One cost cannot refer to another. Write out {name} here."})
                if name.removeprefix("cost.") not in _RESULTS and name not in (stated := _stated_numbers(case)):
                    # A large case has too many numbers to list.
                    hint = suggestion(name, [*_RESULTS, *get_close_matches(name[:100], stated, n=1)])
                    raise CaseError({"": f'"{name[:40]}" is neither a result nor a number that the case gives. {hint}'})


def _names(given: float | str | None) -> list[str]:
    return [] if isinstance(given, float) else Expression(given or ROUGH).names


def _stated_numbers(case: Case) -> dict[str, float]:
    """By dotted key and by last name, where a device's comes first. Of a list, the first."""
    firsts = {key: first_of(value) for key, value in case.values().items() if isinstance(case.parameter(key), Number)}
    numbers = {key: value for key, value in firsts.items() if isinstance(value, int | float)}
    return {key.rpartition(".")[2]: value for key, value in reversed(numbers.items())} | numbers
