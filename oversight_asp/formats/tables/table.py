"""A table with a header, and finding that header below any title rows."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.runtime.progress import report_progress
from oversight_asp.text.lookalikes import clean_text

MOST_TITLE_ROWS = 50


class Row(NamedTuple):
    """The cells of a row, and the number that a spreadsheet or an editor shows beside it."""

    number: int
    cells: list[str]


# Says how much a row looks like the header that is wanted. 0 is not at all.
HeaderScore = Callable[[list[str]], int]


class Table(NamedTuple):
    """A header and the rows below it, which can be gone through once. `name` is for messages."""

    name: str
    header: list[str]
    rows: Iterator[Row]


def table_in(name: str, rows: Iterator[Row], score: HeaderScore) -> Table | None:
    """Take the first of the rows that look most like a header. None if no row does at all."""
    top = list(islice(rows, MOST_TITLE_ROWS))
    scores = [score(row.cells) for row in top]
    if not any(scores):
        return None
    position = scores.index(max(scores))
    header = [clean_text(cell) for cell in top[position].cells]
    while not header[-1]:
        header.pop()
    return Table(name, header, _body(name, header, chain(top[position + 1 :], rows)))


def _body(name: str, header: list[str], rows: Iterator[Row]) -> Iterator[Row]:
    """Yield rows as wide as the header, without blank ones or a header that a new page repeats."""
    width = len(header)
    for number, raw_cells in rows:
        if number % 10_000 == 0:
            report_progress(f"Reading {name}: {number:,} rows so far")
        cells = [cell.strip() for cell in raw_cells]
        if any(cells[width:]):
            raise InputError(
                f"{name}, row {number}: it has more cells than the header, which has {width}. "
                "If a cell has the separator in it, put that cell in double quotes."
            )
        cells = cells[:width] + [""] * (width - len(cells))
        if any(cells) and cells != header:
            yield Row(number, cells)


def too_many_rows(name: str, most: int) -> InputError:
    """Return the error for a table that is too long."""
    return InputError(f"{name} has more than {most:,} rows")
