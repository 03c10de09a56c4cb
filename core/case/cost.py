"""The table of costs, in dollars for one device. What it leaves out comes from a rough model."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import model_validator

from wecscope.core.base.errors import CaseError
from wecscope.core.base.expressions import LONGEST_EXPRESSION, Expression
from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Number, Parameter, read_line, read_number
from wecscope.core.case.table import CaseTable

USUAL = {"fixed_charge_rate": 0.113, "availability": 0.95, "transmission_efficiency": 0.98, "farm_size": 100}
"""Those of Reference Model 3."""
ROUGH = "rough"
"""What a cost that is left out stands for: the built-in estimate."""
CAPITAL_PARTS = ("structure", "takeoff", "balance")
_HOW = 'An amount such as 2 M$, or a formula such as 1200 * volume or 1.5 * rough. "rough" is the built-in estimate.'


@dataclass(frozen=True)
class Money(Parameter):
    """A number, or the text of an expression."""

    def read(self, given: object) -> float | str:
        try:
            value = read_number(given.strip().removeprefix("$") if isinstance(given, str) else given, "$")
        except ValueError as error:
            if not isinstance(given, str) or "ambiguous" in str(error):
                raise
            return Expression(read_line(given, LONGEST_EXPRESSION)).text
        if not 0 <= value < 1e15:
            raise ValueError(f"A cost lies between zero and 1e15, not at {value:g}.")
        return value


_RATE = Number(
    "Fixed charge rate", "", "The share of the capital that is paid each year.", valid=(1e-3, 1), usual=(0.04, 0.2)
)
_AVAILABILITY = Number("Availability", "", "The share of the time in working order.", valid=(0.01, 1), usual=(0.5, 1))
_TRANSMISSION = Number("Transmission", "", "The share that reaches the shore.", valid=(0.01, 1), usual=(0.8, 1))
_FARM = Number(
    "Devices built",
    "",
    "Each costs less in a larger farm, up to a hundred.",
    valid=(1, 1e4),
    usual=(1, 100),
    whole=True,
)


class Cost(CaseTable):
    affects = Affects.RATING
    structure: Annotated[float | str | None, Money("Structure", "$", f"The hull. {_HOW}")] = None
    takeoff: Annotated[float | str | None, Money("Take-off", "$", _HOW)] = None
    balance: Annotated[float | str | None, Money("Other capital", "$", f"Mooring, cable, installing. {_HOW}")] = None
    capital: Annotated[float | str | None, Money("All capital", "$", f"In place of the three above. {_HOW}")] = None
    operating: Annotated[float | str | None, Money("Operating, a year", "$", _HOW)] = None
    farm_size: Annotated[int | None, _FARM] = None
    fixed_charge_rate: Annotated[float | None, _RATE] = None
    availability: Annotated[float | None, _AVAILABILITY] = None
    transmission_efficiency: Annotated[float | None, _TRANSMISSION] = None

    def in_force(self, key: str) -> float:
        """One of `USUAL`."""
        return getattr(self, key) or USUAL[key]

    @model_validator(mode="after")
    def _states_its_capital_once(self) -> Self:
        if self.capital is not None and any(getattr(self, key) is not None for key in CAPITAL_PARTS):
            raise CaseError({"capital": "Give all the capital or its parts, not both. Leave out this or the parts."})
        return self
