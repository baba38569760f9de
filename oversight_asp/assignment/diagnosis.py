"""Why no assignment works."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from oversight_asp.assignment.space import SearchSpace, searching
from oversight_asp.errors import Undecided
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.model.staffing import smallest_roles
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import stage

Reason = Literal["graph", "agents", "roles", "rules"]

# The answer is already no, and the reason is not worth a long wait.
_SECONDS = 20


@dataclass
class Diagnosis:
    reason: Reason | None = None
    conflict: list[str] | None = None
    agents_needed: int | None = None


def diagnose(space: SearchSpace, k: int, agents: int) -> Diagnosis:
    """As much of the reason as can be found in time."""
    found = Diagnosis()
    with suppress(Undecided), time_limit(_SECONDS):
        _diagnose(space, k, agents, found)
    return found


def graph_forbids(space: SearchSpace, k: int) -> bool:
    return space.ceiling < min(space.needs(k), default=0)


def _diagnose(space: SearchSpace, k: int, agents: int, found: Diagnosis) -> None:
    stage("Looking for the reason")
    if graph_forbids(space, k):
        found.reason = "graph"
        return
    search, roles = space.search(k, agents, waivable=True), len(space.roles)
    if search.find(rules=()) is not None:
        found.reason = "rules"
        found.conflict = list(map(space.describe, search.conflict()))
        if not space.named:
            found.agents_needed, _ = more_agents(lambda n: space.search(k, n).find(), agents, roles)
        return
    free = replace(space.problem(k, agents), allowed={}, apart=(), capacity={})
    found.agents_needed, _ = more_agents(_finder(free), agents, roles)
    if found.agents_needed:
        found.reason = "agents"
    elif not (free.required or free.graph.sets):
        found.reason = "roles"  # By Theorem 2, single nodes would do.
    else:
        nodes = smallest_roles(free.graph)
        finer = (
            len(nodes) > roles
            and more_agents(_finder(replace(free, roles=nodes)), 0, len(nodes))[0]
        )
        found.reason = "roles" if finer else "graph"


def _finder(problem: Problem) -> Callable[[int], Assignment | None]:
    return lambda agents: searching(replace(problem, agents=agents)).find()


def more_agents(
    find: Callable[[int], Assignment | None], too_few: int, most: int
) -> tuple[int, Assignment] | tuple[None, None]:
    """The fewest agents, up to `most`, for whom `find` succeeds, and what it found."""
    step = 1
    while too_few < most:
        enough = min(too_few + step, most)
        if (found := find(enough)) is not None:
            fewer = ((n, find(n)) for n in range(too_few + 1, enough))
            return next(((n, less) for n, less in fewer if less is not None), (enough, found))
        too_few, step = enough, step * 2
    return None, None
