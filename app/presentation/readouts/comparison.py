"""Pins side by side."""

from collections.abc import Callable

from wecscope.app.presentation.readouts.as_built import short_basis
from wecscope.app.presentation.readouts.extremes import how_surely
from wecscope.app.presentation.wording import change, input_label, input_text, result_text
from wecscope.core.analysis.bases import sample_words
from wecscope.core.analysis.controllers import AS_BUILT
from wecscope.core.analysis.results import OF_AS_BUILT, OVER_THE_DURATION, RESULTS, SITE_RESULTS, unit_of
from wecscope.core.base.basis import Basis
from wecscope.core.studies.comparison.side_by_side import Column, SideBySide, differing_inputs
from wecscope.core.studies.site.cost import rough_parts

HEADINGS = ("Ideal, over", "Ideal, in", "At", "As built")
"""The labels of the rows that say what those below them are of."""
BASIS = Basis("As each heading says", "a change within the error reads “same”")
_CHANCE = "chance_within_limits"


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
        moves = [None if key.endswith(_CHANCE) else compared.notable_change(item, key) for item in columns]
        cells = [(_value_text(item, key), change(moved)) for item, moved in zip(columns, moves, strict=True)]
        labels = ((SITE_RESULTS | RESULTS)[key].label_in(item.case.terms) for item in columns)
        suffix = ", as built" if key in OF_AS_BUILT else ""  # Their heading says so.
        first, *others = dict.fromkeys(label.removesuffix(suffix) for label in labels)
        if key not in RESULTS and not key.startswith(AS_BUILT.prefix):
            first += ", ideal"
        if key.endswith("cost_of_energy") and any(rough_parts(item.case.cost) for item in columns):
            first += ", estimated"
        return " or ".join([first, *(label.split()[-1] for label in others)]), cells

    yearly = [numbers(key) for key in compared.keys if key not in RESULTS]
    of_sea = [numbers(key) for key in compared.keys if key in OVER_THE_DURATION and key not in OF_AS_BUILT]
    as_built = [numbers(key) for key in compared.keys if key in OF_AS_BUILT]
    of_record = [numbers(key) for key in compared.keys if key in RESULTS and key not in OVER_THE_DURATION]
    if yearly:
        yearly.insert(0, texts(HEADINGS[2], lambda column: column.case.site.title if column.has_site else ""))
    if of_sea:
        of_sea.insert(0, texts(HEADINGS[0], lambda column: how_surely(column.case)))
    of_record.insert(0, texts(HEADINGS[1], _own_waves))
    as_built.insert(0, texts(HEADINGS[3], lambda column: short_basis(column.case)))
    return [texts("Verdict, as built", _verdict_word), *yearly, *as_built, *of_sea, *of_record]


def _own_waves(column: Column) -> str:
    return sample_words(column.case, column.result.solution.problem.waves) if column.result else ""


def _value_text(column: Column, key: str) -> str:
    return result_text(key, column.value(key), unit_of(key, column.case))


def _verdict_word(column: Column) -> str:
    if column.as_built:
        return column.as_built.status.title() + (" in its sea state" if column.has_site else "")
    return "Being solved…" if column.is_pending or not column.error else "Not solved"


def comparison_rows(compared: SideBySide) -> list[list[str]]:
    """The differing inputs and the results as one table of text."""
    results = [
        [label, *(f"{value} ({moved})" if moved else value for value, moved in cells)]
        for label, cells in compared_result_rows(compared)
    ]
    return differing_input_rows(compared) + results
