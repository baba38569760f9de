"""The solves that one question to `search` takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from oversight_asp.api.diagnosis import graph_forbids, more_agents
from oversight_asp.api.setting import Setting
from oversight_asp.api.solve import most_oversight
from oversight_asp.asp.search import Objective


@dataclass(frozen=True)
class Found:
    k: int
    agents: int
    assignment: dict[str, str]


class Attempts:
    """`agents` is 0 where their number follows k."""

    def __init__(self, setting: Setting, agents: int, k: int | None, minimize: Objective | None):
        self._setting, self._agents, self._k, self._minimize = setting, agents, k, minimize
        # Where no harm that can happen depends on k, there is no highest k to look for.
        self.climbs = k is None and not setting.reachable_harms <= setting.mechanism.required.keys()

    def pool(self, k: int) -> int:
        return self._agents or max([k, *self._setting.needs(k)])

    def run(self) -> Iterator[Found]:
        """Ever better assignments, each of them verified."""
        best = None
        for k in count(1) if self.climbs else [self._k or 1]:
            if found := self._attempt(k):
                yield (best := found)
            elif not (self.climbs and self._more_agents_may_help(k)):
                break
        if best and (self._minimize or self._setting.has_costs()):
            setting, k, agents = self._setting, best.k, best.agents
            for assignment in setting.search(k, agents, self._minimize).improve():
                yield Found(k, agents, setting.verified(assignment, k, agents))

    def _attempt(self, k: int) -> Found | None:
        setting, agents = self._setting, self.pool(k)
        assignment = setting.search(k, agents).find()
        open_ended = self._minimize == "agents" and not self._agents
        if assignment is None and open_ended and not graph_forbids(setting, k):
            most = len(setting.roles)
            if enough := more_agents(lambda n: setting.search(k, n).find(), agents, most):
                agents, assignment = enough, setting.search(k, enough).find()
        if assignment is None:
            return None
        return Found(k, agents, setting.verified(assignment, k, agents))

    def _more_agents_may_help(self, k: int) -> bool:
        """A higher k brings more agents, and so may work where this one did not."""
        mechanism = self._setting.mechanism
        if self._agents or k >= len(self._setting.roles):
            return False
        return bool(mechanism.required) or k < most_oversight(mechanism.graph)
