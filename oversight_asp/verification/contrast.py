"""The degree under another notion, for a remark beside the verdict."""

from oversight_asp.algorithms.moves import analyse_moves
from oversight_asp.errors import Undecided
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.limits import time_limit
from oversight_asp.verification.engines import core_by_clingo

# It is a remark, so it is not worth a long wait, and it is not checked.
_SECONDS = 1
_MOST_NODES = 50_000


def degree_if_quick(mechanism: Mechanism, notion: Notion, bounds: Bounds) -> Rank | None:
    """Return the degree, which is known to be within `bounds`, or None if it takes too long."""
    graph = mechanism.graph
    if bounds.lower == bounds.upper:
        return bounds.lower
    if len(graph) > _MOST_NODES:
        return None
    try:
        with time_limit(_SECONDS):
            engine = analyse_moves(graph, mechanism.today, notion).engine(core_by_clingo)
            return responsibility_count(engine.witness(graph.harmful, bounds))
    except Undecided:
        return None
