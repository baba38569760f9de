"""Reading a staff list: a row for each membership, a cell with several names, or a matrix."""

from itertools import islice
from pathlib import Path

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.logs.columns import is_log_header
from oversight_asp.formats.logs.files import read_log
from oversight_asp.formats.logs.log import MOST_EVENTS, EventLog, LogOptions
from oversight_asp.formats.logs.xes import is_xes
from oversight_asp.formats.tables.files import is_workbook, read_tables
from oversight_asp.formats.tables.table import MOST_TITLE_ROWS, Row, Table, too_many_rows
from oversight_asp.processes.read.staff_list.cells import (
    mark_in,
    people_in,
    require_undamaged,
    teams_in,
)
from oversight_asp.processes.read.staff_list.columns import (
    HOW_TO_NAME,
    Columns,
    columns_of,
    header_score,
    names_departments,
    names_logins,
    names_several_people,
)
from oversight_asp.processes.staff_list import Remark, StaffList
from oversight_asp.runtime.limits import check_time
from oversight_asp.runtime.streams import Stream
from oversight_asp.text.lookalikes import clean_text, spelling_key
from oversight_asp.text.messages import listing

MOST_ROWS = 2_000_000
_LOG_SCORE = 3  # above that of any header of a staff list


def read_staff_list(
    path: str, encoding: str | None = None, log_options: LogOptions | None = None
) -> StaffList:
    """Read a CSV, TSV or XLSX file, or an event log. All the sheets of a workbook are one list."""
    if path == "-" or (Path(path).exists() and not Path(path).is_file()):
        raise InputError(f"the staff list {path} is no file")
    stream, log_options = Stream(path), log_options or LogOptions()
    if is_xes(stream):
        return _from_log(path, read_log(stream, encoding, log_options))

    def score(cells: list[str]) -> int:
        return _LOG_SCORE if is_log_header(cells, log_options) else header_score(cells)

    staff, has_header = StaffList(path), False
    for table in read_tables(stream, encoding, score, MOST_EVENTS):
        if is_log_header(table.header, log_options):
            return _from_log(path, read_log(stream, encoding, log_options))
        has_header = True
        _read_table(staff, table, stream)
    if not has_header:
        raise InputError(
            f"{path}: none of its first {MOST_TITLE_ROWS} rows is a header. {HOW_TO_NAME}"
        )
    if not any(staff.members.values()):
        raise InputError(f"{path}: nobody is in any team. {HOW_TO_NAME}")
    return staff


def _from_log(path: str, log: EventLog) -> StaffList:
    """Each activity is a team, of those who have completed it."""
    log.changed_at = Path(path).stat().st_mtime_ns
    staff = StaffList(path, log=log)
    for activity, login in log.deeds:
        members = staff.add_team(activity)
        if login is not None:
            members[staff.add_person(login)] = None
    return staff


