"""The part of a large graph that a picture shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from oversight_asp.model.graph import Graph, distances
from oversight_asp.model.names import counted

MOST_NODES = 60


@dataclass(frozen=True)
class Excerpt:
    """`harmless` are the nodes folded away because they cannot reach harm."""

    nodes: Sequence[int]
    harmless: frozenset[int] = frozenset()
    note: str = ""


def excerpt(graph: Graph, most: int, path: Sequence[int] = ()) -> Excerpt:
    """All nodes if they fit; else those that can reach harm; else those around `path`."""
    if len(graph) <= most:
        return Excerpt(range(len(graph)))
    live = {*distances(graph.predecessors, graph.harmful), *graph.initial}
    harmless = frozenset(range(len(graph))) - live if graph.harmful else frozenset()
    left_out = [f"{counted(len(harmless), 'node')} that cannot reach harm"] * bool(harmless)
    nodes = [v for v in range(len(graph)) if v not in harmless]
    if len(nodes) > most:
        kept = surroundings(graph, most // 2, path, harmless)  # Half, to leave room for the stubs.
        place = "away from the path" if path else "further from the start"
        if not set(path) <= set(kept):
            place = "in the middle of the path or away from it"
        left_out.append(f"{counted(len(nodes) - len(kept), 'node')} {place}")
        nodes = sorted(kept)
    return Excerpt(nodes, harmless, f"Left out: {', and '.join(left_out)}.")


def surroundings(
    graph: Graph, most: int, path: Sequence[int], skipped: frozenset[int] = frozenset()
) -> list[int]:
    """`path`, or its two ends if it is long, and then the nodes that follow soonest."""
    most = max(most, 2)
    ends = path if len(path) <= most else [*path[: most // 2], *path[-(most // 2) :]]
    kept = dict.fromkeys([*ends, *graph.initial[: 3 if path else most]])
    order = list(kept)
    for u in order:
        for v in graph.successors[u]:
            if len(order) < most and v not in kept and v not in skipped:
                kept[v] = None
                order.append(v)
    return order
