"""The sheets of an Excel workbook as rows of text."""

import io
import warnings
import zipfile
from typing import Any

from wecscope.core.errors import FileError
from wecscope.core.readers.bundle import MOST_BYTES

MOST_WORKBOOK_CELLS = 300_000
"""Of all sheets together. A workbook reads some thirty times slower than a CSV file."""
MOST_SHEETS = 50

_MOST_TAGS = 8 * MOST_WORKBOOK_CELLS
_MOST_STYLE_TAGS = 100_000
_MOST_PLACES = 5_000_000  # Rows and cells, with the empty ones that lie before a filled one.
_REMEDY = "Save the sheet with the data as CSV."
_TOO_LARGE = f"The workbook is too large: the most is {MOST_WORKBOOK_CELLS:,} cells on {MOST_SHEETS} sheets. {_REMEDY}"

Rows = list[tuple[int, list[str]]]
"""The cells of each row that holds something, after the row's number."""


def read_sheets(content: bytes) -> dict[str, Rows]:
    """The visible sheets by name, with formulas as their last saved values. Empty for a zip of another kind."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if not any(name.startswith("xl/") for name in archive.namelist()):
                return {}
            _check_size(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern styles and extensions, never values.
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            return _read_visible(workbook.worksheets)
    except FileError:
        raise
    except Exception:  # What openpyxl raises for a damaged file is of no one kind.
        raise FileError(f"The workbook is damaged or is not an .xlsx file. {_REMEDY}") from None


def _check_size(archive: zipfile.ZipFile) -> None:
    """Counting tags takes a moment, where parsing them could take minutes."""
    if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
        raise FileError(_TOO_LARGE)
    cells = tags = sheets = 0
    for member in archive.infolist():
        if member.filename.endswith((".xml", ".rels")):
            with archive.open(member) as stream:
                part = stream.read(member.file_size)
            cells += part.count(b"<c ") + part.count(b"<c>")
            sheets += part.count(b"<sheet ")
            tags += part.count(b"<")
            if member.filename.endswith(("styles.xml", "workbook.xml")) and part.count(b"<") > _MOST_STYLE_TAGS:
                raise FileError(f"The workbook has too many styles or names. {_REMEDY}")
    if cells > MOST_WORKBOOK_CELLS or tags > _MOST_TAGS or sheets > MOST_SHEETS:
        raise FileError(_TOO_LARGE)


def _read_visible(sheets: list[Any]) -> dict[str, Rows]:
    found: dict[str, Rows] = {}
    places = 0
    for sheet in sheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # Some programs state a wrong size.
        rows = found[str(sheet.title)] = []
        for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            places += 1 + len(values)
            if places > _MOST_PLACES:
                raise FileError(_TOO_LARGE)
            cells = ["" if value is None else str(value).strip() for value in values]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append((number, cells))
    return found
