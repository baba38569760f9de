"""The times of a log as seconds. Only their order within a case matters."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import repeat
from operator import sub
from typing import Any

from oversight_asp.errors import option
from oversight_asp.text.messages import unknown

EPOCH = datetime(1970, 1, 1)  # for times without an offset, which are in no zone
_ORDERS = {"dmy": "the day first", "mdy": "the month first"}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_WRITTEN = re.compile(
    r"""(?ix)
    (?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?
    (?P<first>\d{1,4}|[a-z]{3,9}) [-/.\ ]\ ? (?P<second>\d{1,2}|[a-z]{3,9})
    ,?[-/.\ ]\ ? (?P<third>\d{1,4})
    (?:[T\ :,]+ (?P<hour>\d{1,2}) [:.] (?P<minute>\d\d) (?:[:.] (?P<seconds>\d\d(?:[.,]\d+)?))?
       \ ?(?P<half>[ap]m)?
       \ ?(?P<utc>z|utc|gmt)? (?:(?P<sign>[-+])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?
    )?"""
)
WITH_OFFSET, WITHOUT_OFFSET, NUMBER = "have an offset", "have no offset", "are numbers"


class TimeError(Exception):
    """A time cannot be read. The reader adds where it stands."""


class Times:
    """Reads the times of one log, which must all be of one form."""

    def __init__(self, dates: str | None):
        if dates is not None and dates not in _ORDERS:
            raise unknown("order", dates, option("dates"), list(_ORDERS), "It is dmy or mdy.")
        self._order, self._order_is_from = dates, option("dates")
        self.form: str | None = None

    def of_iso_texts(self, texts: Sequence[str]) -> list[Any] | None:
        """Return many times at once if all are in ISO 8601, as in most logs. Otherwise None."""
        if self.form not in (WITH_OFFSET, WITHOUT_OFFSET):
            return None
        epoch = EPOCH.replace(tzinfo=UTC) if self.form == WITH_OFFSET else EPOCH
        try:
            spans = map(sub, map(datetime.fromisoformat, texts), repeat(epoch))
            return list(map(timedelta.total_seconds, spans))
        except (ValueError, TypeError):  # A TypeError is a time of the other form.
            return None

    def seconds(self, text: str) -> float | None:
        """Return a time. None if its day and month could be swapped, going by the times so far."""
        if _NUMBER.fullmatch(text):  # seconds or days from some start, as in a spreadsheet
            self._require_form(NUMBER, text)
            return float(text.replace(",", "."))
        parts = _WRITTEN.fullmatch(" ".join(text.split()))
        if parts is None:
            raise TimeError(f'"{text}" cannot be read as a time' if text else "it has no time")
        try:
            date = self._date(parts["first"], parts["second"], parts["third"], text)
            if date is None:
                return None
            time = date + _time_of_day(parts)
            offset = _offset(parts)
        except (ValueError, OverflowError):
            raise TimeError(f'"{text}" is no date and time that exists') from None
        self._require_form(WITHOUT_OFFSET if offset is None else WITH_OFFSET, text)
        return (time - EPOCH - (offset or timedelta())).total_seconds()

    def _require_form(self, form: str, text: str) -> None:
        if self.form not in (None, form):
            raise TimeError(f'"{text}" cannot be put in order, since the others {self.form}')
        self.form = form

    def _date(self, first: str, second: str, third: str, text: str) -> datetime | None:
        if len(first) == 4 and first.isdigit():
            return datetime(int(first), _month(second), int(third))
        year = _year(third)
        if first.isalpha():
            return datetime(year, _month(first), int(second))
        if second.isalpha():
            return datetime(year, _month(second), int(first))
        one, other = int(first), int(second)
        if (one > 12) != (other > 12):
            self._require_order("dmy" if one > 12 else "mdy", text)
        if self._order is None and one != other and max(one, other) <= 12:
            return None
        return datetime(year, one, other) if self._order == "mdy" else datetime(year, other, one)

    def _require_order(self, order: str, text: str) -> None:
        if self._order is None:
            self._order, self._order_is_from = order, f'"{text}"'
        elif self._order != order:
            raise TimeError(f'"{text}" has {_ORDERS[order]}, but {self._order_is_from} has not')


def _month(text: str) -> int:
    return int(text) if text.isdigit() else _MONTHS.index(text[:3].lower()) + 1


def _year(text: str) -> int:
    """Two digits are a year from 1970 to 2069."""
    if len(text) == 4:
        return int(text)
    if len(text) != 2:
        raise ValueError(text)
    return int(text) + (2000 if int(text) < 70 else 1900)


def _time_of_day(parts: re.Match[str]) -> timedelta:
    hour, minute = int(parts["hour"] or 0), int(parts["minute"] or 0)
    seconds = float((parts["seconds"] or "0").replace(",", "."))
    if hour > (12 if parts["half"] else 24) or minute > 59 or seconds >= 61:
        raise ValueError(parts[0])
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"].lower() == "pm" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=seconds)


def _offset(parts: re.Match[str]) -> timedelta | None:
    if not parts["sign"]:
        return timedelta() if parts["utc"] else None
    size = timedelta(hours=int(parts["hours"]), minutes=int(parts["minutes"] or 0))
    return size if parts["sign"] == "+" else -size
