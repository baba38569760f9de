"""The checker's own rule for each notion: whether the mover answers for a move."""

from collections import deque
from collections.abc import Callable

from oversight_asp.checks.regions import largest_safe_regions
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank, distances
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.limits import check_time

Rule = Callable[[int, int], bool]


def rule_of(graph: Graph, notion: Notion) -> Rule | None:
    return _RULES[notion](graph) if notion in _RULES else None


def _seeing_to_harm(graph: Graph) -> Rule:
    """Harm is not yet certain where an agent who controlled every node could avoid it."""
    everywhere = {u: 0 for u, moves in enumerate(graph.successors) if moves}
    avoidable = largest_safe_regions(graph, Control(("all",), everywhere))
    return lambda u, v: avoidable[u] > avoidable[v]


def _contributing(graph: Graph) -> Rule:
    phi, forbidden = _largest_ranking(graph), graph.forbidden
    return lambda u, v: v in forbidden[u] if u in forbidden else phi[v] < phi[u]


def _largest_ranking(graph: Graph) -> list[Rank]:
    """Iota, by Lemma 22: start from the distance to harm, and lower what breaks Definition 7."""
    distance = distances(graph.predecessors, graph.harmful)
    phi: list[Rank] = [distance.get(v, INFINITY) for v in range(len(graph))]
    queue = deque(u for u in distance if graph.successors[u])
    queued = set(queue)
    while queue:
        queued.remove(u := queue.popleft())
        ranks = [phi[v] for v in graph.successors[u]]
        most = min(ranks) if u in graph.nature else min(min(ranks) + 1, max(ranks))
        if most < phi[u]:
            check_time()
            phi[u] = most
            fresh = [t for t in graph.predecessors[u] if t not in queued]
            queue += fresh
            queued.update(fresh)
    return phi


_RULES = {Notion.BIMODAL: _seeing_to_harm, Notion.CONTRIBUTORY: _contributing}
