"""Telling from a header which columns of a staff list have people, and which have teams."""

import re
from itertools import chain
from typing import NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.formats.tables.table import Table, plain_title
from oversight_asp.text.messages import listing

HOW_TO_NAME = "Name the column of people `person`, and the column of teams `team`."

_LOGIN = "user|login|logon|uid|upn|samaccount|userprincipal"
_PERSON = "person|employee|staff|member|worker|identity|principal"
_SEVERAL_PEOPLE = "people|persons|users|logins|employees|members"
_DEPARTMENT = "department|dept"
_TEAM = "team|role|group|permission|entitlement|privilege|profile|memberof"

# Each list has patterns for a header, from the surest to the least sure.
_OF_PEOPLE = [
    re.compile("person"),
    re.compile(f"(?:{_LOGIN}|{_PERSON})(?:name|id|number|no)?|{_SEVERAL_PEOPLE}"),
    re.compile("(?:full|display)?name|e?mail(?:address)?|account(?:name|id)?|id"),
]
_OF_TEAMS = [
    re.compile(r"team\d*"),
    re.compile(rf"(?:user|security|access|assigned|ad)?(?:{_TEAM})s?(?:names?|ids?)?\d*"),
    re.compile(_DEPARTMENT),
]


class Columns(NamedTuple):
    """Positions in a header. In a matrix, either `people` or `teams` is empty."""

    people: list[int]  # equally likely; the first is used, and the others must agree with it
    other_names: list[int]  # less likely columns that also name people
    teams: list[int]
    other_teams: list[int]  # less likely columns that also name teams, and are not read


def header_score(cells: list[str]) -> int:
    """Return 2 for a row that names both kinds of column, and 1 for the header of a matrix."""
    if sum(1 for cell in cells if cell.strip()) < 2:
        return 0
    return sum(1 for patterns in (_OF_PEOPLE, _OF_TEAMS) if _matching(cells, patterns))


def columns_of(table: Table) -> Columns:
    """Return the columns of a table, or raise InputError if those of the teams are in doubt."""
    header = table.header
    people, *other_names = _matching(header, _OF_PEOPLE) or [[]]
    teams, *other_teams = _matching(header, _OF_TEAMS) or [[]]
    # Numbered columns, such as Role 1 and Role 2, are all read.
    if len({plain_title(header[column]).rstrip("0123456789") for column in teams}) > 1:
        raise InputError(
            f"{table.name}: the teams could be in any of the columns "
            f"{listing([header[column] for column in teams])}. Name the right one `team`. "
            "To use several, name them `team 1`, `team 2`, and so on."
        )
    return Columns(people, list(chain(*other_names)), teams, list(chain(*other_teams)))


def names_logins(title: str) -> bool:
    """Whether a header says that its column has logins."""
    return re.match(f"{_LOGIN}|account", plain_title(title)) is not None


def names_departments(title: str) -> bool:
    """Whether a header says that its column has departments, which a matrix may have too."""
    return re.fullmatch(_DEPARTMENT, plain_title(title)) is not None


def names_several_people(title: str) -> bool:
    """Whether a header is a plural, such as Members."""
    return re.fullmatch(_SEVERAL_PEOPLE, plain_title(title)) is not None


def _matching(header: list[str], patterns: list[re.Pattern[str]]) -> list[list[int]]:
    """Return the columns that match, grouped by the first pattern that each matches."""
    by_rank: dict[int, list[int]] = {}
    for column, title in enumerate(header):
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(plain_title(title)):
                by_rank.setdefault(rank, []).append(column)
                break
    return [by_rank[rank] for rank in sorted(by_rank)]