def _read_table(staff: StaffList, table: Table, stream: Stream) -> None:
    if not is_workbook(stream) and stream.lines > MOST_ROWS + MOST_TITLE_ROWS:
        raise too_many_rows(table.name, MOST_ROWS)
    columns, rows = columns_of(table), list(islice(table.rows, MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise too_many_rows(table.name, MOST_ROWS)
    _require_one_table(table, rows)
    if not columns.people:
        _read_matrix_of_teams(staff, table, rows, columns.teams[0])
        return
    if columns.teams:
        _read_memberships(staff, table, rows, columns)
    if not columns.teams or names_departments(table.header[columns.teams[0]]):
        _read_matrix_of_people(staff, table, rows, columns.people[0])
    _compare_names(staff, table, rows, columns)
    _compare_teams(staff, table, rows, columns)


def _read_memberships(staff: StaffList, table: Table, rows: list[Row], columns: Columns) -> None:
    column = columns.people[0]
    team_cells = [row.cells[columns.teams[0]] for row in rows if row.cells[columns.teams[0]]]
    one_row_for_each_team = len(set(team_cells)) == len(team_cells)
    is_plural = names_several_people(table.header[column])
    at_commas = is_plural and one_row_for_each_team
    teams_of_cell: dict[str, list[dict[str, None]]] = {}  # Few cells differ, in many rows.
    without_team: list[str] = []
    for row in rows:
        check_time()
        if "\n" in row.cells[column] and not is_plural:
            raise InputError(
                f"{table.name}, row {row.number}: the person's name has a line break in it. "
                "If these are several people, put a semicolon between them."
            )
        names = people_in(require_undamaged(row.cells[column], table, row), at_commas)
        people = [staff.add_person(name) for name in names]
        if is_plural and not at_commas:
            for person in people:
                if "," in person:
                    text = f"{person} is taken for one person. If they are several, use semicolons."
                    staff.remarks.append(Remark((person,), text, is_warning=True))
        teams = []
        for cell in (row.cells[each] for each in columns.teams):
            if cell not in teams_of_cell:
                team_names = teams_in(require_undamaged(cell, table, row))
                teams_of_cell[cell] = [staff.add_team(name) for name in team_names]
            teams += teams_of_cell[cell]
        if teams and not people and not at_commas:
            raise InputError(
                f"{table.name}, row {row.number}: it has a team, but no person. "
                "If it is about the person above it, repeat their name."
            )
        if people and not teams:
            without_team.append(str(row.number))
        for members in teams:
            members.update(dict.fromkeys(people))
    if without_team and one_row_for_each_team and team_cells:
        warn(
            f"{table.name}: each team is named just once, and row {listing(without_team, 3)} has "
            "none. If such a row belongs to the team above it, repeat the team's name."
        )


def _read_matrix_of_people(staff: StaffList, table: Table, rows: list[Row], column: int) -> None:
    """Read a row for each person. Every other column that has only marks is a team."""
    people = [staff.add_person(_name_of_row(table, row, column, "person")) for row in rows]
    for other, team in enumerate(table.header):
        check_time()
        if other == column or not team:
            continue
        if odd := _first_without_mark(rows, other):
            staff.unreadable[spelling_key(team)] = _no_mark(table, odd, other)
            continue
        members = staff.add_team(team)
        for person, row in zip(people, rows, strict=True):
            if mark_in(row.cells[other]):
                members[person] = None


def _read_matrix_of_teams(staff: StaffList, table: Table, rows: list[Row], column: int) -> None:
    """Read a row for each team. Every other column that has any mark is a person."""
    teams = [staff.add_team(_name_of_row(table, row, column, "team")) for row in rows]
    for other, name in enumerate(table.header):
        check_time()
        marks = [mark_in(row.cells[other]) for row in rows]
        if other == column or not name or (None in marks and True not in marks):
            continue
        if odd := _first_without_mark(rows, other):
            raise InputError(_no_mark(table, odd, other))
        person = staff.add_person(name)
        for members, mark in zip(teams, marks, strict=True):
            if mark:
                members[person] = None


def _name_of_row(table: Table, row: Row, column: int, kind: str) -> str:
    name = clean_text(require_undamaged(row.cells[column], table, row))
    if not name:
        raise InputError(f"{table.name}, row {row.number}: it names no {kind}")
    return name


def _first_without_mark(rows: list[Row], column: int) -> Row | None:
    return next((row for row in rows if mark_in(row.cells[column]) is None), None)


def _no_mark(table: Table, row: Row, column: int) -> str:
    return (
        f"{table.name}, row {row.number}: {row.cells[column]} under {table.header[column]} is "
        "no mark. Write x for a member, and leave the other cells empty."
    )


def _compare_names(staff: StaffList, table: Table, rows: list[Row], columns: Columns) -> None:
    """Look in the other columns of names for a person with two logins, who is not two people."""
    used, *rivals = columns.people
    title = table.header[used]
    for other in (*rivals, *columns.other_names):
        other_title = table.header[other]
        with_several = _several_for_one(rows, used, other)
        sharing = _several_for_one(rows, other, used)
        if other in rivals and (with_several or sharing):
            name, values = next(iter((with_several or sharing).items()))
            raise InputError(
                f"{table.name}: the people could be in the column {title} or {other_title}, and "
                f"the two differ, since {name} goes with {listing(values, 3)}. Name the column of "
                "logins `person`. If someone has several logins, say so under [accounts]."
            )
        if names_logins(other_title):
            for name, logins in with_several.items():
                text = (
                    f"{name} is taken for one login, but has {listing(logins, 3)} under "
                    f"{other_title}. Name that column `person`, and list them under [accounts]."
                )
                staff.remarks.append(Remark((staff.add_person(name),), text, is_warning=True))
        for value, names in sharing.items():
            text = (
                f"{listing(names, 3)} are different people, though their {other_title} is {value}"
            )
            about = tuple(staff.add_person(name) for name in names)
            staff.remarks.append(Remark(about, text, is_warning=False))


def _compare_teams(staff: StaffList, table: Table, rows: list[Row], columns: Columns) -> None:
    """Look in the unread columns of teams for a member whom the list would otherwise lose."""
    for column in columns.other_teams:
        for row in rows:
            person = staff.people.get(spelling_key(row.cells[columns.people[0]]))
            for name in teams_in(row.cells[column]):
                team = staff.team_names.get(spelling_key(name))
                if team and person not in staff.members[team]:
                    staff.incomplete[team] = (
                        f"{table.name}, row {row.number}: {name} stands under "
                        f"{table.header[column]}, which is not read. To use both columns, name "
                        "them `team 1` and `team 2`."
                    )


def _require_one_table(table: Table, rows: list[Row]) -> None:
    """Refuse a second header with the columns in another order. Its rows would be misread."""
    titles = {title.casefold() for title in table.header}
    in_order = [title.casefold() for title in table.header]
    for row in rows:
        if row.cells[0].casefold() in titles:
            cells = [cell.casefold() for cell in row.cells]
            if set(cells) == titles and cells != in_order:
                raise InputError(
                    f"{table.name}, row {row.number}: a second table begins here, with its "
                    "columns in another order. Make one table of the two."
                )


def _several_for_one(rows: list[Row], first: int, second: int) -> dict[str, list[str]]:
    """Return each value of the first column that goes with several values of the second."""
    found: dict[str, dict[str, str]] = {}
    spelling: dict[str, str] = {}
    for row in rows:
        one, other = clean_text(row.cells[first]), clean_text(row.cells[second])
        if one and other:
            name = spelling.setdefault(spelling_key(one), one)
            found.setdefault(name, {}).setdefault(spelling_key(other), other)
    return {name: list(others.values()) for name, others in found.items() if len(others) > 1}
