"""The checker's own safe regions."""

from collections.abc import Container

from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import AgentSet, all_agents

_MANY_MOVES = 32


def largest_safe_regions(
    graph: Graph, control: Control, sinks: Container[int] = ()
) -> list[AgentSet]:
    """Return who can avoid harm from each node. The nodes in `sinks` count as safe sinks.

    Every harmless node starts as safe for everyone, and is corrected until all are consistent.
    """
    everyone = all_agents(len(control.agents))
    safe = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    stale = {u for harm in graph.harmful for u in graph.predecessors[harm]}
    stale_and_wide: set[int] = set()  # Nodes with many moves wait until no other is stale.
    while stale or stale_and_wide:
        if stale:
            batch, stale = stale, set()
        else:
            batch, stale_and_wide = stale_and_wide, set()
        for u in batch:
            after_every_move, after_some_move = everyone, 0
            for v in graph.successors[u]:
                after_every_move &= safe[v]
                after_some_move |= safe[v]
            correct = after_every_move
            if u in control.owner:
                correct |= after_some_move & (1 << control.owner[u])
            if correct == safe[u] or u in sinks:
                continue
            safe[u] = correct
            for t in graph.predecessors[u]:
                if len(graph.successors[t]) > _MANY_MOVES:
                    stale_and_wide.add(t)
                else:
                    stale.add(t)
    return safe
