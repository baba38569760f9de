"""What new safe exits could do at best, so that nobody is sent to `repair` in vain."""

from dataclasses import replace

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.verification.iota import most_oversight


def exits_can_give(mechanism: Mechanism, k: int) -> bool:
    """With information sets, that is only a ceiling."""
    graph, exit = mechanism.graph, len(mechanism.graph)
    places = set(mechanism.veto_nodes or graph.assignable())
    successors = (moves + (exit,) * (u in places) for u, moves in enumerate(graph.successors))
    opened = replace(
        graph,
        names=(*graph.names, ""),
        successors=(*successors, ()),
        predecessors=(*graph.predecessors, tuple(places)),
    )
    return most_oversight(opened) >= k
