"""The smallest group of agents that is responsible along some path, exactly.

This contains minimum hitting set. So bounds and shrinking come first, and search comes last.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable

from oversight_asp.algorithms import shrink
from oversight_asp.algorithms.network import FREE, Network, cheap_group, cuts
from oversight_asp.algorithms.shrink import SOURCE, TARGET
from oversight_asp.model.bounds import Bounds
from oversight_asp.runtime.limits import check_time

CoreSolver = Callable[[Network, Bounds], set[int]]

# With so few agents in doubt, trying their groups is quicker than shrinking.
_FEW_AGENTS = 8


def smallest_group(
    network: Network,
    agents: int,
    sources: Collection[int],
    targets: Collection[int],
    certain: Iterable[int],
    bounds: Bounds,
    solver: CoreSolver | None = None,
) -> set[int] | None:
    """None if there is no path. The agents in `certain` are known to be responsible on all."""
    paid = set(certain)
    group = cheap_group(network, sources, targets, paid)
    if group is None:
        return None
    bounds.narrow(len(paid) + len(cuts(network, sources, targets, paid) or ()), len(group))
    if bounds.lower >= len(group):
        return group
    check_time()
    if agents - len(paid) <= _FEW_AGENTS:
        return branch_and_bound(network, bounds, sources, targets, paid)
    core = shrink.core(network, sources, targets, paid)
    if shrink.is_tree(core):
        return paid | _on_tree(core)
    rest = Bounds(bounds.lower - len(paid), bounds.upper - len(paid))
    try:
        return paid | (solver or branch_and_bound)(shrink.merge_equals(core), rest)
    finally:
        bounds.narrow(rest.lower + len(paid), rest.upper + len(paid))


def _on_tree(tree: Network) -> set[int]:
    """One walk, which counts the tolls of each agent between the root and where it stands."""
    tolls = Counter({FREE: 1})
    came_by: dict[int, tuple[int, int]] = {}
    fewest, last = len(tree) + 2, (SOURCE, FREE)
    pending = [(SOURCE, v, agent, True) for v, agent in tree[SOURCE]]
    while pending:
        u, v, agent, entering = pending.pop()
        tolls[agent] += 1 if entering else -1
        if not entering:
            if not tolls[agent]:
                del tolls[agent]
            continue
        pending.append((u, v, agent, False))
        came_by[v] = u, agent
        if v == TARGET and len(tolls) < fewest:
            fewest, last = len(tolls), (u, agent)
        pending += [(v, w, toll, True) for w, toll in tree[v]]
    u, agent = last
    group = {agent}
    while u != SOURCE:
        u, agent = came_by[u]
        group.add(agent)
    return group - {FREE}


def branch_and_bound(
    network: Network,
    bounds: Bounds,
    sources: Collection[int] = (SOURCE,),
    targets: Collection[int] = (TARGET,),
    paid: Collection[int] = (),
) -> set[int]:
    """Every group has a member of each cut: try each in turn, and ban those tried before."""
    best = cheap_group(network, sources, targets, paid) or set()
    bounds.narrow(upper=len(best))
    use = Counter(agent for moves in network for _, agent in moves)
    pending: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(paid), frozenset())]
    while pending and len(best) > bounds.lower:
        check_time()
        chosen, banned = pending.pop()
        needed = cuts(network, sources, targets, chosen, banned)
        if needed is None or len(chosen) + len(needed) >= len(best):
            continue
        if not needed:
            best = set(chosen)
            bounds.narrow(upper=len(best))
            continue
        cut = min(needed, key=lambda agents: (len(agents), -sum(use[a] for a in agents)))
        cut.sort(key=use.__getitem__)  # The busiest agent is pushed last, and so is tried first.
        pending += [(chosen | {a}, banned.union(cut[i + 1 :])) for i, a in enumerate(cut)]
    return best
