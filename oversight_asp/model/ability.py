"""Ability where information is hidden. Only a strategy can show it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from oversight_asp.model.groups import Group


class Ability(NamedTuple):
    """`moves` avoids harm from all of `nodes`. Where it names no move, any will do.

    The nodes are whole information sets of the agent's, or else all the initial ones.
    """

    agent: int
    nodes: Sequence[int]
    moves: Mapping[int, int]


def able_by_node(size: int, abilities: Iterable[Ability]) -> list[Group]:
    able = [0] * size
    for agent, nodes, _ in abilities:
        for u in nodes:
            able[u] |= 1 << agent
    return able
