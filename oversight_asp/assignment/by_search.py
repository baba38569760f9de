"""`solve` and `repair` where information is hidden. Both theorems fail there, so they search."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from oversight_asp.asp.search import Search
from oversight_asp.assignment.arranging import arrange, unconstrain
from oversight_asp.assignment.diagnosis import more_agents
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.errors import Disagreement, Undecided
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import stage

_SECONDS = 3


def _space(mechanism: Mechanism) -> SearchSpace:
    return SearchSpace(unconstrain(mechanism), False, Notion.COUNTERFACTUAL, None)


def arrangements(
    mechanism: Mechanism, wanted: int | None = None
) -> tuple[Rank | None, list[Mechanism]]:
    """The most oversight, and for each k up to it an arrangement with the fewest agents.

    Once it is known whether the k `wanted` can be had, the most is None unless it comes soon.
    """
    space = _space(mechanism)
    ceiling = space.ceiling
    found: list[Mechanism] = []

    def climb(top: Rank) -> bool:
        while len(found) < top and (arranged := _fewest_agents(space, len(found) + 1)):
            found.append(arranged)
        return len(found) >= top

    if ceiling == INFINITY:
        return ceiling, found
    needed = ceiling if wanted is None else wanted if wanted <= ceiling else 0
    try:
        if not climb(needed):
            return len(found), found
    except Undecided as limit:
        raise Bounds(len(found), ceiling).added_to(limit, "The most oversight is") from None
    with suppress(Undecided), time_limit(_SECONDS):
        climb(ceiling)
        return len(found), found
    return None, found


def most_by_search(mechanism: Mechanism) -> Rank:
    most, found = arrangements(mechanism)
    return len(found) if most is None else most


def _fewest_agents(space: SearchSpace, k: int) -> Mechanism | None:
    agents, assignment = more_agents(lambda n: space.search(k, n).find(), k - 1, len(space.roles))
    if agents is None or assignment is None:
        return None
    arranged = arrange(space.mechanism, space.verified(assignment, k, agents)[0], False)
    return arranged.replace(agents=sorted(arranged.agents, key=int))


def fewest_vetoes(
    mechanism: Mechanism,
    k: int,
    permitted: Sequence[tuple[int, ...]],
    bounds: Bounds,
    repaired: Callable[[list[int]], Mechanism],
) -> list[int]:
    """The nodes of the fewest sets whose vetoes give k. All those `permitted` together must."""
    space = _space(mechanism)
    roles, among = list(space.roles.values()), set(permitted)
    can_veto = [r for r, nodes in enumerate(roles) if nodes in among]
    stage("Placing the fewest vetoes")
    problem = replace(space.problem(k, len(roles)), can_veto=can_veto)
    if (found := Search(problem).fewest_vetoes(bounds)) is None:
        raise Disagreement(f"no vetoes give {k}-oversight, though all of them together do")
    nodes = [u for r in found[0] for u in roles[r]]
    _space(repaired(nodes)).verified(found[1], k, len(roles))
    return nodes
