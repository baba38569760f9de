"""The counterfactual degree beside the contributory one: their difference surprises people."""

from contextlib import suppress

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.errors import Undecided
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.limits import time_limit
from oversight_asp.verification.engines import core_by_clingo

# It is a remark, so it is not worth a long wait, and it is not checked.
_SECONDS = 1
_MOST_NODES = 50_000


def degree_if_quick(mechanism: Mechanism, notion: Notion, bounds: Bounds) -> Rank | None:
    """`bounds` are known to hold."""
    graph = mechanism.graph
    if bounds.lower == bounds.upper:
        return bounds.lower
    if len(graph) <= _MOST_NODES:
        with suppress(Undecided), time_limit(_SECONDS):
            engine = conduct(graph, mechanism.today, notion).engine(core_by_clingo)
            return responsibility_count(engine.witness(graph.harmful, bounds))
    return None
