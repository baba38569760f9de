"""What a search is about, from the user's names to the engine's integers and back."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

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
from oversight_asp.model.graph import Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.runtime.progress import report_progress
from oversight_asp.verification.iota import most_oversight
from oversight_asp.verification.judgement import judge

Rebuild = Callable[[Mapping[str, str]], Mechanism]


class VerifiedAssignment(NamedTuple):
    """The agent of each role, by name, and the degree that `verify` gives it."""

    assignment: dict[str, str]
    degree: Rank


class SearchSpace:
    """One mechanism and notion, for which searches with different k and agents are made.

    The agents are the mechanism's own if `named`, and are otherwise numbered from 1. If the graph
    depends on who holds the roles, `rebuild` gives the mechanism under an assignment.
    """

    def __init__(
        self,
        mechanism: Mechanism,
        named: bool,
        notion: Notion,
        rules: RulesFile | None = None,
        rebuild: Rebuild | None = None,
    ):
        self.mechanism, self.named, self.notion = mechanism, named, notion
        self.roles = mechanism.staffing.all_roles(mechanism.graph)
        self.reachable_harms = mechanism.graph.reachable_harms()
        self.ceiling = most_oversight(mechanism.graph)
        self._rules, self._rebuild = rules, rebuild
        self._ground: dict[int, GroundRules] = {}

    def needs(self, k: int) -> list[int]:
        """Return how many responsible agents are needed by each harm that can be reached."""
        return [self.mechanism.harm_counts.get(h, k) for h in self.reachable_harms]

    def agent_names(self, agents: int) -> list[str]:
        """Return the name of each agent, in the order of their numbers."""
        return list(self.mechanism.agents if self.named else map(str, range(1, agents + 1)))

    def problem(self, k: int, agents: int) -> Problem:
        """Return the search problem, with numbers in place of names."""
        mechanism, staffing = self.mechanism, self.mechanism.staffing
        number = {role: i for i, role in enumerate(self.roles)}
        return Problem(
            graph=mechanism.graph,
            k=k,
            agents=agents,
            roles=list(self.roles.values()),
            notion=self.notion,
            harm_counts=mechanism.harm_counts,
            allowed={number[role]: who for role, who in staffing.allowed.items()},
            apart=[(number[one], number[other]) for one, other in staffing.apart],
            capacity=staffing.capacity,
            today=mechanism.today.owner if self.named else {},
        )

    def search(
        self, k: int, agents: int, minimize: Objective | None = None, waivable: bool = False
    ) -> Search:
        """Set up one search. If it is `waivable`, its rules can be turned off one by one."""
        problem, rules = self.problem(k, agents), self._ground_rules(agents)
        report_progress(f"Searching for {k}-oversight with {agents} agents")
        return new_search(problem, rules, minimize, waivable, self._final_test(k, agents))

    def _final_test(self, k: int, agents: int) -> Callable[[Assignment], bool] | None:
        """Return the test that an assignment must also pass, if the graph depends on it."""
        rebuild = self._rebuild
        if rebuild is None:
            return None

        def works(assignment: Assignment) -> bool:
            rebuilt = rebuild(self._in_names(assignment, agents))
            return judge(rebuilt, k, self.notion, "python").violation is None

        return works

    def _in_names(self, assignment: Assignment, agents: int) -> dict[str, str]:
        names = self.agent_names(agents)
        return {role: names[agent] for role, agent in zip(self.roles, assignment, strict=True)}

    def count(self, k: int, agents: int, most: int) -> int:
        """Count the assignments that work, up to `most` and up to renaming numbered agents."""
        rules = self._ground_rules(agents)
        report_progress("Counting assignments")
        search = Search(
            self.problem(k, agents),
            rules=rules,
            symmetric=not self.named,
            accepts=self._final_test(k, agents),
        )
        # The user's rules may tell numbered agents apart, so renamings are merged afterwards.
        return search.count(most, _up_to_renaming if rules and not self.named else None)

    def verified(self, assignment: Assignment, k: int, agents: int) -> VerifiedAssignment:
        """Return the assignment in names, once it has passed `verify` and the staffing rules."""
        in_names = self._in_names(assignment, agents)
        arranged = arrange(self.mechanism, in_names, self.named)
        check_staffing(arranged)
        if len(set(assignment)) < len(arranged.agents):  # The idle would only make work.
            busy = {agent: nodes for agent, nodes in arranged.control.items() if nodes}
            arranged = arranged.replace(control=busy, allowed=None, capacity=None)
        judgement = judge(arranged, k, self.notion, "python")
        if not judgement.engines.certified and self.is_large(k, agents):
            # The Python engine has guided the search, so its word alone is not enough.
            judgement = judge(arranged, k, self.notion, "both")
        if judgement.violation:
            harm = arranged.nodes[judgement.violation.harm]
            raise Disagreement(f"search found an assignment that verify rejects, at node {harm}")
        return VerifiedAssignment(in_names, judgement.degree)

    def is_large(self, k: int, agents: int) -> bool:
        """Whether there are too many groups of agents for clingo to test them all at once."""
        return _needs_guidance(self.problem(k, agents))

    def has_costs(self) -> bool:
        """Whether the user's rules, as far as they have been ground, minimise something."""
        return any(ground.costs for ground in self._ground.values())

    def describe(self, rule: Rule) -> str:
        """Return a rule of a conflict, as the user would write it."""
        if not isinstance(rule, StaffingRule):
            return rule
        mechanism = self.mechanism
        as_term = partial(term, origin=mechanism.origin)
        if rule.kind == "capacity":
            [agent] = rule.about
            return (
                f"capacity({as_term(mechanism.agents[agent])},{mechanism.staffing.capacity[agent]})"
            )
        role_names = list(self.roles)
        roles = [role_names[number] for number in rule.about]
        if rule.kind == "apart":
            return f"apart({as_term(roles[0])},{as_term(roles[1])})"
        agents = [as_term(agent) for agent in mechanism.allowed[roles[0]]]
        pool = agents[0] if len(agents) == 1 else f"({';'.join(agents)})"
        return f"allowed({pool},{as_term(roles[0])})"

    def _ground_rules(self, agents: int) -> GroundRules | None:
        if self._rules and agents not in self._ground:
            view = self.mechanism
            if not self.named:
                view = view.replace(agents=self.agent_names(agents), control=None)
            self._ground[agents] = self._rules.ground(view, numbered=not self.named)
        return self._ground.get(agents)


def new_search(
    problem: Problem,
    rules: GroundRules | None = None,
    minimize: Objective | None = None,
    waivable: bool = False,
    accepts: Callable[[Assignment], bool] | None = None,
) -> Search:
    """Set up a search. If it is large, the Python engine shows clingo the paths that matter."""
    refuter = partial(failing_paths, problem) if _needs_guidance(problem) else None
    return Search(
        problem, rules=rules, minimize=minimize, waivable=waivable, refuter=refuter, accepts=accepts
    )


def _needs_guidance(problem: Problem) -> bool:
    return size.groups(problem) > size.QUICK


def _up_to_renaming(assignment: Assignment) -> object:
    """Number the agents in the order of their first roles."""
    first_seen: dict[int, int] = {}
    return tuple(first_seen.setdefault(agent, len(first_seen)) for agent in assignment)
