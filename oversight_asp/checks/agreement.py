"""Comparing the answers of the two engines."""

from collections.abc import Sequence

from oversight_asp.checks.strategies import certified
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import AgentSet, HarmfulPath, members


def require_agreement(
    graph: Graph, what: str, python: Sequence[object], asp: Sequence[object]
) -> None:
    """Require the engines to give the same value at every node."""
    for name, by_python, by_asp in zip(graph.names, python, asp, strict=True):
        if by_python != by_asp:
            raise Disagreement(
                f"the engines disagree on {what} at node {name}: "
                f"Python says {by_python}, and clingo says {by_asp}"
            )


def require_same_able(
    graph: Graph, control: Control, python: Sequence[AgentSet], asp: Sequence[AgentSet]
) -> None:
    """Require the engines to find the same agents able at every node."""

    def named(able: Sequence[AgentSet]) -> list[list[str]]:
        return [[control.agents[agent] for agent in members(agents)] for agents in able]

    require_agreement(graph, "who is able", named(python), named(asp))


def require_same_abilities(
    graph: Graph, control: Control, python: Sequence[Ability], asp: Sequence[Ability]
) -> None:
    """Check the strategies of both engines, and compare them. Only this can show a missed one."""
    require_same_able(
        graph, control, certified(graph, control, python), certified(graph, control, asp)
    )


def require_same_groups(
    graph: Graph, most: int, python: Sequence[HarmfulPath], asp: Sequence[HarmfulPath]
) -> None:
    """Require the same minimal groups. A list cut short at `most` may differ in its last size."""
    last_size = python[-1].size if len(python) == most else None
    by_python = {(found.group, found.harm) for found in python if found.size != last_size}
    by_asp = {(found.group, found.harm) for found in asp if found.size != last_size}
    if by_python != by_asp:
        group, harm = min(by_python ^ by_asp)
        engine = "Python" if (group, harm) in by_python else "clingo"
        raise Disagreement(
            f"only {engine} lists a group of {group.bit_count()} for the harm {graph.names[harm]}"
        )
    if [found.size for found in python] != [found.size for found in asp]:
        raise Disagreement(f"Python lists {len(python)} groups, and clingo {len(asp)} others")
