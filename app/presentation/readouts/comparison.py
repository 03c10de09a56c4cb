"""Pins side by side."""

from collections.abc import Callable

from wecscope.app.presentation.readouts.extremes import basis, duration_verdict, needs_the_duration
from wecscope.app.presentation.verdict import verdict
from wecscope.app.presentation.wording import change, input_label, input_text, record_name, result_text
from wecscope.core.analysis.results import OVER_THE_DURATION, RESULTS, SITE_RESULTS, unit_of
from wecscope.core.base.units import format_share
from wecscope.core.studies.comparison.side_by_side import Column, SideBySide, differing_inputs
from wecscope.core.studies.site.cost import rough_parts

HEADINGS = ("Over", "In", "At")
"""The labels of the rows that say what those below them are of."""


def differing_input_rows(compared: SideBySide) -> list[list[str]]:
    cases = [column.case for column in compared.columns]

    def row(key: str) -> list[str]:
        values, texts = [case.values().get(key) for case in cases], [input_text(case, key) for case in cases]
        if len(set(texts)) < len(set(values)):  # Different values that read alike, such as two profiles.
            texts = [
                f"{text} ({compared.columns[values.index(value)].letter})"
                for text, value in zip(texts, values, strict=True)
            ]
        return [input_label(next(case for case in cases if key in case.values()), key), *texts]

    return [row(key) for key in differing_inputs(cases)]


def compared_result_rows(compared: SideBySide) -> list[tuple[str, list[tuple[str, str]]]]:
    """A label, and for each column the value and its change against the baseline."""
    columns = compared.columns

    def texts(label: str, text_of: Callable[[Column], str]) -> tuple[str, list[tuple[str, str]]]:
        return label, [(text_of(column), "") for column in columns]

    def numbers(key: str) -> tuple[str, list[tuple[str, str]]]:
        moves = [None if key == "chance_within_limits" else compared.change(item, key) for item in columns]
        cells = [(_value_text(item, key), change(moved)) for item, moved in zip(columns, moves, strict=True)]
        first, *others = dict.fromkeys((SITE_RESULTS | RESULTS)[key].label_in(item.case.terms) for item in columns)
        if key == "cost_of_energy" and any(rough_parts(item.case.cost) for item in columns):
            first += ", rough"
        return " or ".join([first, *(label.split()[-1] for label in others)]), cells

    yearly = [numbers(key) for key in compared.keys if key not in RESULTS]
    of_sea = [numbers(key) for key in compared.keys if key in OVER_THE_DURATION]
    of_record = [numbers(key) for key in compared.keys if key in RESULTS and key not in OVER_THE_DURATION]
    if yearly:
        yearly.insert(0, texts(HEADINGS[2], lambda column: column.case.site.title if column.has_site else ""))
    if of_sea:
        of_sea.insert(0, texts(HEADINGS[0], lambda column: basis(column.case)))
        of_record.insert(0, texts(HEADINGS[1], lambda each: record_name(each.result.solution) if each.result else ""))
    return [texts("Verdict", _verdict_word), *yearly, *of_sea, *of_record]


def _value_text(column: Column, key: str) -> str:
    value = column.value(key)
    return (
        format_share(value)
        if key == "chance_within_limits" and value is not None
        else result_text(key, value, unit_of(key, column.case))
    )


def _verdict_word(column: Column) -> str:
    if not column.result:
        return "Being solved…" if column.is_pending else "Not solved"
    word = verdict(column.result.solution)[0]
    if needs_the_duration(column.result.solution) and not column.error:
        if not column.reliability:
            return "Being solved…"
        word = duration_verdict(column.reliability)[1]
    return word + (" in its sea state" if column.has_site else "")


def comparison_rows(compared: SideBySide) -> list[list[str]]:
    """The differing inputs and the results as one table of text."""
    results = [
        [label, *(f"{value} ({moved})" if moved else value for value, moved in cells)]
        for label, cells in compared_result_rows(compared)
    ]
    return differing_input_rows(compared) + results
