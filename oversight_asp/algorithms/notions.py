"""Each notion's rule: the moves that the mover answers for, beyond giving up its safety."""

from collections.abc import Callable, Container, Iterable, Mapping
from functools import cache

from oversight_asp.algorithms.dominance import undominated
from oversight_asp.algorithms.iota import irrecoverability
from oversight_asp.algorithms.safety import certain_harm
from oversight_asp.model.graph import Graph
from oversight_asp.model.notion import Notion

# For a node, the successors that it is blameworthy to move to.
Blame = Callable[[int], Container[int]]


def blame(graph: Graph, notion: Notion) -> Blame:
    return _RULES[notion](graph)


def _none(graph: Graph) -> Blame:
    return lambda u: ()


def _seeing_to_harm(graph: Graph) -> Blame:
    certain = certain_harm(graph)
    # An action is excused if, at some node that looks the same, it leaves harm uncertain.
    excused = {s: [a for a in s.actions if not certain.issuperset(a.values())] for s in graph.sets}

    def blamed(u: int) -> Container[int]:
        if u in certain:
            return ()
        return _other_moves(graph, u, excused[graph.set_of[u]]) if u in graph.set_of else certain

    return blamed


def _contributing(graph: Graph) -> Blame:
    iota = irrecoverability(graph)

    def lowers(action: Mapping[int, int]) -> bool:
        return any(iota[v] < iota[u] for u, v in action.items())

    no_way_to_know = {u for s in graph.sets if all(map(lowers, s.actions)) for u in s.nodes}
    return lambda u: (
        graph.forbidden.get(u)
        or {v for v in graph.successors[u] if iota[v] < iota[u] and u not in no_way_to_know}
    )


def _less_than_best(graph: Graph) -> Blame:
    best = cache(lambda first: undominated(graph, graph.set_at(first)))
    return lambda u: _other_moves(graph, u, best(graph.alike(u)[0]))


def _other_moves(graph: Graph, u: int, actions: Iterable[Mapping[int, int]]) -> set[int]:
    return set(graph.successors[u]).difference(action[u] for action in actions)


_RULES = {
    Notion.COUNTERFACTUAL: _none,
    Notion.BIMODAL: _seeing_to_harm,
    Notion.HIGHER_ORDER: _none,  # It changes who is able instead: see orders.py.
    Notion.CONTRIBUTORY: _contributing,
    Notion.BEST_EFFORT: _less_than_best,
}
