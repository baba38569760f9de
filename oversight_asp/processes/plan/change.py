"""A change that might help, in the user's own terms."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

from oversight_asp.model.groups import HarmfulPath
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.messages import listing

# Where a change needs a person, so many are tried.
FEW_CANDIDATES = 3


class Effort(IntEnum):
    """How much a change disturbs. Of two that help alike, the one of less effort is preferred."""

    RULE = 1
    STAFFING = 2
    NEW_STEP = 3
    NEW_STEP_FOR_ALL = 4


class Scope(NamedTuple):
    """The parts of a process file that a change says it touches. All else must stay as it is."""

    restaffed: frozenset[str] = frozenset()  # steps that get other people, or another quorum
    refusable: frozenset[str] = frozenset()  # steps whose performer may now refuse
    guarded: frozenset[str] = frozenset()  # steps that get a new review before them
    apart: frozenset[str] = frozenset()  # steps that are newly kept apart
    logins: frozenset[str] = frozenset()  # entries of [accounts] and [acts_as] that lose a name


@dataclass(frozen=True)
class Change:
    """One change, in words and as a function. `apply` raises InputError where it does not fit."""

    text: str
    effort: Effort
    apply: Callable[[Mechanism], Mechanism]
    scope: Scope = field(default_factory=Scope)


class Changes(Protocol):
    """The possible changes to one mechanism. Of each list, the first that helps is taken."""

    def along(self, found: HarmfulPath, others: Sequence[str]) -> Iterator[list[Change]]:
        """Yield changes to a path with too few responsible agents, which bring in the `others`."""

    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]:
        """Return changes by which all these people must agree before these harms."""

    def for_rules(self) -> Iterator[list[Change]]:
        """Yield changes that may mend a broken staffing rule."""


def quoted(names: Iterable[str]) -> str:
    """List names in quotes."""
    return listing([f'"{name}"' for name in names], 4)


def with_and(people: Sequence[str]) -> str:
    """List people with "and" before the last.

    >>> with_and(["Ann", "Bo", "Cy"])
    'Ann, Bo and Cy'
    """
    if len(people) == 1 or len(people) > 8:
        return listing(people)
    return f"{', '.join(people[:-1])} and {people[-1]}"
