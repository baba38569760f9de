"""What the cells of a staff list say: names, lists of names, and the marks of a matrix."""

import re

from oversight_asp.errors import InputError
from oversight_asp.formats.graphs.attributes import FALSE, TRUE
from oversight_asp.formats.tables.table import Row, Table, why_damaged
from oversight_asp.text.empty_cells import EMPTY_CELL_TEXTS
from oversight_asp.text.lookalikes import LIST_SEPARATOR, clean_text

_BETWEEN_NAMES = re.compile(r"[;|\n]")
_DIRECTORY_NAME = re.compile(r"(?i)(?:^|[;|,\s])CN=((?:\\.|[^,;|\n\\])+)")
_YES = TRUE | {"x", "\u00d7", "✓", "✔", "✅", "☑", "•", "●", "*", "+", "member", "ja", "oui"}
_NO = FALSE | {"", "-", "\u2013", "\u2014", "☐", "nein", "non"}


def require_undamaged(cell: str, table: Table, row: Row) -> str:
    """Return a cell with names in it, unless a spreadsheet has destroyed them."""
    if reason := why_damaged(cell):
        raise InputError(f"{table.name}, row {row.number}: {reason}")
    return cell


def people_in(cell: str, at_commas: bool) -> list[str]:
    """Return the people in a cell. A comma may also be part of a name, as in "Lee, Kim"."""
    return _names(cell.replace(",", ";") if at_commas else cell)


def teams_in(cell: str) -> list[str]:
    """Return the teams that a cell may name.

    A cell such as "Sales, North" may be one team or two, so it is taken for all three.

    >>> teams_in("clerks; Sales, North")
    ['clerks', 'Sales, North', 'Sales', 'North']
    >>> teams_in("CN=Admins,OU=Groups,DC=firm;CN=Payers,OU=Groups,DC=firm")
    ['Admins', 'Payers']
    """
    if in_directory := _DIRECTORY_NAME.findall(cell):
        return [clean_text(name.replace("\\", "")) for name in in_directory]
    if cell.startswith("[") and cell.endswith("]"):  # A program has printed a list.
        cell = re.sub(r"""^\[|\]$|["']""", "", cell)
    whole = _names(cell)
    return list(dict.fromkeys([*whole, *_names(LIST_SEPARATOR.sub(";", cell))]))


def mark_in(cell: str) -> bool | None:
    """Return whether a cell of a matrix says yes or no, or None if it is no mark."""
    word = cell.lower().rstrip("\ufe0f")  # That character only asks for a coloured tick.
    if word in _YES:
        return True
    return False if word in _NO else None


def _names(text: str) -> list[str]:
    names = [clean_text(part) for part in _BETWEEN_NAMES.split(text)]
    return [name for name in names if name and name not in EMPTY_CELL_TEXTS]
