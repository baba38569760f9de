"""The solves that one question to `search` takes."""

from collections.abc import Iterator
from dataclasses import dataclass

from oversight_asp.asp.search import Objective, Search
from oversight_asp.assignment.diagnosis import graph_forbids, more_agents
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.model.problem import Assignment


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
        space, best, k = self._space, None, self._k or 1
        while True:
            if attempt := self._attempt(k):
                search, assignment, best = attempt
                yield best
                k = best.k
            elif not (self.climbs and self._more_agents_may_help(k)):
                break
            if not self.climbs:
                break
            k += 1
        if best and (self._minimize or space.has_costs()):
            if self.climbs:
                search = space.search(best.k, best.agents, self._minimize)
            for better in search.improve(assignment):
                yield Found(best.k, best.agents, space.verified(better, best.k, best.agents)[0])

    def _attempt(self, k: int) -> tuple[Search, Assignment, Found] | None:
        space, agents = self._space, self.pool(k)
        # A small search for a given k still tests the definition, and so the theorem.
        forbidden = graph_forbids(space, k)
        if forbidden and (self.climbs or space.is_large(k, agents)):
            return None
        searches: dict[int, Search] = {}

        def find(n: int) -> Assignment | None:
            searches[n] = space.search(k, n, None if self.climbs else self._minimize)
            return searches[n].find()

        assignment = find(agents)
        if assignment is None and self._minimize == "agents" and not (self._agents or forbidden):
            enough, assignment = more_agents(find, agents, len(space.roles))
            agents = enough or agents
        if assignment is None:
            return None
        by_name, degree = space.verified(assignment, k, agents)
        # What was found may well do better than was asked.
        reached = int(degree) if self.climbs and not space.mechanism.required else k
        return searches[agents], assignment, Found(reached, agents, by_name)

    def _more_agents_may_help(self, k: int) -> bool:
        """A higher k brings more agents, and so may work where this one did not."""
        mechanism = self._space.mechanism
        if self._agents or k >= len(self._space.roles):
            return False
        return bool(mechanism.required) or k < self._space.ceiling
