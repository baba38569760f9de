"""A table with a header, and finding that header below any title rows."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.runtime.progress import report_progress
from oversight_asp.text.lookalikes import clean_text

MOST_TITLE_ROWS = 50

_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!)")
_ROUNDED_NUMBER = re.compile(r"\d(?:[.,]\d+)?E\+\d+")


class Row(NamedTuple):
    """The cells of a row, and the number that a spreadsheet or an editor shows beside it."""

    number: int
    cells: list[str]


# The same before it is cleaned. It is a plain tuple, since a log has millions.
RawRow = tuple[int, list[str]]
# Says how much a row looks like the header that is wanted. 0 is not at all.
HeaderScore = Callable[[list[str]], int]


class Table(NamedTuple):
    """A header and the rows below it, which can be gone through once. `name` is for messages."""

    name: str
    header: list[str]
    raw_rows: Iterator[RawRow]

    @property
    def rows(self) -> Iterator[Row]:
        """Rows as wide as the header, without blank ones or a header that a new page repeats."""
        for number, raw_cells in self.raw_rows:
            if number % 10_000 == 0:
                report_progress(f"Reading {self.name}: {number:,} rows so far")
            cells = [clean_cell(cell) for cell in self._fitted(number, raw_cells)]
            if any(cells) and cells != self.header:
                yield Row(number, cells)

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """Return the cells of a row, as many as the header has."""
        width = len(self.header)
        if len(cells) > width and any(cell.strip() for cell in cells[width:]):
            raise InputError(
                f"{self.name}, row {number}: it has more cells than the header, which has {width}. "
                "If a cell has the separator in it, put that cell in double quotes."
            )
        return cells[:width] + [""] * (width - len(cells))


def table_in(name: str, rows: Iterator[RawRow], score: HeaderScore) -> Table | None:
    """Take the first of the rows that look most like a header. None if no row does at all."""
    top = list(islice(rows, MOST_TITLE_ROWS))
    scores = [score(cells) for _, cells in top]
    if not any(scores):
        return None
    position = scores.index(max(scores))
    _, titles = top[position]
    header = [clean_text(clean_cell(title)) for title in titles]
    while not header[-1]:
        header.pop()
    return Table(name, header, chain(top[position + 1 :], rows))


def clean_cell(cell: str) -> str:
    """Return a cell without its margins. An export writes ="007" to keep it text."""
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return cell.strip()


def plain_title(title: str) -> str:
    """Return the small letters and the digits of a title, by which a column is recognised."""
    return "".join(character for character in title[:100].lower() if character.isalnum())


def why_damaged(cell: str) -> str | None:
    """Say how a spreadsheet has destroyed the name in a cell, if it has."""
    if _SPREADSHEET_ERROR.fullmatch(cell):
        return f"{cell} is an error, and not a name"
    if _ROUNDED_NUMBER.fullmatch(cell):
        return (
            f"a spreadsheet has rounded an id to {cell}. "
            "Export the file again, with that column as text."
        )
    return None


def too_many_rows(name: str, most: int) -> InputError:
    """Return the error for a table that is too long."""
    return InputError(f"{name} has more than {most:,} rows")
