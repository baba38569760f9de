"""Weakly dominated actions, in one simultaneous round."""

from collections.abc import Mapping
from itertools import combinations, product

from oversight_asp.model.graph import Graph, InformationSet
from oversight_asp.runtime.limits import check_time


def undominated(graph: Graph, alike: InformationSet) -> list[Mapping[int, int]]:
    actions = alike.actions
    dominated = set()
    for i, j in combinations(range(len(actions)), 2):
        check_time()
        ends = _ends(graph, {(actions[i][u], actions[j][u]) for u in alike.nodes})
        worse = {
            i if v in graph.harmful else j
            for v, w in ends
            if (v in graph.harmful) != (w in graph.harmful)
        }
        if len(worse) == 1:
            dominated |= worse
    return [action for i, action in enumerate(actions) if i not in dominated]


def _ends(graph: Graph, pairs: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """Play on from both nodes of each pair, with the same choices wherever they look alike."""
    while pairs := {(v, w) for v, w in pairs if v != w}:
        if not any(graph.successors[v] for v, _ in pairs):
            break
        following: set[tuple[int, int]] = set()
        for v, w in pairs:
            if (alike := graph.set_of.get(v)) and alike is graph.set_of.get(w):
                following.update((action[v], action[w]) for action in alike.actions)
            else:
                following.update(product(graph.successors[v], graph.successors[w]))
        pairs = following
    return pairs
