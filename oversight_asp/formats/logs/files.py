"""Reading a log from a file, whose content says whether it is XES or a table."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from operator import itemgetter

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.logs.collecting import Collector
from oversight_asp.formats.logs.columns import Columns, is_log_header, log_columns, log_header_score
from oversight_asp.formats.logs.log import MOST_EVENTS, Batch, EventLog, LogOptions
from oversight_asp.formats.logs.xes import XesReader, is_xes
from oversight_asp.formats.tables.files import is_workbook, read_tables
from oversight_asp.formats.tables.table import Table, clean_cell
from oversight_asp.runtime.progress import report_progress
from oversight_asp.runtime.streams import Stream

_ROWS_IN_A_BATCH = 500


def read_log(stream: Stream, encoding: str | None, options: LogOptions) -> EventLog:
    """Read XES, CSV or XLSX. All the sheets of a workbook are one log."""
    collector = Collector(stream.name, options)
    if is_xes(stream):
        reader = XesReader(stream, options)
        collector.add(reader.batches(encoding), f"{stream.name}, line")
        for case in reader.empty_cases:
            collector.add_empty_case(case)
        return collector.finish()
    lines = None if is_workbook(stream) else stream.lines
    errors, has_log = [], False
    for table in read_tables(
        stream, encoding, partial(log_header_score, options=options), MOST_EVENTS
    ):
        try:
            columns = log_columns(table.name, table.header, options)
        except InputError as error:
            errors.append((table, error))
            continue
        has_log = True
        collector.add(table_batches(table, columns, lines), f"{table.name}, row")
    for table, problem in errors:
        if not has_log or is_log_header(table.header, options):
            raise problem
        warn(f"{table.name} is not read, since it has no cases, activities and times")
    if not has_log:
        raise InputError(f"{stream.name} has no header with the case, activity, person and time")
    return collector.finish()


def table_batches(table: Table, columns: Columns, lines: int | None = None) -> Iterator[Batch]:
    """Yield the events of the rows. `lines` is the length of a file that can be cut short."""
    width, case_title = len(table.header), table.header[columns.case]
    while raw_rows := list(islice(table.raw_rows, _ROWS_IN_A_BATCH)):
        numbers, rows = zip(*raw_rows, strict=True)
        report_progress(f"Reading {table.name}", numbers[-1], lines)
        if set(map(len, rows)) == {width}:
            batch = _batch(numbers, rows, columns)
            if {"", case_title}.isdisjoint(map(str.strip, batch.cases)):
                yield batch
                continue
        # Some rows are blank, short or long, or repeat the header.
        if lines is not None and numbers[-1] > lines and len(rows[-1]) < width and any(rows[-1]):
            raise InputError(
                f"{table.name}, row {numbers[-1]}: the file is cut short, in the middle of this row"
            )
        cleaned = list(table._replace(raw_rows=iter(raw_rows)).rows)
        yield _batch([row.number for row in cleaned], [row.cells for row in cleaned], columns)


def _batch(numbers: Sequence[int], rows: Sequence[list[str]], columns: Columns) -> Batch:
    def column(position: int | None) -> list[str]:
        return [""] * len(rows) if position is None else list(map(itemgetter(position), rows))

    times = column(columns.time)
    if columns.day is not None:
        times = list(map(_joined, column(columns.day), times))
    cases, activities, people = (
        column(columns.case),
        column(columns.activity),
        column(columns.person),
    )
    return Batch(numbers, cases, activities, people, column(columns.lifecycle), times)


def _joined(day: str, time: str) -> str:
    """Join a date and a time of day. A workbook gives each a part that it does not need."""
    day, time = clean_cell(day), clean_cell(time)
    if len(time) > len("12:30:00.000000 PM") or not day:
        return time
    return f"{day.removesuffix(' 00:00:00')} {time}".strip()
