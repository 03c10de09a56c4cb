"""Pins side by side."""

from wecscope.app.wording import change, input_label, input_text, quantity, verdict
from wecscope.core.comparison.side_by_side import SideBySide, differing_inputs
from wecscope.core.results import RESULTS, SITE_RESULTS, unit_of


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
    verdicts = [(verdict(column.result.solution)[0] if column.result else "Not solved", "") for column in columns]
    rows = [("Verdict", verdicts)]
    for key in compared.keys:
        cells = [
            (quantity(item.value(key), unit_of(key, item.case)), change(compared.change(item, key))) for item in columns
        ]
        first, *others = dict.fromkeys(item.case.terms.say((SITE_RESULTS | RESULTS)[key].label) for item in columns)
        rows.append((" or ".join([first, *(label.split()[-1] for label in others)]), cells))
    return rows


def comparison_rows(compared: SideBySide) -> list[list[str]]:
    """The differing inputs and the results as one table of text."""
    results = [
        [label, *(f"{value} ({moved})" if moved else value for value, moved in cells)]
        for label, cells in compared_result_rows(compared)
    ]
    return differing_input_rows(compared) + results
