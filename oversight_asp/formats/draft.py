"""What a reader is given, and what it finds before that is checked to be a mechanism."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from oversight_asp.errors import InputError, warn
from oversight_asp.limits import GROUND_GIB, GROUND_SECONDS
from oversight_asp.model.mechanism import Mechanism, with_origin
from oversight_asp.model.names import listing, several, unknown
from oversight_asp.model.origin import Origin
from oversight_asp.model.validation import NamedEnds

K = TypeVar("K")


@dataclass(frozen=True)
class Request:
    """A file's name for messages, and the options that bear on reading it."""

    name: str
    encoding: str | None = None
    constants: Mapping[str, object] = field(default_factory=dict)
    harm_below: Mapping[str, str] = field(default_factory=dict)
    ignore_information_sets: bool = False
    ground_timeout: float = GROUND_SECONDS
    ground_memory: float = GROUND_GIB


@dataclass
class Draft:
    """The input predicates, in names and in the order of their arguments."""

    ends: list[str] = field(default_factory=list)  # of the edges: tail, head, tail, head, ...
    nodes: list[str] | None = None
    agents: list[str] | None = None
    initial: list[str] = field(default_factory=list)
    harmful: list[str] = field(default_factory=list)
    nature: list[str] = field(default_factory=list)
    can_veto: list[str] = field(default_factory=list)
    controls: list[tuple[str, str]] = field(default_factory=list)
    labels: list[tuple[str, str]] = field(default_factory=list)
    actions: list[tuple[tuple[str, str], str]] = field(default_factory=list)
    requires: list[tuple[str, int]] = field(default_factory=list)
    roles: list[tuple[str, str]] = field(default_factory=list)
    allowed: list[tuple[str, str]] = field(default_factory=list)
    apart: list[tuple[str, str]] = field(default_factory=list)
    capacity: list[tuple[str, int]] = field(default_factory=list)
    origin: Origin = field(default_factory=Origin)
    how_to_mark_harm: str = "Mark some in the file, or give --harmful."

    def finish(
        self, initial: Iterable[Hashable] = (), harmful: Iterable[Hashable] = ()
    ) -> Mechanism:
        """The mechanism. `initial` and `harmful`, where given, replace the draft's own."""
        self.initial = self._resolve(initial, "--initial") or self.initial
        if chosen := self._resolve(harmful, "--harmful"):
            unmarked = set(self.harmful).difference(chosen)
            self.requires = [(h, count) for h, count in self.requires if h not in unmarked]
            self.harmful = chosen
        control = _grouped(self.controls)
        mechanism = Mechanism(
            NamedEnds(self.ends),
            self.initial,
            self.harmful,
            nodes=self.nodes,
            agents=None if self.agents is None else sorted(self.agents, key=_natural),
            control={agent: control[agent] for agent in sorted(control, key=_natural)},
            nature=self.nature,
            labels=_joined(self.labels),
            actions=_joined(self.actions),
            requires=_single(self.requires, "requires"),
            roles=_grouped(self.roles),
            allowed=_grouped((role, agent) for agent, role in self.allowed),
            apart=self.apart,
            capacity=_single(self.capacity, "capacity"),
            can_veto=self.can_veto,
        )
        self._warn_of_oddities(mechanism)
        return with_origin(mechanism, self.origin)

    def _resolve(self, given: Iterable[Hashable], option: str) -> list[str]:
        if not (wanted := list(map(str, several(given)))):
            return []
        nodes = dict.fromkeys(self.ends if self.nodes is None else self.nodes)
        labels = _joined(self.labels)
        return [t if t in nodes else find_node(t, list(nodes), labels, option) for t in wanted]

    def _warn_of_oddities(self, mechanism: Mechanism) -> None:
        graph = mechanism.graph
        if not graph.harmful:
            sinks = mechanism.node_names.of(graph.safe_sinks())
            warn(
                f"no node is harmful, so every answer is vacuous. {self.how_to_mark_harm} "
                + (f"Candidates: {listing(sinks)}" if sinks else "This graph has no sink.")
            )
        if self.agents is None and self.controls and self.allowed:
            new = [agent for agent, held in mechanism.control.items() if not held]
            if new:
                warn(f"{listing(new)}: named in allowed/2 alone. If that is meant, add agent/1.")
        # One agent spelt in two ways counts twice, and a second spelling of a node is a safe sink.
        _warn_of_twins(mechanism.agents, "agents", lambda name: _plain(name).casefold())
        spelling = "".join(graph.names)
        if not spelling.isascii() or " " in spelling:
            _warn_of_twins(graph.names, "nodes", _plain)


def _warn_of_twins(names: Sequence[str], kind: str, look: Callable[[str], str]) -> None:
    for twins in _grouped((look(name), name) for name in names).values():
        if len(twins) > 1:
            warn(f"{twins[0]!a} and {twins[1]!a} look alike, but are two {kind}")
            return


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Put the file's name before the message of any error of input."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def find_node(text: str, nodes: Sequence[str], labels: Mapping[str, str], where: str) -> str:
    """The node that someone means who types `text`, which is not exactly a node's name."""
    typed = _plain(text)
    matches = [node for node in nodes if _plain(node) == typed]
    matches = matches or [node for node, label in labels.items() if _plain(label) == typed]
    if not matches:
        raise unknown("node", text, where, [*nodes, *labels.values()])
    if len(matches) > 1:
        raise InputError(f"{where}: {text} fits several nodes. Give one of {listing(matches)}")
    return matches[0]


def _natural(name: str) -> tuple[str, str]:
    """Agents are listed in the same order whatever the file, with agent2 before agent10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name), name


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _grouped(pairs: Iterable[tuple[K, str]]) -> dict[K, list[str]]:
    groups: dict[K, list[str]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups


def _joined(pairs: Iterable[tuple[K, str]]) -> dict[K, str]:
    """Parallel moves are one edge, which keeps the words of all of them."""
    return {key: " / ".join(dict.fromkeys(texts)) for key, texts in _grouped(pairs).items()}


def _single(pairs: Iterable[tuple[str, int]], what: str) -> dict[str, int]:
    values: dict[str, int] = {}
    for key, value in pairs:
        if values.setdefault(key, value) != value:
            raise InputError(f"{what} gives {key} two values, {values[key]} and {value}")
    return values
