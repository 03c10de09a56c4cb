"""Hydrodynamics for a case: from memory, from the tables that ship with the presets, from disk, or newly computed."""

import hashlib
from dataclasses import fields
from functools import lru_cache
from pathlib import Path

from wecscope.cache import store
from wecscope.cache.green import green_function
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.sources import build_hydrodynamics, hull_of
from wecscope.core.hydro.table import METHOD, Hull, Table, tabulate

SHIPPED = Path(__file__).parent / "shipped"


def hydrodynamics(case: Case) -> Hydrodynamics:
    """The case's hydrodynamics. Only a new shape, depth or mesh needs the boundary element method."""
    return build_hydrodynamics(case, _table)


def needs_solving(case: Case) -> bool:
    hull = hull_of(case)
    return hull is not None and _stored(table_key(hull)) is None


def table_key(hull: Hull) -> str:
    """Nine digits of each coordinate, so that the last bit of a sine cannot change the key between machines."""
    lines = [[[f"{r:.9g},{z:.9g}" for r, z in line] for line in section.lines] for section in hull.sections]
    return hashlib.sha256(repr((METHOD, lines, hull.depth, hull.refinement)).encode()).hexdigest()[:24]


@lru_cache(maxsize=64)
def _table(hull: Hull) -> Table:
    key = table_key(hull)
    if (table := _stored(key)) is None:
        table = tabulate(hull, green_function())
        store.write(f"table/{key}", store.pack(vars(table)))
    return table


def _stored(key: str) -> Table | None:
    shipped = SHIPPED / f"{key}.npz"
    content = shipped.read_bytes() if shipped.exists() else store.read(f"table/{key}")
    arrays = store.unpack(content) if content else None
    return Table(**arrays) if arrays and set(arrays) == {field.name for field in fields(Table)} else None
