"""Higher-order responsibility, as a labelled network with two copies of each order."""

from dataclasses import replace
from typing import NamedTuple

from oversight_asp.algorithms.network import NOBODY, Expansion, Network
from oversight_asp.algorithms.safety import able_agents
from oversight_asp.errors import Undecided
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank, distances
from oversight_asp.model.groups import AgentSet, contains
from oversight_asp.runtime.progress import report_progress

_MOST_STATES = 5_000_000


class Orders(NamedTuple):
    """For each node, the first `order` at which someone is able there, and who is `able` then."""

    order: list[Rank]
    able: list[AgentSet]


def first_orders(graph: Graph, control: Control, able_at_order_1: list[AgentSet]) -> Orders:
    """Find the orders. At each one, the nodes of the lower orders count as safe sinks."""
    order: list[Rank] = [INFINITY] * len(graph)
    able = [0] * len(graph)
    open_nodes = list(range(len(graph)))
    able_now, level = able_at_order_1, 1
    while closing := [u for u in open_nodes if able_now[u]]:
        report_progress(f"Finding who is able at order {level + 1}")
        for u in closing:
            order[u], able[u] = level, able_now[u]
        open_nodes = [u for u in open_nodes if not able_now[u]]
        level += 1
        # A closed node acts as a safe sink if no loss can travel back to it.
        predecessors: list[tuple[int, ...]] = [()] * len(graph)
        for v in open_nodes:
            predecessors[v] = tuple(u for u in graph.predecessors[v] if order[u] == INFINITY)
        able_now = able_agents(replace(graph, predecessors=tuple(predecessors)), control)
    return Orders(order, able)


def labelled_by_order(graph: Graph, control: Control, orders: Orders) -> Network:
    """Label the moves by which an agent gives up its safety at the order of the node."""
    order, able = orders

    def label(u: int, v: int) -> int:
        agent = control.owner.get(u)
        if agent is None or not contains(able[u], agent):
            return NOBODY
        stays_able = order[v] == order[u] and contains(able[v], agent)
        return NOBODY if stays_able or order[v] < order[u] else agent

    return [[(v, label(u, v)) for v in moves] for u, moves in enumerate(graph.successors)]


def expanded_by_order(graph: Graph, order: list[Rank], network: Network) -> Expansion:
    """Expand the network so that its paths have only the labels of their own order.

    A path of order n stays among the nodes of order n or more, and has a label of order n. So a
    state is a node, an order, and whether such a label has been passed. A path of infinite order
    needs none.
    """
    leads_to_harm = distances(graph.predecessors, graph.harmful)
    number: dict[tuple[int, Rank, bool], int] = {}
    for n in sorted({order[u] for u in leads_to_harm}):
        for u in leads_to_harm:
            if order[u] < n:
                continue
            if n < INFINITY:
                number[u, n, False] = len(number)
            number[u, n, True] = len(number)
        if len(number) > _MOST_STATES:
            raise Undecided(f"nodes times orders is over {_MOST_STATES // 2:,}")
    moves: list[list[tuple[int, int]]] = [[] for _ in number]
    entries: list[list[int]] = [[] for _ in order]
    harmful = []
    for (u, n, has_label), state in number.items():
        for v, agent in network[u]:
            label = agent if order[u] == n else NOBODY
            head = number.get((v, n, has_label or label != NOBODY))
            if head is not None:
                moves[state].append((head, label))
        if n == INFINITY or not has_label:
            entries[u].append(state)
        if has_label and u in graph.harmful:
            harmful.append(state)
    return Expansion(moves, [u for u, _, _ in number], entries, harmful)
