"""The fewest new safe exits that make k-oversight possible."""

from collections.abc import Iterable

from oversight_asp.asp import size
from oversight_asp.asp.facts import facts, graph_facts
from oversight_asp.asp.library import SHIPPED
from oversight_asp.asp.solver import CORE_GUIDED, Solver
from oversight_asp.model.graph import Graph
from oversight_asp.runtime.bounds import Bounds


def fewest_vetoes(
    graph: Graph, k: int, can_veto: Iterable[int], bounds: Bounds
) -> list[int] | None:
    """Return the fewest nodes whose vetoes raise ι to k, or None if no vetoes do."""
    size.require_possible(size.regions(graph, k), "Try a lower k.")
    program = SHIPPED.text("mechanism", "values", "ranking", "repair") + graph_facts(graph)
    program += facts("can_veto", can_veto) + "#show veto/1."
    # A ranking function stays one when its finite values are cut down to k.
    solver = Solver(program, f"-coversight_k={k}", f"-coversight_bound={k}", CORE_GUIDED)
    model = solver.best(cost=bounds)
    return None if model is None else sorted(u for (u,) in model["veto"])
