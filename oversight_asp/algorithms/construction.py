"""Lemma 10: k agents that ensure k-oversight, from a ranking function."""

from collections.abc import Sequence

from oversight_asp.model.graph import Graph, Rank


def construct(
    graph: Graph, phi: Sequence[Rank], k: int, total: bool = False
) -> tuple[dict[int, int], dict[int, int]]:
    """For each node given out, its agent (from 1 to k) and the move of that agent's strategy.

    Agent a gets the nodes of rank a. With `total`, agent 1 also gets those that are left over.
    """
    agent_of, move_of = {}, {}
    rank_of = phi.__getitem__
    for u in graph.assignable():
        if 1 <= phi[u] <= k:
            agent_of[u] = int(phi[u])
        elif total:
            agent_of[u] = 1
        else:
            continue
        move_of[u] = max(graph.successors[u], key=rank_of)
    return agent_of, move_of
