"""The smallest group of agents that is responsible along some path, exactly.

This contains minimum hitting set. So bounds and shrinking come first, and search comes last.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable

from oversight_asp.algorithms import shrink
from oversight_asp.algorithms.network import NOBODY, Network, cheap_group, cuts
from oversight_asp.algorithms.shrink import SOURCE, TARGET
from oversight_asp.model.graph import INFINITY
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.limits import check_time

# Returns the smallest group of a core. `bounds` follows what it knows.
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
    """Return the fewest labels on a path from a source to a target, or None if there is no path.

    The agents in `certain` are known to be responsible on every path, and are in the result.
    """
    chosen = set(certain)
    group = cheap_group(network, sources, targets, chosen)
    if group is None:
        return None
    still_needed = len(cuts(network, sources, targets, chosen) or ())
    bounds.narrow(lower=len(chosen) + still_needed, upper=len(group))
    if bounds.lower >= len(group):
        return group
    check_time()
    if agents - len(chosen) <= _FEW_AGENTS:
        return branch_and_bound(network, bounds, sources, targets, chosen)
    core = shrink.core(network, sources, targets, chosen)
    if shrink.is_tree(core):
        return chosen | _smallest_in_tree(core)
    core_bounds = Bounds(bounds.lower - len(chosen), bounds.upper - len(chosen))
    solve_core = solver or branch_and_bound
    try:
        return chosen | solve_core(shrink.merge_equals(core), core_bounds)
    finally:
        bounds.narrow(core_bounds.lower + len(chosen), core_bounds.upper + len(chosen))


def _smallest_in_tree(tree: Network) -> set[int]:
    """Walk the tree depth first, counting the labels between the root and the current node."""
    labels_above = Counter({NOBODY: 1})
    came_by: dict[int, tuple[int, int]] = {}
    fewest, best_last_move = INFINITY, (SOURCE, NOBODY)
    # Each move is on the stack twice: once to go down it, and once to come back up.
    stack = [(SOURCE, v, agent, True) for v, agent in tree[SOURCE]]
    while stack:
        u, v, agent, going_down = stack.pop()
        if not going_down:
            labels_above[agent] -= 1
            if labels_above[agent] == 0:
                del labels_above[agent]
            continue
        labels_above[agent] += 1
        stack.append((u, v, agent, False))
        came_by[v] = u, agent
        if v == TARGET and len(labels_above) < fewest:
            fewest, best_last_move = len(labels_above), (u, agent)
        stack += [(v, head, label, True) for head, label in tree[v]]
    u, agent = best_last_move
    group = {agent}
    while u != SOURCE:
        u, agent = came_by[u]
        group.add(agent)
    return group - {NOBODY}


def branch_and_bound(
    network: Network,
    bounds: Bounds,
    sources: Collection[int] = (SOURCE,),
    targets: Collection[int] = (TARGET,),
    certain: Collection[int] = (),
) -> set[int]:
    """Return a smallest group by search.

    Every group has a member of each cut. So take the smallest cut, try each of its agents in turn,
    and ban those who were tried before.
    """
    best = cheap_group(network, sources, targets, certain) or set()
    bounds.narrow(upper=len(best))
    label_count = Counter(agent for moves in network for _, agent in moves)
    stack: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(certain), frozenset())]
    while stack and len(best) > bounds.lower:
        check_time()
        chosen, banned = stack.pop()
        needed = cuts(network, sources, targets, chosen, banned)
        if needed is None or len(chosen) + len(needed) >= len(best):
            continue
        if not needed:
            best = set(chosen)
            bounds.narrow(upper=len(best))
            continue
        cut = min(needed, key=lambda agents: (len(agents), -sum(label_count[a] for a in agents)))
        # The agent with the most labels is pushed last, and so is tried first.
        cut.sort(key=lambda agent: label_count[agent])
        for i, agent in enumerate(cut):
            stack.append((chosen | {agent}, banned.union(cut[i + 1 :])))
    return best
