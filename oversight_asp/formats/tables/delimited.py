"""CSV and TSV, with any of the usual separators."""

import csv
import io
from collections.abc import Iterator

from oversight_asp.errors import InputError
from oversight_asp.formats.tables.table import (
    MOST_TITLE_ROWS,
    HeaderScore,
    Row,
    Table,
    table_in,
    too_many_rows,
)

_SEPARATORS = (",", ";", "\t", "|")


def delimited_table(name: str, text: str, score: HeaderScore, most_rows: int) -> Table | None:
    """Return the table in a text, under the separator that gives the best header."""
    if text.count("\n") > most_rows + MOST_TITLE_ROWS:
        raise too_many_rows(name, most_rows)
    # One cell may list all the members of a large team.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    first_lines = text.split("\n", MOST_TITLE_ROWS)[:MOST_TITLE_ROWS]

    def best_score(separator: str) -> int:
        rows = csv.reader(first_lines, delimiter=separator, skipinitialspace=True)
        return max(map(score, rows), default=0)

    try:
        separator = max(_SEPARATORS, key=best_score)
    except csv.Error as error:
        raise InputError(f"{name}: this is not CSV: {error}") from None
    return table_in(name, _rows(name, text, separator), score)


def _rows(name: str, text: str, separator: str) -> Iterator[Row]:
    # Unless it is strict, a quote that is never closed swallows the rest of the file.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, [_without_text_guard(cell) for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name}, row {line}: a double quote is not closed at the end of its cell. "
            "Is the file cut short?"
        ) from None


def _without_text_guard(cell: str) -> str:
    """An export writes ="007" so that a spreadsheet does not make a number of it."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
