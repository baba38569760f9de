"""Ranking functions, their maximum and the chain of sets, from the encodings alone."""

from collections.abc import Sequence

from clingo import parse_term

from oversight_asp.asp import size
from oversight_asp.asp.facts import facts, graph_facts, rank_term
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.solver import CORE_GUIDED, Model, Solver
from oversight_asp.errors import Disagreement
from oversight_asp.model.graph import Graph, Rank, distances


class RankingFunctions:
    """The ranking functions whose finite values are at most `bound`.

    Without a bound it is the fast encoding, which has only those that can be the largest.
    """

    def __init__(self, graph: Graph, bound: int | None, encodings: Encodings = SHIPPED):
        self._graph = graph
        self._encodings = encodings
        if bound is None:
            size.require_possible(size.maximisation(graph), "Use --engine python.")
            distance = distances(graph.predecessors, sorted(graph.harmful))
            bound = max(distance.values(), default=0)
            program = encodings.text("ranking_fast") + facts("distance", distance.items())
        else:
            size.require_possible(size.regions(graph, bound), "Every node gets every value.")
            program = encodings.text("ranking")
        program += encodings.text("mechanism", "values") + graph_facts(graph) + "#show rank/2."
        # Looking for equivalent atoms finds nothing here, and takes as long as solving.
        self._solver = Solver(program, f"-coversight_bound={bound}", CORE_GUIDED, "--eq=0")

    def count(self, most: int) -> int:
        """Count them, up to `most`."""
        return self._solver.count(most)

    def some(self, most: int) -> list[list[Rank]]:
        """Return up to `most` of them."""
        models: list[Model] = []
        self._solver.each(models.append, most)
        return [read_ranks(self._graph, model, "rank") for model in models]

    def accepts(self, phi: Sequence[Rank]) -> bool:
        """Whether `phi` is one of them."""
        ranks = [(parse_term(f"rank({v},{rank_term(rank)})"), True) for v, rank in enumerate(phi)]
        known = self._solver.control.symbolic_atoms
        return all(r in known for r, _ in ranks) and self._solver.first(ranks) is not None

    def largest(self) -> list[Rank]:
        """Return the function with the largest sum."""
        self._solver.add(self._encodings.text("maximum"))
        return read_ranks(self._graph, self._solver.best(), "rank")

    def smallest(self) -> list[Rank]:
        """Return the function with the smallest sum."""
        self._solver.add("#minimize { 1,V,K : at_least(V,K) }.")
        return read_ranks(self._graph, self._solver.best(), "rank")

    def exceeding(self, phi: Sequence[Rank]) -> int | None:
        """Return a node at which some function is above `phi`. Ask nothing after this."""
        given = facts("iota", (f"{v},{rank_term(rank)}" for v, rank in enumerate(phi)))
        self._solver.configure(opt_mode="ignore")
        self._solver.add(self._encodings.text("exceeds") + given + "#show exceeds/1.")
        model = self._solver.first()
        if model is None:
            return None
        return min((v for (v,) in model["exceeds"]), default=0)


def pointwise_maximum(
    graph: Graph, encodings: Encodings = SHIPPED, fast: bool = False
) -> list[Rank]:
    """Return ι, as the ranking function that no other exceeds at any node.

    It uses the readable encoding, unless the graph is large or `fast` is asked for.
    """
    bound = None if fast or not size.is_small(graph) else len(graph)
    rankings = RankingFunctions(graph, bound, encodings)
    top = rankings.largest()
    if (v := rankings.exceeding(top)) is not None:
        raise Disagreement(f"a ranking function exceeds the largest one at node {graph.names[v]}")
    return top


def iota_by_closure(graph: Graph, encodings: Encodings = SHIPPED) -> list[Rank]:
    """Return ι by its definition, from the chain of closed sets."""
    size.require_possible(size.regions(graph, len(graph)), "The chain has a set for each node.")
    program = encodings.text("mechanism", "values", "closure", "tl", "chain") + graph_facts(graph)
    return read_ranks(graph, Solver(program + "#show iota/2.").first(), "iota")


def read_ranks(graph: Graph, model: Model | None, predicate: str) -> list[Rank]:
    """Return the atoms `predicate(V,K)` as a list. They must give each node one value."""
    if model is None:
        raise Disagreement(f"the encodings for {predicate}/2 have no answer set")
    values: list[list[Rank]] = [[] for _ in range(len(graph))]
    for v, rank in model[predicate]:
        values[v].append(rank)
    for name, found in zip(graph.names, values, strict=True):
        if len(found) != 1:
            raise Disagreement(f"{predicate}/2 gives node {name} {len(found)} values, not one")
    return [found[0] for found in values]
