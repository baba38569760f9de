"""A search problem as facts, and what its staffing rules say of the agents."""

from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from oversight_asp.asp.facts import facts, graph_facts
from oversight_asp.model.problem import Problem


class StaffingRule(NamedTuple):
    """One rule that can be waived. Its text is the term that the encodings know it by."""

    kind: Literal["allowed", "apart", "capacity"]
    about: tuple[int, ...]  # a role, two roles, or an agent

    def __str__(self) -> str:
        return f"{self.kind}({','.join(map(str, self.about))})"


def problem_facts(problem: Problem, with_today: bool) -> str:
    """Return the problem as facts. Today's control is needed only to count changes."""
    today = problem.today if with_today else {}
    return (
        graph_facts(problem.graph)
        + facts("agent", range(problem.agents))
        + facts("role", ((r, u) for r, nodes in enumerate(problem.roles) for u in nodes))
        + facts("next_role", pairwise(range(len(problem.roles))))
        + "roles_ordered."
        + facts("requires", problem.harm_counts.items())
        + facts("allowed", ((a, r) for r, agents in problem.allowed.items() for a in agents))
        + facts("apart", problem.apart)
        + facts("may_veto", problem.can_veto)
        + facts("capacity", problem.capacity.items())
        + facts("controls", ((a, u) for u, a in today.items()))
    )


def staffing_rules(problem: Problem) -> list[StaffingRule]:
    """Return all the staffing rules of a problem."""
    return [
        *(StaffingRule("allowed", (r,)) for r in problem.allowed),
        *(StaffingRule("apart", (r, s)) for r, s in problem.apart),
        *(StaffingRule("capacity", (a,)) for a in problem.capacity),
    ]


def twins(problem: Problem, today_matters: bool, waivable: bool) -> list[tuple[int, int]]:
    """Return pairs of agents that nothing tells apart. The pairs of each class form a chain."""
    unique: set[int] = set()
    if today_matters:
        unique.update(problem.today.values())
    if waivable:
        unique.update(problem.capacity)  # One capacity may be waived and another not.
    open_roles = _open_roles(problem)
    classes: dict[object, list[int]] = {}
    for agent in sorted(set(range(problem.agents)) - unique):
        rules = (frozenset(open_roles[agent]), problem.capacity.get(agent))
        classes.setdefault(rules, []).append(agent)
    return [pair for agents in classes.values() for pair in pairwise(agents)]


def _open_roles(problem: Problem) -> list[list[int]]:
    """Return, for each agent, the roles that name it as allowed."""
    roles: list[list[int]] = [[] for _ in range(problem.agents)]
    for r, agents in problem.allowed.items():
        for a in agents:
            roles[a].append(r)
    return roles


def loads(problem: Problem) -> list[int]:
    """Return how many roles each agent could take at most, the largest number first."""
    open_to_all = len(problem.roles) - len(problem.allowed)
    most = [
        min(open_to_all + len(roles), problem.capacity.get(agent, len(problem.roles)))
        for agent, roles in enumerate(_open_roles(problem))
    ]
    return sorted(most, reverse=True)


def fewest_possible(problem: Problem) -> int:
    """Return a lower bound on the agents of any assignment that works.

    They must have room for all the roles, and be as many as any harm that can happen needs.
    """
    room_of_first = enumerate(accumulate(loads(problem), initial=0))
    by_room = next(agents for agents, room in room_of_first if room >= len(problem.roles))
    needs = problem.needs()
    return max([by_room, *(needs[harm] for harm in problem.graph.reachable_harms())])
