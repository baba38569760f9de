"""Telling from a header which columns of a log have the case, activity, person and time."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from oversight_asp.errors import InputError, option
from oversight_asp.formats.logs.log import LogOptions
from oversight_asp.formats.tables.table import plain_title
from oversight_asp.text.lookalikes import clean_text
from oversight_asp.text.messages import listing, unknown

_CASE = "case|trace|(?:process|proc)inst(?:ance)?"
_ACTIVITY = "activity|event|task|action|step"
_PERSON = "resource|user|login|person|employee|performer|originator|actor|assignee"
_DONE_BY = "(?:completed|performed|executed|changed|done)by"
_TIME = "timestamp|time|datetime|date"

# For each column, patterns for its title, from the surest to the least sure.
_PATTERNS = {
    "case": ["caseconceptname", f"(?:{_CASE})(?:id|key|no|nr|number|name)?", "instance(?:id)?"],
    "activity": [
        "conceptname",
        "activity(?:name|label|en)?|actname",
        f"(?:{_ACTIVITY})(?:name|label)?|operation",
        "activityid|eventtype",
    ],
    "person": ["orgresource", f"(?:{_PERSON})(?:id|name)?|{_DONE_BY}", "agent|operator|who|by"],
    "time": [
        "timetimestamp",
        f"(?:complete|completed|completion|end)(?:{_TIME}|at|on)",
        "(?:event)?(?:timestamp|datetime)",
        "(?:event)?(?:time|date)",
        "created(?:at|on)?|when",
    ],
    "lifecycle": ["lifecycletransition", "lifecycle|transition|registrationtype"],
}
_NEEDED = ("case", "activity", "person", "time")
_WHAT = {"case": "cases", "activity": "activities", "person": "people", "time": "times"}


class Columns(NamedTuple):
    """Positions in a header. If there is a `day`, then `time` has only the time of day."""

    case: int
    activity: int
    person: int
    time: int
    lifecycle: int | None
    day: int | None


def log_header_score(cells: Sequence[str], options: LogOptions) -> int:
    """Return how much a row looks like the header of a log. Any row of several cells may be."""
    if sum(1 for cell in cells if cell.strip()) < 2:
        return 0
    return 1 + sum(1 for kind in _NEEDED if _candidates(cells, kind, options))


def is_log_header(cells: Sequence[str], options: LogOptions) -> bool:
    """Whether a header has cases, activities and times, which no staff list has."""
    return all(_candidates(cells, kind, options) for kind in ("case", "activity", "time"))


def log_columns(name: str, header: Sequence[str], options: LogOptions) -> Columns:
    """Return the columns of a log, or raise InputError if one is missing or in doubt."""
    found = {kind: _candidates(header, kind, options) for kind in _PATTERNS}
    for kind, columns in found.items():
        if (given := getattr(options, kind)) is not None and not columns:
            raise unknown("column", given, f"{name}: {option(f'{kind}_column')}", header)
    if missing := [kind for kind in _NEEDED if not found[kind]]:
        raise InputError(
            f"{name} has no column of {' or '.join(_WHAT[kind] for kind in missing)}. Name it with "
            f"{' and '.join(option(f'{kind}_column') for kind in missing)}. "
            f"The columns are {listing(header, 40)}."
        )
    day = None
    titles = [plain_title(header[column]).removeprefix("event") for column in found["time"]]
    if options.time is None and sorted(titles) == ["date", "time"]:
        day = found["time"].pop(titles.index("date"))
    for kind, columns in found.items():
        if len(columns) > 1:
            raise InputError(
                f"{name}: the {kind} could be in any of the columns "
                f"{listing([header[column] for column in columns])}. "
                f"Name the right one with {option(f'{kind}_column')}."
            )
    case, activity, person, time = (found[kind][0] for kind in _NEEDED)
    return Columns(case, activity, person, time, next(iter(found["lifecycle"]), None), day)


def _candidates(header: Sequence[str], kind: str, options: LogOptions) -> list[int]:
    """Return the columns that the user names for a kind, or else the likeliest."""
    titles = [plain_title(title) for title in header]
    if (given := getattr(options, kind)) is not None:
        exact = [i for i, title in enumerate(header) if clean_text(title) == clean_text(given)]
        return exact or [i for i, title in enumerate(titles) if title == plain_title(given)]
    taken = {plain_title(getattr(options, other) or "") for other in _PATTERNS}
    for pattern in _PATTERNS[kind]:
        if matching := [
            i
            for i, title in enumerate(titles)
            if title not in taken and re.fullmatch(pattern, title)
        ]:
            return matching
    return []
