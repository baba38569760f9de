"""The irrecoverability index ι (Definitions 10 to 13)."""

from collections.abc import Sequence
from functools import cache

from oversight_asp.model.graph import INFINITY, Graph, Rank


def irrecoverability(graph: Graph) -> list[Rank]:
    """Return ι for each node, in time O(V + E).

    This builds the paper's chain X0, X1, ... of Definition 12. X0 is the closure of the harmful
    sinks. Each further set adds the nodes with a move into the last one, and is closed again. The
    index of a node is the number of the first set that has it, or infinity (Definition 13).
    """
    predecessors = graph.predecessors
    iota: list[Rank] = [INFINITY] * len(graph)
    # How many more successors must join the chain before the closure takes a node. It is 0 once
    # the node has joined. Nature does its worst, so for its nodes one successor is enough.
    waiting = list(map(len, graph.successors))
    for u in graph.nature:
        waiting[u] = 1
    newest = sorted(graph.harmful)
    rank = 0
    while newest:
        tails = []  # nodes with a move into the set, and another move out of it
        for v in newest:  # The list grows until it is closed.
            iota[v] = rank
            for u in predecessors[v]:
                left = waiting[u]
                if left > 1:
                    waiting[u] = left - 1
                    tails.append(u)
                elif left == 1:
                    waiting[u] = 0
                    newest.append(u)
        newest = []
        for u in tails:
            if waiting[u]:
                waiting[u] = 0
                newest.append(u)
        rank += 1
    return iota


def limiting_path(graph: Graph, iota: Sequence[Rank], start: int) -> list[int]:
    """Return a path to harm that shows why `iota[start]` is no higher.

    Each move on it lowers the rank by one, or is nature's, or is made where no move is better.
    """

    @cache
    def has_no_better_move(u: int) -> bool:
        return u in graph.nature or all(iota[v] == iota[u] for v in graph.successors[u])

    def explains(u: int, v: int) -> bool:
        return iota[v] < iota[u] or (iota[v] == iota[u] and has_no_better_move(u))

    return graph.shortest_path([start], graph.harmful, explains) or []
