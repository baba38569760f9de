"""A question for `search`: roles and agents as integers, and the rules that bind them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.notion import Notion

# For each role, its agent.
Assignment = Sequence[int]


@dataclass(frozen=True)
class Problem:
    """Which agents should take which roles, so that each harm has enough responsible agents."""

    graph: Graph
    k: int
    agents: int
    roles: Sequence[tuple[int, ...]]
    notion: Notion = Notion.COUNTERFACTUAL
    harm_counts: Mapping[int, int] = field(default_factory=dict)  # in place of k
    allowed: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    apart: Sequence[tuple[int, int]] = ()
    capacity: Mapping[int, int] = field(default_factory=dict)
    today: Mapping[int, int] = field(default_factory=dict)  # the agent at each node
    can_veto: Sequence[int] = ()  # the roles that may be given a safe exit

    def needs(self) -> dict[int, int]:
        """Return how many responsible agents each harm needs."""
        return {harm: self.harm_counts.get(harm, self.k) for harm in self.graph.harmful}

    def control(self, assignment: Assignment) -> Control:
        """Return the control that an assignment gives, with the agents named from 1."""
        owner = {u: a for nodes, a in zip(self.roles, assignment, strict=True) for u in nodes}
        return Control(tuple(str(a + 1) for a in range(self.agents)), owner)
