"""A record of the water's surface: a column of times, and one of elevations for each probe."""

import numpy as np

from wecscope.core.base.errors import FileError, ModelWarning
from wecscope.core.base.numeric import Real
from wecscope.core.io.answers import Answers
from wecscope.core.io.times import is_date
from wecscope.core.io.waves import records
from wecscope.core.io.waves.clock import read_clock
from wecscope.core.io.waves.columns import Columns
from wecscope.core.io.waves.data import Elevation
from wecscope.core.io.waves.gaps import LONGEST_GAP, Stretch, longest_stretch, usual_step
from wecscope.core.io.waves.names import METRES, SECONDS

FEWEST_SAMPLES = 16
MAX_PROBES = 64
LONGEST_STEP = 2.0
"""s"""

_MAX_FAULTY = 0.2  # As a share of the times, or of one probe's values.
_FEWEST_CROSSINGS = 2
_SPIKE = 8  # Standard deviations. The highest crest in a storm is about 6.
_HEADERS = 'Name the columns in a header, such as "time (s), elevation (m)", "time, Hs, Tp" or "f (Hz), S (m2/Hz)".'


def read_elevation(columns: Columns, answers: Answers) -> Elevation:
    clock, time, time_unit = read_time(columns)
    probes, warnings = _choose_probes(columns, clock)
    values = np.array([_read_probe(columns, probe) for probe in probes])
    is_named = all(columns.names[probe].quantity == "elevation" for probe in probes)
    if not is_named and not (values < 0).any():
        scatter = f"Or is it a scatter table? {records.SCATTER_LAYOUT}"
        raise FileError(f"{columns.place}: it is not clear what the columns hold. {_HEADERS} {scatter}")
    rows = columns.rows
    used = np.flatnonzero(np.isfinite(time))
    if len(used) > 1 and np.median(np.diff(time[used])) < 0:
        rows, time, values = rows[::-1], time[::-1], values[:, ::-1]
    step = _checked_step(columns, time)
    working = _working(values)
    if not working.any():
        fault = f"{columns.label(probes[0])} is constant, or over {_MAX_FAULTY:.0%} of it is missing"
        raise FileError(f"{columns.place}: {fault}. Use the record of a working probe.")
    if not working.all():
        dead = ", ".join(columns.label(probe) for probe, works in zip(probes, working, strict=True) if not works)
        warnings.append(ModelWarning("Probes left out", f"Constant, or over {_MAX_FAULTY:.0%} missing: {dead}."))
    probes = [probe for probe, works in zip(probes, working, strict=True) if works]
    stretch = longest_stretch(time, values[working], step)
    if stretch is None or stretch.values.shape[1] < FEWEST_SAMPLES or not np.ptp(stretch.values, axis=1).all():
        fault = f"no {FEWEST_SAMPLES} samples in a row hold waves without a gap of more than {LONGEST_GAP}"
        raise FileError(f"{columns.place}: {fault}. Use a longer or cleaner record.")
    elevation = stretch.values - stretch.values.mean(axis=1, keepdims=True)
    samples = elevation.shape[1]
    if not is_named and np.count_nonzero(np.diff(elevation[0] > 0)) < _FEWEST_CROSSINGS:
        raise FileError(f"{columns.place}: it is not clear what the columns hold, as they show no waves. {_HEADERS}")
    if not stretch.is_whole:
        ends = " to ".join(str(columns.table.lines[row]) for row in sorted(rows[[stretch.first, stretch.last]]))
        detail = (
            f"It has gaps of over {LONGEST_GAP} samples or jumps in time. The longest good stretch is lines {ends}."
        )
        warnings.append(ModelWarning("Part of the record used", detail))
    heights = 4 * elevation.std(axis=1)
    units = [columns.length_unit(probe, height, answers) for probe, height in zip(probes, heights, strict=True)]
    elevation *= np.array([METRES[unit or "m"] for unit in units])[:, None]
    facts = {
        "Elevation unit": "; ".join(dict.fromkeys(map(records.describe_length, units))),
        "Time unit": time_unit,
        "Readings": f"{stretch.last - stretch.first + 1 - stretch.misplaced:,} of {len(rows):,} used",
        "Duration": f"{(samples - 1) * stretch.step:,.6g} s in steps of {stretch.step:.6g} s",
        "Mean level": "removed",
    }
    if mending := _describe_mending(stretch):
        facts["Mended"] = mending
        warnings.append(ModelWarning("Record mended", f"{mending[0].upper()}{mending[1:]}."))
    return Elevation(
        format="Elevation record",
        step=stretch.step,
        elevation=elevation,
        probes=[columns.names[probe].text or f"Probe {number}" for number, probe in enumerate(probes, start=1)],
        facts=facts,
        warnings=warnings + _doubts(elevation),
    )


