"""The part of a large graph that a picture shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from oversight_asp.model.graph import Graph, distances
from oversight_asp.text.messages import counted

MOST_NODES = 60


@dataclass(frozen=True)
class Excerpt:
    """The `nodes` to show. The `harmless` ones are folded away, since they cannot reach harm."""

    nodes: Sequence[int]
    harmless: frozenset[int] = frozenset()
    note: str = ""


def excerpt(graph: Graph, most: int, path: Sequence[int] = ()) -> Excerpt:
    """Return all nodes if they fit, or else those that reach harm, or else those near `path`."""
    if len(graph) <= most:
        return Excerpt(range(len(graph)))
    harmless: frozenset[int] = frozenset()
    if graph.harmful:
        leads_to_harm = distances(graph.predecessors, graph.harmful)
        harmless = frozenset(range(len(graph))).difference(leads_to_harm, graph.initial)
    left_out = [f"{counted(len(harmless), 'node')} that cannot reach harm"] if harmless else []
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
    """Return the path, or its two ends if it is long, and then the nodes that follow soonest."""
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
