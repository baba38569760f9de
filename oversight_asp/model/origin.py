"""What a file says beyond the mechanism."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from oversight_asp.model.story import Source, Story


@dataclass(frozen=True)
class Origin:
    """Kept so that the user's own rules, and the files that we write, still see it."""

    quoted: frozenset[str] = frozenset()  # names that were written as strings
    own: tuple[tuple[str, int], ...] = ()  # the user's own predicates
    facts: tuple[str, ...] = ()  # their atoms
    constants: Mapping[str, str] = field(default_factory=dict)
    unread: tuple[str, ...] = ()  # what was left behind, in words
    warnings: tuple[str, ...] = ()  # given on reading it
    k: int | None = None  # used where none is given
    story: Story | None = None  # of a process
    source: Source | None = None  # of a process, unless the mechanism was changed since
