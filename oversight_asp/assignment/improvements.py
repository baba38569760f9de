"""The solves that one question to `search` takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from oversight_asp.asp.search import Objective
from oversight_asp.assignment.diagnosis import graph_forbids, more_agents
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.verification.iota import most_oversight


@dataclass(frozen=True)
class Found:
    k: int
    agents: int
    assignment: dict[str, str]


class Improvements:
    """`agents` is 0 where their number follows k."""

    def __init__(self, space: SearchSpace, agents: int, k: int | None, minimize: Objective | None):
        self._space, self._agents, self._k, self._minimize = space, agents, k, minimize
        # Where no harm that can happen depends on k, there is no highest k to look for.
        self.climbs = k is None and not space.reachable_harms <= space.mechanism.required.keys()

    def pool(self, k: int) -> int:
        return self._agents or max([k, *self._space.needs(k)])

    def run(self) -> Iterator[Found]:
        """Ever better assignments, each of them verified."""
        best = None
        for k in count(1) if self.climbs else [self._k or 1]:
            if found := self._attempt(k):
                yield (best := found)
            elif not (self.climbs and self._more_agents_may_help(k)):
                break
        if best and (self._minimize or self._space.has_costs()):
            space, k, agents = self._space, best.k, best.agents
            for assignment in space.search(k, agents, self._minimize).improve():
                yield Found(k, agents, space.verified(assignment, k, agents))

    def _attempt(self, k: int) -> Found | None:
        space, agents = self._space, self.pool(k)
        assignment = space.search(k, agents).find()
        open_ended = self._minimize == "agents" and not self._agents
        if assignment is None and open_ended and not graph_forbids(space, k):
            most = len(space.roles)
            enough, assignment = more_agents(lambda n: space.search(k, n).find(), agents, most)
            agents = enough or agents
        if assignment is None:
            return None
        return Found(k, agents, space.verified(assignment, k, agents))

    def _more_agents_may_help(self, k: int) -> bool:
        """A higher k brings more agents, and so may work where this one did not."""
        mechanism = self._space.mechanism
        if self._agents or k >= len(self._space.roles):
            return False
        return bool(mechanism.required) or k < most_oversight(mechanism.graph)
