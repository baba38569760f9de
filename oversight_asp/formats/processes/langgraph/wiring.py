"""How a graph's nodes start each other, and the process that this makes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.graphs.attributes import FALSE, TRUE
from oversight_asp.model.gaps import is_gap
from oversight_asp.model.names import listing, unknown
from oversight_asp.model.process import Choice, Link, Place, Process, Rule, Step
from oversight_asp.model.spelling import near_miss

START, END = "__start__", "__end__"
_MOST_TOGETHER = 10


@dataclass
class Wiring:
    """All `edges` out of a node run, and each of its `routers` picks {label: target} besides."""

    nodes: list[str] = field(default_factory=list)
    edges: list[tuple[str, str]] = field(default_factory=list)
    routers: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    joins: list[tuple[tuple[str, ...], str]] = field(default_factory=list)
    handlers: dict[str, str] = field(default_factory=dict)  # what runs if a node fails
    agents: dict[str, tuple[str, ...]] = field(default_factory=dict)
    harms: dict[str, int | None] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)

    def add_node(self, node: str, metadata: Any) -> None:
        if node in self.nodes:
            raise InputError(f"two nodes have the name {node}")
        self.nodes.append(node)
        for key, value in metadata.items() if isinstance(metadata, Mapping) else ():
            if is_gap(value):
                continue
            if key == "agent":
                self.agents[node] = _people(value, f"agent of node {node}")
            elif key == "harmful":
                if str(value).strip().lower() not in TRUE | FALSE:
                    raise InputError(f"harmful of node {node} is {value}. Write true or false.")
                self.harms |= {node: None} if str(value).strip().lower() in TRUE else {}
            elif meant := near_miss(str(key), ["agent", "harmful"]):
                warn(f"the metadata {key} of node {node} is not read. Did you mean {meant}?")

    def give_agents(self, given: Mapping[str, str | Iterable[str]]) -> None:
        for key, value in given.items():
            listed = _people(value, f"agents[{key!r}]")
            if not isinstance(value, str) and set(listed) <= set(self.nodes):
                self.agents |= dict.fromkeys(listed, (key,))
            elif key in self.nodes:
                self.agents[key] = listed
            else:
                wrong = key if isinstance(value, str) else min(set(listed) - set(self.nodes))
                raise unknown("node", wrong, "agents", self.nodes)

    def arrows(self) -> Iterator[tuple[str, str]]:
        yield from self.edges
        yield from ((u, v) for u, targets in self.routers for v in targets.values())
        yield from ((u, v) for sources, v in self.joins for u in sources)
        yield from self.handlers.items()

    def onward(self, start: str, avoiding: str | None = None) -> set[str]:
        following: dict[str, list[str]] = {}
        for u, v in self.arrows():
            following.setdefault(u, []).append(v)
        seen = {start}
        for u in (pending := [start]):
            fresh = [v for v in following.get(u, ()) if v not in seen and u != avoiding]
            seen.update(fresh)
            pending += fresh
        return seen


def _people(value: object, what: str) -> tuple[str, ...]:
    people = list(value) if isinstance(value, list | tuple | set | frozenset) else [value]
    if not people or not all(isinstance(p, str | int) and str(p).strip() for p in people):
        raise InputError(f"{what} is {value!r}, which is not a name")
    return tuple(as_typed(str(person)) for person in people)


def process_of(wiring: Wiring) -> Process:
    """A node that is started twice before it runs, runs once. So tokens merge."""
    _require_connected(wiring)
    steps = {START: Step("start", "start", aliases=(START,))}
    steps |= {node: Step(node, performer=wiring.agents.get(node, ())) for node in wiring.nodes}
    steps[END] = Step("end", "end", aliases=(END,))
    links: list[Link] = []

    def follow(u: str, v: str, label: str = "") -> tuple[int]:
        links.append(Link(u, v, label))
        return (len(links) - 1,)

    rules = [Rule(END, (END,), (Choice(),))]
    gives: dict[str, list[Place]] = {node: [] for node in steps}
    drawn: dict[str, tuple[int, ...]] = dict.fromkeys(steps, ())
    for u, v in wiring.edges:
        gives[u].append(v)
        drawn[u] += follow(u, v)
    for i, (sources, v) in enumerate(wiring.joins):
        for u in sources:
            gives[u].append(("join", i, u))
            drawn[u] += follow(u, v, "waits for all")
        rules.append(
            Rule(v, tuple(("join", i, u) for u in sources), (Choice("", (v,)),), does=False)
        )
    for i, (u, targets) in enumerate(wiring.routers):
        earlier = sum(source == u for source, _ in wiring.routers[:i])
        id = f"{u}/router{earlier + 1}"
        steps[id] = _router(steps[u], u, earlier)
        gives[u].append(("router", i))
        arrow = {label: follow(u, v, label) for label, v in targets.items()}
        choices = [
            Choice(
                " + ".join(some),
                tuple(targets[x] for x in some),
                sum(map(arrow.__getitem__, some), ()),
            )
            for some in _returned(wiring, u, targets)
        ]
        rules.append(Rule(id, (("router", i),), tuple(choices)))
    for node in (START, *wiring.nodes):
        rules.append(Rule(node, (node,), (Choice("", tuple(gives[node]), drawn[node]),)))
        if handler := wiring.handlers.get(node):
            failing = Choice("", (handler,), follow(node, handler, "fails"))
            rules.append(Rule(node, (node,), (failing,), does=False))
    return Process(
        steps,
        rules,
        links,
        [[(START,)]],
        {node: (0, (node,)) for node in (START, *wiring.nodes)},
        wiring.harms,
        merges_tokens=True,
        assumptions=wiring.assumptions,
    )


def _router(step: Step, node: str, earlier: int) -> Step:
    name = f"after {step.name}" + f" ({earlier + 1})" * bool(earlier)
    basis = "the node is theirs" if step.performer else "its node has no agent"
    seats = (step.performer,) * bool(step.performer)
    return Step(name, "split", seats, after=(node,), basis=basis, drawn_as=node)


def _returned(wiring: Wiring, node: str, targets: Mapping[str, str]) -> list[tuple[str, ...]]:
    """A router may return several targets. That matters where a join waits for them."""
    awaited = {u for sources, _ in wiring.joins for u in sources}
    joined = [x for x, v in targets.items() if awaited and awaited & wiring.onward(v, node)]
    if len(joined) > _MOST_TOGETHER:
        raise InputError(f"the router of {node} has over {_MOST_TOGETHER} targets before a join")
    together = (some for n in range(2, len(joined) + 1) for some in combinations(joined, n))
    return [*((label,) for label in targets), *together]


def _require_connected(wiring: Wiring) -> None:
    known = [START, *wiring.nodes, END]
    for u, v in wiring.arrows():
        for end in {u, v}.difference(known):
            raise unknown("node", end, f"the edge from {u} to {v}", known)
    reached = wiring.onward(START)
    if lost := [node for node in wiring.nodes if node not in reached]:
        raise InputError(
            f"nothing leads to the node {listing(lost)}. If a router or a Command(goto=...) does, "
            "declare where it can go, with a path map or with destinations=."
        )
