"""Markdown whose numbers are computed. `{{ mean_power / unconstrained_power | % }}` is one such number."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Self

from wecscope.app.wording import quantity
from wecscope.core import Case, Feasibility
from wecscope.core.expressions import Expression
from wecscope.core.results import check_name, look_up, unit_of
from wecscope.core.units import format_share

_BLANK = re.compile(r"\{\{ (.+?) \}\}", re.S)


@dataclass(frozen=True)
class Prose:
    parts: tuple[str | tuple[Expression, str], ...]
    """Words, and between them the numbers with their units."""

    @classmethod
    def read(cls, text: str, case: Case, variations: Collection[str]) -> Self:
        def number(blank: str) -> tuple[Expression, str]:
            formula, has_unit, unit = blank.partition("|")
            expression = Expression(formula)
            names = [_split(name, variations)[1] for name in expression.names]
            for name in names:
                check_name(name, case)
            alone = expression.names == [expression.text]
            return expression, unit_of(names[0], case) if alone and not has_unit else unit.strip()

        pieces = _BLANK.split(text.strip())
        return cls(tuple(number(piece) if place % 2 else piece for place, piece in enumerate(pieces)))

    def written(
        self, case: Case, variations: Mapping[str, Mapping[str, Expression]], solve: Callable[[Case], Feasibility]
    ) -> str:
        def value(name: str) -> float | None:
            variation, inner = _split(name, variations)
            changes = {key: formula.value(value) for key, formula in variations.get(variation, {}).items()}
            return look_up(inner, solve(case.replace(changes)))

        def number(expression: Expression, unit: str) -> str:
            found = expression.value(value)
            text = format_share(found) if unit == "%" and found is not None else quantity(found, unit)
            return text.replace(" ", "\xa0").replace("-", "−")

        return "".join(part if isinstance(part, str) else number(*part) for part in self.parts)


def _split(name: str, variations: Collection[str]) -> tuple[str, str]:
    variation, _, inner = name.partition(".")
    return (variation, inner) if variation in variations else ("", name)
