"""A process, whatever file it came from: steps that people see, and rules that move tokens.

A case is a set of tokens on places. A rule takes some, and one of its choices gives others.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Place = Hashable
Kind = Literal["task", "split", "gateway", "event", "start", "end", "group"]
Point = tuple[float, float]
Box = tuple[float, float, float, float]

PASSED, FAILED = "passed", "failed"
ANYONE = "Someone"  # stands for whoever takes a task that a diagram assigns to nobody
NO_INSTANCE = "may have no instance"  # one reason why a step may be skipped
Seats = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Assignment:
    """Whom a diagram gives a task to, before teams are replaced by their members."""

    names: tuple[str, ...] = ()  # its lane, or else its assignee or candidates, or else its pool
    stand_ins: tuple[str, ...] = ()  # others who can take it, such as an assignee behind a lane
    pool: str = ""
    is_open: bool = False  # it has no lane and no assignee, so anyone in its pool can take it


@dataclass(frozen=True)
class Step:
    """`seats` lists who may take each seat, and without any nature decides. A vote `needs` some.

    The people of a `blind` step are remembered, but do not decide. `after` are the tasks from which
    the decider of a split was inferred, and `basis` says how.
    """

    name: str
    kind: Kind = "task"
    seats: Seats = ()
    needs: int | None = None
    blind: bool = False
    can_refuse: bool = False  # a diagram's task, whose last choice is not to do it
    performer: tuple[str, ...] = ()  # of a task, which by itself decides nothing
    after: tuple[str, ...] = ()
    basis: str = ""
    drawn_as: str | None = None  # the step of which this is a part
    aliases: tuple[str, ...] = ()  # what else the user may call it
    assignment: Assignment = Assignment()
    is_manual: bool = False  # no engine waits for its performer
    is_stated: bool = False  # the step's own table in the process file says who decides it
    may_be_skipped: str = ""  # why, if it may be
    asks_nobody: str = ""  # why it is no safeguard, whoever is said to decide it


@dataclass(frozen=True, eq=False)
class Choice:
    label: str = ""
    gives: tuple[Place, ...] = ()
    links: tuple[int, ...] = ()  # the arrows of the picture that it follows
    clears: frozenset[Place] = frozenset()


@dataclass(frozen=True, eq=False)
class Rule:
    """It applies where all that it `takes` is there, and all of `empty` is empty.

    The rule that `does` a step is the one that its people decide, and the one at which its harm
    happens. Any other rule is nature's.
    """

    step: str
    takes: tuple[Place, ...]
    choices: tuple[Choice, ...]
    empty: frozenset[Place] = frozenset()
    does: bool = True
    # Where the rule passes over a multi-instance activity: the steps that run once per instance.
    skips: frozenset[str] = frozenset()


class Join(NamedTuple):
    """A gateway that waits for several flows, with the place of each."""

    step: str
    places: tuple[Place, ...]


class Link(NamedTuple):
    source: str
    target: str
    label: str = ""
    kind: Literal["flow", "message", "attached"] = "flow"


@dataclass(frozen=True)
class Layout:
    """Where a modelling tool put things. `frames` are pools and lanes."""

    shapes: Mapping[str, Box]
    captions: Mapping[str | int, Box]  # of steps, and of links by number
    lines: Mapping[int, Sequence[Point]]
    frames: Sequence[tuple[str, Box]]


@dataclass(frozen=True)
class Process:
    """A case begins with one of the `beginnings` of each pool. `openings` are all that it could."""

    steps: Mapping[str, Step]
    rules: Sequence[Rule]
    links: Sequence[Link]
    beginnings: Sequence[Sequence[tuple[Place, ...]]]
    openings: Mapping[str, tuple[int, tuple[Place, ...]]]  # by step: its pool, and the tokens
    harms: Mapping[str, int | None] = field(default_factory=dict)  # with the count required
    apart: Sequence[tuple[str, str]] = ()
    # Where a token may be left when the case is over, with the step that it waits at, if any.
    resting: Mapping[Place, str | None] = field(default_factory=dict)
    refusals: frozenset[Place] = frozenset()  # with a token here, a case is not stuck but declined
    merges_tokens: bool = False  # two tokens on one place are one
    is_diagram: bool = True
    assumptions: Sequence[str] = ()
    warnings: Sequence[str] = ()
    messages: frozenset[Place] = frozenset()  # the places of message flows
    joins: Sequence[Join] = ()
    tables: Mapping[str, Mapping[str, bool]] = field(default_factory=dict)  # from node metadata
    layout: Layout | None = None
    symbols: Mapping[str, str] = field(default_factory=dict)  # of gateways

    def decisions(self) -> list[str]:
        """The steps at which there is something to choose."""
        return list(dict.fromkeys(r.step for r in self.rules if r.does and len(r.choices) > 1))
