"""An event log, as the little that is kept of each event."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

MOST_EVENTS = 100_000_000


class LogOptions(NamedTuple):
    """The user's names for the columns, and the order of day and month, where they are given."""

    case: str | None = None
    activity: str | None = None
    person: str | None = None
    time: str | None = None
    lifecycle: str | None = None
    dates: str | None = None  # "dmy" or "mdy"


class Deed(NamedTuple):
    """An activity, and the login that completed it, if one was recorded."""

    activity: str
    login: str | None


class Batch(NamedTuple):
    """Some events as they are read, by columns. `numbers` has the line or the row of each."""

    numbers: Sequence[int]
    cases: Sequence[str]
    activities: Sequence[str]
    people: Sequence[str]
    lifecycles: Sequence[str]
    times: Sequence[str]


@dataclass
class EventLog:
    """The completed events of each case in order of time, each as the position of its deed."""

    name: str
    options: LogOptions
    cases: dict[str, list[int]] = field(default_factory=dict)
    deeds: list[Deed] = field(default_factory=list)
    not_completed: dict[str, int] = field(default_factory=dict)  # other events, by lifecycle
    changed_at: int | None = None  # when its file was last written, if it is kept for later
