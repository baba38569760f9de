"""Why no assignment works."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from oversight_asp.assignment.space import SearchSpace, new_search
from oversight_asp.errors import Undecided
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.model.staffing import smallest_roles
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import report_progress

Reason = Literal["graph", "agents", "roles", "rules"]

# The answer is already no, and the reason is not worth a long wait.
_SECONDS = 20


@dataclass
class Diagnosis:
    """What stands in the way. The fields are those of `Design`, and None where unknown."""

    reason: Reason | None = None
    conflict: list[str] | None = None
    agents_needed: int | None = None


class Staffed(NamedTuple):
    """An assignment that works, and how many agents there were to choose from."""

    agents: int
    assignment: Assignment


def diagnose(space: SearchSpace, k: int, agents: int) -> Diagnosis:
    """Return as much of the reason as can be found in time."""
    found = Diagnosis()
    with suppress(Undecided), time_limit(_SECONDS):
        _diagnose(space, k, agents, found)
    return found


def graph_forbids(space: SearchSpace, k: int) -> bool:
    """Whether ι is below the need of every harm, so that no control can work (Theorem 2)."""
    return space.ceiling < min(space.needs(k), default=0)


def _diagnose(space: SearchSpace, k: int, agents: int, found: Diagnosis) -> None:
    """Fill in `found` step by step, so that a time-out leaves what is known by then."""
    report_progress("Looking for the reason")
    if graph_forbids(space, k):
        found.reason = "graph"
        return
    search = space.search(k, agents, waivable=True)
    if search.find(rules=()) is not None:
        found.reason = "rules"
        found.conflict = [space.describe(rule) for rule in search.conflict()]
        if not space.named:
            more = fewest_agents(lambda n: space.search(k, n).find(), agents, len(space.roles))
            found.agents_needed = more.agents if more else None
        return
    without_rules = replace(space.problem(k, agents), allowed={}, apart=(), capacity={})
    found.agents_needed = _agents_needed(without_rules, too_few=agents)
    if found.agents_needed:
        found.reason = "agents"
    elif _finer_roles_would_work(without_rules):
        found.reason = "roles"
    else:
        found.reason = "graph"


def _finer_roles_would_work(problem: Problem) -> bool:
    if not problem.harm_counts and not problem.graph.sets:
        return True  # By Theorem 2, single nodes would do.
    finest = smallest_roles(problem.graph)
    if len(finest) <= len(problem.roles):
        return False
    return _agents_needed(replace(problem, roles=finest), too_few=0) is not None


def _agents_needed(problem: Problem, too_few: int) -> int | None:
    def find(agents: int) -> Assignment | None:
        return new_search(replace(problem, agents=agents)).find()

    found = fewest_agents(find, too_few, len(problem.roles))
    return found.agents if found else None


def fewest_agents(
    find: Callable[[int], Assignment | None], too_few: int, most: int
) -> Staffed | None:
    """Return the fewest agents, up to `most`, for whom `find` succeeds, with what it found.

    The steps double, since one failure with many agents rules out all smaller numbers.
    """
    step = 1
    while too_few < most:
        enough = min(too_few + step, most)
        assignment = find(enough)
        if assignment is not None:
            for fewer in range(too_few + 1, enough):
                with_fewer = find(fewer)
                if with_fewer is not None:
                    return Staffed(fewer, with_fewer)
            return Staffed(enough, assignment)
        too_few, step = enough, step * 2
    return None
