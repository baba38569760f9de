"""Responsibility as a graph whose edges are labelled with agents.

Nobody is able to avoid harm once it has happened, and only the controller of a node can cease to be
able on a move out of it (Lemmas 1 and 2). So each move makes at most one agent responsible, and we
label it with that agent. The agents responsible along a path are its distinct labels. Finding the
path with the fewest is known as the minimum label path problem.
"""

from collections import deque
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from oversight_asp.algorithms.notions import Blame
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import AgentSet, contains, members

NOBODY = -1  # the label of a move that makes no agent responsible
# For each node, its moves: where each leads, and its label.
Network = Sequence[Sequence[tuple[int, int]]]


class Expansion(NamedTuple):
    """A network whose states are nodes of a graph, together with some memory of the path."""

    network: Network
    node_of: Sequence[int | None]  # None for a state that only carries a label
    entries: Sequence[Sequence[int]]  # for each node, the states in which a path from it may begin
    harmful: Sequence[int]


def labelled(graph: Graph, control: Control, able: Sequence[AgentSet], blamed: Blame) -> Network:
    """Label each move on which its agent ceases to be able, or for which it is `blamed`.

    An agent who is still able must cease to be so before any harm. It is labelled there, so its
    blamed moves need no label.
    """
    network = []
    for u, successors in enumerate(graph.successors):
        agent = control.owner.get(u, NOBODY)
        if agent == NOBODY:
            network.append([(v, NOBODY) for v in successors])
        elif able[u] >> agent & 1:
            network.append([(v, NOBODY if able[v] >> agent & 1 else agent) for v in successors])
        else:
            blamed_heads = blamed(u)
            network.append([(v, agent if v in blamed_heads else NOBODY) for v in successors])
    return network


def labelled_with_sets(
    graph: Graph, control: Control, able: Sequence[AgentSet], blamed: Blame
) -> Network:
    """Label the moves where information is hidden.

    There, an agent can be able at one set and never again. So all its moves there are labelled.
    """
    network = list(labelled(graph, control, [0] * len(graph), blamed))
    for u, agent in control.owner.items():
        if contains(able[u], agent):
            network[u] = [(v, agent) for v in graph.successors[u]]
    return network


def with_entry_labels(graph: Graph, network: Network, able: Sequence[AgentSet]) -> Expansion:
    """Start every path from an initial node with one labelled step for each agent able there."""
    moves = list(network)
    for start in graph.initial:
        for agent in members(able[start]):
            moves.append(moves[start])
            moves[start] = [(len(moves) - 1, agent)]
    node_of: list[int | None] = list(range(len(graph)))
    node_of += [None] * (len(moves) - len(graph))
    return Expansion(moves, node_of, [[u] for u in range(len(graph))], sorted(graph.harmful))


def reverse(network: Network) -> Network:
    """Return the network with every move turned round."""
    backward: list[list[tuple[int, int]]] = [[] for _ in network]
    for u, moves in enumerate(network):
        for v, agent in moves:
            backward[v].append((u, agent))
    return backward


def cuts(
    network: Network,
    sources: Iterable[int],
    targets: Container[int],
    chosen: Iterable[int],
    banned: Container[int] = (),
) -> list[list[int]] | None:
    """Return disjoint sets of agents, such that every path has a label from each.

    None of them is among the `chosen`, so their number is a lower bound on how many more agents
    are needed. The list is empty if the `chosen` are enough. The result is None if every path has
    a `banned` label.
    """
    passable = {NOBODY, *chosen}
    seen = set(sources)
    queue = list(seen)
    found: list[list[int]] = []
    while True:
        heads_behind: dict[int, list[int]] = {}  # by the agent whose label blocks the way
        for u in queue:
            if u in targets:
                return found
            for v, agent in network[u]:
                if v in seen:
                    continue
                if agent in passable:
                    seen.add(v)
                    queue.append(v)
                elif agent not in banned:
                    heads_behind.setdefault(agent, []).append(v)
        cut = [agent for agent, heads in heads_behind.items() if not seen.issuperset(heads)]
        if not cut:
            return None
        found.append(cut)
        passable.update(cut)
        queue = list({v for agent in cut for v in heads_behind[agent]} - seen)
        seen.update(queue)


def layers(network: Network, source: int, target: int) -> list[frozenset[int]]:
    """Return the labels at each distance from the source. Every path has one from each layer."""
    seen, queue, found = {source}, [source], []
    while queue:
        labelled_moves: list[tuple[int, int]] = []
        for u in queue:
            for v, agent in network[u]:
                if agent != NOBODY:
                    labelled_moves.append((v, agent))
                elif v not in seen:
                    seen.add(v)
                    queue.append(v)
        if target in seen:
            break
        found.append(frozenset(agent for v, agent in labelled_moves if v not in seen))
        queue = list({v for v, _ in labelled_moves} - seen)
        seen.update(queue)
    return list(dict.fromkeys(found))


def cheap_group(
    network: Network, sources: Iterable[int], targets: Container[int], chosen: Iterable[int]
) -> set[int] | None:
    """Return the `chosen` and the labels of a path with the fewest other labelled moves.

    That is an upper bound on the smallest group. The result is None if there is no path.
    """
    group = set(chosen)
    start = -1  # stands for the node before a source
    came_by: dict[int, tuple[int, int]] = {}
    queue = deque((source, start, NOBODY) for source in sources)
    while queue:
        u, previous, label = queue.popleft()
        if u in came_by:
            continue
        came_by[u] = previous, label
        if u in targets:
            while u != start:
                u, label = came_by[u]
                group.add(label)
            return group - {NOBODY}
        for v, agent in network[u]:
            if v in came_by:
                continue
            if agent == NOBODY or agent in group:
                queue.appendleft((v, u, agent))
            else:
                queue.append((v, u, agent))
    return None
