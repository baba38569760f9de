"""The irrecoverability index (Definitions 10 to 13), in time O(V + E)."""

from collections.abc import Sequence
from functools import cache

from oversight_asp.model.graph import INFINITY, Graph, Rank


def irrecoverability(graph: Graph) -> list[Rank]:
    predecessors = graph.predecessors
    iota: list[Rank] = [INFINITY] * len(graph)
    # How many more successors must join the chain before a node does; 0 once it has joined.
    waiting = list(map(len, graph.successors))
    for u in graph.nature:
        waiting[u] = 1
    joined = sorted(graph.harmful)
    rank = 0
    while joined:
        tails = []
        for v in joined:  # The list grows into the closure.
            iota[v] = rank
            for u in predecessors[v]:
                left = waiting[u]
                if left > 1:
                    waiting[u] = left - 1
                    tails.append(u)
                elif left:
                    waiting[u] = 0
                    joined.append(u)
        joined = []
        for u in tails:
            if waiting[u]:
                waiting[u] = 0
                joined.append(u)
        rank += 1
    return iota


def limiting_path(graph: Graph, iota: Sequence[Rank], start: int) -> list[int]:
    """A path to harm that shows why `iota[start]` is no higher.

    Each move lowers the rank by one, or else is nature's, or is made where no move is better.
    """

    @cache
    def no_choice(u: int) -> bool:
        return u in graph.nature or all(iota[v] == iota[u] for v in graph.successors[u])

    def explains(u: int, v: int) -> bool:
        return iota[v] < iota[u] or (iota[v] == iota[u] and no_choice(u))

    return graph.shortest_path([start], graph.harmful, explains) or []
