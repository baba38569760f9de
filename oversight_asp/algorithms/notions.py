"""Each notion's rule: the moves that the mover answers for, beyond giving up its safety."""

from collections.abc import Callable, Container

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
    return lambda u: () if u in certain else certain


def _contributing(graph: Graph) -> Blame:
    iota = irrecoverability(graph)
    return lambda u: graph.forbidden.get(u) or {v for v in graph.successors[u] if iota[v] < iota[u]}


_RULES = {
    Notion.COUNTERFACTUAL: _none,
    Notion.BIMODAL: _seeing_to_harm,
    Notion.HIGHER_ORDER: _none,  # It changes who is able instead: see orders.py.
    Notion.CONTRIBUTORY: _contributing,
}
