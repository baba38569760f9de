"""Higher-order responsibility, as tolls on a graph with two copies of each order."""

from dataclasses import replace

from oversight_asp.algorithms.network import FREE, Expansion, Network
from oversight_asp.algorithms.safety import able_agents
from oversight_asp.errors import Undecided
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank, distances
from oversight_asp.model.groups import Group
from oversight_asp.runtime.progress import stage

_MOST_STATES = 5_000_000


def orders(graph: Graph, control: Control, first: list[Group]) -> tuple[list[Rank], list[Group]]:
    """For each node, the first order at which someone is able there, and who."""
    order: list[Rank] = [INFINITY] * len(graph)
    able, current, level = [0] * len(graph), first, 1
    open_nodes = list(range(len(graph)))
    while closing := [u for u in open_nodes if current[u]]:
        stage(f"Finding who is able at order {level + 1}")
        for u in closing:
            order[u], able[u] = level, current[u]
        open_nodes, level = [u for u in open_nodes if not current[u]], level + 1
        # A closed node is a safe sink once no loss can travel back to it.
        into: list[tuple[int, ...]] = [()] * len(graph)
        for v in open_nodes:
            into[v] = tuple(u for u in graph.predecessors[v] if order[u] == INFINITY)
        current = able_agents(replace(graph, predecessors=tuple(into)), control)
    return order, able


def order_tolls(graph: Graph, control: Control, order: list[Rank], able: list[Group]) -> Network:
    """The moves by which an agent gives up its safety at the order of the node."""

    def toll(u: int, v: int) -> int:
        agent = control.owner.get(u)
        if agent is None or not able[u] >> agent & 1 or order[v] < order[u]:
            return FREE
        return FREE if order[v] == order[u] and able[v] >> agent & 1 else agent

    return [[(v, toll(u, v)) for v in moves] for u, moves in enumerate(graph.successors)]


def by_order(graph: Graph, order: list[Rank], network: Network) -> Expansion:
    """A path of order n stays among the nodes of order n or more, and pays a toll of order n.

    So a state is a node, an order, and whether such a toll was paid. A gap pays none.
    """
    live = distances(graph.predecessors, graph.harmful)
    number: dict[tuple[int, Rank, bool], int] = {}
    for n in sorted({order[u] for u in live}):
        for u in (u for u in live if order[u] >= n):
            for paid in (True,) if n == INFINITY else (False, True):
                number[u, n, paid] = len(number)
        if len(number) > _MOST_STATES:
            raise Undecided(f"nodes times orders is over {_MOST_STATES // 2:,}")
    moves: list[list[tuple[int, int]]] = []
    entries: list[list[int]] = [[] for _ in order]
    for (u, n, paid), state in number.items():
        tolled = ((v, agent if order[u] == n else FREE) for v, agent in network[u])
        steps = ((number.get((v, n, paid or agent != FREE)), agent) for v, agent in tolled)
        moves.append([(head, agent) for head, agent in steps if head is not None])
        entries[u] += [state] * (n == INFINITY or not paid)
    harmful = [state for (u, _, paid), state in number.items() if paid and u in graph.harmful]
    return Expansion(moves, [u for u, _, _ in number], entries, harmful)
