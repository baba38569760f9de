"""Weakly dominated actions, in one simultaneous round."""

from collections.abc import Mapping
from itertools import combinations, product

from oversight_asp.model.graph import Graph, InformationSet
from oversight_asp.runtime.limits import check_time


def undominated(graph: Graph, alike: InformationSet) -> list[Mapping[int, int]]:
    """Return the actions of an information set that no other action weakly dominates."""
    actions = alike.actions
    dominated = set()
    for i, j in combinations(range(len(actions)), 2):
        check_time()
        sometimes_worse = set()
        for end_i, end_j in _ends(graph, {(actions[i][u], actions[j][u]) for u in alike.nodes}):
            if end_i in graph.harmful and end_j not in graph.harmful:
                sometimes_worse.add(i)
            elif end_j in graph.harmful and end_i not in graph.harmful:
                sometimes_worse.add(j)
        if len(sometimes_worse) == 1:
            dominated |= sometimes_worse
    return [action for i, action in enumerate(actions) if i not in dominated]


def _ends(graph: Graph, pairs: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """Play on from both nodes of each pair, with the same choices wherever they look alike.

    Returns the pairs of different sinks at which the two plays can end.
    """
    while True:
        pairs = {(v, w) for v, w in pairs if v != w}
        if not any(graph.successors[v] for v, _ in pairs):
            return pairs
        following: set[tuple[int, int]] = set()
        for v, w in pairs:
            alike = graph.set_of.get(v)
            if alike and alike is graph.set_of.get(w):
                following.update((action[v], action[w]) for action in alike.actions)
            else:
                following.update(product(graph.successors[v], graph.successors[w]))
        pairs = following
