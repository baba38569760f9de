"""The hard core of a network: node 0 stands for all sources, and node 1 for all targets."""

from collections.abc import Collection, Container, Iterable

from oversight_asp.algorithms.network import FREE, Network, reverse

SOURCE, TARGET = 0, 1


def core(
    network: Network, sources: Iterable[int], targets: Collection[int], paid: Iterable[int]
) -> Network:
    """What is left between the sources and the targets. `paid` alone must not connect them."""
    free = {FREE, *paid}
    backward = reverse(network)
    live = _flood(backward, targets, None)
    number = dict.fromkeys(_flood(backward, targets, free), TARGET)
    order = [u for u in _flood(network, sources, free) if u in live]
    number.update(dict.fromkeys(order, SOURCE))
    moves: list[dict[tuple[int, int], None]] = [{}, {}]
    for u in order:
        for v, agent in network[u]:
            if v in live and v not in number:
                number[v] = len(moves)
                moves.append({})
                order.append(v)
            if v in live and number[v] not in (SOURCE, number[u]):
                moves[number[u]][number[v], FREE if agent in free else agent] = None
    return [list(out) for out in moves]


def _flood(network: Network, start: Iterable[int], free: Container[int] | None) -> dict[int, None]:
    seen = dict.fromkeys(start)
    pending = list(seen)
    for u in pending:
        for v, agent in network[u]:
            if v not in seen and (free is None or agent in free):
                seen[v] = None
                pending.append(v)
    return seen


def is_tree(network: Network) -> bool:
    heads = [v for moves in network for v, _ in moves if v != TARGET]
    return len(heads) == len(set(heads))


def merge_equals(network: Network) -> Network:
    """One node for those that reach each other for free, and so have the same able agents."""
    import networkx as nx

    free_moves = [(u, v) for u, moves in enumerate(network) for v, a in moves if a == FREE]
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
