"""A change that might help, in the user's own terms."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

from oversight_asp.model.groups import Group
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing

# Where a change needs a person, so many are tried.
FEW = 3


class Effort(IntEnum):
    """Of two changes that help alike, the one of less effort is preferred."""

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


@dataclass(frozen=True)
class Change:
    """`apply` raises InputError where it does not fit the mechanism."""

    text: str
    effort: Effort
    apply: Callable[[Mechanism], Mechanism]
    scope: Scope = field(default_factory=Scope)


class Changes(Protocol):
    """The changes to one mechanism. Of each list of alternatives, the first that helps is taken."""

    def along(
        self, group: Group, path: Sequence[int], others: Sequence[str]
    ) -> Iterator[list[Change]]: ...
    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]: ...
    def for_rules(self) -> Iterator[list[Change]]: ...


def quoted(names: Iterable[str]) -> str:
    return listing([f'"{name}"' for name in names], 4)


def both(people: Sequence[str]) -> str:
    return (
        listing(people)
        if len(people) > 8
        else " and ".join(filter(None, [", ".join(people[:-1]), people[-1]]))
    )
