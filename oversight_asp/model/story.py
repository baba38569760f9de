"""What the nodes and moves of an unfolded process mean, in its steps, choices and people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:  # Every mechanism loads this file, and most come from no process.
    from oversight_asp.model.process import Process

FOR, AGAINST = "for", "against"


class Event(NamedTuple):
    """Something done at a step. A vote has one for each `seat`, and one for its result."""

    step: str
    by: str | None = None
    choice: str = ""
    links: tuple[int, ...] = ()
    seat: int | None = None
    done: bool = True  # and not only begun, or waited at


class Desk(NamedTuple):
    step: str
    seat: int
    person: str


class Story(Protocol):
    """Nodes are named. One that the unfolding did not make has no step, and no moves."""

    process: "Process"
    desks: Mapping[str, Desk]  # by role
    assumptions: Sequence[str]
    stuck: Sequence[str]  # the steps at which a case can wait for ever, with nobody to take it
    overfull_joins: Sequence[str]  # have a token for each flow, but not a token on each flow
    ends: frozenset[str]  # the ends and harms that a case can come to

    def step_at(self, node: str) -> str | None: ...
    def opening(self, node: str) -> Sequence[Event]: ...
    def moves(self, node: str) -> Mapping[str, Sequence[Sequence[Event]]]: ...


@dataclass(frozen=True)
class Source:
    """The process file as data, from which a changed process can be built.

    A diagram that was read by itself has one too, made from the options.
    """

    document: Mapping[str, Any]
    diagram: "Process | None" = None
    text: str | None = None
    path: str | None = None  # of the file that was read
    diagram_path: str | None = None
    line_end: str = "\n"
