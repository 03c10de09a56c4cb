"""What a tank's instruments wrote: a free decay as time and position, or an impedance."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wecscope.core.base.errors import FileError, UnansweredError
from wecscope.core.base.numeric import Real
from wecscope.core.io.answers import Answers, Given
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.bundle import unpack
from wecscope.core.io.impedance import ImpedanceTable, read_measured_impedance
from wecscope.core.io.reading import Reading
from wecscope.core.io.table import read_tables
from wecscope.core.io.waves.columns import Columns, find_columns
from wecscope.core.io.waves.elevation import read_time
from wecscope.core.io.waves.names import METRES

_RADIANS = {"deg": math.pi / 180, "rad": 1.0}
_FEWEST_SAMPLES = 30
_POSITION = re.compile(r"(?<![a-z])(heave|pos(ition)?|disp(lacement)?|motion|stroke|angle|pitch|roll|surge|z)(?![a-z])")
_COUNTER = re.compile(r"(frame|sample|index|row|no|nr|#)\b.*|unnamed.*|")
_LAYOUT = (
    'A decay has a column of time and one of position, as in "time (s), heave (mm)". An impedance has the columns '
    "omega (or frequency in Hz), impedance_real and impedance_imag."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class FreeDecay(Reading):
    time: Real
    """s, ascending."""
    position: Real
    """m or rad, from any level."""


@lru_cache(maxsize=4)
def read_measurement(file: Attachment, given: Given, rotates: bool, size: float) -> FreeDecay | ImpedanceTable:
    """A position with no unit is in metres if that suits a hull of this `size` (m). Otherwise its unit is asked for.

    Raises `UnansweredError` while the file leaves a question, and `FileError` if it cannot be read.
    """
    answers = Answers(given)
    try:
        contents = list(unpack(file.name, file.content).values())
        if len(contents) > 1:
            raise FileError(f"These are {len(contents)} files. Give one measurement at a time.")
        measurement = read_measured_impedance(contents[0], answers) or _read_decay(contents[0], answers, rotates, size)
    except FileError as error:
        if not answers.open:
            raise FileError(f"{file.name}: {error}") from None
    answers.question_the_unused()
    if answers.open:
        raise UnansweredError(answers.open)
    return measurement


def _read_decay(content: bytes, answers: Answers, rotates: bool, size: float) -> FreeDecay:
    tables = [columns for columns in map(find_columns, read_tables(content)) if columns]
    tables = [columns for columns in tables if len(columns.rows) >= _FEWEST_SAMPLES]
    if not tables:
        raise FileError(f"It holds no table of {_FEWEST_SAMPLES} samples or more. {_LAYOUT}")
    timed = [columns for columns in tables if columns.header is None or columns.holding("time")]
    if not timed:
        raise FileError(f"{tables[0].place}: no column is named as a time. {_LAYOUT}")
    columns, column = _choose_position(timed, answers)
    _, time, time_unit = read_time(columns)
    unread = columns.has_text(column)
    if unread.any():
        raise columns.table.not_a_number(columns.rows[np.argmax(unread)], column)
    values = columns.values(column)
    is_known = np.isfinite(time) & np.isfinite(values)
    time, first = np.unique(time[is_known], return_index=True)
    if len(time) < max(_FEWEST_SAMPLES, 0.8 * is_known.sum()):
        raise FileError(f"{columns.place}: too few samples have a position and a time of their own, with its decimals.")
    values = values[is_known][first]
    unit = _choose_unit(columns, column, float(np.ptp(values)), answers, rotates, size)
    facts = {
        "Position": f"{columns.label(column)}, in {unit}",
        "Time unit": time_unit,
        "Readings": f"{len(time):,} of {len(columns.rows):,} used",
    }
    return FreeDecay(format="free decay", facts=facts, time=time, position=values * (METRES | _RADIANS)[unit])


def _choose_position(tables: list[Columns], answers: Answers) -> tuple[Columns, int]:
    """Take the one column that there is, or the one that is named as a position. Otherwise ask."""
    places = {}
    named = []
    for columns in tables:
        clock = read_time(columns)[0]
        for column in columns.filled():
            name = columns.names[column]
            is_counter = columns.header is not None and _COUNTER.fullmatch(name.text.lower())
            if column == clock or name.quantity == "time" or is_counter:
                continue
            label = name.text or f"column {column + 1}"
            label = f"{columns.table.sheet}, {label}" if len(tables) > 1 else label
            places[label] = columns, column
            if _POSITION.search(name.text.lower()) and not re.search(r"/ ?s|vel|acc|force", name.text.lower()):
                named.append(label)
    if not places:
        raise FileError(f"{tables[0].place}: no column beside the time holds a position. {_LAYOUT}")
    options = {label: label for label in [*named, *places]}
    in_doubt = len(places) > 1 and len(named) != 1
    return places[answers.choose("column", "Several columns could hold the position.", options, in_doubt)]


def _choose_unit(columns: Columns, column: int, swing: float, answers: Answers, rotates: bool, size: float) -> str:
    name = columns.names[column]
    angle = re.search(r"(?<![a-z])(deg|rad)(?:rees?|ians?)?(?![a-z/])|°", name.text.lower())
    stated = (angle[1] or "deg") if angle else name.unit
    units = _RADIANS if rotates else METRES
    if stated in units:
        return str(stated)
    if stated:
        wanted = "an angle, as the device turns" if rotates else "a length, as the device does not turn"
        raise FileError(f"{columns.place}: {columns.label(column)} must be {wanted}. Choose another column.")
    cause = f"The file states no unit for {columns.label(column)}."
    in_doubt = rotates or swing > 2 * size
    return answers.choose("position_unit", cause, {unit: unit for unit in units if unit != "dm"}, in_doubt)
