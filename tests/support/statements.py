"""Every number that a page or a report states, with its basis, as a reader would take it."""

import html
import re
from collections import defaultdict
from typing import NamedTuple

from .round_trips import words

_CONTROLS = {
    r"as built": "as built",
    r"passive": "passive",
    r"unconstrained|no limits": "unconstrained",
    r"^(ideal|optimum)": "ideal",
    r"\bpi\b": "pi",
    r"damper": "damper",
    r"own gains": "own gains",
    r"causal": "causal",
}
_SAME_QUANTITY = {"Electrical power": "Mean power", "Mean power over the duration": "Mean power"}
_OF_A_RIVAL = {"Unconstrained", "Passive optimum", "Best PI", "Best damper", "Own gains"}


class Statement(NamedTuple):
    control: str
    waves: str
    quantity: str
    value: str
    where: str


def _statement(control, waves, quantity, value, where):
    if quantity in _OF_A_RIVAL:
        control, quantity = quantity, "Mean power"
    known = (name for pattern, name in _CONTROLS.items() if re.search(pattern, control.lower()))
    waves = waves.partition(" · ±")[0]
    if re.match(r"samples of|.*times in \d+$", waves):
        waves = "duration"
    quantity = _SAME_QUANTITY.get(quantity, quantity)
    return Statement(next(known, control), waves, quantity, value.partition(" ±")[0].strip(), where)


def _of_table(basis, header, rows, where):
    """A table of several controllers names each in its column."""
    control, _, waves = basis.partition(" · ")
    is_by_column = control.startswith(("Each controller", "As built and"))
    for label, *cells in rows:
        if is_by_column:
            yield from (
                _statement(title, waves, label, cell, where) for title, cell in zip(header[1:], cells, strict=True)
            )
        elif len(cells) == 1:
            yield _statement(control, waves, label, cells[0], where)


def _all(part, kind):
    """Give the components of one kind, at any depth."""
    if isinstance(part, list):
        return [component for child in part for component in _all(child, kind)]
    if not isinstance(part, dict):
        return []
    return [part] if part.get("type") == kind else _all(part.get("props", part).get("children"), kind)


def _of_the_banner(props, waves):
    built = words(props.get("verdict-built"))
    for power in re.findall(r"^As built, with [^:]+: (\S+ \S?W)\.", built):
        yield _statement("as built", waves, "Mean power", power, "banner")
    advice = words(props.get("verdict-next"))
    if advice.startswith("To hold"):
        for name, value in re.findall(r"Raise the (\w+) limit to (\S+ (?:\S?N m|\S?N|m|rad))", advice):
            yield _statement("as built", waves, f"Least {name} limit", value, "banner")
    if advice.startswith(("To hold", "As built")):
        for what, value in re.findall(
            r"(?:Lower the wave|Lower the|up to a wave) (height|amplitude) \w\w (\S+ m)", advice
        ):
            yield _statement("as built", waves, f"Largest wave {what}", value, "banner")


def _of_compare(table, waves_as_built):
    """Only the last column is read, which is the present case."""
    control = waves = ""
    for label, cells in table["results"]:
        value = cells[-1][0]
        if label in table["headings"]:
            control = "as built" if label == "As built" else "ideal"
            waves = waves_as_built if label == "As built" else value
        elif control:
            yield _statement(control, waves, label, value, "compare")


def on_page(reply, waves_as_built):
    """`waves_as_built` are those that the banner speaks of."""
    props = reply["props"]
    yield from _of_the_banner(props, waves_as_built)
    if "pins" in props:
        yield from _of_compare(props["pins"]["spec"], waves_as_built)
    for name, content in props.items():
        basis = " · ".join(map(words, props.get(f"{name}-basis", {}).get("children") or ()))
        if not basis:
            continue
        if name.endswith("tiles"):
            rows = [[words(part) for part in tile["props"]["children"][:2]] for tile in content["children"]]
            yield from _of_table(basis, [], rows, name)
        for table in _all(content, "Table"):
            header, *rows = ([words(cell) for cell in row["props"]["children"]] for row in _all(table, "Tr"))
            yield from _of_table(basis, header, rows, name)


def tables_of(report):
    """Give each table's basis, its header and its rows."""

    def rows_of(text):
        return [
            [html.unescape(cell) for cell in re.findall(r"<t[hd](?: [^>]*)?>(.*?)</t[hd]>", row)]
            for row in re.findall(r"<tr[ >].*?</tr>", text, re.S)
        ]

    for table in re.findall(r"<table.*?</table>", report, re.S):
        head, _, body = table.partition("<tbody>")
        basis = html.unescape(re.search(r"<caption[^>]*>(.*?)</caption>", head)[1])
        yield basis, next(iter(rows_of(head)), []), rows_of(body)


def in_report(report):
    for basis, header, rows in tables_of(report):
        if basis and "one run" not in basis:
            yield from _of_table(basis, header, rows, "report")


def by_subject(statements):
    """Give, for each quantity on each basis, where each of its values stands."""
    values = defaultdict(lambda: defaultdict(set))
    for control, waves, quantity, value, where in statements:
        if value not in ("–", ""):
            values[control, waves, quantity][value].add(where)
    return values


def disagreements(statements):
    return {subject: dict(values) for subject, values in by_subject(statements).items() if len(values) > 1}
