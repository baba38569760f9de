"""Shrinking a network to its core, in which one node is all sources and one is all targets."""

from collections.abc import Collection, Container, Iterable

from oversight_asp.algorithms.network import NOBODY, Network, reverse

SOURCE, TARGET = 0, 1


def core(
    network: Network, sources: Iterable[int], targets: Collection[int], chosen: Iterable[int]
) -> Network:
    """Return what is left between the sources and the targets, once the `chosen` cost nothing.

    The `chosen` alone must not be enough to connect them.
    """
    free = {NOBODY, *chosen}
    backward = reverse(network)
    leads_to_target = _reachable(backward, targets)
    number = dict.fromkeys(_reachable(backward, targets, free), TARGET)
    queue = [u for u in _reachable(network, sources, free) if u in leads_to_target]
    number.update(dict.fromkeys(queue, SOURCE))
    moves: list[dict[tuple[int, int], None]] = [{}, {}]  # ordered sets
    for u in queue:
        for v, agent in network[u]:
            if v not in leads_to_target:
                continue
            if v not in number:
                number[v] = len(moves)
                moves.append({})
                queue.append(v)
            if number[v] not in (SOURCE, number[u]):
                label = NOBODY if agent in free else agent
                moves[number[u]][number[v], label] = None
    return [list(out) for out in moves]


def _reachable(
    network: Network, start: Iterable[int], labels: Container[int] | None = None
) -> dict[int, None]:
    """Return the nodes that can be reached, by moves with only these labels if any are given."""
    seen = dict.fromkeys(start)
    queue = list(seen)
    for u in queue:
        for v, agent in network[u]:
            if v not in seen and (labels is None or agent in labels):
                seen[v] = None
                queue.append(v)
    return seen


def is_tree(network: Network) -> bool:
    """Whether no node of a core but its target has two ways in."""
    heads = [v for moves in network for v, _ in moves if v != TARGET]
    return len(heads) == len(set(heads))


def merge_equals(network: Network) -> Network:
    """Merge the nodes of a core that reach each other by moves without a label."""
    import networkx as nx

    free_moves = [(u, v) for u, moves in enumerate(network) for v, a in moves if a == NOBODY]
    leader = list(range(len(network)))
    free: nx.DiGraph[int] = nx.DiGraph(free_moves)
    for component in nx.strongly_connected_components(free):
        first = min(component)
        for u in component:
            leader[u] = first
    merged: list[dict[tuple[int, int], None]] = [{} for _ in network]
    for u, moves in enumerate(network):
        for v, agent in moves:
            merged[leader[u]][leader[v], agent] = None
    return core([list(out) for out in merged], [SOURCE], [TARGET], ())
