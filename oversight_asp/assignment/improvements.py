"""The solves that one question to `search` takes: first for the highest k, then for the optimum."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from oversight_asp.asp.search import Objective, Search
from oversight_asp.assignment.diagnosis import fewest_agents, graph_forbids
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.model.problem import Assignment


@dataclass(frozen=True)
class Candidate:
    """An assignment that has been verified to give k, and how many agents there were to choose."""

    k: int
    agents: int
    assignment: dict[str, str]


class _Success(NamedTuple):
    search: Search
    assignment: Assignment
    candidate: Candidate


class Improvements:
    """Finds ever better assignments. `agents` is 0 if their number follows k."""

    def __init__(self, space: SearchSpace, agents: int, k: int | None, minimize: Objective | None):
        self._space, self._agents, self._k, self._minimize = space, agents, k, minimize
        # If every harm that can happen has a count of its own, there is no highest k to look for.
        k_matters = not space.reachable_harms <= space.mechanism.harm_counts.keys()
        self.raises_k = k is None and k_matters

    def agents_for(self, k: int) -> int:
        """Return how many agents there are to choose from."""
        return self._agents or max([k, *self._space.needs(k)])

    def run(self) -> Iterator[Candidate]:
        """Yield ever better assignments, so that a time-out leaves the best so far."""
        space, last = self._space, None
        for last in self._successes():
            yield last.candidate
        if last is None or not (self._minimize or space.has_costs()):
            return
        k, agents = last.candidate.k, last.candidate.agents
        search = space.search(k, agents, self._minimize) if self.raises_k else last.search
        for better in search.improve(last.assignment):
            yield Candidate(k, agents, space.verified(better, k, agents).assignment)

    def _successes(self) -> Iterator[_Success]:
        """Yield what works for the k that was asked for, or else for ever higher k."""
        k = self._k or 1
        while True:
            success = self._attempt(k)
            if success:
                yield success
                k = success.candidate.k
            if not self.raises_k or not (success or self._more_agents_may_help(k)):
                return
            k += 1

    def _attempt(self, k: int) -> _Success | None:
        space, agents = self._space, self.agents_for(k)
        # A small search for a given k is made even against ι, since that tests the theorem.
        forbidden = graph_forbids(space, k)
        if forbidden and (self.raises_k or space.is_large(k, agents)):
            return None
        searches: dict[int, Search] = {}

        def find(number: int) -> Assignment | None:
            searches[number] = space.search(k, number, None if self.raises_k else self._minimize)
            return searches[number].find()

        assignment = find(agents)
        may_add_agents = self._minimize == "agents" and not self._agents and not forbidden
        if assignment is None and may_add_agents:
            more = fewest_agents(find, agents, len(space.roles))
            if more:
                agents, assignment = more
        if assignment is None:
            return None
        verified = space.verified(assignment, k, agents)
        if self.raises_k and not space.mechanism.harm_counts:
            k = int(verified.degree)  # What was found may well do better than was asked.
        return _Success(searches[agents], assignment, Candidate(k, agents, verified.assignment))

    def _more_agents_may_help(self, k: int) -> bool:
        """A higher k brings more agents, and so may work where this one did not."""
        if self._agents or k >= len(self._space.roles):
            return False
        return bool(self._space.mechanism.harm_counts) or k < self._space.ceiling
