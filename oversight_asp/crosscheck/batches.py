"""The pieces of work that go to other processes."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck.claims import CLAIMS, FROM_THE_START, Examination, complaint
from oversight_asp.model.graph import Graph, Rank
from oversight_asp.model.mechanism import Mechanism


@dataclass(frozen=True)
class Case:
    """With `every_start`, each node in turn is tried as the initial one."""

    source: str
    build: Callable[[], Mechanism]
    every_start: bool = False


@dataclass
class Tally:
    checked: int = 0
    with_cycles: int = 0
    with_nature: int = 0
    iota: Counter[Rank] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    examples: dict[str, tuple[str, Mechanism]] = field(default_factory=dict)

    def add(self, later: "Tally") -> None:
        self.checked += later.checked
        self.with_cycles += later.with_cycles
        self.with_nature += later.with_nature
        self.iota += later.iota
        self.failed += later.failed
        self.examples = later.examples | self.examples


def check_batch(cases: Sequence[Case], encodings: Encodings) -> Tally:
    tally = Tally()
    for case in cases:
        mechanism = case.build()
        starts = [mechanism]
        if case.every_start:
            starts = [mechanism.replace(initial=[v]) for v in mechanism.nodes]
        failed = set()
        for start in starts:
            examination = Examination(start, encodings)
            tally.iota[examination.most] += 1
            for claim, check in CLAIMS.items():
                if (start is starts[0] or check in FROM_THE_START) and complaint(
                    claim, examination
                ):
                    failed.add(claim)
                    tally.examples.setdefault(claim, (case.source, start))
        tally.checked += 1
        tally.failed.update(failed)
        tally.with_cycles += _has_cycle(mechanism.graph)
        tally.with_nature += bool(mechanism.nature)
    return tally


def _has_cycle(graph: Graph) -> bool:
    waiting = list(map(len, graph.successors))
    ending = [v for v, moves in enumerate(waiting) if not moves]
    for v in ending:
        for u in graph.predecessors[v]:
            waiting[u] -= 1
            ending += [u] * (not waiting[u])
    return len(ending) < len(graph)


def shrink(claim: str, mechanism: Mechanism, encodings: Encodings) -> tuple[Mechanism, str]:
    """A mechanism on which `claim` still fails and from which nothing can go, and the failure."""
    while True:
        failing = (m for m in _smaller(mechanism) if complaint(claim, Examination(m, encodings)))
        if (smaller := next(failing, None)) is None:
            return mechanism, complaint(claim, Examination(mechanism, encodings)) or ""
        mechanism = smaller


def _smaller(m: Mechanism) -> Iterator[Mechanism]:
    def part(
        nodes: Sequence[str], edges: Sequence[tuple[str, str]], nature: Sequence[str]
    ) -> Mechanism:
        edges = [(u, v) for u, v in edges if u in nodes and v in nodes]
        deciding = {u for u, _ in edges}
        control = {a: [u for u in held if u in deciding] for a, held in m.control.items()}
        return Mechanism(
            edges,
            [v for v in m.initial if v in nodes] or nodes[-1:],
            [v for v in m.harmful if v in nodes],
            nodes=nodes,
            nature=[u for u in nature if u in deciding],
            control={agent: held for agent, held in control.items() if held},
        )

    nodes, edges, nature = m.nodes, m.edges, m.nature
    step = len(nodes) // 2
    while step:  # Large pieces first, so that a large file shrinks in few steps.
        for i in range(0, len(nodes), step):
            yield part(nodes[:i] + nodes[i + step :], edges, nature)
        step //= 2
    for gone, heir in edges:  # Let a node's successor stand in for it.
        if gone != heir:
            moved = [(u, heir if v == gone else v) for u, v in edges]
            yield part([v for v in nodes if v != gone], moved, nature)
    for i in range(len(edges)):
        yield part(nodes, edges[:i] + edges[i + 1 :], nature)
    for i in range(len(nature)):
        yield part(nodes, edges, nature[:i] + nature[i + 1 :])
    if (bare := part(nodes, edges, nature)) != m:
        yield bare
