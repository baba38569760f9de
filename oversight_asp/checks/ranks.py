"""Linear checks of ranking functions, of iota and of the construction."""

from collections.abc import Mapping, Sequence

from oversight_asp.errors import Disagreement
from oversight_asp.model.graph import INFINITY, Graph, Rank


def _broken(graph: Graph, u: int, obligation: str) -> Disagreement:
    return Disagreement(f"the check failed at node {graph.names[u]}: {obligation}")


def check_ranking(graph: Graph, phi: Sequence[Rank]) -> list[int]:
    """Check that `phi` is a ranking function (Definition 7).

    Returns the decision nodes of finite rank at which no move lowers the rank.
    """
    if len(phi) != len(graph):
        raise Disagreement(f"the check failed: {len(phi)} ranks for {len(graph)} nodes")
    for rank in set(phi):
        if not (rank == INFINITY or (isinstance(rank, int) and rank >= 0)):
            raise _broken(graph, phi.index(rank), f"{rank} is no extended natural number")
    level = []
    for u, moves in enumerate(graph.successors):
        rank = phi[u]
        if not moves:
            if u in graph.harmful and rank != 0:
                raise _broken(graph, u, "a harmful sink must have rank 0 (condition 1)")
            if u not in graph.harmful and rank != INFINITY:
                raise _broken(graph, u, "a safe sink must have rank inf (condition 2)")
            continue
        lowest = highest = phi[moves[0]]
        for v in moves:
            there = phi[v]
            if there < lowest:
                lowest = there
            elif there > highest:
                highest = there
        if rank > lowest + 1:
            raise _broken(graph, u, "a move lowers the rank by more than one (condition 3)")
        if rank > highest:
            raise _broken(graph, u, "every move lowers the rank (condition 4)")
        if rank > lowest and u in graph.nature:
            raise _broken(graph, u, "a move of nature's lowers the rank")
        if rank <= lowest and rank != INFINITY:
            level.append(u)
    return level


def check_iota(graph: Graph, iota: Sequence[Rank]) -> None:
    """Check that `iota` is a ranking function, and that no rank in it could be higher.

    A rank is forced at a harmful sink, by a move to the rank below, or by forced successors of
    the same rank: all of them, or one for nature. A loop does not force itself.
    """
    level = check_ranking(graph, iota)
    # For each node that is not yet forced, how many more forced successors it needs.
    unforced = {u: 1 if u in graph.nature else len(graph.successors[u]) for u in level}
    forced = [v for u in level for v in graph.successors[u] if v not in unforced]
    forced = list(dict.fromkeys(forced))
    for v in forced:
        rank = iota[v]
        for u in graph.predecessors[v]:
            if iota[u] == rank and u in unforced:
                unforced[u] -= 1
                if not unforced[u]:
                    del unforced[u]
                    forced.append(u)
    if unforced:
        u = min(unforced, key=iota.__getitem__)
        raise _broken(graph, u, f"nothing forces a rank as low as {iota[u]}")


def check_construction(
    graph: Graph,
    phi: Sequence[Rank],
    k: int,
    agent_of: Mapping[int, int],
    move_of: Mapping[int, int],
) -> None:
    """Check that the strategy of each agent a from 1 to k avoids harm from every initial node.

    It does if play starts at rank a or more, no harm has such a rank, and only a move of agent
    a's, which its strategy does not make, leads from there to a lower rank.
    """
    for q in graph.initial:
        if phi[q] < k:
            raise _broken(graph, q, f"an initial node must have rank {k} or more")
    for h in graph.harmful:
        if phi[h] != 0:
            raise _broken(graph, h, "a harmful sink must have rank 0")
    for u, agent in agent_of.items():
        if u in graph.nature or not 1 <= agent <= k:
            raise _broken(graph, u, f"it cannot be given to agent {agent}")
        if move_of.get(u) not in graph.successors[u]:
            raise _broken(graph, u, f"the strategy of agent {agent} makes no legal move")
        if phi[move_of[u]] < agent <= phi[u]:
            raise _broken(graph, u, f"the strategy of agent {agent} gives up its safety")
    for u, moves in enumerate(graph.successors):
        guarded = phi[u] if phi[u] < k else k  # the highest agent whose region has the node
        for v in moves:
            if phi[v] < guarded and (agent_of.get(u) != guarded or phi[v] < guarded - 1):
                raise _broken(graph, u, f"agent {guarded} cannot stop the move to {graph.names[v]}")
