"""The table that several subjects share: named quantities down, and anything across."""

from typing import Any

from wecscope.app.presentation.wording import quantity, title
from wecscope.core.model.terms import Terms


def quantity_rows(units: dict[str, str], columns: list[dict[str, Any]], terms: Terms) -> list[list[str]]:
    """A row for each key of `units`: its title, then its value in each column."""
    return [
        [title(key, terms), *(_cell(column.get(key), terms.unit(unit)) for column in columns)]
        for key, unit in units.items()
    ]


def _cell(value: Any, unit: str) -> str:
    """Of gains that differ between take-offs, the first's is shown, as with their peaks."""
    return quantity(value[0] if isinstance(value, tuple | list) else value, unit)