def read_time(columns: Columns) -> tuple[int, Real, str]:
    """The column, its values in seconds, and their unit in the file."""
    filled, named = columns.filled(), columns.holding("time")
    dated = [column for column, cell in enumerate(columns.table.cells(columns.rows[0])) if is_date(cell)]
    if dated and not set(named) & set(filled):
        clock = read_clock(columns)
        if not clock.readings:
            raise FileError(f"{columns.place}: the time is {clock.remark}.")
        seconds = min(clock.readings, key=lambda times: np.nanmax(times) - np.nanmin(times))  # It has no gap of weeks.
        return dated[0], seconds - np.nanmin(seconds), "dates and times"
    if len(filled) < 2:
        raise FileError(
            f"{columns.place}: there is only one column of numbers. Put the time in s in a column before it."
        )
    if columns.header is not None and not set(named) & set(filled):
        raise FileError(f"{columns.place}: no column is named as a time, a wave height or a frequency. {_HEADERS}")
    first = next((column for column in named if column in filled), filled[0])
    unit = columns.names[first].unit
    if unit not in (None, *SECONDS):
        raise FileError(f"{columns.place}: {columns.label(first)} is not in a unit of time. Give the time in s.")
    described = {None: "not stated, taken to be seconds", "s": "s"}.get(unit, f"{unit}, converted to s")
    return first, columns.values(first) * SECONDS[unit or "s"], described


def _choose_probes(columns: Columns, clock: int) -> tuple[list[int], list[ModelWarning]]:
    names = columns.names
    others = [column for column in columns.filled() if column != clock and names[column].quantity != "time"]
    lengths = [column for column in others if names[column].unit in (None, *METRES)]
    lengths = [column for column in lengths if names[column].text or columns.header is None]
    named = [column for column in lengths if names[column].quantity == "elevation"]
    if not (probes := named or lengths):
        raise FileError(f"{columns.place}: no column beside the time holds an elevation. {_HEADERS}")
    if len(probes) > MAX_PROBES:
        raise FileError(f"{columns.place}: there are {len(probes)} probes, and the most is {MAX_PROBES}. Delete some.")
    if named or columns.header is None:
        return probes, []
    detail = f"No name says so, but {', '.join(map(columns.label, probes[:4]))} is read as the water's surface."
    return probes, [ModelWarning("Columns taken for elevations", detail)]


def _read_probe(columns: Columns, column: int) -> Real:
    if (unread := columns.has_text(column)).any():
        raise columns.table.not_a_number(columns.rows[np.argmax(unread)], column)
    values = columns.values(column)
    # A run of nines is a real value only where its neighbours in size are too, as 99 may be in millimetres.
    fills = records.is_fill(values)
    values[fills & (np.abs(values) > 1.2 * np.nanmax(np.abs(values[~fills]), initial=0))] = np.nan
    return values


def _checked_step(columns: Columns, time: Real) -> float:
    time = time[np.isfinite(time)]
    if len(time) < FEWEST_SAMPLES:
        raise FileError(f"{columns.place}: an elevation record needs {FEWEST_SAMPLES} samples or more. {_HEADERS}")
    if (np.diff(time) <= 0).mean() > _MAX_FAULTY:
        fault = "the times often repeat or go back. Give each sample its own time, with enough decimals"
        raise FileError(f"{columns.place}: {fault}. If this is not an elevation record, name the columns in a header.")
    if (step := usual_step(time)) > LONGEST_STEP:
        fault = f"samples are {step:.6g} s apart, and over {LONGEST_STEP:g} s cannot show waves"
        raise FileError(f'{columns.place}: {fault}. If the time is not in seconds, state its unit: "time (ms)".')
    return step


def _working(values: Real) -> records.Mask:
    known = np.isfinite(values)
    varies = np.nanmax(values, axis=1, initial=-np.inf) > np.nanmin(values, axis=1, initial=np.inf)
    # A gap that all probes share is the record's, and leaves the stretches around it.
    shared = ~known.any(axis=0)
    return varies & ((~known & ~shared).mean(axis=1) <= _MAX_FAULTY)


def _describe_mending(stretch: Stretch) -> str:
    phrases = {
        f"{stretch.mended:,} missing filled in along straight lines": stretch.mended,
        f"{stretch.misplaced:,} dropped for a missing, repeated or stray time": stretch.misplaced,
    }
    samples = ", ".join(phrase for phrase, count in phrases.items() if count)
    parts = [f"of the samples, {samples}" if samples else "", "uneven times resampled" if stretch.resampled else ""]
    return "; ".join(filter(None, parts))


def _doubts(elevation: Real) -> list[ModelWarning]:
    deviation = elevation.std(axis=1)
    doubts = []
    if spikes := int((np.abs(elevation) > _SPIKE * deviation[:, None]).sum()):
        detail = (
            f"Samples over {_SPIKE} standard deviations from the mean: {spikes:,}. They are kept. Empty any false ones."
        )
        doubts.append(ModelWarning("Spikes", detail))
    return doubts
