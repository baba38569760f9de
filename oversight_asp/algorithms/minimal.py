"""All the groups that can let a harm through and contain no other, smallest first."""

import heapq
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import count, islice, repeat, takewhile

from oversight_asp.algorithms import shrink
from oversight_asp.algorithms.degree import smallest_group
from oversight_asp.algorithms.network import FREE, Network, cuts
from oversight_asp.algorithms.shrink import SOURCE, TARGET
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import Group, group_of, members
from oversight_asp.runtime.progress import stage

# Lists so many of the minimal groups of a core, of sizes below a bound.
CoreLister = Callable[[Network, int, Rank], list[Group]]

# How many comparisons of groups are worth making, beyond a few for each node.
_PATIENCE = 1_000_000


def minimal_groups(
    network: Network,
    sources: Collection[int],
    harm_at: Mapping[int, int],
    certain: Group,
    most: int,
    below: Rank,
    lister: CoreLister | None = None,
) -> list[tuple[Group, int]]:
    """Up to `most` of them with their harms, of sizes `below` a bound. All have the `certain`."""
    found = _carried(network, sources, harm_at, certain, most, below)
    if found is not None:
        return found[:most]
    paid, by_harm = members(certain), []
    for harm in sorted(set(harm_at.values())):
        stage("Listing the groups")
        targets = {state for state in harm_at if harm_at[state] == harm}
        needed = cuts(network, sources, targets, paid)
        rest: Iterator[Group] = iter([0] * (needed == []))
        if needed:
            core = shrink.core(network, sources, targets, paid)
            rest = iter(lister(core, most, below - len(paid))) if lister else _one_by_one(core)
        by_harm.append(zip((certain | group for group in rest), repeat(harm)))
    ordered = heapq.merge(*by_harm, key=lambda pair: pair[0].bit_count())
    return list(islice(takewhile(lambda pair: pair[0].bit_count() < below, ordered), most))


def _carried(
    network: Network,
    sources: Collection[int],
    harm_at: Mapping[int, int],
    certain: Group,
    most: int,
    below: Rank,
) -> list[tuple[Group, int]] | None:
    """Carry groups forward by size. None where too many pile up before any comes to harm."""
    kept: dict[int, list[Group]] = {}
    at_harm: dict[int, list[Group]] = {}
    found: list[tuple[Group, int]] = []
    budget = _PATIENCE + 20 * len(network)
    current, size = [(u, certain) for u in sources], certain.bit_count()
    while current and size < below and len(found) < most:
        stage("Listing the groups", len(found))
        larger = []
        for u, group in current:
            groups = at_harm.setdefault(harm_at[u], []) if u in harm_at else kept.setdefault(u, [])
            if (budget := budget - len(groups) - 1) < 0:
                return None
            if any(other & group == other for other in groups):
                continue
            groups.append(group)
            if u in harm_at:
                found.append((group, harm_at[u]))
            for v, agent in network[u]:
                if agent == FREE or group >> agent & 1:
                    current.append((v, group))
                else:
                    larger.append((v, group | 1 << agent))
        current, size = larger, size + 1
    return found


def _one_by_one(core: Network) -> Iterator[Group]:
    """Any other minimal group lacks some member of this one: try each as the first it lacks."""
    agents = 1 + max(agent for moves in core for _, agent in moves)
    known: list[Group] = []
    order = count(0, -1)  # The newest first, since it is nearest to a group that was just found.
    pending: list[tuple[int, int, Group, Group, Group | None]] = [(0, 0, 0, 0, None)]
    while pending:
        stage("Listing the groups", len(known))
        size, _, forced, banned, group = heapq.heappop(pending)
        if group is None:
            rest = [
                [(v, a) for v, a in moves if a == FREE or not banned >> a & 1] for moves in core
            ]
            best = smallest_group(rest, agents, [SOURCE], [TARGET], members(forced), Bounds(size))
            if best is not None:
                heapq.heappush(pending, (len(best), next(order), forced, banned, group_of(best)))
            continue
        inside = next((other for other in known if other & group == other), None)
        if inside is None:
            known.append(inside := group)
            yield group
        for agent in members(inside & ~forced):
            heapq.heappush(pending, (size, next(order), forced, banned | 1 << agent, None))
            forced |= 1 << agent
