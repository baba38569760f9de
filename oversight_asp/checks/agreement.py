"""The two engines must say the same at every node."""

from collections.abc import Sequence

from oversight_asp.checks.strategies import certified
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import Group, members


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


def require_same_groups(
    graph: Graph, most: int, *lists: Sequence[tuple[Group, Sequence[int]]]
) -> None:
    """Python's and then clingo's. A list of `most` may lack some of its last size."""
    sizes = [[group.bit_count() for group, _ in groups] for groups in lists]
    open_size = sizes[0][-1] if len(sizes[0]) == most else None
    python, asp = (
        {(g, p[-1]) for g, p in groups if g.bit_count() != open_size} for groups in lists
    )
    for group, harm in sorted(python ^ asp):
        raise Disagreement(
            f"only {'Python' if (group, harm) in python else 'clingo'} lists a group of "
            f"{group.bit_count()} for the harm {graph.names[harm]}"
        )
    if sizes[0] != sizes[1]:
        raise Disagreement(
            f"Python lists {len(sizes[0])} groups, and clingo {len(sizes[1])} others"
        )
