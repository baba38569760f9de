"""The checker's own safe regions."""

from collections.abc import Container

from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import Group

_MANY_MOVES = 32


def largest_safe_regions(graph: Graph, control: Control, sinks: Container[int] = ()) -> list[Group]:
    """Call every harmless node safe for everyone, and correct nodes until all are consistent.

    The nodes in `sinks` count as safe sinks.
    """
    everyone = (1 << len(control.agents)) - 1
    safe = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    doubtful = {u for h in graph.harmful for u in graph.predecessors[h]}
    costly: set[int] = set()  # Nodes with many moves wait until nothing else is in doubt.
    while doubtful or costly:
        batch, doubtful = doubtful or costly, set()
        if batch is costly:
            costly = set()
        for u in batch:
            after_all, after_some = everyone, 0
            for v in graph.successors[u]:
                after_all &= safe[v]
                after_some |= safe[v]
            if u in control.owner:
                after_all |= after_some & 1 << control.owner[u]
            if after_all != safe[u] and u not in sinks:
                safe[u] = after_all
                for t in graph.predecessors[u]:
                    (costly if len(graph.successors[t]) > _MANY_MOVES else doubtful).add(t)
    return safe
