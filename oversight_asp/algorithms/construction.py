"""Lemma 10: k agents that ensure k-oversight, from a ranking function."""

from collections.abc import Sequence

from oversight_asp.model.graph import Graph, Rank


def construct(
    graph: Graph, phi: Sequence[Rank], k: int, total: bool = False
) -> tuple[dict[int, int], dict[int, int]]:
    """Give control to k agents as in Lemma 10, from the ranking function `phi`.

    Agent a gets the nodes of rank a, and always moves to a successor of the highest rank. With
    `total`, agent 1 also gets the nodes that are left over. Returns the agent of each node that is
    given out, from 1 to k, and the move of that agent's strategy there.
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
