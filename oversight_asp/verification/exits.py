"""What new safe exits could do at best, so that nobody is sent to `repair` in vain."""

from dataclasses import replace

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.verification.iota import most_oversight


def exits_can_give(mechanism: Mechanism, k: int) -> bool:
    """Whether a safe exit at every permitted node would raise ι to k."""
    graph = mechanism.graph
    exit = len(graph)
    places = set(mechanism.veto_nodes or graph.assignable())
    successors = [
        (*moves, exit) if u in places else moves for u, moves in enumerate(graph.successors)
    ]
    with_exits = replace(
        graph,
        names=(*graph.names, ""),
        successors=(*successors, ()),
        predecessors=(*graph.predecessors, tuple(places)),
    )
    return most_oversight(with_exits) >= k
