"""How far a mechanism falls short of k-oversight, so that two versions of it can be compared."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from oversight_asp.algorithms.moves import MoveAnalysis, analyse_moves
from oversight_asp.algorithms.responsibility import ExpandedResponsibility, Responsibility
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.checks.witness import checker_for
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import AgentSet, HarmfulPath, members, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, require_defined
from oversight_asp.processes.net import ANYONE
from oversight_asp.processes.pools.engines import PooledEngines
from oversight_asp.processes.unfold.events import Seating
from oversight_asp.processes.unfold.mechanism import UnfoldedMechanism
from oversight_asp.processes.unfold.pools import Seat
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.verification.engines import core_by_clingo, groups_by_clingo
from oversight_asp.verification.judgement import harm_needs

_MOST_GROUPS = 1000


class Faults(NamedTuple):
    """What is wrong with a mechanism. In the order of tuples, lower is better."""

    broken_rules: int
    # How many people each group is short, the worst first. So one group that is two short is worse
    # than many that are one short.
    shortfalls: list[int]


class Assessment:
    """The groups of a mechanism that are `too_small` for their harm, and its broken rules."""

    def __init__(self, mechanism: Mechanism, k: int, notion: Notion):
        require_defined(notion, mechanism.graph, mechanism.today)
        self.mechanism, self.k, self.notion = mechanism, k, notion
        self.needs = harm_needs(mechanism, k)
        self.too_small: list[HarmfulPath] = []
        for need in sorted(set(self.needs.values())):
            harms = [harm for harm in self.needs if self.needs[harm] == need]
            self.too_small += self._groups_below(need, harms)
        self.violations = broken_rules(mechanism)
        shortfalls = [self.needs[found.harm] - found.size for found in self.too_small]
        self.faults = Faults(len(self.violations), sorted(shortfalls, reverse=True))

    @cached_property
    def _moves(self) -> MoveAnalysis:
        return analyse_moves(self.mechanism.graph, self.mechanism.today, self.notion)

    @cached_property
    def _engine(self) -> Responsibility | ExpandedResponsibility:
        return self._moves.engine(core_by_clingo)

    def _groups_below(self, need: int, harms: list[int]) -> list[HarmfulPath]:
        return self._engine.groups(_MOST_GROUPS, need, groups_by_clingo, harms)

    def seated(self, found: HarmfulPath) -> Mapping[Seat, Seating]:
        """Return who takes each pooled seat along the path of a group that is too small."""
        return {}

    @property
    def holds(self) -> bool:
        """Whether no group is too small, and no rule is broken."""
        return not self.too_small and not self.violations

    @property
    def failing_harms(self) -> list[int]:
        """The harms that have a group which is too small."""
        return sorted({found.harm for found in self.too_small})

    @cached_property
    def smallest(self) -> Rank:
        """The size of the smallest group. The checker passes it, and all that are too small."""
        graph = self.mechanism.graph
        checker = checker_for(graph, self.mechanism.today, self.notion, self._moves.abilities)
        checker.check_groups(self.too_small)
        found = self._engine.witness(graph.harmful, Bounds())
        if found:
            checker.check_witness(found.path, found.group)
            checker.check_no_fewer(found.size, graph.harmful)
        return responsibility_count(found)

    def outsiders(self, group: AgentSet | None = None) -> list[str]:
        """Return those outside a group, or outside all that are too small.

        The least involved come first, and then the least busy.
        """
        mechanism = self.mechanism
        involvement = Counter(agent for found in self.too_small for agent in members(found.group))
        roles = mechanism.staffing.all_roles(mechanism.graph)
        workload = Counter(mechanism.today.owner.get(nodes[0]) for nodes in roles.values())
        insiders = set(involvement if group is None else members(group))
        others = [
            agent
            for agent, name in enumerate(mechanism.agents)
            if agent not in insiders and name != ANYONE
        ]
        others.sort(key=lambda agent: (involvement[agent], workload[agent]))
        return [mechanism.agents[agent] for agent in others]


class _PooledAssessment(Assessment):
    """The same for a process with pools."""

    mechanism: UnfoldedMechanism

    @cached_property
    def _pooled(self) -> PooledEngines:
        return PooledEngines(self.mechanism, self.notion, "python")

    def _groups_below(self, need: int, harms: list[int]) -> list[HarmfulPath]:
        return self._pooled.groups(_MOST_GROUPS, need, harms)

    def seated(self, found: HarmfulPath) -> Mapping[Seat, Seating]:
        return self._pooled.seated(found)

    @cached_property
    def smallest(self) -> Rank:
        return responsibility_count(self._pooled.witness(self.mechanism.graph.harmful, Bounds()))

    def outsiders(self, group: AgentSet | None = None) -> list[str]:
        return []  # To hand work to one arbitrary person among thousands would be no plan.


def assess(mechanism: Mechanism, k: int, notion: Notion) -> Assessment:
    """Return the assessment of any mechanism."""
    if isinstance(mechanism, UnfoldedMechanism) and mechanism.pools:
        return _PooledAssessment(mechanism, k, notion)
    return Assessment(mechanism, k, notion)
