"""Making a mechanism on which a claim fails as small as it can be."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck.claims import Examination, failure_of
from oversight_asp.model.mechanism import Mechanism


class Shrunk(NamedTuple):
    """A mechanism from which nothing can go, and how the claim fails on it."""

    mechanism: Mechanism
    message: str


def shrink(claim: str, mechanism: Mechanism, encodings: Encodings) -> Shrunk:
    """Take parts away for as long as the claim still fails."""

    def failure(candidate: Mechanism) -> str | None:
        return failure_of(claim, Examination(candidate, encodings))

    while True:
        smaller = next((each for each in _smaller(mechanism) if failure(each)), None)
        if smaller is None:
            return Shrunk(mechanism, failure(mechanism) or "")
        mechanism = smaller


def _smaller(whole: Mechanism) -> Iterator[Mechanism]:
    nodes, edges, nature = whole.nodes, whole.edges, whole.nature
    step = len(nodes) // 2
    while step:  # Large pieces first, so that a large file shrinks in few steps.
        for i in range(0, len(nodes), step):
            yield _part(whole, nodes[:i] + nodes[i + step :], edges, nature)
        step //= 2
    for gone, successor in edges:  # Let a node's successor stand in for it.
        if gone != successor:
            moved = [(u, successor if v == gone else v) for u, v in edges]
            yield _part(whole, [v for v in nodes if v != gone], moved, nature)
    for i in range(len(edges)):
        yield _part(whole, nodes, edges[:i] + edges[i + 1 :], nature)
    for i in range(len(nature)):
        yield _part(whole, nodes, edges, nature[:i] + nature[i + 1 :])
    without_extras = _part(whole, nodes, edges, nature)  # It has no labels or staffing rules.
    if without_extras != whole:
        yield without_extras


def _part(
    whole: Mechanism, nodes: Sequence[str], edges: Sequence[tuple[str, str]], nature: Sequence[str]
) -> Mechanism:
    """Return a mechanism with these nodes and edges, and whatever of the whole still fits them."""
    edges = [(u, v) for u, v in edges if u in nodes and v in nodes]
    deciding = {u for u, _ in edges}
    with_allowed_move = {u for u, v in edges if (u, v) not in whole.forbidden_move}
    control = {agent: [u for u in held if u in deciding] for agent, held in whole.control.items()}
    # A node stays in its information set only while it has just the moves that it had.
    with_other_moves = {u for u, _ in set(whole.edges) ^ set(edges)}
    in_sets = set(whole.information_set) - with_other_moves
    return Mechanism(
        edges,
        [v for v in whole.initial if v in nodes] or nodes[-1:],
        [v for v in whole.harmful if v in nodes],
        nodes=nodes,
        nature=[u for u in nature if u in deciding],
        control={agent: held for agent, held in control.items() if held},
        forbidden_move=[
            (u, v) for u, v in whole.forbidden_move if (u, v) in edges and u in with_allowed_move
        ],
        information_set={u: name for u, name in whole.information_set.items() if u in in_sets},
        actions={(u, v): names for (u, v), names in whole.actions.items() if u in in_sets},
    )
