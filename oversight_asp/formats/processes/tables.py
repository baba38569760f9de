"""The values of a process file, with messages that name the place and the key."""

from collections.abc import Mapping, Sequence
from typing import Any

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.doubts import as_typed
from oversight_asp.model.lookalikes import essence
from oversight_asp.model.names import counted, listing, unknown, whole_number
from oversight_asp.model.process import Seats
from oversight_asp.model.spelling import is_misspelling
from oversight_asp.unfolding.memory import can_fill

_MOST_SEATS = 100


def table(value: Any, where: str, keys: Sequence[str] | None = None) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{where} must be a table, not {value!r}")
    for key in value:
        if keys and key not in keys:
            raise unknown("key", key, where, keys, f"The keys there are {', '.join(keys)}.")
    return value


def name(value: Any, where: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{where} must be a name in quotes, not {value!r}")
    return as_typed(value)


def names(value: Any, where: str) -> list[str]:
    """A name, or a list of them."""
    return [name(item, where) for item in (value if isinstance(value, list) else [value])]


def named(value: Any, where: str) -> dict[str, Any]:
    """A table whose keys are the user's names."""
    found: dict[str, Any] = {}
    for key, item in table(value, where).items():
        if found.setdefault(name(key, f"a key of {where}"), item) is not item:
            raise InputError(f"{where} has {as_typed(key)} twice")
    return found


def flag(values: Mapping[str, Any], key: str, where: str) -> bool:
    if not isinstance(value := values.get(key, False), bool):
        raise InputError(f"{key} of {where} must be true or false, without quotes, not {value!r}")
    return value


class Staff:
    """The teams, which stand for their people wherever they are named."""

    def __init__(self, document: Mapping[str, Any]):
        teams = named(document.get("teams", {}), "[teams]")
        self._teams = {team: names(who, f"team {team}") for team, who in teams.items()}
        self._used: set[str] = set()
        self._others: dict[str, None] = {}

    def people(self, given: Sequence[str], where: str) -> tuple[str, ...]:
        """Return the people whom a step names, who must be at least one."""
        found = self.members(given)
        if not found:
            raise InputError(f"{where} names nobody. To let nature decide, leave it out.")
        self._others |= dict.fromkeys(found)
        return found

    def members(self, given: Sequence[str]) -> tuple[str, ...]:
        """Replace each team by its members, and keep any other name."""
        found: dict[str, None] = {}
        pending, opened = list(reversed(given)), set()
        while pending:
            each = pending.pop()
            if each not in self._teams or (each in opened and each in self._teams[each]):
                found[each] = None
            elif each not in opened:
                opened.add(each)
                pending += reversed(self._teams[each])
        self._used |= opened
        return tuple(found)

    def loosely_named_members(self, given: Sequence[str]) -> tuple[str, ...]:
        """Do as `members`, for names from a diagram, which may spell a team in another way."""
        spelling = {essence(team): team for team in self._teams}
        return self.members(
            [name if name in self._teams else spelling.get(essence(name), name) for name in given]
        )

    def seats(self, values: Mapping[str, Any], where: str) -> tuple[Seats, int | None]:
        """Return who may take each seat of a step, and how many votes it needs if it is a vote."""
        if "by" in values and "vote" in values:
            raise InputError(f"{where} has both by and vote. Keep one.")
        if "needs" in values and "vote" not in values:
            raise InputError(f"{where} has needs, but no vote")
        if "by" in values:
            return (self.people(names(values["by"], f"by of {where}"), f"by of {where}"),), None
        if "vote" not in values:
            return (), None
        seats = self.vote_seats(values["vote"], f"vote of {where}")
        if "needs" not in values:
            raise InputError(f"{where} has a vote, but not how many it needs")
        needs = whole_number(values["needs"], 1, f"needs of {where}")
        if needs > len(seats):
            raise InputError(f"{where} needs {needs}, but has {counted(len(seats), 'seat')}")
        return seats, needs

    def vote_seats(self, given: Any, where: str) -> Seats:
        """Return who may take each seat of a list, in which nobody takes two."""
        if not isinstance(given, list) or not 0 < len(given) <= _MOST_SEATS:
            raise InputError(
                f"{where} must list from 1 to {_MOST_SEATS} seats, "
                'such as ["Ann", "board", "board"]'
            )
        seats = tuple(self.people(names(seat, where), where) for seat in given)
        if not can_fill(seats):
            raise InputError(f"{where} has too few people to give each seat a different one")
        return seats

    def warn_of_slips(self) -> None:
        """A team that is misspelt becomes one more person, and so one more safeguard."""
        slips = {
            team: other
            for team in self._teams
            for other in self._others
            if other not in self._teams and _resembles(essence(other), essence(team))
        }
        for team, other in slips.items():
            warn(f"{other} is counted as one person. Did you mean the team {team}?")
        if unused := [t for t in self._teams if t not in self._used and t not in slips]:
            warn(f"no step or lane names the team {listing(unused)}")


def _resembles(word: str, other: str) -> bool:
    has_digits = any(map(str.isdigit, word + other))
    return word == other or (not has_digits and is_misspelling(word, other))
