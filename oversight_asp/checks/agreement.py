"""The two engines must say the same at every node."""

from collections.abc import Sequence

from oversight_asp.checks.strategies import certified
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import members


def require_agreement(
    graph: Graph, what: str, python: Sequence[object], asp: Sequence[object]
) -> None:
    for name, ours, theirs in zip(graph.names, python, asp, strict=True):
        if ours != theirs:
            raise Disagreement(
                f"the engines disagree on {what} at node {name}: "
                f"Python says {ours}, and clingo says {theirs}"
            )


def require_same_abilities(graph: Graph, control: Control, *shown: Sequence[Ability]) -> None:
    """Python's and then clingo's. No strategy can show that there is none, so only this does."""
    able = (certified(graph, control, abilities) for abilities in shown)
    named = ([[control.agents[a] for a in members(group)] for group in groups] for groups in able)
    require_agreement(graph, "who is able", *named)
