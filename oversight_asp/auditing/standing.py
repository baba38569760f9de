"""How far a mechanism falls short, so that two of them can be compared."""

from collections import Counter
from functools import cached_property

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.checks.witness import replay_of
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import Group, members, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, require_admitted
from oversight_asp.model.process import ANYONE
from oversight_asp.verification.engines import core_by_clingo, groups_by_clingo

_MOST_GROUPS = 1000


class Standing:
    """`small` are the groups that are smaller than their harm requires, with their paths."""

    def __init__(self, mechanism: Mechanism, k: int, notion: Notion):
        graph = mechanism.graph
        require_admitted(notion, graph, mechanism.today)
        self.mechanism, self.k, self.notion = mechanism, k, notion
        self.needs = {h: mechanism.required.get(h, k) for h in graph.harmful}
        self._conduct = conduct(graph, mechanism.today, notion)
        self._engine = self._conduct.engine(core_by_clingo)
        self.small: list[tuple[Group, list[int]]] = []
        for need in sorted(set(self.needs.values())):
            harms = [h for h in self.needs if self.needs[h] == need]
            self.small += self._engine.groups(_MOST_GROUPS, need, groups_by_clingo, harms)
        self.violations = broken_rules(mechanism)
        self.shortfalls = sorted(
            (self.needs[p[-1]] - g.bit_count() for g, p in self.small), reverse=True
        )

    @property
    def holds(self) -> bool:
        return not (self.small or self.violations)

    @property
    def faults(self) -> tuple[int, list[int]]:
        """Lower is better. One group that is two short is worse than many that are one short."""
        return len(self.violations), self.shortfalls

    @cached_property
    def smallest(self) -> Rank:
        """The checker passes it, and the groups that are too small."""
        graph, today = self.mechanism.graph, self.mechanism.today
        replay = replay_of(graph, today, self.notion, self._conduct.abilities)
        replay.check_groups(self.small)
        if found := self._engine.witness(graph.harmful, Bounds()):
            replay.check_witness(found[1], found[0])
            replay.check_no_fewer(found[0].bit_count(), graph.harmful)
        return responsibility_count(found)

    def outsiders(self, group: Group | None = None) -> list[str]:
        """Those outside `group`, or outside all small ones, the least involved and busy first."""
        agents = self.mechanism.agents
        involved = Counter(agent for small, _ in self.small for agent in members(small))
        owner, roles = (
            self.mechanism.today.owner,
            self.mechanism.staffing.all_roles(self.mechanism.graph),
        )
        busy = Counter(owner.get(nodes[0]) for nodes in roles.values())
        taken = involved if group is None else members(group)
        free = (a for a, name in enumerate(agents) if a not in taken and name != ANYONE)
        return [agents[a] for a in sorted(free, key=lambda a: (involved[a], busy[a]))]
