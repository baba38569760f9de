"""`solve` and `repair` where information is hidden. Both theorems fail there, so they search."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from oversight_asp.asp.search import Search
from oversight_asp.assignment.arranging import arrange, unconstrain
from oversight_asp.assignment.diagnosis import fewest_agents
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.errors import Disagreement, Undecided
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import report_progress

# How long the search for the most oversight goes on, once the k that was asked for is settled.
_EXTRA_SECONDS = 3


class Arrangements(NamedTuple):
    """The most oversight, and for each k from 1 up, an arrangement with the fewest agents."""

    most_oversight: Rank | None  # None if it was not found soon
    by_k: list[Mechanism]


def _space(mechanism: Mechanism) -> SearchSpace:
    return SearchSpace(unconstrain(mechanism), named=False, notion=Notion.COUNTERFACTUAL)


def arrangements(mechanism: Mechanism, wanted: int | None = None) -> Arrangements:
    """Search for k = 1, 2 and so on. Beyond the k `wanted`, it goes on only for a short while."""
    space = _space(mechanism)
    ceiling = space.ceiling
    found: list[Mechanism] = []

    def reaches(k: Rank) -> bool:
        while len(found) < k:
            arranged = _with_fewest_agents(space, len(found) + 1)
            if arranged is None:
                return False
            found.append(arranged)
        return True

    if ceiling == INFINITY:
        return Arrangements(ceiling, found)
    needed = wanted or ceiling
    try:
        # A k above ι is settled without any search.
        if needed <= ceiling and not reaches(needed):
            return Arrangements(len(found), found)
    except Undecided as limit:
        raise Bounds(len(found), ceiling).added_to(limit, "The most oversight is") from None
    with suppress(Undecided), time_limit(_EXTRA_SECONDS):
        reaches(ceiling)
        return Arrangements(len(found), found)
    return Arrangements(None, found)


def most_by_search(mechanism: Mechanism) -> Rank:
    """Return the most oversight that any control gives."""
    most, found = arrangements(mechanism)
    return len(found) if most is None else most


def _with_fewest_agents(space: SearchSpace, k: int) -> Mechanism | None:
    found = fewest_agents(lambda agents: space.search(k, agents).find(), k - 1, len(space.roles))
    if found is None:
        return None
    verified = space.verified(found.assignment, k, found.agents)
    arranged = arrange(space.mechanism, verified.assignment, named=False)
    return arranged.replace(agents=sorted(arranged.agents, key=int))


def fewest_vetoes(
    mechanism: Mechanism,
    k: int,
    permitted: Sequence[tuple[int, ...]],
    bounds: Bounds,
    repaired: Callable[[list[int]], Mechanism],
) -> list[int]:
    """Return the nodes of the fewest sets whose vetoes give k.

    Call it only if vetoes at all the `permitted` sets together do.
    """
    space = _space(mechanism)
    roles, is_permitted = list(space.roles.values()), set(permitted)
    can_veto = [role for role, nodes in enumerate(roles) if nodes in is_permitted]
    report_progress("Placing the fewest vetoes")
    problem = replace(space.problem(k, len(roles)), can_veto=can_veto)
    found = Search(problem).fewest_vetoes(bounds)
    if found is None:
        raise Disagreement(f"no vetoes give {k}-oversight, though all of them together do")
    vetoing_roles, assignment = found
    nodes = [u for role in vetoing_roles for u in roles[role]]
    _space(repaired(nodes)).verified(assignment, k, len(roles))
    return nodes
