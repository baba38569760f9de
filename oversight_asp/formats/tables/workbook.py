"""Excel workbooks, which need the xlsx extra."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from oversight_asp.errors import InputError, OversightError, warn
from oversight_asp.formats.tables.table import (
    MOST_TITLE_ROWS,
    HeaderScore,
    Row,
    Table,
    table_in,
    too_many_rows,
)
from oversight_asp.text.messages import listing

MOST_GIB_UNPACKED = 1

# openpyxl tells neither of these when it reads row by row, so they are looked for in the XML.
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def workbook_tables(name: str, data: bytes, score: HeaderScore, most_rows: int) -> Iterator[Table]:
    """Yield the table of each sheet, hidden or not. Warn of a sheet that has no header."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"{name}: reading XLSX needs the xlsx extra. Install it with: pip install openpyxl. "
            "Or save the file as CSV."
        ) from None
    with _as_input_error(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MOST_GIB_UNPACKED * 2**30:
            raise InputError(f"{name} unpacks to more than {MOST_GIB_UNPACKED} GiB")
        sheets: list[Any] = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True
        ).worksheets
    without_header, has_table = [], False
    for sheet in sheets:
        place = f"{name}, sheet {sheet.title}" if len(sheets) > 1 else name
        rows = _rows(place, sheet, archive, most_rows)
        first = next(rows, None)
        if first is None:
            continue
        if table := table_in(place, chain([first], rows), score):
            has_table = True
            yield table
        else:
            without_header.append(sheet.title)
    if has_table and without_header:
        warn(f"{name}: the sheet {listing(without_header)} is not read, since it has no header")


@contextmanager
def _as_input_error(name: str) -> Iterator[None]:
    """A damaged workbook can make openpyxl raise nearly any kind of error."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # They are about styles.
            yield
    except (OversightError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name}: this is no XLSX workbook, or it is damaged: {error}") from None


def _rows(name: str, sheet: Any, archive: zipfile.ZipFile, most_rows: int) -> Iterator[Row]:
    """Yield the rows that are not blank. A cell that is merged downwards fills all its rows."""
    with _as_input_error(name):
        xml = archive.read(sheet._worksheet_path)
        if b"<!ENTITY" in xml:
            raise InputError(f"{name}: XML entities are refused, since they can expand without end")
        if formula := _FORMULA_WITHOUT_VALUE.search(xml):
            raise InputError(
                f"{name}, cell {formula[1].decode()}: this formula was saved without its value. "
                "Open the file in a spreadsheet, and save it again."
            )
        merged_from = _merged_downwards(xml)
        sheet.reset_dimensions()  # Some programs state too few rows, and the rest would be lost.
        raw_rows = enumerate(sheet.iter_rows(), 1)
    filling: dict[int, tuple[str, int]] = {}  # for a column: the text, and its last row
    while True:
        with _as_input_error(name):
            batch = [(number, list(map(_text, cells))) for number, cells in islice(raw_rows, 1000)]
        if not batch:
            return
        for number, cells in batch:
            if number > most_rows + MOST_TITLE_ROWS:
                raise too_many_rows(name, most_rows)
            for column, last_row in merged_from.get(number, ()):
                filling[column] = (cells[column] if column < len(cells) else "", last_row)
            for column, (text, last_row) in filling.items():
                if number <= last_row:
                    cells.extend([""] * (column + 1 - len(cells)))
                    cells[column] = text
            if any(cells):
                yield Row(number, cells)


def _merged_downwards(xml: bytes) -> dict[int, list[tuple[int, int]]]:
    """Return, by first row, the column and the last row of each merged cell."""
    from openpyxl.worksheet.cell_range import CellRange

    merged: dict[int, list[tuple[int, int]]] = {}
    for reference in _MERGED.findall(xml):
        cells = CellRange(reference.decode())
        merged.setdefault(cells.min_row, []).append((cells.min_col - 1, cells.max_row))
    return merged


def _text(cell: Any) -> str:
    """Return a cell as it is shown. The number 7 in the format 000 is 007."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float) or value % 1:
        return str(value)
    digits = str(int(value))
    return digits.zfill(len(cell.number_format)) if set(cell.number_format) == {"0"} else digits
