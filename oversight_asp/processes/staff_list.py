"""Who is in which team, according to a staff list."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from oversight_asp.formats.logs.log import EventLog
from oversight_asp.text.lookalikes import spelling_key


class Remark(NamedTuple):
    """Something to tell the user, if anyone that it is `about` has a part in the process."""

    about: tuple[str, ...]
    text: str
    is_warning: bool


@dataclass
class StaffList:
    """The people and teams of a list. Each has one spelling, which is the first in the file."""

    path: str
    people: dict[str, str] = field(default_factory=dict)  # by spelling key
    team_names: dict[str, str] = field(default_factory=dict)  # by spelling key
    members: dict[str, dict[str, None]] = field(default_factory=dict)  # by team, in order
    # Columns of a matrix that may be teams, but have something other than marks. Each has the
    # error to give if a step names it.
    unreadable: dict[str, str] = field(default_factory=dict)  # by spelling key
    # For a team that an unread column gives more members, the warning to give if a step uses it.
    incomplete: dict[str, str] = field(default_factory=dict)  # by team
    remarks: list[Remark] = field(default_factory=list)
    log: EventLog | None = None  # if the list is made from one, which `replay` need not read again
    _spelt: dict[str, list[str]] = field(default_factory=dict)  # A plan asks many times.

    def as_listed(self, name: str) -> str:
        """Return a name as the list spells it, if the list has it. A team goes before a person."""
        key = spelling_key(name)
        return self.team_names.get(key) or self.people.get(key, name)

    def members_of(self, team: str) -> list[str]:
        """Return the people and teams that the finished list has in a team."""
        if team not in self._spelt:
            self._spelt[team] = [self.as_listed(name) for name in self.members.get(team, ())]
        return self._spelt[team]

    @cached_property
    def spellings(self) -> frozenset[str]:
        """The people of the finished list."""
        return frozenset(self.people.values())

    def add_person(self, name: str) -> str:
        """Add someone if they are new, and return the spelling that they go by."""
        return self.people.setdefault(spelling_key(name), name)

    def add_team(self, name: str) -> dict[str, None]:
        """Add a team if it is new, and return its members, to which more can be added."""
        return self.members.setdefault(self.team_names.setdefault(spelling_key(name), name), {})
