"""Ability where information is hidden. Only a strategy can show it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from oversight_asp.model.groups import AgentSet


class Ability(NamedTuple):
    """A strategy by which an agent avoids harm from all of some nodes.

    The nodes are whole information sets of the agent, or else all the initial nodes. At a node
    that is not in `moves`, any move will do.
    """

    agent: int
    nodes: Sequence[int]
    moves: Mapping[int, int]


def able_by_node(node_count: int, abilities: Iterable[Ability]) -> list[AgentSet]:
    """Return, for each node, the agents who have one of the abilities there."""
    able = [0] * node_count
    for ability in abilities:
        for u in ability.nodes:
            able[u] |= 1 << ability.agent
    return able
