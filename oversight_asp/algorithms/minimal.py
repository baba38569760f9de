"""The minimal groups of each harm: those that can let it through and contain no other."""

import heapq
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import count, islice, takewhile
from typing import NamedTuple

from oversight_asp.algorithms import shrink
from oversight_asp.algorithms.degree import smallest_group
from oversight_asp.algorithms.network import NOBODY, Network, cuts
from oversight_asp.algorithms.shrink import SOURCE, TARGET
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import AgentSet, agent_set, members
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.progress import report_progress

# Lists up to so many minimal groups of a core, of sizes below a bound.
CoreLister = Callable[[Network, int, Rank], list[AgentSet]]

# How many comparisons of groups are worth making, beyond a few for each node.
_PATIENCE = 1_000_000


class GroupOfHarm(NamedTuple):
    """A minimal group, and the harm that it can let through."""

    group: AgentSet
    harm: int


def minimal_groups(
    network: Network,
    sources: Collection[int],
    harm_at: Mapping[int, int],
    certain: AgentSet,
    most: int,
    below: Rank,
    lister: CoreLister | None = None,
) -> list[GroupOfHarm]:
    """Return up to `most` minimal groups with fewer than `below` members, smallest first.

    `harm_at` gives the harm of each sink of the network. The `certain` are in every group.
    """
    found = _carry_forward(network, sources, harm_at, certain, most, below)
    if found is not None:
        return found[:most]
    chosen = members(certain)

    def groups_of(harm: int) -> Iterator[GroupOfHarm]:
        report_progress("Listing the groups")
        targets = {state for state in harm_at if harm_at[state] == harm}
        needed = cuts(network, sources, targets, chosen)
        if needed is None:
            return
        if not needed:
            yield GroupOfHarm(certain, harm)
            return
        core = shrink.core(network, sources, targets, chosen)
        for group in lister(core, most, below - len(chosen)) if lister else _one_by_one(core):
            yield GroupOfHarm(certain | group, harm)

    def size(found: GroupOfHarm) -> int:
        return found.group.bit_count()

    by_size = heapq.merge(*map(groups_of, sorted(set(harm_at.values()))), key=size)
    return list(islice(takewhile(lambda found: size(found) < below, by_size), most))


def _carry_forward(
    network: Network,
    sources: Collection[int],
    harm_at: Mapping[int, int],
    certain: AgentSet,
    most: int,
    below: Rank,
) -> list[GroupOfHarm] | None:
    """Carry groups along the moves, smallest first. Return None if too many pile up on the way."""
    at_node: dict[int, list[AgentSet]] = {}
    at_harm: dict[int, list[AgentSet]] = {}
    found: list[GroupOfHarm] = []
    budget = _PATIENCE + 20 * len(network)
    current, size = [(u, certain) for u in sources], certain.bit_count()
    while current and size < below and len(found) < most:
        report_progress("Listing the groups", len(found))
        larger = []
        for u, group in current:
            kept = at_harm.setdefault(harm_at[u], []) if u in harm_at else at_node.setdefault(u, [])
            budget -= len(kept) + 1
            if budget < 0:
                return None
            if any(other & group == other for other in kept):
                continue
            kept.append(group)
            if u in harm_at:
                found.append(GroupOfHarm(group, harm_at[u]))
            for v, agent in network[u]:
                if agent == NOBODY or group >> agent & 1:
                    current.append((v, group))
                else:
                    larger.append((v, group | 1 << agent))
        current, size = larger, size + 1
    return found


class _Branch(NamedTuple):
    """The groups that have all the `forced` and none of the `banned`, and the smallest if known."""

    size: int  # a lower bound, until `smallest` is known
    age: int  # Of equal sizes the newest comes first, since it is nearest to the last group.
    forced: AgentSet
    banned: AgentSet
    smallest: AgentSet | None


def _one_by_one(core: Network) -> Iterator[AgentSet]:
    """Yield the minimal groups of a core, smallest first.

    Any other minimal group lacks some member of a known one. So branch on the first that it lacks.
    """
    agents = 1 + max(agent for moves in core for _, agent in moves)
    known: list[AgentSet] = []
    ages = count(0, -1)
    branches = [_Branch(0, 0, 0, 0, None)]
    while branches:
        report_progress("Listing the groups", len(known))
        size, _, forced, banned, group = heapq.heappop(branches)
        if group is None:
            allowed = [
                [(v, agent) for v, agent in moves if agent == NOBODY or not banned >> agent & 1]
                for moves in core
            ]
            best = smallest_group(
                allowed, agents, [SOURCE], [TARGET], members(forced), Bounds(size)
            )
            if best is not None:
                solved = _Branch(len(best), next(ages), forced, banned, agent_set(best))
                heapq.heappush(branches, solved)
            continue
        minimal = next((other for other in known if other & group == other), None)
        if minimal is None:
            minimal = group
            known.append(group)
            yield group
        for agent in members(minimal & ~forced):
            heapq.heappush(branches, _Branch(size, next(ages), forced, banned | 1 << agent, None))
            forced |= 1 << agent
