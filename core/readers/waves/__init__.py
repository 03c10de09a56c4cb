"""Readers of wave data: scatter tables, series of sea states, spectra and elevation records."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from wecscope.core.errors import Caveat, FileError
from wecscope.core.readers.bundle import Bundle
from wecscope.core.readers.cells import quoted
from wecscope.core.readers.table import Table, check_size, effort_to_recognise, read_tables
from wecscope.core.readers.waves import ndbc
from wecscope.core.readers.waves.columns import find_columns
from wecscope.core.readers.waves.data import Elevation, SeaStates
from wecscope.core.readers.waves.elevation import read_elevation
from wecscope.core.readers.waves.grid import find_grid
from wecscope.core.readers.waves.joining import join_blocks
from wecscope.core.readers.waves.matrix import read_matrix
from wecscope.core.readers.waves.records import Sieve
from wecscope.core.readers.waves.series import read_sea_states
from wecscope.core.readers.waves.spectra import read_spectrum

__all__ = ["Elevation", "SeaStates", "read_waves"]

_MOST_WASTED_EFFORT = 3_000_000


def read_waves(files: Bundle) -> SeaStates | Elevation | None:
    """None if no file is a table of numbers. Several NDBC files of one kind are joined; other kinds come singly."""
    sieve, blocks = Sieve(), list[ndbc.Block]()
    results: list[SeaStates | Elevation] = []
    sources: list[str] = []
    rows = cells = wasted = 0
    for name in sorted(files):
        if wasted > _MOST_WASTED_EFFORT:
            raise FileError("Many of these files are not wave data, a mesh or results. Leave out what is not needed.")
        with _naming(name if len(files) > 1 else None):
            tables = list(read_tables(files[name]))
            rows += sum(map(len, tables))
            cells += sum(table.numbers.size for table in tables)
            check_size(rows, cells // max(rows, 1))
            if from_buoys := [table for table in tables if ndbc.is_ndbc(table)]:
                blocks += [block for table in from_buoys for block in ndbc.read_blocks(table, sieve)]
            elif result := _read_first(tables):
                results.append(result)
            else:
                wasted += effort_to_recognise(files[name])
                continue
        sources.append(name)
        if results and len(sources) > 1:
            both = f"{quoted(sources[0])} and {quoted(name)} both hold wave data"
            raise FileError(f"{both}, and only NDBC files can be joined. Use one file at a time.")
    if results:
        return results[0]
    return join_blocks(blocks, sieve) if sources else None


@contextmanager
def _naming(name: str | None) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise FileError(f"In {quoted(name)}: {error}" if name else str(error)) from None


def _read_first(tables: list[Table]) -> SeaStates | Elevation | None:
    """The first sheet with wave data. If none can be read, the fault is that of the sheet with the most cells."""
    faults: list[tuple[int, FileError]] = []
    for table in tables:
        try:
            result = _read_table(table)
        except FileError as error:
            faults.append((table.numbers.size, error))
            continue
        if result and table.sheet is not None:
            warnings = result.warnings
            if faults or any(other.is_numeric for other in tables if other is not table):
                detail = f"Only {quoted(table.sheet)} is used, the first that can be read. For another, save it alone."
                warnings = [Caveat("Several sheets", detail), *warnings]
            return replace(result, facts={"Sheet": table.sheet} | result.facts, warnings=warnings)
        if result:
            return result
    if faults:
        raise max(faults, key=lambda fault: fault[0])[1]
    return None


def _read_table(table: Table) -> SeaStates | Elevation | None:
    if grid := find_grid(table):
        return read_matrix(grid)
    if not (columns := find_columns(table)):
        return None
    if any(name.is_height for name in columns.names):
        return read_sea_states(columns)
    if columns.holding("frequency") and not columns.holding("time"):
        return read_spectrum(columns)
    if any(name.is_period for name in columns.names):
        return read_sea_states(columns)
    return read_elevation(columns)
