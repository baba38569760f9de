"""Sets of agents, and the paths to harm along which they are responsible."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from oversight_asp.model.graph import INFINITY, Rank

# A set of agents as an integer: agent a is in it if bit a is set.
AgentSet = int


def agent_set(agents: Iterable[int]) -> AgentSet:
    """Return the set of these agents."""
    return sum(1 << agent for agent in set(agents))


def all_agents(count: int) -> AgentSet:
    """Return the set of the agents from 0 to `count` - 1."""
    return (1 << count) - 1


def members(agents: AgentSet) -> list[int]:
    """Return the agents in a set, in order.

    >>> members(agent_set([3, 0]))
    [0, 3]
    """
    # A small group among thousands of agents is mostly zeros, which a search skips quickly.
    return [one.start() for one in re.finditer("1", f"{agents:b}"[::-1])]


def contains(agents: AgentSet, agent: int) -> bool:
    """Whether an agent is in a set."""
    return bool(agents >> agent & 1)


class HarmfulPath(NamedTuple):
    """A path to harm, and the group of agents that is responsible along it."""

    group: AgentSet
    path: list[int]

    @property
    def harm(self) -> int:
        """The harmful sink at which the path ends."""
        return self.path[-1]

    @property
    def size(self) -> int:
        """How many agents are responsible."""
        return self.group.bit_count()


def responsibility_count(found: HarmfulPath | None) -> Rank:
    """Return the count of Definition 8, or infinity where there is no path to harm."""
    return INFINITY if found is None else found.size
