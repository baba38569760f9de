"""Making a failure small."""

from collections.abc import Iterator, Sequence

from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck.claims import Examination, complaint
from oversight_asp.model.mechanism import Mechanism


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
        free = {u for u, v in edges if (u, v) not in m.forbidden_move}
        control = {a: [u for u in held if u in deciding] for a, held in m.control.items()}
        # A node stays in its information set only while it has all its moves.
        whole = set(m.information_set).difference(u for u, _ in set(m.edges) ^ set(edges))
        return Mechanism(
            edges,
            [v for v in m.initial if v in nodes] or nodes[-1:],
            [v for v in m.harmful if v in nodes],
            nodes=nodes,
            nature=[u for u in nature if u in deciding],
            control={agent: held for agent, held in control.items() if held},
            forbidden_move=[move for move in m.forbidden_move if move in edges and move[0] in free],
            information_set={u: name for u, name in m.information_set.items() if u in whole},
            actions={move: texts for move, texts in m.actions.items() if move[0] in whole},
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
