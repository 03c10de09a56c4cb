"""Recompute the tables that ship with the presets: `python -m wecscope.cache.ship`."""

from wecscope.cache import store
from wecscope.cache.coefficients import SHIPPED, table_key
from wecscope.cache.green import green_function
from wecscope.core.hydro.sources import hull_of
from wecscope.core.hydro.table import Hull, tabulate
from wecscope.core.presets import PRESETS, preset


def preset_hulls() -> dict[str, Hull]:
    """By key in the cache."""
    return {table_key(hull): hull for name in PRESETS if (hull := hull_of(preset(name)))}


def main() -> None:
    tables = {key: tabulate(hull, green_function()) for key, hull in preset_hulls().items()}
    SHIPPED.mkdir(exist_ok=True)
    for outdated in SHIPPED.glob("*.npz"):
        outdated.unlink()
    for key, table in tables.items():
        (SHIPPED / f"{key}.npz").write_bytes(store.pack(vars(table)))


if __name__ == "__main__":
    main()
