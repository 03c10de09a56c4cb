"""Numbers that may differ between modes or take-offs: one for all, a list, or a matrix."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.parameter import Number, Parameter
from wecscope.core.model.terms import ROTATION, TRANSLATION, Terms

MOST = 24
"""Modes or take-offs."""
NONE = "none"
"""In a list of limits, for one that is not set. TOML and JSON have no value for that in common."""

Listed = float | tuple[float | Literal["none"], ...]
Matrix = float | tuple[float, ...] | tuple[tuple[float, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Several(Number):
    """As text, semicolons divide a list, and each row of a matrix has its own line. Brackets work as in a case file."""

    per: Literal["mode", "take-off"]
    matrix: bool = False

    @classmethod
    def of(cls, number: Number, per: Literal["mode", "take-off"], matrix: bool = False) -> "Several":
        rotated = cls.of(number.in_rotation, per, matrix) if isinstance(number.in_rotation, Number) else None
        described: dict[str, Any] = vars(number) | {"in_rotation": rotated}
        return cls(**described, per=per, matrix=matrix)

    def read(self, given: object) -> Any:
        items = split(given)
        if not isinstance(items, list | tuple):
            return super().read(given)
        if not 0 < len(items) <= MOST:
            raise ValueError(f"A list holds one value for each {self.per}, and at most {MOST}.")
        if self.matrix and all(isinstance(row, list | tuple) for row in items):
            return self._read_matrix(items)
        values = tuple(self._item(item, f"Item {place}") for place, item in enumerate(items, 1))
        return None if set(values) == {NONE} else values

    def _item(self, given: object, place: str) -> Any:
        """Modes that translate and modes that rotate can share a list, each in its own unit."""
        if self.off and str(given).strip().lower() in (NONE, ""):
            return NONE
        try:
            value = super().read(given)
        except ValueError as error:
            with suppress(ValueError):
                return Number.read(replace(self, unit=_OTHER_UNIT.get(self.unit, self.unit)), given)
            raise ValueError(f"{place}: {error}") from None
        return NONE if value is None else value

    def _read_matrix(self, rows: Any) -> tuple[tuple[float, ...], ...]:
        if any(len(row) != len(rows) for row in rows):
            raise ValueError(f"A matrix is square, so each of these {len(rows)} rows needs {len(rows)} numbers.")
        signed = replace(self, valid=(-self.valid[1], self.valid[1]))
        matrix = np.array(
            [[signed._item(at, f"Row {i}, column {j}") for j, at in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
        )
        scale = np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal()))) + np.abs(matrix)
        if len(uneven := np.argwhere(np.abs(matrix - matrix.T) > 0.01 * scale)):
            i, j = uneven[0] + 1
            raise ValueError(f"The matrix must be symmetric, but row {i}, column {j} differs from row {j}, column {i}.")
        return tuple(map(tuple, matrix.tolist()))


_OTHER_UNIT = {unit: ROTATION.unit(unit) for unit in ("N", "m", "m/s", "kg", "N/m", "N s/m", "rad/m", "N s²/m²")}
_OTHER_UNIT |= {rotated: unit for unit, rotated in _OTHER_UNIT.items()}


def in_units_of(parameter: Parameter, terms: Sequence[Terms], given: object) -> Parameter:
    """For modes or take-offs with these terms. A list over both translations and rotations is in bare SI numbers."""
    is_mixed = len(set(terms)) > 1
    if is_mixed and isinstance(parameter, Several) and parameter.in_rotation and isinstance(given, list | tuple):
        return replace(parameter, unit="", help=f"{parameter.help} In SI units.")
    return parameter.in_terms(TRANSLATION if is_mixed and getattr(parameter, "per", "") == "mode" else terms[0])


def split(given: object) -> Any:
    """Text or an array as a list, or as a list of rows. A single value is left as it is."""
    if not isinstance(given, str):
        return given.tolist() if isinstance(given, np.ndarray) else given
    text = given.strip()
    if text.startswith("["):
        with suppress(ValueError, RecursionError):
            return json.loads(text)
        if "[" in text[1:] or not text.endswith("]"):
            raise ValueError("The brackets or commas of this list are out of place.")
        return text[1:-1].split(";" if ";" in text else ",")
    if "\n" not in text:
        return text.split(";") if ";" in text else given
    rows = filter(None, map(str.strip, text.splitlines()))
    return [row.split(";") if ";" in row else re.split(r"[,\s]+", row) for row in rows]


def each_of(value: Any, count: int, absent: float = 0.0) -> Real:
    """A number or a list, as `count` numbers. A short list leaves the last ones `absent`."""
    items = value if isinstance(value, tuple) else [value] * count
    return np.array([absent if item in (None, NONE) else item for item in [*items, *[None] * count][:count]], float)


def first_of(value: Any) -> float | None:
    """The first that is set."""
    return next(item for item in value if item != NONE) if isinstance(value, tuple) else value


def as_matrix(value: Matrix, count: int) -> Real:
    """A number or a list is the diagonal. A smaller matrix is filled up with zeros."""
    if np.ndim(value) < 2:
        return np.diag(each_of(value, count))
    matrix = np.array(value)
    return np.pad((matrix + matrix.T) / 2, (0, count - len(matrix)))


def scaled(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return [scaled(item, factor) for item in value]
    return value if value == NONE else round_to_digits(factor * value, digits=12)


def with_first(value: Any, first: float) -> Any:
    """A list keeps its proportions while its first value becomes this."""
    if not isinstance(value, tuple) or not isinstance(old := first_of(value), float) or not old:
        return first
    return tuple(item if item == NONE else first if item == old else scaled(item, first / old) for item in value)


def check_count(value: object, names: list[str], per: str, fewer: int = 0) -> None:
    """Raises ValueError unless a list or a matrix has a place for each of these names, or for the first `fewer`."""
    if isinstance(value, tuple) and len(value) not in (len(names), fewer):
        given = f"a matrix of {len(value)} by {len(value)}" if np.ndim(value) > 1 else f"a list of {len(value)}"
        plural = f"{per[:-1]}ies" if per.endswith("y") else f"{per}s"
        has = f"one {per}" if len(names) == 1 else f"{len(names)} {plural} ({', '.join(names)})"
        raise ValueError(f"This is {given}, but the device has {has}. Give one value for each {per}.")
