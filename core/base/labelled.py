"""What every result can do in a notebook: print briefly, show a table, become an xarray dataset, and plot itself."""

import html
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, Self

import numpy as np

from wecscope.core.base.basis import Basis
from wecscope.core.base.units import format_hours, format_quantity

if TYPE_CHECKING:
    import pandas
    import xarray

Array = tuple[str | tuple[str, ...], Any, str]
"""Its dimensions, its values and its unit. One that is named like its dimension is a coordinate."""
_IN_A_REPR, _ROWS_ON_SHOW = 4, 12


@dataclass(frozen=True)
class Contents:
    numbers: Mapping[str, tuple[Any, str]]
    """Single values with their units, the most important first."""
    arrays: Mapping[str, Array] = field(default_factory=dict)
    warnings: Iterable[object] = ()


class Origin(Protocol):
    """A case, a solution or a take-off. Its `terms` say whether forces are torques."""

    @property
    def terms(self) -> Any: ...


class Labelled:
    """A result with names and units. A subclass says in `contents` what it holds."""

    # A slot stays out of `vars`, and so out of what a job stores.
    __slots__ = ("_origin",)

    def contents(self) -> Contents:
        """Its values with their names and units, from which the other forms are made."""
        raise NotImplementedError

    @property
    def basis(self) -> Basis | None:
        """What its numbers are based on: its `control`, its `waves` and the `error` of its power."""
        return None

    def to_xarray(self) -> "xarray.Dataset":
        """The result as a dataset, with `units` on each variable. Text and warnings are in its attributes."""
        import xarray

        contents = self.contents()
        words = {name: value for name, (value, _) in contents.numbers.items() if isinstance(value, str)}
        arrays = {name: ((), *number) for name, number in contents.numbers.items() if name not in words}
        variables = {
            name: (dimensions, _as_array(values), {"units": unit} if unit else {})
            for name, (dimensions, values, unit) in (arrays | dict(contents.arrays)).items()
        }
        if self.basis:
            words["basis"] = str(self.basis)
        return xarray.Dataset(variables, attrs=words | {"warnings": "\n".join(map(str, contents.warnings))})

    def to_pandas(self) -> "pandas.DataFrame":
        """The result's arrays as a table, or its numbers as one row if it has none. See `attrs["units"]`."""
        dataset, arrays = self.to_xarray(), list(self.contents().arrays)
        table = (dataset[arrays] if arrays else dataset.expand_dims("row")).to_dataframe()
        table.attrs["units"] = {name: each.attrs.get("units", "") for name, each in dataset.variables.items()}
        return table

    def plot(self, which: str | None = None) -> Any:
        """The dashboard's own figure, as a Plotly `Figure`. `which` names one; a wrong name lists them all."""
        # The science stands below the figures, and reaches up only when it is asked to.
        return import_module("wecscope.app.notebook.plots").plot(self, which)

    @property
    def origin(self) -> Origin | None:
        return getattr(self, "_origin", None)

    def made_from(self, origin: Origin | None) -> Self:
        """For a result that holds no case of its own: set where its units and its figures' context come from."""
        object.__setattr__(self, "_origin", origin)
        return self

    def _unit(self, unit: str) -> str:
        """The unit of a take-off's quantity, given the unit that it has in translation."""
        return self.origin.terms.unit(unit) if self.origin else unit

    # Pickle would restore the slot by assignment, which a frozen dataclass refuses.
    def __getstate__(self) -> tuple[dict[str, Any], Origin | None]:
        return vars(self), self.origin

    def __setstate__(self, state: tuple[dict[str, Any], Origin | None]) -> None:
        fields, origin = state
        vars(self).update(fields)
        self.made_from(origin)

    def __repr__(self) -> str:
        numbers = list(self.contents().numbers.items())[:_IN_A_REPR]
        return f"<{type(self).__name__}: {', '.join(f'{name} {_text(*number)}' for name, number in numbers)}>"

    def _repr_html_(self) -> str:
        contents = self.contents()
        cells = [(name, html.escape(_text(*number))) for name, number in contents.numbers.items()]
        heading = f"<b>{type(self).__name__}</b> {html.escape(str(self.basis or ''))}"
        parts = [f"{heading}<table>", *(f"<tr><th>{a}</th><td>{b}</td></tr>" for a, b in cells)]
        parts.append("</table>")
        if contents.arrays:
            table = self.to_pandas()
            headers = {name: f"{name} ({unit})" for name, unit in table.attrs["units"].items() if unit}
            shown = table.rename(columns=headers).rename_axis(index=headers)
            parts.append(shown.to_html(max_rows=_ROWS_ON_SHOW, max_cols=12, float_format="{:.4g}".format, na_rep="–"))
        return "".join([*parts, *(f"<p>⚠ {html.escape(str(each))}</p>" for each in contents.warnings)])


def by_column(dimension: str, rows: Iterable[Mapping[str, Any]], units: Mapping[str, str]) -> dict[str, Array]:
    """The keys that `units` names, of a list of records."""
    rows = list(rows)
    return {name: (dimension, [row.get(name) for row in rows], unit) for name, unit in units.items()}


def _as_array(values: Any) -> np.ndarray:
    array = np.asarray(values)
    if array.dtype != object:
        return array
    is_text = any(isinstance(value, str) for value in array.flat)
    return np.where(array == np.array(None), "", array).astype(str) if is_text else array.astype(float)


def _text(value: Any, unit: str) -> str:
    if isinstance(value, float) and unit == "h":
        return format_hours(value)
    if isinstance(value, float):
        return format_quantity(1e6 * value, "Wh") if unit == "MWh" else format_quantity(value, unit)
    return "none" if value is None else f"{value} {unit}".strip()
