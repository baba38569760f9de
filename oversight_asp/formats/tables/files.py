"""Reading the tables of a file, whose content says whether it is text or a workbook."""

from collections.abc import Iterator

from oversight_asp.errors import InputError
from oversight_asp.formats.tables.delimited import delimited_table
from oversight_asp.formats.tables.table import HeaderScore, Table
from oversight_asp.runtime.files import decode, read_bytes

_ZIP = b"PK\x03\x04"
_OLD_OR_ENCRYPTED_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_tables(
    path: str, encoding: str | None, score: HeaderScore, most_rows: int
) -> Iterator[Table]:
    """Yield each table of a file that has a header by `score`. Only a workbook has several."""
    data = read_bytes(path)
    if data.startswith(_OLD_OR_ENCRYPTED_WORKBOOK):
        raise InputError(
            f"{path} is an old .xls workbook, or has a password. Save it as plain XLSX or as CSV."
        )
    if data.startswith(_ZIP):
        from oversight_asp.formats.tables.workbook import workbook_tables

        yield from workbook_tables(path, data, score, most_rows)
    elif table := delimited_table(path, decode(data, path, encoding), score, most_rows):
        yield table
