"""A search problem as facts, and what its staffing rules say of the agents."""

from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from oversight_asp.asp.facts import facts, graph_facts
from oversight_asp.model.graph import distances
from oversight_asp.model.problem import Problem


class StaffingRule(NamedTuple):
    kind: Literal["allowed", "apart", "capacity"]
    about: tuple[int, ...]  # a role, two roles, or an agent

    def __str__(self) -> str:
        return f"{self.kind}({','.join(map(str, self.about))})"


def problem_facts(problem: Problem, with_today: bool) -> str:
    return (
        graph_facts(problem.graph)
        + facts("agent", range(problem.agents))
        + facts("role", ((r, u) for r, nodes in enumerate(problem.roles) for u in nodes))
        + facts("next_role", pairwise(range(len(problem.roles))))
        + "roles_ordered."
        + facts("requires", problem.required.items())
        + facts("allowed", ((a, r) for r, agents in problem.allowed.items() for a in agents))
        + facts("apart", problem.apart)
        + facts("may_veto", problem.can_veto)
        + facts("capacity", problem.capacity.items())
        + facts("controls", ((a, u) for u, a in problem.today.items() if with_today))
    )


def staffing_rules(problem: Problem) -> list[StaffingRule]:
    return [
        *(StaffingRule("allowed", (r,)) for r in problem.allowed),
        *(StaffingRule("apart", (r, s)) for r, s in problem.apart),
        *(StaffingRule("capacity", (a,)) for a in problem.capacity),
    ]


def twins(problem: Problem, today_matters: bool, waivable: bool) -> list[tuple[int, int]]:
    """Pairs of agents that nothing tells apart, each class of them in a chain."""
    unique = set(problem.today.values() if today_matters else ())
    unique.update(problem.capacity if waivable else ())  # One may be waived and another not.
    open_to = _open_to(problem)
    classes: dict[object, list[int]] = {}
    for a in sorted(set(range(problem.agents)) - unique):
        classes.setdefault((frozenset(open_to[a]), problem.capacity.get(a)), []).append(a)
    return [pair for agents in classes.values() for pair in pairwise(agents)]


def _open_to(problem: Problem) -> list[list[int]]:
    """For each agent, the roles that name it as allowed."""
    roles: list[list[int]] = [[] for _ in range(problem.agents)]
    for r, agents in problem.allowed.items():
        for a in agents:
            roles[a].append(r)
    return roles


def loads(problem: Problem) -> list[int]:
    """How many roles each agent could take at most, the largest first."""
    free = len(problem.roles) - len(problem.allowed)
    most = (
        min(free + len(roles), problem.capacity.get(a, len(problem.roles)))
        for a, roles in enumerate(_open_to(problem))
    )
    return sorted(most, reverse=True)


def fewest_possible(problem: Problem) -> int:
    """The agents must have room for all roles, and be as many as any harm that can happen needs."""
    totals = enumerate(accumulate(loads(problem), initial=0))
    by_room = next(n for n, places in totals if places >= len(problem.roles))
    reached = distances(problem.graph.successors, problem.graph.initial)
    return max([by_room, *(need for h, need in problem.needs().items() if h in reached)])
