"""What a search is about, from the user's names to the engine's integers and back."""

from collections.abc import Callable
from functools import partial

from oversight_asp.algorithms.refutation import failing_paths
from oversight_asp.asp import size
from oversight_asp.asp.search import Objective, Rule, Search
from oversight_asp.asp.staffing import StaffingRule
from oversight_asp.assignment.arranging import arrange
from oversight_asp.checks.staffing import check_staffing
from oversight_asp.errors import Disagreement
from oversight_asp.formats.programs.ground_rules import GroundRules
from oversight_asp.formats.programs.lp import term
from oversight_asp.formats.programs.rules_file import RulesFile
from oversight_asp.model.graph import Rank, distances
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.runtime.progress import stage
from oversight_asp.unfolding.memory import turns_away
from oversight_asp.unfolding.unfold import reunfolded
from oversight_asp.verification.iota import most_oversight
from oversight_asp.verification.judgement import judge


class SearchSpace:
    """The agents are the mechanism's own where `named`, and otherwise numbered from 1."""

    def __init__(self, mechanism: Mechanism, named: bool, notion: Notion, rules: RulesFile | None):
        graph = mechanism.graph
        self.mechanism, self.named, self.notion = mechanism, named, notion
        self.roles = mechanism.staffing.all_roles(graph)
        self.reachable_harms = graph.harmful.intersection(
            distances(graph.successors, graph.initial)
        )
        self.ceiling = most_oversight(graph)
        self._rules = rules
        self._ground: dict[int, GroundRules] = {}

    def needs(self, k: int) -> list[int]:
        return [self.mechanism.required.get(h, k) for h in self.reachable_harms]

    def agent_names(self, agents: int) -> list[str]:
        return list(self.mechanism.agents if self.named else map(str, range(1, agents + 1)))

    def problem(self, k: int, agents: int) -> Problem:
        mechanism, staffing = self.mechanism, self.mechanism.staffing
        number = {role: i for i, role in enumerate(self.roles)}
        return Problem(
            mechanism.graph,
            k,
            agents,
            list(self.roles.values()),
            self.notion,
            mechanism.required,
            {number[role]: who for role, who in staffing.allowed.items()},
            [(number[r], number[s]) for r, s in staffing.apart],
            staffing.capacity,
            mechanism.today.owner if self.named else {},
        )

    def search(
        self, k: int, agents: int, minimize: Objective | None = None, waivable: bool = False
    ) -> Search:
        problem, rules = self.problem(k, agents), self._ground_rules(agents)
        stage(f"Searching for {k}-oversight with {agents} agents")
        return searching(problem, rules, minimize, waivable, self._as_a_process(k, agents))

    def _as_a_process(self, k: int, agents: int) -> Callable[[Assignment], bool] | None:
        """The states were made for today's people. Others may open a way that those could not."""
        mechanism, names = self.mechanism, self.agent_names(agents)
        if not (
            mechanism.origin.source
            and mechanism.origin.story
            and turns_away(mechanism.origin.story.process)
        ):
            return None

        def works(assignment: Assignment) -> bool:
            by_name = {role: names[a] for role, a in zip(self.roles, assignment, strict=True)}
            again = reunfolded(mechanism, by_name)
            return again is not None and not judge(again, k, self.notion, "python").violation

        return works

    def count(self, k: int, agents: int, most: int) -> int:
        rules = self._ground_rules(agents)
        stage("Counting assignments")
        search = Search(
            self.problem(k, agents),
            rules=rules,
            symmetric=not self.named,
            accepts=self._as_a_process(k, agents),
        )
        # The user's rules may tell numbered agents apart, so renamings are merged afterwards.
        return search.count(most, _up_to_renaming if rules and not self.named else None)

    def verified(self, assignment: Assignment, k: int, agents: int) -> tuple[dict[str, str], Rank]:
        """The assignment in names and its degree, once it has passed `verify` and the rules."""
        names = self.agent_names(agents)
        by_name = {role: names[a] for role, a in zip(self.roles, assignment, strict=True)}
        arranged = arrange(self.mechanism, by_name, self.named)
        check_staffing(arranged)
        if len(set(assignment)) < len(arranged.agents):  # The idle would only make work.
            busy = {agent: nodes for agent, nodes in arranged.control.items() if nodes}
            arranged = arranged.replace(control=busy, allowed=None, capacity=None)
        judgement = judge(arranged, k, self.notion, "python")
        if not judgement.engines.certified and self.is_large(k, agents):
            # The Python engine has guided the search, so its word alone is not enough.
            judgement = judge(arranged, k, self.notion, "both")
        if judgement.violation:
            harm = arranged.nodes[judgement.violation[1][-1]]
            raise Disagreement(f"search found an assignment that verify rejects, at node {harm}")
        return by_name, judgement.degree

    def is_large(self, k: int, agents: int) -> bool:
        return _needs_guidance(self.problem(k, agents))

    def has_costs(self) -> bool:
        """Whether the user's rules, as far as they have been ground, minimise something."""
        return any(ground.costs for ground in self._ground.values())

    def describe(self, rule: Rule) -> str:
        """A rule of a conflict, as the user would write it."""
        if not isinstance(rule, StaffingRule):
            return rule
        mechanism, roles, i = self.mechanism, list(self.roles), rule.about[0]
        named = partial(term, origin=mechanism.origin)
        if rule.kind == "capacity":
            return f"capacity({named(mechanism.agents[i])},{mechanism.staffing.capacity[i]})"
        if rule.kind == "apart":
            return f"apart({named(roles[i])},{named(roles[rule.about[1]])})"
        who = list(map(named, mechanism.allowed[roles[i]]))
        pool = who[0] if len(who) == 1 else f"({';'.join(who)})"
        return f"allowed({pool},{named(roles[i])})"

    def _ground_rules(self, agents: int) -> GroundRules | None:
        if self._rules and agents not in self._ground:
            view = self.mechanism
            if not self.named:
                view = view.replace(agents=self.agent_names(agents), control=None)
            self._ground[agents] = self._rules.ground(view, numbered=not self.named)
        return self._ground.get(agents)


def searching(
    problem: Problem,
    rules: GroundRules | None = None,
    minimize: Objective | None = None,
    waivable: bool = False,
    accepts: Callable[[Assignment], bool] | None = None,
) -> Search:
    refuter = partial(failing_paths, problem) if _needs_guidance(problem) else None
    return Search(
        problem, rules=rules, minimize=minimize, waivable=waivable, refuter=refuter, accepts=accepts
    )


def _needs_guidance(problem: Problem) -> bool:
    return size.groups(problem) > size.QUICK


def _up_to_renaming(assignment: Assignment) -> object:
    first_seen: dict[int, int] = {}
    return tuple(first_seen.setdefault(agent, len(first_seen)) for agent in assignment)
