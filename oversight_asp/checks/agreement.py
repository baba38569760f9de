"""The two engines must say the same at every node."""

from collections.abc import Sequence

from oversight_asp.errors import Disagreement
from oversight_asp.model.graph import Graph


def require_agreement(
    graph: Graph, what: str, python: Sequence[object], asp: Sequence[object]
) -> None:
    for name, ours, theirs in zip(graph.names, python, asp, strict=True):
        if ours != theirs:
            raise Disagreement(
                f"the engines disagree on {what} at node {name}: "
                f"Python says {ours}, and clingo says {theirs}"
            )
